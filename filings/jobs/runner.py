"""Running one piece of a job, so that it counts once however often its message arrives.

A worker claims a piece by raising its `attempts`, and may write about it only while that number stands.
Whoever changes a job and its pieces locks the job's row first.
"""

import logging
import os
import socket
import subprocess
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import Avg, QuerySet
from django.utils import timezone

from filings.jobs import dispatch, uploads
from filings.jobs.kinds import Outcome, Work, kind_named
from filings.models import Job, JobPiece, JobState
from ratemaking.errors import Refusal

MOST_ATTEMPTS = 3
SECONDS_BETWEEN_REPORTS = 0.25
OUT_OF_MEMORY = (
    "The job’s process was killed, most likely for lack of memory, so it was not tried again. "
    "Ask for less at once, or ask whoever runs this server to give it more memory."
)

# Exit codes: by itself; on SIGHUP, SIGINT, SIGQUIT or SIGTERM, as at a restart; and on Ctrl+C in Windows.
_ORDINARY_ENDS = (0, 1, -1, -2, -3, -15, 0xC000013A)

log = logging.getLogger(__name__)


class Withdrawn(Exception):
    """The job was cancelled, or the piece was given to another worker."""


def run_piece(piece_id: int) -> None:
    piece = _claim(piece_id)
    if piece is None:
        return
    try:
        with _heartbeat(piece):
            outcome = _run(piece)
        _finish(piece, outcome)
    except Withdrawn:
        pass
    except Refusal as refusal:
        give_up(piece, " ".join(problem.message for problem in refusal.problems), retry=False)
    except Exception as error:
        log.exception("Job %s failed on attempt %s.", piece.job_id, piece.attempts)
        if _is_lack_of_memory(error):
            # Its frames hold what filled the memory.
            traceback.clear_frames(error.__traceback__)
            give_up(piece, OUT_OF_MEMORY, retry=False)
        else:
            give_up(piece, f"An internal error ({type(error).__name__}) stopped it; the server's log has more.")


def _is_lack_of_memory(error: Exception) -> bool:
    """In this process, or in one that it started, such as the typesetter's."""
    if isinstance(error, subprocess.CalledProcessError):
        return not was_asked_to_end(error.returncode)
    return isinstance(error, MemoryError)


def was_asked_to_end(exit_code: int) -> bool:
    """Or ended by itself. Otherwise the system killed it, or it aborted."""
    return exit_code in _ORDINARY_ENDS


def holder(process: int) -> str:
    """While a piece runs, its `result` names the process that runs it."""
    return f"{socket.gethostname()}:{process}"


def run_waiting() -> None:
    """Run every waiting piece here and now, with no worker."""
    while piece_id := JobPiece.objects.filter(state=JobState.QUEUED).values_list("pk", flat=True).first():
        run_piece(piece_id)


def _lock_job(job_id: int) -> None:
    list(Job.objects.select_for_update(no_key=True).filter(pk=job_id).values_list("pk"))


def _held(piece: JobPiece) -> QuerySet[JobPiece]:
    return JobPiece.objects.filter(pk=piece.pk, state=JobState.RUNNING, attempts=piece.attempts)


def _claim(piece_id: int) -> JobPiece | None:
    waiting = JobPiece.objects.filter(pk=piece_id, state=JobState.QUEUED)
    job_id = waiting.values_list("job", flat=True).first()
    if job_id is None:
        return None
    with transaction.atomic():
        _lock_job(job_id)
        piece = waiting.select_related("job").first()
        if piece:
            piece.state, piece.attempts, piece.touched_at = JobState.RUNNING, piece.attempts + 1, timezone.now()
            piece.result = holder(os.getpid())
            piece.save(update_fields=["state", "attempts", "touched_at", "result"])
            piece.job.state, piece.job.attempts = JobState.RUNNING, max(piece.job.attempts, piece.attempts)
            piece.job.save(update_fields=["state", "attempts"])
    return piece


def _run(piece: JobPiece) -> Outcome:
    job, kind = piece.job, kind_named(piece.job.kind)
    if piece.combines and kind.combine:
        return kind.combine(job, list(job.pieces.filter(combines=False).values_list("result", flat=True)))
    reported = time.monotonic()

    def report(progress: float) -> None:
        nonlocal reported
        if time.monotonic() - reported >= SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            with transaction.atomic():
                _lock_job(job.pk)
                if not _held(piece).update(progress=min(max(progress, 0), 1)):
                    raise Withdrawn
                _update_progress(job)

    return kind.run(Work(job, piece.share, report))


def _update_progress(job: Job) -> None:
    done = job.pieces.aggregate(done=Avg("progress"))["done"]
    Job.objects.filter(pk=job.pk).update(progress=min(done, 0.99))


@contextmanager
def _heartbeat(piece: JobPiece) -> Iterator[None]:
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                _held(piece).update(touched_at=timezone.now())
            except Error:
                log.warning("Job %s could not reach the database.", piece.job_id)
            finally:
                connection.close()

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def _finish(piece: JobPiece, outcome: Outcome) -> None:
    job = piece.job
    last = piece.combines or kind_named(job.kind).combine is None
    with transaction.atomic():
        _lock_job(job.pk)
        if not _held(piece).update(state=JobState.DONE, progress=1, result=None if last else outcome.result):
            return
        if last:
            _end(
                job,
                state=JobState.FAILED if outcome.error else JobState.DONE,
                error=outcome.error,
                progress=1,
                result=outcome.result,
                file=outcome.file,
                file_name=outcome.file_name,
                content_type=outcome.content_type,
            )
            return
        _update_progress(job)
        if not job.pieces.exclude(state=JobState.DONE).exists():
            dispatch.announce([job.pieces.create(combines=True).pk], job.queue)


def give_up(piece: JobPiece, reason: str, retry: bool = True) -> None:
    """End this attempt: the piece waits for another, or its job fails."""
    with transaction.atomic():
        _lock_job(piece.job_id)
        if not _held(piece).update(state=JobState.QUEUED, progress=0, touched_at=timezone.now()):
            return
        if not retry:
            _end(piece.job, state=JobState.FAILED, error=reason)
        elif piece.attempts >= MOST_ATTEMPTS:
            _end(piece.job, state=JobState.FAILED, error=f"The job was tried {piece.attempts} times. {reason}")
        else:
            note_if_waiting(piece.job_id)
            dispatch.announce([piece.pk], piece.job.queue)


def note_if_waiting(job_id: int) -> None:
    """A job that has begun, but that no worker holds now, says again that it waits."""
    with transaction.atomic():
        _lock_job(job_id)
        unheld = Job.objects.filter(pk=job_id, state=JobState.RUNNING).exclude(pieces__state=JobState.RUNNING)
        unheld.update(state=JobState.QUEUED)


def _end(job: Job, **fields: object) -> None:
    Job.objects.filter(pk=job.pk).update(finished_at=timezone.now(), **fields)
    job.pieces.all().delete()
    uploads.discard(job.pk)
