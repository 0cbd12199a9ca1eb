"""The list of filings, with what waits for the user."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Case, Exists, F, Func, IntegerField, OuterRef, Q, QuerySet, Subquery, Value, When

from filings.models import Filing, Result, Role, Status, Thread
from filings.operations import access, independence
from filings.operations.text import storable

MOST_REVISIONS_IN_A_HISTORY = 20


class Indicated(NamedTuple):
    """A revision's indicated change, as it was stored."""

    number: int
    change: float
    text: str


def _count(threads: QuerySet[Thread]) -> Subquery:
    return Subquery(threads.order_by().values(count=Func(F("pk"), function="COUNT")), IntegerField())


def list_filings(
    user: User, search: str = "", status: str = "", archived: bool = False, waiting: bool = False
) -> QuerySet[Filing]:
    """Most recently changed first. Each has `open_threads`, `threads_for_me` and `waiting`, in words."""
    filings = access.visible_filings(user).filter(archived=archived)
    if not storable(search + status):
        return filings.none()
    for word in search.split()[:20]:
        # SQLite's LIKE would ignore the case of plain letters only.
        filings = filings.filter(name__iregex=re.escape(word))
    if status:
        filings = filings.filter(status=status)

    unresolved = Thread.objects.filter(filing=OuterRef("pk"), resolved_at=None)
    unanswered = unresolved.exclude(last_author=user)
    actuary, reviewer = Q(role=Role.ACTUARY), Q(role=Role.REVIEWER)
    independent = ~Q(head__author=user) & ~Exists(independence.unapproved_work(user, OuterRef("pk")))
    annotations = {
        "open_threads": _count(unresolved),
        # An actuary answers every thread, and a reviewer those that they began.
        "threads_for_me": Case(
            When(actuary, then=_count(unanswered)),
            When(reviewer, then=_count(unanswered.filter(author=user))),
            default=0,
        ),
        "waiting": Case(
            When(Q(archived=True) | Q(status=Status.FILED), then=Value("")),
            When(reviewer & Q(status=Status.IN_REVIEW) & independent, then=Value("Your review")),
            When(actuary & Q(status=Status.CHANGES_REQUESTED), then=Value("Your changes")),
            When(actuary & Q(status=Status.APPROVED), then=Value("Ready to file")),
            When(threads_for_me__gt=0, then=Value("Your reply")),
            default=Value(""),
        ),
    }
    filings = filings.annotate(**annotations).order_by("-updated_at", "-id")
    return filings.filter(~Q(waiting="")) if waiting else filings


def histories(filings: Iterable[Filing]) -> dict[int, list[Indicated]]:
    """Of each filing with more than one revision, by its id: the latest revisions, oldest first. It is one query."""
    revised = [filing.pk for filing in filings if filing.latest.number > 1]
    before_them = F("revision__filing__head__number") - MOST_REVISIONS_IN_A_HISTORY
    results = Result.objects.filter(revision__filing__in=revised, revision__number__gt=before_them)
    rows = results.order_by("revision__number").values_list(
        "revision__filing", "revision__number", "change", "change_text"
    )
    found: dict[int, list[Indicated]] = {}
    for filing_id, number, change, text in rows:
        found.setdefault(filing_id, []).append(Indicated(number, change, text))
    return found
