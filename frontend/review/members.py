"""A filing's members and invitations."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.shortcuts import redirect

from filings.models import Filing, Role
from filings.operations import invitations, members
from frontend.form_pages import Context, Outcome, number_in
from frontend.review.filing_pages import filing_page


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    manages = filing.role == Role.ACTUARY
    return {
        "members": members.members_of(filing),
        "roles": Role.choices,
        "manages": manages,
        "may_add_accounts": invitations.may_add_accounts(user),
        "invitations": invitations.pending_invitations(user, filing) if manages else [],
    }


def _add(request: HttpRequest, user: User, filing: Filing) -> str:
    member = members.add_member(user, filing, request.POST.get("username", ""), request.POST.get("role", ""))
    return f"Added {member.user} as {member.role}."


def _change_role(request: HttpRequest, user: User, filing: Filing) -> str:
    member = members.change_role(user, filing, request.POST.get("member", ""), request.POST.get("role", ""))
    return f"The role of {member.user} is now {member.role}."


def _remove(request: HttpRequest, user: User, filing: Filing) -> Outcome:
    username = request.POST.get("member", "")
    members.remove_member(user, filing, username)
    if username != user.get_username():
        return f"Removed {username}."
    messages.success(request, "You have left the filing.")
    return redirect("filings")


def _invite(request: HttpRequest, user: User, filing: Filing) -> Context:
    _, path = invitations.invite(user, filing, request.POST.get("role", ""), request.POST.get("invitee", ""))
    return {"new_link": request.build_absolute_uri(path)}


def _revoke(request: HttpRequest, user: User, filing: Filing) -> str:
    invitations.revoke_invitation(user, filing, number_in(request.POST, "invitation"))
    return "Revoked the invitation."


ACTIONS = {"add": _add, "change-role": _change_role, "remove": _remove, "invite": _invite, "revoke-invitation": _revoke}

page = filing_page("members", _context, ACTIONS)
