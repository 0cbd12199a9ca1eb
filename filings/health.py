"""For load balancers and monitors. These routes need no sign-in, and tell nothing about any filing."""

from datetime import timedelta
from functools import cache

from django.db import Error, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from filings.models import JobPiece, JobState

LONG_WAIT = timedelta(minutes=1)


@cache
def _needed_migrations() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationLoader(None).graph.leaf_nodes())


@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """The process answers. Restarting it would not bring a database back, so none is asked."""
    return JsonResponse({"status": "ok"})


@require_safe
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    """Delayed jobs leave it ready: without Redis or workers, people can still edit, save and pull."""
    try:
        if not _needed_migrations() <= MigrationRecorder(connection).applied_migrations().keys():
            return JsonResponse({"status": "unavailable", "database": "not migrated"}, status=503)
        long_ago = timezone.now() - LONG_WAIT
        delayed = JobPiece.objects.filter(job__state=JobState.QUEUED, job__created_at__lt=long_ago).exists()
    except Error:
        return JsonResponse({"status": "unavailable", "database": "not answering"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok", "jobs": "delayed" if delayed else "ok"})


urlpatterns = [path("health/", health, name="health"), path("ready/", ready, name="ready")]
