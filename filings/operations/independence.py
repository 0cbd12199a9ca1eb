"""What stands between an author and the approval of their own work."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet

from filings.models import Action, Activity, Filing, Invitation

_AUTHORING = (Action.CREATED, Action.SAVED, Action.SUBMITTED)


def unapproved_work(user: User, filing: Any) -> QuerySet[Activity]:
    """Their saves and submissions that no approval has followed. `filing` may refer to an outer query's."""
    approvals = Activity.objects.filter(filing=OuterRef("filing"), action=Action.APPROVED, pk__gt=OuterRef("pk"))
    return Activity.objects.filter(~Exists(approvals), filing=filing, actor=user, action__in=_AUTHORING)


def bar_to_approval(user: User, filing: Filing) -> str:
    """Why they may not approve it, or nothing."""
    if filing.latest.author_id == user.pk:
        return "You saved this revision, so someone else must approve it."
    work = unapproved_work(user, filing).order_by("-id").first()
    if work is None:
        return ""
    did = "submitted" if work.action == Action.SUBMITTED else "saved"
    return f"You {did} revision {work.revision_number}, and nobody has approved it since, so someone else must approve."


def inviter_of(person: User) -> User | None:
    """Whose link made this account. None for the first account, and for one made by command."""
    joined = person.date_joined
    links = Invitation.objects.filter(used_by=person, created_at__lte=joined, expires_at__gte=joined)
    link = links.select_related("invited_by").order_by("id").first()
    return link.invited_by if link else None


def with_inviter(person: User | None) -> str:
    """An approver as the record names them, such as `carol (invited by ann)`."""
    inviter = inviter_of(person) if person else None
    return f"{person} (invited by {inviter})" if inviter else str(person or "")


def actor_of(entry: Activity) -> str:
    return with_inviter(entry.actor) if entry.action == Action.APPROVED else str(entry.actor or "")
