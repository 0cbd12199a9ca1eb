"""The append-only record of what was done to a filing."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from filings.models import Action, Activity, Filing


def record(user: User | None, filing: Filing, action: Action, detail: str = "") -> Activity:
    return Activity.objects.create(
        filing=filing, actor=user, action=action, revision_number=filing.latest.number, detail=detail
    )


def activity_of(filing: Filing) -> QuerySet[Activity]:
    """Newest first."""
    return filing.activity.select_related("actor").order_by("-id")
