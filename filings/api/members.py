"""Members, invitations, and who a token belongs to."""

from datetime import datetime

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView, FilingView
from filings.api.schema import documented
from filings.models import Membership, Token
from filings.operations import invitations, members


class NewRole(shapes.Input):
    role: shapes.RoleName


class NewMember(NewRole):
    username: str = Field(min_length=1, max_length=150)


class NewInvitation(NewRole):
    invitee: str = Field("", max_length=150, description="Whom it is for, as a reminder.")


class Member(shapes.Output):
    username: shapes.Username = Field(validation_alias="user")
    role: shapes.RoleName


class PendingInvitation(shapes.Output):
    id: int
    invitee: str
    role: shapes.RoleName
    invited_by: shapes.Username
    expires_at: datetime


class InvitationWithLink(PendingInvitation):
    link: str = Field(description="It works once, and cannot be shown again.")


class Me(shapes.Output):
    username: str
    read_only: bool
    expires_at: datetime | None


def _state(member: Membership) -> str:
    return f"member.{member.pk}.{member.role}"


class MemberListView(FilingView):
    @documented("People", "List members", query=shapes.PageQuery, returns=shapes.Page[Member])
    def get(self, request: Request, filing_id: int) -> Response:
        return self.page(members.members_of(self.filing), lambda rows: map(Member.model_validate, rows))

    @documented("People", "Add someone who has an account", body=NewMember, returns=Member, status=201)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewMember)
        member = members.add_member(self.user, self.filing, body.username, body.role)
        self.created_state = _state(member)
        return Response(Member.model_validate(member), 201)


class MemberView(FilingView):
    def load(self) -> None:
        if self.request.method == "DELETE" and self.kwargs["username"] == self.user.username:
            self.writers = ()
        super().load()
        self.member = members.get_member(self.filing, self.kwargs["username"])

    def state(self) -> str:
        return _state(self.member)

    @documented("People", "Read a member", returns=Member)
    def get(self, request: Request, filing_id: int, username: str) -> Response:
        return Response(Member.model_validate(self.member))

    @documented("People", "Change a member's role", body=NewRole, returns=Member)
    def patch(self, request: Request, filing_id: int, username: str) -> Response:
        self.member = members.change_role(self.user, self.filing, username, self.body(NewRole).role)
        return Response(Member.model_validate(self.member))

    @documented("People", "Remove a member, or leave")
    def delete(self, request: Request, filing_id: int, username: str) -> Response:
        members.remove_member(self.user, self.filing, username)
        return Response(status=204)


class InvitationListView(FilingView):
    @documented("People", "List unused invitations", query=shapes.PageQuery, returns=shapes.Page[PendingInvitation])
    def get(self, request: Request, filing_id: int) -> Response:
        pending = invitations.pending_invitations(self.user, self.filing)
        return self.page(pending, lambda rows: map(PendingInvitation.model_validate, rows))

    @documented("People", "Invite by a one-time link", body=NewInvitation, returns=InvitationWithLink, status=201)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewInvitation)
        invitation, link = invitations.invite(self.user, self.filing, body.role, body.invitee)
        shown = PendingInvitation.model_validate(invitation).model_dump()
        return Response(InvitationWithLink(**shown, link=request.build_absolute_uri(link)), 201)


class InvitationView(FilingView):
    @documented("People", "Revoke an invitation")
    def delete(self, request: Request, filing_id: int, invitation_id: int) -> Response:
        invitations.revoke_invitation(self.user, self.filing, invitation_id)
        return Response(status=204)


class MeView(ApiView):
    @documented("People", "Check a token", returns=Me)
    def get(self, request: Request) -> Response:
        token = request.auth if isinstance(request.auth, Token) else Token()
        return Response(Me(username=self.user.username, read_only=token.read_only, expires_at=token.expires_at))


urlpatterns = [
    path("me/", MeView.as_view(), name="me"),
    path("filings/<int:filing_id>/members/", MemberListView.as_view(), name="members"),
    path("filings/<int:filing_id>/members/<str:username>/", MemberView.as_view(), name="member"),
    path("filings/<int:filing_id>/invitations/", InvitationListView.as_view(), name="invitations"),
    path("filings/<int:filing_id>/invitations/<int:invitation_id>/", InvitationView.as_view(), name="invitation"),
]
