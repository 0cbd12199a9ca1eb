"""Threads on a filing, an exhibit, a selection or a figure."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Prefetch, QuerySet
from django.db.models.functions import Length
from django.utils import timezone

from filings.errors import Conflict, NotFound
from filings.models import Action, Anchor, Comment, Filing, Revision, Role, Suggestion, Thread
from filings.operations import access, activity, anchors, notices, results, revisions, suggestions
from filings.operations.text import COMMENT_LENGTH, checked_text

COMMENTERS = (Role.ACTUARY, Role.REVIEWER)
# In characters.
_LONG_DOCUMENT = 100_000


@dataclass(frozen=True, slots=True)
class Standing:
    """A thread beside the latest revision: whether its figure or selection has changed, and to what."""

    thread: Thread
    changed: bool
    value_now: Any
    value_now_text: str


def threads_of(filing: Filing) -> QuerySet[Thread]:
    """Oldest first, with their comments and suggestions."""
    related = ("author", "suggestion__base", "suggestion__applied_in")
    comments = Comment.objects.select_related(*related).defer("suggestion__applied_in__document")
    threads = filing.threads.select_related("author", "resolved_by", "revision")
    if (
        filing.revisions.alias(length=Length("document"))
        .filter(pk=filing.latest.pk, length__gt=_LONG_DOCUMENT)
        .exists()
    ):
        # Each thread and suggestion would hold a copy of its revision's document.
        comments = comments.defer("suggestion__base__document")
        threads = threads.defer("revision__document")
    return threads.prefetch_related(Prefetch("comments", comments))


def get_thread(filing: Filing, thread_id: int) -> Thread:
    if thread := threads_of(filing).filter(pk=thread_id).first():
        return thread
    raise NotFound("This filing has no such thread.")


def standings(filing: Filing, threads: Iterable[Thread] | None = None) -> list[Standing]:
    """Of the given threads, or of all. The latest revision is calculated at most once."""
    threads = list(threads_of(filing) if threads is None else threads)
    latest = filing.latest
    needs_figures = any(t.anchor == Anchor.FIGURE and t.revision_id != latest.pk for t in threads)
    figures = results.calculation_of(latest) if needs_figures else None
    found = []
    for thread in threads:
        value, text = thread.value, thread.value_text
        if thread.revision_id != latest.pk and thread.anchor == Anchor.FIGURE and figures:
            value, text = anchors.figure_value(figures, thread.target)
        elif thread.revision_id != latest.pk and thread.anchor == Anchor.SELECTION:
            value, text = anchors.selection_value(latest.document, anchors.target_in(latest, thread))
        found.append(Standing(thread, value != thread.value, value, text))
    return found


def start_thread(
    user: User,
    filing: Filing,
    text: str,
    anchor: str = Anchor.FILING,
    target: str = "",
    revision: int | str = "latest",
    selections: dict[str, Any] | None = None,
) -> Thread:
    """`revision` is the one that the user was looking at. `selections`, whole, make it a suggestion."""
    seen = _seen(user, filing, revision)
    subject = anchors.subject(seen, anchor, target)
    said = _said(filing, text, seen, selections)
    with access.locked(user, filing, *COMMENTERS):
        thread = filing.threads.create(revision=seen, anchor=anchor, author=user, last_author=user, **subject)
        _add_comment(user, filing, thread, *said)
    return thread


def reply(
    user: User,
    filing: Filing,
    thread_id: int,
    text: str,
    revision: int | str = "latest",
    selections: dict[str, Any] | None = None,
) -> Comment:
    seen = _seen(user, filing, revision)
    thread = get_thread(filing, thread_id)
    said = _said(filing, text, seen, selections)
    with access.locked(user, filing, *COMMENTERS):
        thread.last_author = user
        thread.save(update_fields=["last_author"])
        return _add_comment(user, filing, thread, *said)


def _seen(user: User, filing: Filing, revision: int | str) -> Revision:
    with access.locked(user, filing, *COMMENTERS):
        access.require_unarchived(filing)
        return revisions.get_revision(filing, revision)


def _said(
    filing: Filing, text: str, seen: Revision, selections: dict[str, Any] | None
) -> tuple[str, Suggestion | None]:
    text = checked_text(text, "text", COMMENT_LENGTH, required=True)
    return text, None if selections is None else suggestions.drafted(filing, seen, selections)


def _add_comment(user: User, filing: Filing, thread: Thread, text: str, suggestion: Suggestion | None) -> Comment:
    access.require_unarchived(filing)
    comment = Comment.objects.create(thread=thread, author=user, text=text)
    if suggestion:
        access.require_editable(filing)
        suggestion.comment = comment
        suggestion.save()
    entry = activity.record(user, filing, Action.SUGGESTED if suggestion else Action.COMMENTED, thread.label)
    notices.of_comment(entry, comment)
    return comment


def resolve(user: User, filing: Filing, thread_id: int) -> Thread:
    return _set_resolved(user, filing, thread_id, resolved=True)


def reopen(user: User, filing: Filing, thread_id: int) -> Thread:
    return _set_resolved(user, filing, thread_id, resolved=False)


def _set_resolved(user: User, filing: Filing, thread_id: int, resolved: bool) -> Thread:
    with access.locked(user, filing, *COMMENTERS):
        access.require_unarchived(filing)
        thread = get_thread(filing, thread_id)
        if thread.resolved == resolved:
            raise Conflict(f"This thread is {'resolved' if resolved else 'open'} already.")
        thread.resolved_by, thread.resolved_at = (user, timezone.now()) if resolved else (None, None)
        thread.last_author = user
        thread.save(update_fields=["resolved_by", "resolved_at", "last_author"])
        activity.record(user, filing, Action.RESOLVED if resolved else Action.REOPENED, thread.label)
    return thread
