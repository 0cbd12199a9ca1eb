"""The list of filings, with what waits for the user."""

import re

from django.contrib.auth.models import User
from django.db.models import Case, Exists, F, Func, IntegerField, OuterRef, Q, QuerySet, Subquery, Value, When

from filings.models import Filing, Role, Status, Thread
from filings.operations import access, independence
from filings.operations.text import storable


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
