"""A suggestion's effect before it is sent; trying one in preview; and applying it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from pydantic import BaseModel

from filings.errors import Clashes
from filings.models import Role
from filings.operations import access, comments, results, revisions, suggestions
from frontend.requests import body_of, json_response, json_view, user_of
from ratemaking import calculate
from ratemaking.document import validate
from ratemaking.document.changes import changes_between
from ratemaking.document.merge import merge

MOST_PLACES_OFFERED = 12


class Previewed(BaseModel):
    """The document on the user's screen, and the revision that it started from."""

    document: dict[str, Any]
    revision: int | None = None


class Applying(BaseModel):
    """`revision` is the one against which the user saw the effect."""

    revision: int | None = None
    overrule: bool = False


@json_view
def effect(request: HttpRequest, filing_id: int) -> HttpResponse:
    """What the previewed selections do to the saved data, which is all that a suggestion or a scenario keeps."""
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    access.require_role(user, filing, *comments.COMMENTERS)
    body = body_of(request, Previewed)
    base = revisions.get_revision(filing, body.revision or "latest")
    suggested = {**base.document, "selections": body.document.get("selections", {})}
    after = results.headline(calculate(suggested))
    changes = changes_between(base.document, suggested)
    other_edits = suggested != {"selections": {}, **body.document}
    context = {"changes": changes, "before": base.result, "after": after, "other_edits": other_edits}
    places = [{"target": c.path, "label": c.label} for c in changes if not c.path.startswith("selections.reasons")]
    html = render_to_string("frontend/review/previewed.html", context)
    return json_response({"html": html, "changed": bool(changes), "places": places[:MOST_PLACES_OFFERED]})


@json_view
def preview(request: HttpRequest, filing_id: int, suggestion_id: int) -> HttpResponse:
    """The user's document with the suggestion's changes on top. Nothing is stored."""
    filing = access.open_filing(user_of(request), filing_id)
    suggestion = suggestions.get_suggestion(filing, suggestion_id)
    document, base = body_of(request, Previewed).document, suggestion.base.document
    validate(document)
    return json_response({"document": merge(base, {**base, "selections": suggestion.selections}, document).document})


@json_view
def apply(request: HttpRequest, filing_id: int, suggestion_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    access.require_role(user, filing, Role.ACTUARY)
    body = body_of(request, Applying)
    try:
        saved = suggestions.apply_suggestion(user, filing, suggestion_id, body.revision, body.overrule)
    except Clashes as refusal:
        message = " ".join(["It would overrule a later edit.", *(clash.text for clash in refusal.clashes)])
        return json_response({"message": message, "clashes": True}, 409)
    message = f"Applied the suggestion as revision {saved.number}. The indicated change is {saved.result.change_text}."
    return json_response({"applied": saved.number, "message": message})
