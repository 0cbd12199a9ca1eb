"""The workbench page, and the preview that keeps it up to date."""

import re
from hashlib import blake2b
from typing import Any

import orjson
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from pydantic import Field

from filings.errors import NotFound
from filings.operations import access, drafts, notices
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.outcome import outcome_of
from frontend.workbench.screen import screen
from frontend.workbench.sight import Looking
from frontend.workbench.subject import Subject, open_owner, subject_of
from ratemaking import Problem, Refusal
from ratemaking.document.merge import merge

# The browser puts back the `<` that each cut takes.
_CUT = re.compile("<(?=/?section|details|tbody)")


class Preview(Looking):
    """`shown` is the last document that could be calculated, if `document` could not.

    `stored` is a draft as this browser last saw it on the server, if that is not `document`.
    A browser that gives the `digests` of its pieces of HTML is sent only what it lacks, and not its own data again.
    An answer's `saved_data` says that the data is the revision's. Given that stamp back, the document needs no data.
    """

    document: dict[str, Any]
    shown: dict[str, Any] | None = None
    stored: dict[str, Any] | None = None
    edits: list[Edit] = Field(default_factory=list, max_length=5000)
    revision: int | None = None
    scenario: int | None = Field(None, ge=0, lt=2**63)
    digests: set[str] | None = None
    saved_data: str = ""


@login_required
@require_safe
def filing(request: HttpRequest, filing_id: int) -> HttpResponse:
    """A reviewer opens on what has changed since they last looked."""
    user = user_of(request)
    seen = notices.last_looked_at(user, access.open_filing(user, filing_id))
    if seen and not request.GET:
        return redirect(reverse("compare", args=[filing_id], query={"old": seen, "since": "seen"}))
    return redirect(reverse("workbench", args=[filing_id, "page-1"], query=request.GET))


@login_required
@require_safe
@never_cache
def workbench(
    request: HttpRequest, tab: str, filing_id: int | None = None, draft_id: int | None = None
) -> HttpResponse:
    user, number, scenario = user_of(request), request.GET.get("revision"), request.GET.get("scenario")
    if scenario and not (scenario.isdecimal() and len(scenario) < 18):
        raise NotFound("This filing has no such scenario.")
    subject = subject_of(user, open_owner(user, filing_id, draft_id), number, int(scenario) if scenario else None)
    first = screen(subject, outcome_of(subject, subject.start), Looking(tab=tab, query=request.GET.urlencode()))
    regions = first.pop("regions")
    state = {
        **first,
        "url": subject.url,
        "user": user.pk,
        "filing": filing_id,
        "revision": subject.revision and subject.revision.number,
        "scenario": subject.scenario and subject.scenario.pk,
        "canSave": subject.can_save,
    }
    context = {"subject": subject, "filing": subject.filing, "state": state, "regions": regions}
    return render(request, "frontend/classes/workbench.html", context)


@json_view
def preview(request: HttpRequest, filing_id: int | None = None, draft_id: int | None = None) -> HttpResponse:
    """Apply edits to the browser's document and show the result. Only a draft is stored."""
    user = user_of(request)
    opened = open_owner(user, filing_id, draft_id)
    asked = body_of(request, Preview)
    subject = subject_of(user, opened, asked.revision, asked.scenario)
    _share_saved_data(asked, subject)
    document, said = _edited(asked.document, asked.edits)
    if subject.draft and document != subject.draft.document:
        # The draft may be open in another window, whose edits must not be overwritten.
        document = merge(asked.stored or asked.document, document, subject.draft.document).document
        drafts.update_draft(user, subject.draft, document)
    outcome = outcome_of(subject, document, [asked.shown or (asked.document if asked.edits else None)])
    answer = screen(subject, outcome, asked, said)
    if asked.digests is not None:
        answer["pieces"] = {name: _pieces(html, asked.digests) for name, html in answer.pop("regions").items()}
        if subject.saved and document.get("data") == subject.saved.document["data"]:
            answer["saved_data"] = _stamp(subject)
        if document == asked.document:
            del answer["document"]
        elif "data" in document and document["data"] == asked.document.get("data"):
            answer["document"] = document | {"data": None}
            answer["same_data"] = True
    return json_response(answer)


def _stamp(subject: Subject) -> str:
    """A revision never changes. Its number would not do: after a backup is restored, another may take it."""
    return subject.revision.created_at.isoformat() if subject.revision else ""


def _share_saved_data(asked: Preview, subject: Subject) -> None:
    if asked.saved_data and asked.saved_data != _stamp(subject):
        raise Refusal.at("", "The server no longer has the revision that was opened.")
    # The two documents are compared several times, and one object is soon seen to equal itself.
    if subject.saved and (asked.saved_data or asked.document.get("data") == subject.saved.document["data"]):
        asked.document["data"] = subject.saved.document["data"]


def _pieces(html: str, had: set[str]) -> list[tuple[str, str | None]]:
    """A region, cut into pieces: each one's digest, and its HTML unless the browser has it."""
    named = [(blake2b(piece.encode(), digest_size=12).hexdigest(), piece) for piece in _CUT.split(html)]
    return [(digest, None if digest in had else piece) for digest, piece in named]


def _edited(document: dict[str, Any], edits: list[Edit]) -> tuple[dict[str, Any], list[Problem]]:
    """An edit that cannot be carried out is reported, and leaves nothing half done."""
    said = []
    for edit in edits:
        trial = _copy_for(edit, document)
        try:
            if understood := apply_edit(trial, edit):
                said.append(Problem("", understood))
        except Refusal as refusal:
            said.append(Problem(edit.path or "data", refusal.problems[0].message))
        else:
            document = trial
    return document, said


def _copy_for(edit: Edit, document: dict[str, Any]) -> dict[str, Any]:
    """The data is most of a document, and an entry among the selections cannot touch it."""
    shared = {"data"} if edit.action == "type" and edit.path.startswith("selections.") else set()
    # Far quicker than deepcopy, and the document came as JSON.
    copied: dict[str, Any] = orjson.loads(orjson.dumps({key: document[key] for key in document.keys() - shared}))
    return document | copied
