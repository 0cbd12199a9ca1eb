"""Unfinished filings, such as one rolled forward that still lacks its new diagonal."""

from datetime import date, datetime
from typing import Any, Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView, FilingView
from filings.api.filings import FilingDetail, created
from filings.api.schema import documented
from filings.models import Draft
from filings.operations import drafts, rolling
from ratemaking.document import fields
from ratemaking.document.filed_change import Frequencies
from ratemaking.document.roll_forward import Choices
from ratemaking.errors import Refusal


class UnfinishedDocument(shapes.Input):
    document: dict[str, Any] = Field(description="A filing document that need not calculate yet.")


class DraftSummary(shapes.Output):
    id: int
    name: str
    rolled_from: int | None = Field(validation_alias="rolled_from_id")
    updated_at: datetime


class DraftDetail(DraftSummary):
    document: dict[str, Any]


class OfferedChange(shapes.Output):
    change: float
    date: date
    kind: Literal["proposed", "indicated"]


class RollingForward(shapes.Input):
    rate_change: Literal["offered"] | fields.Change | None = Field(
        None, description="The change that took effect: `offered`, or a number such as 0.05."
    )
    date: fields.Day | None = Field(None, description="When it took effect, if not on the effective date.")
    restate: bool = Field(True, description="Restate typed on-level factors and loss ratios, or mark them as stale.")
    frequencies: Frequencies = Field(
        "ask",
        description="Typed claim frequencies: `restate` them if they are per unit of premium, `keep` them if not, "
        "or `ask`, which marks them for review.",
    )


def _state(draft: Draft) -> str:
    return f"draft.{draft.pk}.{draft.updated_at.timestamp():.6f}"


def _created(view: ApiView, draft: Draft) -> Response:
    view.created_state = _state(draft)
    return Response(DraftDetail.model_validate(draft), 201)


class DraftListView(ApiView):
    @documented("Drafts", "List your drafts", query=shapes.PageQuery, returns=shapes.Page[DraftSummary])
    def get(self, request: Request) -> Response:
        return self.page(drafts.drafts_of(self.user), lambda rows: map(DraftSummary.model_validate, rows))

    @documented("Drafts", "Start a draft", body=UnfinishedDocument, returns=DraftDetail, status=201)
    def post(self, request: Request) -> Response:
        return _created(self, drafts.create_draft(self.user, self.body(UnfinishedDocument).document))


class RollForwardView(FilingView):
    writers = ()

    @documented("Drafts", "Read the change that rolling forward offers as a rate change", returns=OfferedChange)
    def get(self, request: Request, filing_id: int) -> Response:
        return Response(OfferedChange.model_validate(rolling.offered_change(self.filing)))

    @documented(
        "Drafts", "Roll a filing forward a year, into a draft", body=RollingForward, returns=DraftDetail, status=201
    )
    def post(self, request: Request, filing_id: int) -> Response:
        asked = self.body(RollingForward)
        change = asked.rate_change
        if change is None:
            if asked.date:
                raise Refusal.at("date", "date: It needs a rate_change.")
            return _created(self, drafts.roll_filing_forward(self.user, self.filing))
        size = rolling.offered_change(self.filing).change if change == "offered" else change
        choices = Choices(size, asked.date, asked.restate, frequencies=asked.frequencies)
        return _created(self, rolling.roll_with(self.user, self.filing, choices))


class OneDraftView(ApiView):
    def load(self) -> None:
        self.draft = drafts.get_draft(self.user, self.kwargs["draft_id"])

    def state(self) -> str:
        return _state(self.draft)


class DraftView(OneDraftView):
    @documented("Drafts", "Read a draft", returns=DraftDetail)
    def get(self, request: Request, draft_id: int) -> Response:
        return Response(DraftDetail.model_validate(self.draft))

    @documented("Drafts", "Replace a draft's document", body=UnfinishedDocument, returns=DraftDetail)
    def put(self, request: Request, draft_id: int) -> Response:
        drafts.update_draft(self.user, self.draft, self.body(UnfinishedDocument).document)
        return self.get(request, draft_id)

    @documented("Drafts", "Delete a draft")
    def delete(self, request: Request, draft_id: int) -> Response:
        drafts.delete_draft(self.user, self.draft)
        return Response(status=204)


class FinishDraftView(OneDraftView):
    @documented("Drafts", "Make a draft into a filing", body=shapes.WithNote, returns=FilingDetail, status=201)
    def post(self, request: Request, draft_id: int) -> Response:
        return created(self, drafts.finish_draft(self.user, self.draft, self.body(shapes.WithNote).note))


urlpatterns = [
    path("drafts/", DraftListView.as_view(), name="drafts"),
    path("drafts/<int:draft_id>/", DraftView.as_view(), name="draft"),
    path("drafts/<int:draft_id>/finish/", FinishDraftView.as_view(), name="finish-draft"),
    path("filings/<int:filing_id>/roll-forward/", RollForwardView.as_view(), name="roll-forward"),
]
