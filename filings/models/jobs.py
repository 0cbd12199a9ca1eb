from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

from filings.models.fields import JSONText
from filings.models.revision import Revision


class JobState(models.TextChoices):
    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Running"
    DONE = "done", "Done"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


UNFINISHED = (JobState.QUEUED, JobState.RUNNING)


class Job(models.Model):
    kind = models.CharField(max_length=40)
    # A loss run is read for no revision, since its filing may not exist yet.
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="jobs")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="jobs")
    parameters = JSONText(default=dict)
    queue = models.CharField(max_length=20)
    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED)
    # From 0 to 1.
    progress = models.FloatField(default=0)
    # The most tries that any of its pieces has had.
    attempts = models.PositiveIntegerField(default=0)
    result = JSONText(default=None)
    file = models.BinaryField(null=True)
    file_name = models.TextField(blank=True)
    content_type = models.CharField(max_length=100, blank=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def outdated(self) -> bool:
        """Whether the filing has moved on from this job's revision."""
        return self.revision is not None and self.revision.filing.head_id != self.revision_id

    @property
    def subject(self) -> Revision:
        """The revision, for the kinds of job that have one."""
        assert self.revision
        return self.revision

    @property
    def message(self) -> str:
        if self.state == JobState.QUEUED and timezone.now() - self.created_at > timedelta(seconds=3):
            return "Waiting for a worker. The job is kept, and starts as soon as one can take it."
        return self.error or self.get_state_display()


class JobPiece(models.Model):
    """What one worker does at a time. Pieces exist only while their job is unfinished."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="pieces")
    # The piece that combines the others is made when they are all done.
    combines = models.BooleanField(default=False)
    share = JSONText(default=None)
    result = JSONText(default=None)
    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED)
    progress = models.FloatField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    # When it was last announced to the workers, or when its worker last showed life.
    touched_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Piece {self.pk}"


class UploadPart(models.Model):
    """Some bytes of a file that a job is to read. They exist only while the job is unfinished."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="upload")
    # Which of the job's files.
    number = models.PositiveIntegerField()
    name = models.TextField()
    # Compressed by zlib.
    content = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Upload part {self.pk}"
