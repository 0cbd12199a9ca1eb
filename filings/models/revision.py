from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.db.models.fields.related_descriptors import ReverseOneToOneDescriptor
from django.utils import timezone

from filings.models.fields import JSONText
from filings.models.filing import Filing
from filings.models.permanent import Permanent


class Revision(Permanent):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    document = JSONText()
    # The examples come with no author.
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["filing", "number"], name="revision_number_once")]

    def __str__(self) -> str:
        return f"Revision {self.number}"


class Result(models.Model):
    """What the engine made of a revision. The headline is written with the revision, the rest by a worker."""

    BULKY: ClassVar = ("output", "snapshot")

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="result")
    engine_version = models.CharField(max_length=40)
    factor = models.FloatField()
    change = models.FloatField()
    # The change as Page 1 prints it.
    change_text = models.TextField()
    # `figures`, `lines` and `warnings`.
    output = JSONText(default=None)
    computed_at = models.DateTimeField(null=True)
    # Once approved or filed, the whole calculation is kept and never made again.
    frozen = models.BooleanField(default=False)
    snapshot = JSONText(default=None)

    def __str__(self) -> str:
        return self.change_text


class _HeadlineFirst(ReverseOneToOneDescriptor):  # type: ignore[type-arg]
    """`revision.result` reads the bulky fields only when they are asked for: a snapshot may be 100 MB."""

    def get_queryset(self, **hints: Any) -> "models.QuerySet[Any]":
        return super().get_queryset(**hints).defer(*Result.BULKY)


Revision.result = _HeadlineFirst(Revision.result.related)


class Scenario(models.Model):
    """Other selections over the filing's latest data."""

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="scenarios")
    name = models.CharField(max_length=100)
    selections = JSONText()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    version = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["filing", "name"], name="scenario_name_once")]

    def __str__(self) -> str:
        return self.name
