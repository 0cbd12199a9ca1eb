from django.conf import settings
from django.db import models
from django.utils import timezone

from filings.models.fields import JSONText
from filings.models.filing import Filing
from filings.models.permanent import Permanent
from filings.models.revision import Revision


class Anchor(models.TextChoices):
    FILING = "filing", "Filing"
    EXHIBIT = "exhibit", "Exhibit"
    SELECTION = "selection", "Selection"
    FIGURE = "figure", "Figure"


class Thread(models.Model):
    filing = models.ForeignKey(Filing, models.CASCADE, related_name="threads")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    anchor = models.CharField(max_length=10, choices=Anchor)
    # An exhibit's slug, a selection's path or a figure's id.
    target = models.TextField(blank=True)
    label = models.TextField()
    # What the figure or selection was when the thread began.
    value = JSONText(default=None)
    value_text = models.TextField(blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    last_author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    resolved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    resolved_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label

    @property
    def resolved(self) -> bool:
        return self.resolved_at is not None


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text


class Suggestion(models.Model):
    """Selections that a comment proposes in place of those of `base`."""

    comment = models.OneToOneField(Comment, models.CASCADE, related_name="suggestion")
    base = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    selections = JSONText()
    applied_in = models.ForeignKey(Revision, models.PROTECT, null=True, related_name="+")
    # The indication before and after: when the suggestion was made, and then when it was applied.
    effect = JSONText()

    def __str__(self) -> str:
        return f"Suggestion {self.pk}"


class Action(models.TextChoices):
    CREATED = "created", "Created the filing"
    SAVED = "saved", "Saved a revision"
    ARCHIVED = "archived", "Archived the filing"
    UNARCHIVED = "unarchived", "Restored the filing from the archive"
    SUBMITTED = "submitted", "Submitted for review"
    WITHDRAWN = "withdrawn", "Withdrew from review"
    CHANGES_REQUESTED = "changes_requested", "Requested changes"
    APPROVED = "approved", "Approved"
    APPROVAL_LAPSED = "approval_lapsed", "Edited, so the approval lapsed"
    FILED = "filed", "Filed"
    FILED_UNREVIEWED = "filed_unreviewed", "Filed unreviewed"
    AMENDED = "amended", "Began an amendment"
    COMMENTED = "commented", "Commented"
    SUGGESTED = "suggested", "Made a suggestion"
    SUGGESTION_APPLIED = "suggestion_applied", "Applied a suggestion"
    RESOLVED = "resolved", "Resolved a thread"
    REOPENED = "reopened", "Reopened a thread"
    SCENARIO_SAVED = "scenario_saved", "Saved a scenario"
    SCENARIO_DELETED = "scenario_deleted", "Deleted a scenario"
    SCENARIO_ADOPTED = "scenario_adopted", "Adopted a scenario"
    INVITED = "invited", "Made an invitation"
    INVITATION_REVOKED = "invitation_revoked", "Revoked an invitation"
    MEMBER_ADDED = "member_added", "Added a member"
    ROLE_CHANGED = "role_changed", "Changed a role"
    MEMBER_REMOVED = "member_removed", "Removed a member"


class Activity(Permanent):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="activity")
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=30, choices=Action)
    revision_number = models.PositiveIntegerField()
    detail = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name_plural = "activity"

    def __str__(self) -> str:
        return self.get_action_display()
