from django.conf import settings
from django.db import models

from filings.models.review import Activity, Thread


class Occasion(models.TextChoices):
    """Each label follows the name of whoever acted."""

    REVIEW = "review", "asks for your review of"
    REPLY = "reply", "replied to you on"
    MENTION = "mention", "mentioned you on"
    CHANGES_REQUESTED = "changes_requested", "requested changes to"
    APPROVED = "approved", "approved"
    FILED = "filed", "filed"


class Notice(models.Model):
    """Something that a member has not yet seen. It is deleted once they have."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notices")
    activity = models.ForeignKey(Activity, models.CASCADE, related_name="+")
    occasion = models.CharField(max_length=20, choices=Occasion)
    thread = models.ForeignKey(Thread, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.activity.actor} {self.get_occasion_display()}"

    @property
    def page(self) -> str:
        """The filing's page on which it is seen."""
        return "comments" if self.thread_id else "sign-off"

    @property
    def path(self) -> str:
        return f"/filings/{self.activity.filing_id}/{self.page}/"


class NoMail(models.Model):
    """A user who has turned notices by mail off."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")

    def __str__(self) -> str:
        return str(self.user)
