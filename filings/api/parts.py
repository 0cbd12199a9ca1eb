"""A filing's selections, experience and triangles, each on its own. Every write saves a revision."""

from copy import deepcopy
from typing import Annotated, Any, Literal

from django.db.models import QuerySet
from django.urls import path
from pydantic import Field, WithJsonSchema
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.schema import documented
from filings.errors import NotFound
from filings.models import Filing
from filings.operations import revisions
from ratemaking.document.fields import KINDS
from ratemaking.document.merge import overlay
from ratemaking.document.paths import set_path

Years = list[Annotated[dict[str, Any], shapes.component("ExperienceYear")]]
_ROW = {"type": "array", "items": {"type": ["number", "null"]}}
Amounts = Annotated[
    dict[str, Any],
    WithJsonSchema({"type": "object", "additionalProperties": _ROW}),
    Field(description="For each year, its cumulative amounts by report; null is unknown."),
]


class PartIn(shapes.WithNote):
    revision: shapes.RevisionNumber | None = Field(None, description="If given, it must be the latest.")


class SelectionsIn(PartIn):
    selections: shapes.WholeSelections


class SelectionChanges(PartIn):
    selections: dict[str, Any] = Field(description="A JSON merge patch: null removes a selection.")


class ExperienceIn(PartIn):
    years: Years


class TriangleIn(PartIn):
    amounts: Amounts


class SavedSelections(shapes.Output):
    revision: int
    selections: shapes.WholeSelections


class SavedExperience(shapes.Output):
    revision: int
    years: Years


class SavedTriangle(shapes.Output):
    revision: int
    amounts: Amounts


class NamedTriangle(shapes.Output):
    coverage: str
    kind: Literal["incurred", "paid"]
    amounts: Amounts


class SavedTriangles(shapes.Output):
    revision: int
    triangles: list[NamedTriangle]


class PartView(FilingView):
    def save(self, body: PartIn, changes: dict[str, Any]) -> int:
        """Set the value at each path, and return the new revision's number."""
        document = deepcopy(self.filing.latest.document)
        for place, value in changes.items():
            set_path(document, place, value)
        base = body.revision or self.filing.latest.number
        return revisions.save_revision(self.user, self.filing, document, base, body.note).number


class SelectionsView(PartView):
    @documented("Selections and data", "Read the selections", returns=SavedSelections)
    def get(self, request: Request, filing_id: int) -> Response:
        latest = self.filing.latest
        return Response(SavedSelections(revision=latest.number, selections=latest.document.get("selections", {})))

    @documented(
        "Selections and data", "Replace all selections", body=SelectionsIn, returns=SavedSelections, replaces=True
    )
    def put(self, request: Request, filing_id: int) -> Response:
        self.base_revision()
        body = self.body(SelectionsIn)
        self.save(body, {"selections": body.selections})
        return self.get(request, filing_id)

    @documented(
        "Selections and data", "Change some selections", body=SelectionChanges, returns=SavedSelections, replaces=True
    )
    def patch(self, request: Request, filing_id: int) -> Response:
        self.base_revision()
        body = self.body(SelectionChanges)
        self.save(body, {"selections": overlay(self.filing.latest.document.get("selections"), body.selections)})
        return self.get(request, filing_id)


def _of_the_latest(filing: Filing, rows: QuerySet[Any]) -> list[Any]:
    """In step with the revision's number, and without a lock: if a save came between, they are read again."""
    while True:
        found = list(rows.all())
        if Filing.objects.filter(pk=filing.pk, head=filing.head_id).exists():
            return found
        filing.refresh_from_db()


class ExperienceView(PartView):
    @documented("Selections and data", "Read the experience years", returns=SavedExperience)
    def get(self, request: Request, filing_id: int) -> Response:
        years = [year.entry for year in _of_the_latest(self.filing, self.filing.years.all())]
        return Response(SavedExperience(revision=self.filing.latest.number, years=years))

    @documented(
        "Selections and data", "Replace the experience years", body=ExperienceIn, returns=SavedExperience, replaces=True
    )
    def put(self, request: Request, filing_id: int) -> Response:
        self.base_revision()
        body = self.body(ExperienceIn)
        return Response(SavedExperience(revision=self.save(body, {"data.years": body.years}), years=body.years))


class TriangleListView(FilingView):
    @documented("Selections and data", "Read all triangles", returns=SavedTriangles)
    def get(self, request: Request, filing_id: int) -> Response:
        triangles = [*map(NamedTriangle.model_validate, _of_the_latest(self.filing, self.filing.triangles.all()))]
        return Response(SavedTriangles(revision=self.filing.latest.number, triangles=triangles))


class TriangleView(PartView):
    def coverage(self) -> tuple[str, dict[str, Any]]:
        """Its path in the document, and its triangles."""
        for index, coverage in enumerate(self.filing.latest.document["data"]["coverages"]):
            if coverage["id"] == self.kwargs["coverage"] and self.kwargs["kind"] in KINDS:
                return f"data.coverages.{index}", coverage.get("triangles") or {}
        raise NotFound("There is no such coverage, or the kind is neither incurred nor paid.")

    def amounts(self, kind: str) -> dict[str, Any]:
        found: dict[str, Any] | None = self.coverage()[1].get(kind)
        if found is None:
            raise NotFound(f"This coverage has no {kind} triangle.")
        return found

    @documented("Selections and data", "Read a triangle", returns=SavedTriangle)
    def get(self, request: Request, filing_id: int, coverage: str, kind: str) -> Response:
        return Response(SavedTriangle(revision=self.filing.latest.number, amounts=self.amounts(kind)))

    @documented(
        "Selections and data", "Add or replace a triangle", body=TriangleIn, returns=SavedTriangle, replaces=True
    )
    def put(self, request: Request, filing_id: int, coverage: str, kind: str) -> Response:
        self.base_revision()
        body = self.body(TriangleIn)
        self.save(body, {f"{self.coverage()[0]}.triangles.{kind}": body.amounts})
        return self.get(request, filing_id, coverage, kind)

    @documented("Selections and data", "Remove a triangle and its development", query=shapes.NoteQuery, replaces=True)
    def delete(self, request: Request, filing_id: int, coverage: str, kind: str) -> Response:
        self.base_revision()
        self.amounts(kind)
        places = (f"{self.coverage()[0]}.triangles.{kind}", f"selections.coverages.{coverage}.development.{kind}")
        self.save(PartIn(note=self.query(shapes.NoteQuery).note, revision=None), dict.fromkeys(places))
        return Response(status=204)


urlpatterns = [
    path("filings/<int:filing_id>/selections/", SelectionsView.as_view(), name="selections"),
    path("filings/<int:filing_id>/experience/", ExperienceView.as_view(), name="experience"),
    path("filings/<int:filing_id>/triangles/", TriangleListView.as_view(), name="triangles"),
    path("filings/<int:filing_id>/triangles/<str:coverage>/<str:kind>/", TriangleView.as_view(), name="triangle"),
]
