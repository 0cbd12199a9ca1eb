"""Draft, in review, changes requested or approved, filed; and amendment.

Each step names the revision that the user was looking at, and is `Stale` if a later one has been saved.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import Conflict, Forbidden
from filings.models import Action, Activity, Filing, Membership, Occasion, Role, Status
from filings.operations import access, activity, filings, independence, notices, results, revisions
from filings.operations.text import checked_note

_UNDER_REVIEW = (Status.IN_REVIEW, Status.CHANGES_REQUESTED)
# Who may take each step, and from which statuses.
_RULES: dict[str, tuple[Role, tuple[Status, ...]]] = {
    "submit": (Role.ACTUARY, (Status.DRAFT, Status.CHANGES_REQUESTED)),
    "withdraw": (Role.ACTUARY, _UNDER_REVIEW),
    "request_changes": (Role.REVIEWER, (Status.IN_REVIEW, Status.APPROVED)),
    "approve": (Role.REVIEWER, _UNDER_REVIEW),
    "file": (Role.ACTUARY, (Status.DRAFT, *_UNDER_REVIEW, Status.APPROVED)),
}
_RECORDED = (
    *(Action.SUBMITTED, Action.WITHDRAWN, Action.CHANGES_REQUESTED, Action.APPROVED),
    *(Action.APPROVAL_LAPSED, Action.FILED, Action.FILED_UNREVIEWED, Action.AMENDED),
)


def signoffs_of(filing: Filing) -> QuerySet[Activity]:
    """The steps taken, oldest first. Each one's `detail` is its note."""
    return activity.activity_of(filing).filter(action__in=_RECORDED).order_by("id")


def status_of(filing: Filing, revision_number: int) -> str:
    """A status belongs to the latest revision; earlier ones are `superseded`."""
    return filing.status if revision_number == filing.latest.number else "superseded"


def _check(user: User, filing: Filing, step: str) -> None:
    access.require_editable(filing)
    if filing.status not in _RULES[step][1]:
        status = filing.get_status_display().lower()
        raise Conflict(f"You cannot {step.replace('_', ' ')} while the filing's status is “{status}”.")
    if step == "approve" and (bar := independence.bar_to_approval(user, filing)):
        raise Forbidden(bar)
    reviewed = filing.memberships.filter(role=Role.REVIEWER)
    if step == "file" and filing.status != Status.APPROVED and reviewed.exists():
        raise Conflict("This filing has a reviewer, so it needs an approval before it is filed.")


def available_steps(user: User, filing: Filing) -> list[str]:
    """Which of `STEPS`, and `amend`, the user could take now."""
    role = access.role_of(user, filing)
    if filing.is_filed:
        return ["amend"] if role == Role.ACTUARY else []
    steps = []
    for step, (needed, _) in _RULES.items():
        try:
            if role == needed:
                _check(user, filing, step)
                steps.append(step)
        except (Conflict, Forbidden):
            continue
    return steps


@contextmanager
def _allowed(user: User, filing: Filing, step: str, revision: int) -> Iterator[None]:
    with access.locked(user, filing, _RULES[step][0]):
        revisions.require_latest(filing, revision)
        _check(user, filing, step)
        yield


@contextmanager
def _step(user: User, filing: Filing, step: str, revision: int) -> Iterator[None]:
    with _allowed(user, filing, step, revision):
        yield
        access.save_change(filing)


@contextmanager
def _freezing_step(user: User, filing: Filing, step: str, revision: int) -> Iterator[None]:
    """So that what is filed is what was approved, whatever engine runs by then."""
    # A step that is not allowed is refused before the work, and the work is done before the lock is taken again.
    with _allowed(user, filing, step, revision):
        latest = filing.latest
    with results.ready_to_freeze(latest) as freeze, _step(user, filing, step, revision):
        yield
        freeze()


def submit(user: User, filing: Filing, revision: int, note: str = "") -> None:
    with _step(user, filing, "submit", revision):
        notices.of_step(activity.record(user, filing, Action.SUBMITTED, checked_note(note)), Occasion.REVIEW)
        filing.status = Status.IN_REVIEW


def withdraw(user: User, filing: Filing, revision: int, note: str = "") -> None:
    with _step(user, filing, "withdraw", revision):
        activity.record(user, filing, Action.WITHDRAWN, checked_note(note))
        notices.withdraw_request(filing)
        filing.status = Status.DRAFT


def request_changes(user: User, filing: Filing, revision: int, note: str = "") -> None:
    with _step(user, filing, "request_changes", revision):
        notices.of_step(
            activity.record(user, filing, Action.CHANGES_REQUESTED, checked_note(note)), Occasion.CHANGES_REQUESTED
        )
        filing.status, filing.approved_by, filing.approved_at = Status.CHANGES_REQUESTED, None, None


def approve(user: User, filing: Filing, revision: int, note: str = "") -> None:
    with _freezing_step(user, filing, "approve", revision):
        notices.of_step(activity.record(user, filing, Action.APPROVED, checked_note(note)), Occasion.APPROVED)
        filing.status, filing.approved_by, filing.approved_at = Status.APPROVED, user, timezone.now()


def file(user: User, filing: Filing, revision: int, note: str = "") -> None:
    """Lock the filing. With no reviewer it needs no approval, and the record says that it had none."""
    with _freezing_step(user, filing, "file", revision):
        action = Action.FILED if filing.status == Status.APPROVED else Action.FILED_UNREVIEWED
        notices.of_step(activity.record(user, filing, action, checked_note(note)), Occasion.FILED)
        filing.status, filing.filed_by, filing.filed_at = Status.FILED, user, timezone.now()


STEPS: dict[str, Callable[[User, Filing, int, str], None]] = {
    "submit": submit,
    "withdraw": withdraw,
    "request_changes": request_changes,
    "approve": approve,
    "file": file,
}


def amend(user: User, filing: Filing, name: str = "", note: str = "") -> Filing:
    """A new draft with the filed document and the same members, linked to the filing it amends."""
    with access.locked(user, filing, Role.ACTUARY):
        if not filing.is_filed:
            raise Conflict("Only a filed filing is amended. This one can still be edited.")
    note = checked_note(note or f"Amends {filing.name}, revision {filing.latest.number}")
    new = revisions.checked(filing.latest.document | {"name": name.strip() or _name_of_next_amendment(filing)})
    with access.locked(user, filing, Role.ACTUARY):
        if not name.strip():
            # Another amendment may have taken that number meanwhile. No figure depends on the name.
            name = _name_of_next_amendment(filing)
            new = new._replace(document=new.document | {"name": name}, name=name)
        amendment = filings.create_checked(user, new, note, amends=filing)
        Membership.objects.bulk_create(
            Membership(filing=amendment, user_id=member.user_id, role=member.role)
            for member in filing.memberships.exclude(user=user)
        )
        # The amendment is confidential in its own right, so this filing's record does not name it.
        activity.record(user, filing, Action.AMENDED)
    return amendment


def _name_of_next_amendment(filing: Filing) -> str:
    original = filing
    number = filing.amendments.count() + 1
    while original.amends:
        original = original.amends
        number += 1
    return filings.name_with(original.name, f", amendment {number}")


def amendments_of(user: User, filing: Filing) -> QuerySet[Filing]:
    return access.visible_filings(user).filter(amends=filing).order_by("id")
