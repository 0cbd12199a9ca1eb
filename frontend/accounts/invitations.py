"""Following a one-time link: the first account's, or an invitation."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from filings import sessions
from filings.errors import Conflict, NotFound
from filings.models import Invitation
from filings.operations import invitations
from frontend.accounts.forms import NewAccountForm
from ratemaking.errors import Refusal

TEMPLATE = "frontend/accounts/invitation.html"


@sensitive_post_parameters()
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def follow_link(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        invitation = invitations.open_invitation(secret)
        if isinstance(request.user, User):
            return _join(request, request.user, invitation, secret)
        return _create_account(request, invitation, secret)
    except NotFound as spent:
        return render(request, "frontend/accounts/spent_link.html", {"reason": spent}, status=404)


def _create_account(request: HttpRequest, invitation: Invitation, secret: str) -> HttpResponse:
    if not invitations.may_add_accounts(invitation.invited_by):
        context = {"invitation": invitation, "closed": invitations.ADMINISTRATORS_ONLY}
        return render(request, TEMPLATE, context, status=403 if request.method == "POST" else 200)
    form = NewAccountForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        typed = form.cleaned_data
        try:
            user = invitations.accept_as_new_user(secret, typed["username"], typed["password"], typed["email"])
        except Refusal as refusal:
            form.refuse(refusal)
        else:
            login(request, user, sessions.BACKEND)
            return redirect("filing", invitation.filing_id) if invitation.filing_id else redirect("filings")
    return render(request, TEMPLATE, {"invitation": invitation, "form": form})


def _join(request: HttpRequest, user: User, invitation: Invitation, secret: str) -> HttpResponse:
    if request.method != "POST":
        return render(request, TEMPLATE, {"invitation": invitation})
    try:
        filing = invitations.accept(user, secret)
    except Conflict as conflict:
        return render(request, TEMPLATE, {"invitation": invitation, "reason": conflict.problems[0].message}, status=409)
    messages.success(request, f"You have joined this filing. Your role is {filing.role}.")
    return redirect("filing", filing.pk)
