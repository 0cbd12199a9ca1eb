from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.utils import timezone

from filings.models.fields import JSONText

if TYPE_CHECKING:
    from filings.models.revision import Revision


class Status(models.TextChoices):
    DRAFT = "draft", "Draft"
    IN_REVIEW = "in_review", "In review"
    CHANGES_REQUESTED = "changes_requested", "Changes requested"
    APPROVED = "approved", "Approved"
    FILED = "filed", "Filed"


class Role(models.TextChoices):
    ACTUARY = "actuary", "Actuary"
    REVIEWER = "reviewer", "Reviewer"
    READER = "reader", "Reader"


class Filing(models.Model):
    # The name and date repeat those of the latest revision, for lists and searches.
    name = models.TextField()
    effective_date = models.DateField()
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    archived = models.BooleanField(default=False)
    example = models.CharField(max_length=100, blank=True)
    # Empty only inside the transaction that creates the filing.
    head = models.ForeignKey("Revision", models.PROTECT, null=True, related_name="+")
    # An approval is always of the latest revision: an edit clears it.
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    filed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    filed_at = models.DateTimeField(null=True)
    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")
    rolled_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="successors")
    # Counts every change of revision, status or archiving.
    version = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)

    # Set by `operations.access` for the user who asked, and by `operations.listing`.
    role: str
    is_member: bool
    open_threads: int
    threads_for_me: int
    waiting: str

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["example"], condition=~models.Q(example=""), name="example_once")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def latest(self) -> "Revision":
        assert self.head is not None
        return self.head

    @property
    def is_synthetic(self) -> bool:
        return self.example.startswith("synthetic")

    @property
    def is_filed(self) -> bool:
        return self.status == Status.FILED

    @property
    def filed_unreviewed(self) -> bool:
        return self.is_filed and self.approved_at is None


class Membership(models.Model):
    filing = models.ForeignKey(Filing, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)
    # The latest revision that they have had on their screen; 0 before they have looked.
    seen_revision = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["filing", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role}"


class PolicyYear(models.Model):
    """One policy or accident year of the latest revision's experience."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="years")
    year = models.IntegerField()
    premium = models.FloatField(null=True)
    on_level_factor = models.FloatField(null=True)
    claim_frequency = models.FloatField(null=True)
    # The year's whole entry, as the document has it.
    entry = JSONText()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["filing", "year"], name="year_once")]

    def __str__(self) -> str:
        return str(self.year)


class LossTriangle(models.Model):
    """One triangle of the latest revision: cumulative amounts by year and report."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="triangles")
    coverage = models.TextField()
    kind = models.CharField(max_length=20)
    amounts = JSONText()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["filing", "coverage", "kind"], name="triangle_once")]

    def __str__(self) -> str:
        return f"{self.coverage}, {self.kind}"


class Draft(models.Model):
    """A filing that is still being entered. Its document need not calculate."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="drafts")
    document = JSONText()
    rolled_from = models.ForeignKey(Filing, models.PROTECT, null=True, related_name="+")
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return str(self.document.get("name") or "Unnamed filing")
