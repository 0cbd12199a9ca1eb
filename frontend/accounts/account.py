"""The account page, and the administrator's list of accounts."""

from collections.abc import Callable
from functools import partial

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from filings.operations import accounts, invitations, notices, tokens
from frontend.accounts.forms import end_of_day
from frontend.form_pages import Context, Outcome, answer, number_in, page_of, page_view
from frontend.requests import user_of
from ratemaking.errors import Refusal


@page_view
def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)

    def context() -> Context:
        return {
            "tokens": tokens.tokens_of(user),
            "invitations": invitations.pending_invitations(user),
            "may_add_accounts": invitations.may_add_accounts(user),
            "sends_email": settings.SENDS_EMAIL,
            "wants_mail": notices.wants_mail(user),
        }

    actions = {name: partial(act, request) for name, act in ACTIONS.items()}
    return answer(request, "frontend/accounts/account.html", context, actions)


def _create_token(request: HttpRequest) -> Context:
    form = request.POST
    expires_at = end_of_day(form.get("expires", ""))
    _, secret = tokens.create_token(user_of(request), form.get("name", ""), "read_only" in form, expires_at)
    return {"new_token": secret, "filings_url": request.build_absolute_uri("/api/v1/filings/")}


def _revoke_token(request: HttpRequest) -> str:
    tokens.revoke_token(user_of(request), number_in(request.POST, "token"))
    return "Revoked the token."


def _invite(request: HttpRequest) -> Context:
    _, path = invitations.invite(user_of(request), invitee=request.POST.get("invitee", ""))
    return {"new_link": request.build_absolute_uri(path)}


def _revoke_invitation(request: HttpRequest) -> str:
    invitations.revoke_invitation(user_of(request), None, number_in(request.POST, "invitation"))
    return "Revoked the invitation."


def _set_email(request: HttpRequest) -> str:
    user = user_of(request)
    # The address receives reset links, so changing it takes as much as changing the password.
    if not user.check_password(request.POST.get("password", "")):
        raise Refusal.at("password", "That is not your current password.")
    try:
        user.email = forms.EmailField(required=False, max_length=254).clean(request.POST.get("email", ""))
    except forms.ValidationError:
        raise Refusal.at("email", "That is not an email address.") from None
    user.save(update_fields=["email"])
    return "Saved your email address." if user.email else "Removed your email address."


def _set_mail(wanted: bool, request: HttpRequest) -> str:
    notices.set_wants_mail(user_of(request), wanted)
    return f"Notices by mail are {'on' if wanted else 'off'}."


def _clear_notices(request: HttpRequest) -> HttpResponse:
    notices.clear(user_of(request))
    return redirect("filings")


ACTIONS: dict[str, Callable[[HttpRequest], Outcome]] = {
    "create-token": _create_token,
    "revoke-token": _revoke_token,
    "invite": _invite,
    "revoke-invitation": _revoke_invitation,
    "set-email": _set_email,
    "mail-on": partial(_set_mail, True),
    "mail-off": partial(_set_mail, False),
    "clear-notices": _clear_notices,
}


@page_view
def all_accounts(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    people = accounts.list_accounts(user)
    username = request.POST.get("username", "")

    def set_enabled(enabled: bool) -> str:
        accounts.set_enabled(user, username, enabled)
        return f"{'Enabled' if enabled else 'Disabled'} the account of {username}."

    def reset_link() -> Context:
        return {"new_link": request.build_absolute_uri(accounts.reset_path_for(user, username)), "link_for": username}

    actions: dict[str, Callable[[], Outcome]] = {
        "reset-link": reset_link,
        "disable": partial(set_enabled, False),
        "enable": partial(set_enabled, True),
    }
    return answer(request, "frontend/accounts/all_accounts.html", lambda: {"page": page_of(request, people)}, actions)
