"""Watching jobs of every kind. Each kind has its own route for starting one."""

from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path, reverse
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import AnyAccept, ApiView, FilingView, attachment
from filings.api.schema import FILE, documented
from filings.models import Job
from filings.operations import jobs

StateName = Literal["queued", "running", "done", "failed", "cancelled"]


class JobQuery(shapes.PageQuery):
    kind: str | None = Field(None, pattern=r"^[A-Za-z0-9_.-]{1,40}$")
    state: StateName | None = None


class JobSummary(shapes.Output):
    id: int
    kind: str
    filing: int | None = Field(description="Null for the reading of a loss run, which belongs to no filing.")
    revision: int | None
    owner: shapes.Username | None
    parameters: dict[str, Any]
    state: StateName
    progress: float = Field(description="From 0 to 1.")
    message: str = Field(description="Its state in words, or why it failed.")
    outdated: bool = Field(description="Whether a later revision has been saved.")
    file: str | None = Field(description="The path from which to download its file.")
    created_at: datetime
    finished_at: datetime | None


class JobDetail(JobSummary):
    result: Any


def _fields(job: Job) -> dict[str, Any]:
    same = ("id", "kind", "owner", "parameters", "state", "progress", "message", "outdated")
    return {name: getattr(job, name) for name in (*same, "created_at", "finished_at")} | {
        "filing": job.revision.filing_id if job.revision else None,
        "revision": job.revision.number if job.revision else None,
        "file": reverse("api:job-file", args=[job.pk]) if job.file_name else None,
    }


def job_detail(job: Job) -> JobDetail:
    return JobDetail(**_fields(job), result=job.result)


def accepted(job: Job) -> Response:
    """The answer of a route that starts a job: describe it with `returns=JobDetail, status=202`."""
    return Response(job_detail(job), 202, headers={"Location": reverse("api:job", args=[job.pk])})


def _listed(view: ApiView, found: QuerySet[Job]) -> Response:
    found = found.filter(**view.query(JobQuery).model_dump(include={"kind", "state"}, exclude_none=True))
    return view.page(found.defer("result"), lambda rows: (JobSummary(**_fields(row)) for row in rows))


class JobListView(ApiView):
    @documented("Jobs", "List the jobs of all your filings", query=JobQuery, returns=shapes.Page[JobSummary])
    def get(self, request: Request) -> Response:
        return _listed(self, jobs.visible_jobs(self.user))


class FilingJobListView(FilingView):
    @documented("Jobs", "List a filing's jobs", query=JobQuery, returns=shapes.Page[JobSummary])
    def get(self, request: Request, filing_id: int) -> Response:
        return _listed(self, jobs.jobs_of(self.user, self.filing))


class OneJobView(ApiView):
    def load(self) -> None:
        self.job = jobs.get_job(self.user, self.kwargs["job_id"])

    def state(self) -> str:
        return f"job.{self.job.pk}.{self.job.state}"


class JobView(OneJobView):
    @documented("Jobs", "Read a job, with its result", returns=JobDetail)
    def get(self, request: Request, job_id: int) -> Response:
        return Response(job_detail(self.job))


class CancelJobView(OneJobView):
    @documented("Jobs", "Cancel a job", returns=JobDetail)
    def post(self, request: Request, job_id: int) -> Response:
        self.job = jobs.cancel_job(self.user, job_id)
        return Response(job_detail(self.job))


class JobFileView(OneJobView):
    content_negotiation_class = AnyAccept

    @documented("Jobs", "Download a job's file", returns=FILE)
    def get(self, request: Request, job_id: int) -> HttpResponse:
        return attachment(jobs.file_of(self.job), self.job.file_name, self.job.content_type)


urlpatterns = [
    path("jobs/", JobListView.as_view(), name="jobs"),
    path("jobs/<int:job_id>/", JobView.as_view(), name="job"),
    path("jobs/<int:job_id>/cancel/", CancelJobView.as_view(), name="cancel-job"),
    path("jobs/<int:job_id>/file/", JobFileView.as_view(), name="job-file"),
    path("filings/<int:filing_id>/jobs/", FilingJobListView.as_view(), name="filing-jobs"),
]
