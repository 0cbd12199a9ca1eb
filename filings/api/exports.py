"""Starting an export, which is then a job like any other, and what it may hold."""

from typing import Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings import export_studies, exports, studies
from filings.api import shapes
from filings.api.base import FilingView
from filings.api.jobs import JobDetail, StateName, accepted, job_detail
from filings.api.schema import documented
from filings.operations import revisions

Which = shapes.RevisionNumber | Literal["latest", "approved", "filed"]


class NewExport(shapes.Input):
    format: Literal["pdf", "xlsx"]
    revision: Which = "latest"
    review: bool = Field(False, description="Append the review threads and sign-offs.")
    studies: list[shapes.Identifier] = Field([], max_length=20, description="Finished studies of the revision.")
    bands: bool = Field(False, description="Draw confidence bands on the trend charts.")
    exhibits: list[str] | None = Field(
        None, max_length=100, description="The ids of the exhibits to show beside Page 1. By default, the usual ones."
    )
    coverages: list[str] | None = Field(
        None,
        max_length=100,
        description="The ids of those to show after Page 1. A workbook then has values only.",
    )
    formulas: bool = Field(True, description="False gives a workbook of values only, which has room for more cells.")


class RunAgain(shapes.Input):
    revision: Which = "latest"


class ExhibitChoice(shapes.Output):
    id: str
    title: str
    usual: bool = Field(description="Whether an export that names no exhibits has it.")


class StudyChoice(shapes.Output):
    id: int
    title: str
    revision: int
    state: StateName
    stale: bool = Field(description="Whether it must be run again before this revision's export can take it.")


class ExportChoices(shapes.Output):
    revision: int
    exhibits: list[ExhibitChoice]
    studies: list[StudyChoice]


class ExportListView(FilingView):
    writers = ()

    @documented("Exports", "List a filing's exports", query=shapes.PageQuery, returns=shapes.Page[JobDetail])
    def get(self, request: Request, filing_id: int) -> Response:
        return self.page(exports.exports_of(self.user, self.filing), lambda rows: map(job_detail, rows))

    @documented("Exports", "Export a revision as a PDF or a workbook", body=NewExport, returns=JobDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        """Read the job at `Location` until its `state` is `done`, and then download its `file`.

        One that is too large to make is refused at once, with the way to make it smaller.
        """
        body = self.body(NewExport)
        revision = revisions.get_revision(self.filing, body.revision)
        asked = (body.format, body.review, body.studies, body.bands, body.exhibits, body.coverages, body.formulas)
        return accepted(exports.start_export(self.user, revision, *asked))


class ExportChoicesView(FilingView):
    @documented("Exports", "List what an export may hold", query=shapes.RevisionQuery, returns=ExportChoices)
    def get(self, request: Request, filing_id: int) -> Response:
        revision = revisions.get_revision(self.filing, self.query(shapes.RevisionQuery).revision)
        exhibits = [ExhibitChoice(**offer._asdict()) for offer in exports.exhibits_on_offer(revision)]
        offered = [
            StudyChoice.model_validate(
                {"id": job.pk, "title": title, "revision": job.subject.number, "state": job.state, "stale": stale}
            )
            for job, title, stale in export_studies.on_offer(self.user, revision)
        ]
        return Response(ExportChoices(revision=revision.number, exhibits=exhibits, studies=offered))


class RunAgainView(FilingView):
    writers = ()

    @documented("Exports", "Run a study again on another revision", body=RunAgain, returns=JobDetail, status=202)
    def post(self, request: Request, filing_id: int, study_id: int) -> Response:
        """It keeps its options. Once the job is `done`, give its id in an export's `studies`."""
        earlier = studies.get_study(self.user, self.filing, study_id)
        revision = revisions.get_revision(self.filing, self.body(RunAgain).revision)
        return accepted(export_studies.run_again(self.user, earlier, revision))


urlpatterns = [
    path("filings/<int:filing_id>/exports/", ExportListView.as_view(), name="exports"),
    path("filings/<int:filing_id>/exports/choices/", ExportChoicesView.as_view(), name="export-choices"),
    path("filings/<int:filing_id>/studies/<int:study_id>/run-again/", RunAgainView.as_view(), name="study-again"),
]
