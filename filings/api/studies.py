"""Starting studies and reading their results. They are watched and cancelled as any job is."""

from datetime import datetime
from typing import Any, Literal

from django.urls import path, reverse
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings import studies
from filings.api import shapes
from filings.api.base import FilingView
from filings.api.jobs import StateName
from filings.api.schema import documented
from filings.models import Job, JobState
from filings.operations.compare import SIDE_PATTERN
from filings.studies.jobs import name_of
from ratemaking.declarations.lever import Kind, Value
from ratemaking.pipeline import work_out
from ratemaking.studies.attribution import Attribution
from ratemaking.studies.backtest import Backtest, BacktestOptions
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.classes.backtest import ClassBacktest
from ratemaking.studies.classes.book_result import BookEffect
from ratemaking.studies.goal_seek import GoalOptions, GoalSeek
from ratemaking.studies.levers import levers_of
from ratemaking.studies.sensitivity import Grid, GridOptions, Tornado, TornadoOptions
from ratemaking.studies.simulation import Range, RangeOptions

StudyName = Literal["attribution", "tornado", "grid", "goal-seek", "backtest", "range", "class-backtest", "book"]


class NewStudy(shapes.OtherSelections):
    selections: dict[str, Any] = Field({}, description="Study other selections: a JSON merge patch of the saved ones.")
    revision: shapes.WhichRevision | shapes.RevisionNumber = "latest"
    scenario: shapes.Identifier | None = Field(None, description="Study this scenario's selections instead.")


class NewAttribution(NewStudy):
    old: str | shapes.RevisionNumber = Field(
        description="What to compare from: a revision's number, `approved`, `filed`, `scenario-ID`, `amended` or "
        f"`previous-year` (`{SIDE_PATTERN}`)."
    )


class NewTornado(NewStudy, TornadoOptions):
    pass


class NewGrid(NewStudy, GridOptions):
    pass


class NewGoalSeek(NewStudy, GoalOptions):
    pass


class NewBacktest(NewStudy, BacktestOptions):
    pass


class NewRange(NewStudy, RangeOptions):
    pass


class StudyQuery(shapes.PageQuery):
    study: StudyName | None = None


class StudySummary(shapes.Output):
    id: int = Field(description="Also its id as a job, by which it is cancelled, and chosen for an export.")
    study: StudyName
    title: str
    revision: int
    subject: str
    options: dict[str, Any]
    owner: shapes.Username | None
    state: StateName
    progress: float = Field(description="From 0 to 1.")
    message: str
    outdated: bool = Field(description="Whether the filing, or the scenario that was studied, has moved on.")
    created_at: datetime
    finished_at: datetime | None


class StudyDetail(StudySummary):
    result: Attribution | Tornado | Grid | GoalSeek | Backtest | Range | ClassBacktest | BookEffect | None


class LeverQuery(shapes.Query):
    revision: shapes.WhichRevision = "latest"
    scenario: shapes.Identifier | None = None


class LeverSummary(shapes.Output):
    id: str
    label: str
    kind: Kind
    current: Value | None
    values: list[Value] = Field(description="What a grid uses by default; for a choice, all that it can be.")
    bounds: list[float] | None = Field(description="Where goal seek looks. Null if it cannot move this.")


class LeverList(shapes.Output):
    levers: list[LeverSummary]


def _fields(job: Job) -> dict[str, Any]:
    same = ("id", "owner", "state", "progress", "message", "created_at", "finished_at")
    return {name: getattr(job, name) for name in same} | {
        "study": name_of(job),
        "title": studies.title_of(job),
        "revision": job.subject.number,
        "subject": job.parameters["subject"],
        "options": job.parameters["options"],
        "outdated": studies.is_outdated(job),
    }


def _detail(job: Job) -> StudyDetail:
    result: Any = studies.result_of(job) if job.state == JobState.DONE else None
    return StudyDetail(**_fields(job), result=result)


class StudyListView(FilingView):
    @documented("Studies", "List a filing's studies", query=StudyQuery, returns=shapes.Page[StudySummary])
    def get(self, request: Request, filing_id: int) -> Response:
        found = studies.studies_of(self.user, self.filing, self.query(StudyQuery).study)
        return self.page(found, lambda rows: (StudySummary(**_fields(job)) for job in rows))


class StudyView(FilingView):
    @documented("Studies", "Read a study, with its result once it is done", returns=StudyDetail)
    def get(self, request: Request, filing_id: int, study_id: int) -> Response:
        return Response(_detail(studies.get_study(self.user, self.filing, study_id)))


class LeverListView(FilingView):
    @documented("Studies", "List the selections that a study can move", query=LeverQuery, returns=LeverList)
    def get(self, request: Request, filing_id: int) -> Response:
        query = self.query(LeverQuery)
        levers = levers_of(work_out(studies.subject_of(self.filing, query.revision, query.scenario).document))
        return Response(LeverList(levers=[LeverSummary.model_validate(lever) for lever in levers.values()]))


class StartView(FilingView):
    writers = ()

    def subject(self, body: NewStudy) -> studies.Subject:
        subject = studies.subject_of(self.filing, body.revision, body.scenario)
        return subject.under(body.over(subject.document)) if body.selections or body.replace else subject

    def start(self, name: str, shape: type[NewStudy]) -> Response:
        body, kind = self.body(shape), STUDIES[name].options
        options = kind.model_validate(body.model_dump(include=set(kind.model_fields)))
        return self.accepted(studies.start_study(self.user, self.subject(body), name, options))

    def accepted(self, job: Job) -> Response:
        return Response(_detail(job), 202, headers={"Location": reverse("api:study", args=[self.filing.pk, job.pk])})


class AttributionStudyView(StartView):
    @documented("Studies", "Split a change among its causes", body=NewAttribution, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewAttribution)
        return self.accepted(studies.start_attribution(self.user, self.subject(body), str(body.old)))


class TornadoStudyView(StartView):
    @documented("Studies", "Move each selection alone", body=NewTornado, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        return self.start("tornado", NewTornado)


class GridStudyView(StartView):
    @documented("Studies", "Move two selections together", body=NewGrid, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        return self.start("grid", NewGrid)


class GoalSeekStudyView(StartView):
    @documented("Studies", "Find the value that gives an indication", body=NewGoalSeek, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        return self.start("goal-seek", NewGoalSeek)


class BacktestStudyView(StartView):
    @documented("Studies", "Score choices on hidden years", body=NewBacktest, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        return self.start("backtest", NewBacktest)


class RangeStudyView(StartView):
    @documented("Studies", "Simulate the indication's range", body=NewRange, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        """The result also has Mack's standard errors for each triangle."""
        return self.start("range", NewRange)


_STUDIES = "filings/<int:filing_id>/studies"
urlpatterns = [
    path(f"{_STUDIES}/", StudyListView.as_view(), name="studies"),
    path(f"{_STUDIES}/<int:study_id>/", StudyView.as_view(), name="study"),
    path(f"{_STUDIES}/levers/", LeverListView.as_view(), name="study-levers"),
    path(f"{_STUDIES}/attribution/", AttributionStudyView.as_view(), name="study-attribution"),
    path(f"{_STUDIES}/tornado/", TornadoStudyView.as_view(), name="study-tornado"),
    path(f"{_STUDIES}/grid/", GridStudyView.as_view(), name="study-grid"),
    path(f"{_STUDIES}/goal-seek/", GoalSeekStudyView.as_view(), name="study-goal-seek"),
    path(f"{_STUDIES}/backtest/", BacktestStudyView.as_view(), name="study-backtest"),
    path(f"{_STUDIES}/range/", RangeStudyView.as_view(), name="study-range"),
]
