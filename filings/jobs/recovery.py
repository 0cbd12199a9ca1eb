"""Finding work that a lost message, a dead worker or a new engine has left undone."""

import logging
import threading
import time
from datetime import timedelta

from django.conf import settings
from django.db import close_old_connections, transaction
from django.utils import timezone

from filings.jobs import dispatch, runner, uploads
from filings.jobs.kinds import COMPUTE
from filings.models import Filing, Job, JobPiece, JobState
from filings.operations import jobs
from ratemaking import version

MOST_AT_A_TIME = 500

log = logging.getLogger(__name__)


def recover(at_start: bool = False) -> None:
    """Safe to run in any number of processes. At a start, no waiting piece is taken to have a message."""
    now = timezone.now()
    uploads.forget_old_readings(now)
    silent = now - timedelta(seconds=settings.JOB_LEASE_SECONDS)
    for piece in JobPiece.objects.filter(state=JobState.RUNNING, touched_at__lt=silent).select_related("job"):
        runner.give_up(piece, "Its worker stopped before it finished.")
    waiting = JobPiece.objects.filter(state=JobState.QUEUED, touched_at__lte=now if at_start else silent)
    for job_id in set(waiting.filter(job__state=JobState.RUNNING).values_list("job", flat=True)):
        runner.note_if_waiting(job_id)
    for queue in set(waiting.values_list("job__queue", flat=True)):
        # While a queue holds messages, its pieces may only be waiting their turn, and more would pile up.
        if at_start or dispatch.is_empty(queue):
            piece_ids = list(waiting.filter(job__queue=queue).values_list("pk", flat=True)[:MOST_AT_A_TIME])
            if dispatch.send(piece_ids, queue):
                # One at a time, since holding several rows could deadlock with the end of their job.
                for piece_id in piece_ids:
                    waiting.filter(pk=piece_id).update(touched_at=timezone.now())


def recompute_outdated() -> None:
    """After an upgrade, bring the list's indications into line with the engine. Frozen ones stay."""
    computing = Job.objects.filter(kind=COMPUTE, finished_at=None).values("revision")
    outdated = Filing.objects.filter(head__result__frozen=False).exclude(head__in=computing)
    outdated = outdated.exclude(head__result__engine_version=version.VERSION)
    for filing in outdated.select_related("head").defer("head__document"):
        with transaction.atomic():
            jobs.start_computing(filing.latest)


def keep_recovering() -> None:
    threading.Thread(target=_recover_forever, name="recovery", daemon=True).start()


def _recover_forever() -> None:
    at_start = True
    while True:
        try:
            close_old_connections()
            recover(at_start)
            if at_start:
                recompute_outdated()
            at_start = False
        except Exception as error:
            log.warning("Unfinished jobs could not be checked (%s). Trying again.", type(error).__name__)
        time.sleep(settings.JOB_LEASE_SECONDS / 4)
