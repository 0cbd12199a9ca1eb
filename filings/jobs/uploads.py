"""Files that wait for a job. They go through the database, which is all that workers share, and never outlast it."""

import tempfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, timedelta

from django.db import connection, transaction

from filings.models import Job, UploadPart
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.tables import RunFile

# How long a reading is kept, and how long its files may wait for a worker.
KEPT_FOR = timedelta(hours=1)
_PART_BYTES = 2 * 1024 * 1024


def store(job: Job, files: Sequence[RunFile]) -> None:
    for number, file in enumerate(files):
        content = file.start(_PART_BYTES)
        while True:
            UploadPart.objects.create(job=job, number=number, name=file.name, content=zlib.compress(content, 1))
            content = file.stream.read(_PART_BYTES)
            if not content:
                break


@contextmanager
def opened(job: Job) -> Iterator[list[RunFile]]:
    """As temporary files, which the system removes even if this process is killed."""
    files: dict[int, RunFile] = {}
    with ExitStack() as stack:
        # One at a time, so that memory never holds the whole upload.
        for part_id in list(job.upload.values_list("pk", flat=True)) or [0]:
            part = UploadPart.objects.filter(pk=part_id).first()
            if part is None:
                raise Refusal.at("", "The upload is no longer there. Send it again.")
            if part.number not in files:
                files[part.number] = RunFile(part.name, stack.enter_context(tempfile.TemporaryFile()))
            files[part.number].stream.write(zlib.decompress(part.content))
        yield list(files.values())


def discard(job_id: int) -> None:
    parts = UploadPart.objects.filter(job=job_id)
    if not parts.exists():
        return
    if connection.vendor == "sqlite":
        # SQLite would leave the bytes in its free pages and its log.
        _pragma("secure_delete = ON")
    parts.delete()
    if connection.vendor == "sqlite":
        transaction.on_commit(_empty_log, robust=True)


def forget_old_readings(now: datetime) -> None:
    """A reading is wanted at once or not at all, and it names the largest claims."""
    for job in Job.objects.filter(revision=None, created_at__lt=now - KEPT_FOR).only("pk"):
        with transaction.atomic():
            list(Job.objects.select_for_update().filter(pk=job.pk).values_list("pk"))
            discard(job.pk)
            job.delete()
    # A study keeps its job, and loses only the file that no worker came for.
    for job_id in set(UploadPart.objects.filter(job__created_at__lt=now - KEPT_FOR).values_list("job", flat=True)):
        with transaction.atomic():
            discard(job_id)


def _empty_log() -> None:
    """Saves wait for this, so it does not wait long itself. What it misses, later writes overwrite."""
    patience = _pragma("busy_timeout")
    _pragma("busy_timeout = 500")
    try:
        _pragma("wal_checkpoint(TRUNCATE)")
    finally:
        _pragma(f"busy_timeout = {patience}")


def _pragma(text: str) -> int:
    with connection.cursor() as cursor:
        cursor.execute(f"PRAGMA {text}")
        return int(cursor.fetchone()[0])
