"""What Celery workers do."""

import logging
import re
import threading
from typing import Any

from celery.exceptions import WorkerLostError
from celery.signals import worker_ready
from celery.worker.request import Request
from django.conf import settings
from django.db import Error, connection

from filings.jobs import background, deaths, dispatch, recovery, runner
from ratemaking.site.celery import app


class Watched(Request):
    """A piece's message, in the parent of the worker's processes, which alone learns how one of them died."""

    def on_failure(self, exc_info: Any, *arguments: Any, **options: Any) -> Any:
        error = getattr(exc_info.exception, "exc", exc_info.exception)
        # Celery gives the signal only in words.
        killed = re.search(r"signal (\d+)", str(error)) if isinstance(error, WorkerLostError) else None
        if killed:
            # In a thread, since the parent must not wait for the database, nor hand its connection to a new process.
            threading.Thread(target=_note_death, args=(self.args[0], -int(killed[1]), self.worker_pid)).start()
        return super().on_failure(exc_info, *arguments, **options)


def _note_death(piece_id: int, exit_code: int, process: int | None) -> None:
    try:
        deaths.note_death(piece_id, exit_code, process)
    except Error:
        logging.getLogger("filings.jobs").warning("The death of a job’s process could not be recorded.")
    finally:
        connection.close()


@app.task(name=dispatch.RUN_PIECE, Request=Watched)
def run_piece(piece_id: int) -> None:
    (runner if settings.REDIS_URL else background).run_piece(piece_id)


@worker_ready.connect
def start_recovery(**_: object) -> None:
    recovery.keep_recovering()
