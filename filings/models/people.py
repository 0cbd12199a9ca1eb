from django.conf import settings
from django.db import models
from django.utils import timezone

from filings.models.filing import Filing, Role


class Invitation(models.Model):
    """A one-time link. With no inviter, it is the one that makes the first account."""

    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    filing = models.ForeignKey(Filing, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role, blank=True)
    # Whom it is meant for, as a reminder to the inviter.
    invitee = models.CharField(max_length=150, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    used_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Invitation for {self.invitee}" if self.invitee else "Invitation"


class Token(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    # The first few characters, by which its owner tells it from others.
    prefix = models.CharField(max_length=12)
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class RequestCount(models.Model):
    """A client's requests in the minute that began at `started`, in seconds since 1970."""

    client = models.CharField(max_length=100, primary_key=True)
    started = models.BigIntegerField()
    requests = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.client}: {self.requests}"
