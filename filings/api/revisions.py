"""History: revisions, comparisons, the activity log, and reapplying edits after a stale save."""

from datetime import datetime
from typing import Any, Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.filings import FilingDetail, detail
from filings.api.schema import documented
from filings.models import Action, Activity, Revision
from filings.operations import activity, compare, merge, revisions

_SIDE = "A revision's number, `latest`, `approved`, `filed`, `scenario-ID`, `amended` or `previous-year`."


class RevisionSummary(shapes.Output):
    number: int
    author: shapes.Username | None
    note: str
    created_at: datetime
    indication: shapes.Headline = Field(validation_alias="result")


class RevisionDetail(RevisionSummary):
    document: shapes.Document


class CompareQuery(shapes.Query):
    old: str = Field(pattern=compare.SIDE_PATTERN, description=_SIDE)
    new: str = Field("latest", pattern=compare.SIDE_PATTERN, description=_SIDE)


class Movement(shapes.Output):
    id: str
    label: str
    before: float | None
    after: float | None
    difference: float | None


class MovedClass(shapes.Output):
    code: str
    name: str
    before: float
    after: float
    change: float | None


class MovedClasses(shapes.Output):
    moved: int = Field(description="How many loss costs moved.")
    most: list[MovedClass] = Field(description="Those that moved most, in proportion.")
    added: list[str]
    removed: list[str]


class Comparison(shapes.Output):
    old: str
    new: str
    changes: list[shapes.Change]
    moved: list[Movement] = Field(description=f"At most {compare.MOST_MOVED:,}. Those of Page 1 come first.")
    moved_count: int = Field(description="How many figures moved in all.")
    classes: MovedClasses | None = Field(description="Null if neither side has classes.")


class Edits(shapes.Input):
    base: shapes.RevisionNumber = Field(description="The revision that your edits started from.")
    document: dict[str, Any] = Field(description="That revision's document, with your edits.")
    choices: dict[str, Literal["mine", "theirs"]] = Field({}, description="By the `key` of each clash.")


class ReappliedEdits(shapes.Output):
    revision: int = Field(description="The latest revision. This response's ETag stands for it.")
    document: dict[str, Any] = Field(description="Where a clash has no choice, it holds yours.")
    clashes: list[shapes.Clash]
    their_changes: list[shapes.Change]


class ActivityQuery(shapes.PageQuery):
    action: Literal[tuple(Action.values)] | None = None  # type: ignore[valid-type]


class ActivityEntry(shapes.Output):
    id: int
    actor: shapes.Username | None
    action: Literal[tuple(Action.values)]  # type: ignore[valid-type]
    revision: int = Field(validation_alias="revision_number")
    detail: str
    created_at: datetime


def entries(rows: list[Activity]) -> list[ActivityEntry]:
    return [ActivityEntry.model_validate(row) for row in rows]


def _summaries(rows: list[Revision]) -> list[RevisionSummary]:
    return [RevisionSummary.model_validate(row) for row in rows]


class RevisionListView(FilingView):
    @documented("History", "List revisions, newest first", query=shapes.PageQuery, returns=shapes.Page[RevisionSummary])
    def get(self, request: Request, filing_id: int) -> Response:
        return self.page(revisions.history(self.filing), _summaries)


class RevisionView(FilingView):
    @documented("History", "Read a revision", returns=RevisionDetail)
    def get(self, request: Request, filing_id: int, number: int) -> Response:
        return Response(RevisionDetail.model_validate(revisions.get_revision(self.filing, number)))


class RestoreRevisionView(FilingView):
    @documented(
        "History", "Save an earlier revision as the latest", body=shapes.WithNote, returns=FilingDetail, replaces=True
    )
    def post(self, request: Request, filing_id: int, number: int) -> Response:
        base = self.base_revision()
        revisions.restore_revision(self.user, self.filing, number, base, self.body(shapes.WithNote).note)
        return detail(self.filing)


class ComparisonView(FilingView):
    @documented("History", "Compare two revisions or scenarios", query=CompareQuery, returns=Comparison)
    def get(self, request: Request, filing_id: int) -> Response:
        asked = self.query(CompareQuery)
        found = compare.compare(self.user, self.filing, asked.old, asked.new)
        sides = {"old": found.old.label, "new": found.new.label}
        moved = {"moved": found.moved, "moved_count": found.moved_count, "classes": found.classes}
        return Response(Comparison.model_validate(sides | {"changes": found.changes} | moved))


class ReapplyView(FilingView):
    stores_nothing = True

    @documented("History", "Put your edits on top of the latest revision", body=Edits, returns=ReappliedEdits)
    def post(self, request: Request, filing_id: int) -> Response:
        """Nothing is stored. When no clashes remain, PUT the document with this response's ETag."""
        body = self.body(Edits)
        found = merge.reapply(self.filing, body.document, body.base, body.choices)
        shown = {name: getattr(found, name) for name in ("document", "clashes", "their_changes")}
        return Response(ReappliedEdits(revision=found.latest.number, **shown))


class ActivityView(FilingView):
    @documented(
        "History", "Read the activity log, newest first", query=ActivityQuery, returns=shapes.Page[ActivityEntry]
    )
    def get(self, request: Request, filing_id: int) -> Response:
        log, action = activity.activity_of(self.filing), self.query(ActivityQuery).action
        return self.page(log.filter(action=action) if action else log, entries)


urlpatterns = [
    path("filings/<int:filing_id>/revisions/", RevisionListView.as_view(), name="revisions"),
    path("filings/<int:filing_id>/revisions/<int:number>/", RevisionView.as_view(), name="revision"),
    path(
        "filings/<int:filing_id>/revisions/<int:number>/restore/",
        RestoreRevisionView.as_view(),
        name="restore-revision",
    ),
    path("filings/<int:filing_id>/compare/", ComparisonView.as_view(), name="compare"),
    path("filings/<int:filing_id>/reapply/", ReapplyView.as_view(), name="reapply"),
    path("filings/<int:filing_id>/activity/", ActivityView.as_view(), name="activity"),
]
