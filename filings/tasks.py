"""What Celery workers do."""

from celery.signals import worker_ready
from django.conf import settings

from filings.jobs import background, deaths, dispatch, recovery, runner
from ratemaking.site.celery import app


@app.task(name=dispatch.RUN_PIECE, Request=deaths.Watched)
def run_piece(piece_id: int) -> None:
    (runner if settings.REDIS_URL else background).run_piece(piece_id)


@worker_ready.connect
def start_recovery(**_: object) -> None:
    recovery.keep_recovering()
