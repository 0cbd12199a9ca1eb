"""How one figure of a revision came about."""

from typing import Literal

from django.urls import path
from pydantic import ConfigDict, Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.schema import documented
from filings.errors import NotFound
from filings.operations import results, revisions
from ratemaking.errors import Refusal
from ratemaking.formats.explanation import explain


class ExplanationQuery(shapes.RevisionQuery):
    # A misspelt `revision` must not quietly give the latest.
    model_config = ConfigDict(extra="forbid")


class FigureLink(shapes.Output):
    id: str
    label: str
    text: str = Field(description="The value as the exhibits print it.")
    value: float | None = Field(description="Null for a blank or a date.")
    origin: Literal["calculated", "fitted", "data", "typed", "assumed"]


class SelectionWithReason(shapes.Output):
    path: str
    label: str
    value: str
    reason: str


class FigureExplanation(FigureLink):
    revision: int
    formula: str = Field(description="In words. Empty for an input.")
    arithmetic: str = Field(description="The formula with its numbers and its result. Empty for an input.")
    rounding: str
    notes: list[str]
    path: str = Field(description="An input's path in the document. Empty for any other figure.")
    place: str = Field(description="That path in words.")
    selections: list[SelectionWithReason] = Field(description="Those that give the figure, or shape its formula.")
    inputs: list[FigureLink]
    used_by: list[FigureLink]


class ExplanationView(FilingView):
    @documented("Indications", "Explain a figure", query=ExplanationQuery, returns=FigureExplanation)
    def get(self, request: Request, filing_id: int, figure_id: str) -> Response:
        """The ids are the keys of an indication's `figures`, and of `inputs` here."""
        revision = revisions.get_revision(self.filing, self.query(ExplanationQuery).revision)
        calculation = results.whole_calculation_of(revision)
        try:
            explanation = explain(calculation, revision.document, figure_id)
        except Refusal as refusal:
            raise NotFound(refusal.problems[0].message) from None
        return Response(FigureExplanation(revision=revision.number, **explanation.as_json()))


urlpatterns = [
    path("filings/<int:filing_id>/figures/<path:figure_id>/", ExplanationView.as_view(), name="explanation"),
]
