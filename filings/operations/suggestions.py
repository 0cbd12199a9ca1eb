"""Other selections, attached to a comment, that the actuary can apply."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from filings.errors import Clashes, Conflict, NotFound
from filings.models import Action, Filing, Revision, Role, Suggestion
from filings.operations import access, activity, results, revisions
from filings.operations.text import checked_note
from ratemaking.document.changes import Change, changes_between
from ratemaking.document.merge import Clash, merge
from ratemaking.errors import Refusal


@dataclass(frozen=True, slots=True)
class Effect:
    """What applying it would do to the latest revision, or what it did.

    `before` and `after` have `factor`, `change` and `change_text`. If it no longer calculates,
    `after` is None and `problem` says why. `clashes` are later edits that it would overrule.
    """

    changes: list[Change]
    before: dict[str, Any]
    after: dict[str, Any] | None
    clashes: list[Clash]
    problem: str = ""


def _headline_of(revision: Revision) -> dict[str, Any]:
    result = revision.result
    return {"factor": result.factor, "change": result.change, "change_text": result.change_text}


def _headline(document: dict[str, Any]) -> dict[str, Any]:
    found = results.headline(results.page_one_of(document))
    return {key: found[key] for key in ("factor", "change", "change_text")}


def _documents(filing: Filing, suggestion: Suggestion) -> tuple[dict[str, Any], dict[str, Any]]:
    """As it stood, and as suggested."""
    base = revisions.document_in_passing(filing.latest if suggestion.base_id == filing.head_id else suggestion.base)
    return base, {**base, "selections": suggestion.selections}


def drafted(filing: Filing, base: Revision, selections: dict[str, Any]) -> Suggestion:
    """Not yet saved, and of no comment. It calculates, so `comments` calls it outside the filing's lock."""
    access.require_editable(filing)
    suggestion = Suggestion(base=base, selections=selections)
    stood, suggested = _documents(filing, suggestion)
    suggestion.effect = {"before": _headline(stood), "after": _headline(suggested)}
    if not changes_between(stood, suggested):
        raise Refusal.at("selections", "The suggestion changes nothing. Try other selections first.")
    return suggestion


def get_suggestion(filing: Filing, suggestion_id: int) -> Suggestion:
    found = Suggestion.objects.filter(comment__thread__filing=filing, pk=suggestion_id)
    if suggestion := found.select_related("base", "applied_in", "comment__author", "comment__thread").first():
        return suggestion
    raise NotFound("This filing has no such suggestion.")


def effect_of(filing: Filing, suggestion: Suggestion) -> Effect:
    documents = _documents(filing, suggestion)
    changes = changes_between(*documents)
    if suggestion.applied_in_id or suggestion.base_id == filing.head_id or filing.is_filed:
        return Effect(changes, suggestion.effect["before"], suggestion.effect["after"], [])
    merged = merge(*documents, filing.latest.document)
    try:
        return Effect(changes, _headline_of(filing.latest), _headline(merged.document), merged.clashes)
    except Refusal as refusal:
        return Effect(changes, _headline_of(filing.latest), None, merged.clashes, refusal.problems[0].message)


def apply_suggestion(
    user: User, filing: Filing, suggestion_id: int, base: int | None = None, overrule: bool = False
) -> Revision:
    """Save its changes on top of the latest revision, keeping edits made since.

    If one of those edits changed the same selection: `Clashes`, unless `overrule`.
    """
    with access.locked(user, filing, Role.ACTUARY):
        suggestion = get_suggestion(filing, suggestion_id)
        access.require_editable(filing)
        if suggestion.applied_in:
            raise Conflict(f"This suggestion was applied in revision {suggestion.applied_in.number}.")
        before = filing.latest
        revisions.require_latest(filing, before.number if base is None else base)
    merged = merge(*_documents(filing, suggestion), before.document)
    if merged.clashes and not overrule:
        raise Clashes(merged.clashes)
    comment = suggestion.comment
    note = checked_note(f"Applied the suggestion of {comment.author} on: {comment.thread.label}")
    new = revisions.checked(merged.document)
    with access.locked(user, filing, Role.ACTUARY):
        # If someone applied it meanwhile, they saved a revision, and this one is stale.
        revision = revisions.save_checked(user, filing, new, before.number, note)
        suggestion.applied_in = revision
        suggestion.effect = {"before": _headline_of(before), "after": _headline_of(revision)}
        suggestion.save(update_fields=["applied_in", "effect"])
        activity.record(user, filing, Action.SUGGESTION_APPLIED, comment.thread.label)
    return revision
