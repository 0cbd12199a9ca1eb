"""Saving the browser's edits: as a revision, on top of someone else's, as a copy, or as a new filing."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse
from pydantic import BaseModel, Field

from filings.errors import Stale
from filings.models import Filing
from filings.operations import access, drafts, filings, merge, revisions
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.workbench.screen import awaited_cells
from frontend.workbench.subject import subject_of
from ratemaking.document import validate
from ratemaking.document.changes import changes_between

MOST_CHANGES_LISTED = 40


class Saving(BaseModel):
    document: dict[str, Any]
    revision: int | None = None
    note: str = ""
    as_copy: bool = False
    # The revision that the choices were made against.
    onto: int | None = None
    choices: dict[str, str] = Field(default_factory=dict)


def _listed(changes: list[Any]) -> dict[str, Any]:
    return {"changes": changes[:MOST_CHANGES_LISTED], "more": max(len(changes) - MOST_CHANGES_LISTED, 0)}


@json_view
def unsaved(request: HttpRequest, filing_id: int) -> HttpResponse:
    """What a save would change, in words."""
    filing = access.open_filing(user_of(request), filing_id)
    asked = body_of(request, Saving)
    validate(asked.document)
    changes = changes_between(revisions.get_revision(filing, asked.revision or "latest").document, asked.document)
    context = {**_listed(changes), "lapses": filing.approved_at and access.can_edit(filing)}
    return json_response({"html": render_to_string("frontend/workbench/changes.html", context)})


@json_view
def save(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    asked = body_of(request, Saving)
    if asked.as_copy:
        copy = filings.copy_filing(user, filing, document=asked.document, note=asked.note)
        messages.success(request, "Saved as your own copy.")
        return json_response({"url": reverse("filing", args=[copy.pk])})
    try:
        revision = revisions.save_revision(user, filing, asked.document, asked.revision or 0, asked.note)
    except Stale:
        filing = access.open_filing(user, filing_id)
        # The same save, sent again because its answer was lost on the way.
        if filing.latest.author_id == user.pk and filing.latest.document == asked.document:
            return json_response({"revision": filing.latest.number})
        return _conflict(filing, merge.reapply(filing, asked.document, asked.revision or 0))
    return json_response({"revision": revision.number})


@json_view
def reapply(request: HttpRequest, filing_id: int) -> HttpResponse:
    """The browser's edits on top of the latest revision, for the user to look at and then save."""
    filing = access.open_filing(user_of(request), filing_id)
    asked = body_of(request, Saving)
    validate(asked.document)
    current = asked.onto == filing.latest.number
    merged = merge.reapply(filing, asked.document, asked.revision or 0, asked.choices if current else None)
    if merged.clashes or not current:
        return _conflict(filing, merged)
    return json_response(
        {"document": merged.document, "revision": merged.latest.number, "base": merged.latest.document}
    )


def _conflict(filing: Filing, merged: merge.Reapplied) -> HttpResponse:
    html = render_to_string("frontend/workbench/conflict.html", {"merged": merged, **_listed(merged.their_changes)})
    message = f"Revision {filing.latest.number} was saved while you were working."
    return json_response({"message": message, "conflict": html, "onto": filing.latest.number}, 409)


@json_view
def finish(request: HttpRequest, draft_id: int) -> HttpResponse:
    user = user_of(request)
    draft = drafts.get_draft(user, draft_id)
    validate(draft.document)
    empty = len(awaited_cells(subject_of(user, draft), draft.document))
    filing = drafts.finish_draft(user, draft)
    if empty:
        messages.warning(
            request, f"Created with {empty} of the new year’s cells still empty. Fill them on the Data tab."
        )
    return json_response({"url": reverse("filing", args=[filing.pk])})
