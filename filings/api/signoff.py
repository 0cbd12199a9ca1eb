from datetime import datetime
from typing import Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.filings import FilingDetail, NewName, created
from filings.api.revisions import ActivityEntry, entries
from filings.api.schema import documented
from filings.models import Role
from filings.operations import independence, signoff

StepName = Literal["submit", "withdraw", "request_changes", "approve", "file"]


class SignOffStep(shapes.WithNote):
    step: StepName
    revision: shapes.RevisionNumber = Field(description="The revision that you read. It must be the latest.")


class SignOff(shapes.Output):
    status: shapes.StatusName
    revision: int
    approved_by: shapes.Username | None
    approver_invited_by: shapes.Username | None = Field(description="Whose link made the approver's account.")
    approved_at: datetime | None
    filed_by: shapes.Username | None
    filed_at: datetime | None
    filed_unreviewed: bool
    available_steps: list[StepName | Literal["amend"]] = Field(description="What you could do now.")
    record: list[ActivityEntry]


class SignOffView(FilingView):
    writers = (Role.ACTUARY, Role.REVIEWER)

    @documented("Sign-off", "Read the status and its record", returns=SignOff)
    def get(self, request: Request, filing_id: int) -> Response:
        filing = self.filing
        same = ("status", "approved_by", "approved_at", "filed_by", "filed_at", "filed_unreviewed")
        return Response(
            SignOff.model_validate(
                {name: getattr(filing, name) for name in same}
                | {
                    "revision": filing.latest.number,
                    "approver_invited_by": filing.approved_by and independence.inviter_of(filing.approved_by),
                    "available_steps": signoff.available_steps(self.user, filing),
                    "record": entries(list(signoff.signoffs_of(filing))),
                }
            )
        )

    @documented("Sign-off", "Submit, withdraw, request changes, approve or file", body=SignOffStep, returns=SignOff)
    def post(self, request: Request, filing_id: int) -> Response:
        """An actuary submits, withdraws and files. A reviewer requests changes and approves."""
        body = self.body(SignOffStep)
        signoff.STEPS[body.step](self.user, self.filing, body.revision, body.note)
        return self.get(request, filing_id)


class AmendView(FilingView):
    @documented("Sign-off", "Begin an amendment of a filed filing", body=NewName, returns=FilingDetail, status=201)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewName)
        return created(self, signoff.amend(self.user, self.filing, body.name, body.note))


urlpatterns = [
    path("filings/<int:filing_id>/sign-off/", SignOffView.as_view(), name="sign-off"),
    path("filings/<int:filing_id>/amend/", AmendView.as_view(), name="amend"),
]
