"""A process that died with a piece in hand. If the piece is what killed it, another try would do the same.

Only its parent can know. If the parent died too, as at a restart, the piece is left to `recovery`.
"""

import logging
import os
import re
import threading
from contextlib import suppress
from typing import Any

from celery.exceptions import WorkerLostError
from celery.worker.request import Request
from django.db import Error, connection

from filings.jobs import runner
from filings.models import JobPiece, JobState

log = logging.getLogger(__name__)

_watched: set[int] = set()


def note_death(piece: JobPiece | None, exit_code: int) -> None:
    if piece and not runner.was_asked_to_end(exit_code):
        log.error("Job %s killed its process, which ended with %s.", piece.job_id, exit_code)
        runner.give_up(piece, runner.OUT_OF_MEMORY, retry=False)


class Watched(Request):
    """A piece's message, in the parent of a Celery worker's processes. That must not wait for the database."""

    def on_accepted(self, pid: Any, time_accepted: float) -> None:
        super().on_accepted(pid, time_accepted)
        # Celery may notice a death only after 5 s, and a short lease would have run out.
        if hasattr(os, "waitid") and pid != os.getpid() and pid not in _watched:
            _watched.add(pid)
            threading.Thread(target=_await_death, args=(pid,), name="deaths", daemon=True).start()

    def on_failure(self, exc_info: Any, *arguments: Any, **options: Any) -> Any:
        error = getattr(exc_info.exception, "exc", exc_info.exception)
        # Celery gives the signal only in words.
        killed = re.search(r"signal (\d+)", str(error)) if isinstance(error, WorkerLostError) else None
        if killed:
            threading.Thread(target=_note_signal, args=(self.worker_pid, int(killed[1])), name="deaths").start()
        return super().on_failure(exc_info, *arguments, **options)


def _await_death(process: int) -> None:
    """It leaves the process for Celery to collect, which may also do so first."""
    with suppress(ChildProcessError):
        ended = os.waitid(os.P_PID, process, os.WEXITED | os.WNOWAIT)
        if ended and ended.si_code != os.CLD_EXITED:
            _note_signal(process, ended.si_status)
    _watched.discard(process)


def _note_signal(process: int, signal: int) -> None:
    """A process that froze, and was replaced, holds no piece."""
    try:
        held = JobPiece.objects.filter(state=JobState.RUNNING, result=runner.holder(process))
        note_death(held.order_by("touched_at").last(), -signal)
    except Error:
        log.warning("The death of a job’s process could not be recorded.")
    finally:
        connection.close()
