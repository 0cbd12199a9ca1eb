"""A page whose forms post back to it, each with an `action`.

Posting to the page itself lets a refusal show the page again with what was typed, and gives someone whose
sign-in has expired an address to come back to.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from secrets import token_hex
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from filings.errors import Conflict, Forbidden, NotFound
from filings.operations.digests import digest_of
from ratemaking.errors import Refusal

Context = dict[str, Any]
# An action answers with a message for the same page, with something for it to show once, or with another page.
Outcome = str | Context | HttpResponse

UNREADABLE = "The server could not read that form. Reload the page and try again."
SENT_TWICE = "That form was already sent. Its link or token is shown only once, so make another if you missed it."
FORMS_REMEMBERED = 20
PAGE_SIZE = 50


@dataclass(frozen=True, slots=True)
class Refused:
    action: str
    messages: list[str]
    typed: QueryDict


def page_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    return login_required(never_cache(require_http_methods(["GET", "HEAD", "POST"])(view)))


def answer(
    request: HttpRequest, template: str, context: Callable[[], Context], actions: Mapping[str, Callable[[], Outcome]]
) -> HttpResponse:
    """`context` is called after the action, so the page shows what the action left.

    A form that makes a link or a token sends back `form_id`, since reloading its answer must not make a second.
    """

    def show(more: Context, status: int = 200) -> HttpResponse:
        return render(request, template, context() | more | {"form_id": token_hex(8)}, status=status)

    if request.method != "POST":
        return show({})
    sent, answered = digest_of(request.POST.urlencode()), request.session.get("answered_forms", [])
    if sent in answered:
        messages.info(request, SENT_TWICE)
        return redirect(request.get_full_path())
    action = request.POST.get("action", "")
    try:
        if action not in actions:
            raise Refusal.at("action", UNREADABLE)
        outcome = actions[action]()
    except Refusal as refusal:
        reasons = [problem.message for problem in refusal.problems]
        status = 409 if isinstance(refusal, Conflict) else 400
    except (Forbidden, NotFound) as error:
        reasons, status = [str(error)], 403 if isinstance(error, Forbidden) else 404
    else:
        if isinstance(outcome, str):
            messages.success(request, outcome)
            return redirect(request.get_full_path())
        if not isinstance(outcome, dict):
            return outcome
        if "form_id" in request.POST:
            request.session["answered_forms"] = [*answered[-FORMS_REMEMBERED:], sent]
        return show(outcome)
    return show({"refused": Refused(action, reasons, request.POST)}, status)


def number_in(form: QueryDict, name: str) -> int:
    """An id or a revision's number, from a hidden field."""
    text = form.get(name, "")
    if not (text.isascii() and text.isdigit() and len(text) < 18):
        raise Refusal.at(name, UNREADABLE)
    return int(text)


def page_of(request: HttpRequest, rows: QuerySet[Any] | list[Any]) -> "Page[Any]":
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
