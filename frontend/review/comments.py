"""Threads: their page, and the requests that the page and the workbench both make."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from pydantic import BaseModel

from filings.models import Anchor, Comment, Filing
from filings.operations import access, anchors, comments, revisions, scenarios, suggestions
from frontend.form_pages import Context
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.review.filing_pages import filing_page
from frontend.review.scenarios import may_change
from ratemaking.pipeline import TITLES


class Writing(BaseModel):
    """`revision` is the one on the writer's screen. `selections` make the comment a suggestion."""

    text: str = ""
    anchor: str = Anchor.FILING
    target: str = ""
    revision: int | None = None
    selections: dict[str, Any] | None = None


def _with_effect(filing: Filing, comment: Comment) -> Context:
    suggestion = getattr(comment, "suggestion", None)
    effect = suggestion and suggestions.effect_of(filing, suggestion)
    return {"comment": comment, "suggestion": suggestion, "effect": effect}


def _listed(filing: Filing) -> list[Context]:
    shared = {"filing": filing, "can_comment": access.can_comment(filing), "can_edit": access.can_edit(filing)}
    listed = []
    for standing in comments.standings(filing):
        thread = standing.thread
        said = [_with_effect(filing, comment) for comment in thread.comments.all()]
        context = {**shared, "thread": thread, "standing": standing, "said": said}
        listed.append(
            {
                "id": thread.pk,
                "anchor": thread.anchor,
                "target": anchors.target_in(filing.latest, thread) or "",
                "resolved": thread.resolved,
                "html": render_to_string("frontend/review/thread.html", context),
            }
        )
    return listed


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    listed = _listed(filing)
    return {
        "open": [thread for thread in listed if not thread["resolved"]],
        "resolved": [thread for thread in listed if thread["resolved"]],
        "can_comment": access.can_comment(filing),
    }


page = filing_page("comments", _context, {})


@login_required
@never_cache
@require_safe
def threads(request: HttpRequest, filing_id: int) -> HttpResponse:
    """Every thread as HTML, with what the workbench needs to know to offer its buttons."""
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    kept = {
        str(scenario.pk): {"name": scenario.name, "version": scenario.version}
        for scenario in scenarios.scenarios_of(filing).defer("selections")
        if may_change(user, filing, scenario)
    }
    return json_response(
        {
            "threads": _listed(filing),
            "revision": filing.latest.number,
            "change": filing.latest.result.change_text,
            "status": render_to_string(
                "frontend/filing_status.html", {"filing": filing, "number": filing.latest.number}
            ),
            "canComment": access.can_comment(filing),
            "canSuggest": access.can_comment(filing) and not filing.is_filed,
            "form": render_to_string("frontend/review/new_thread.html", {"filing": filing}),
            "exhibits": TITLES,
            "scenarios": kept,
        }
    )


def _commenting(request: HttpRequest, filing_id: int) -> tuple[User, Filing, Writing]:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    access.require_role(user, filing, *comments.COMMENTERS)
    return user, filing, body_of(request, Writing)


def _written(filing: Filing, thread_id: int, body: Writing) -> HttpResponse:
    """After a suggestion, the saved selections go back, so that the writer's preview can return to them."""
    if body.selections is None:
        return json_response({"thread": thread_id, "message": "Added your comment."})
    saved = revisions.get_revision(filing, body.revision or "latest").document.get("selections")
    return json_response({"thread": thread_id, "message": "Sent your suggestion.", "savedSelections": saved})


@json_view
def start(request: HttpRequest, filing_id: int) -> HttpResponse:
    user, filing, body = _commenting(request, filing_id)
    seen = body.revision or "latest"
    thread = comments.start_thread(user, filing, body.text, body.anchor, body.target, seen, body.selections)
    return _written(filing, thread.pk, body)


@json_view
def reply(request: HttpRequest, filing_id: int, thread_id: int) -> HttpResponse:
    user, filing, body = _commenting(request, filing_id)
    comments.reply(user, filing, thread_id, body.text, body.revision or "latest", body.selections)
    return _written(filing, thread_id, body)


@json_view
def resolve(request: HttpRequest, filing_id: int, thread_id: int) -> HttpResponse:
    """A reply that was typed but not sent goes with it."""
    user, filing, body = _commenting(request, filing_id)
    with transaction.atomic():
        if body.text.strip():
            comments.reply(user, filing, thread_id, body.text)
        comments.resolve(user, filing, thread_id)
    return json_response({"thread": thread_id, "message": "Resolved the thread."})


@json_view
def reopen(request: HttpRequest, filing_id: int, thread_id: int) -> HttpResponse:
    user, filing, body = _commenting(request, filing_id)
    with transaction.atomic():
        comments.reopen(user, filing, thread_id)
        if body.text.strip():
            comments.reply(user, filing, thread_id, body.text)
    return json_response({"thread": thread_id, "message": "Reopened the thread."})
