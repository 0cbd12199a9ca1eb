"""Celery workers inside the web process, for an installation without Redis."""

import threading

from celery.signals import worker_ready
from celery.worker import WorkController

from ratemaking.site.celery import DEFAULT_QUEUE, STUDIES_QUEUE, app


def start_workers() -> None:
    for queue in (DEFAULT_QUEUE, STUDIES_QUEUE):
        ready = threading.Event()
        threading.Thread(target=_work, args=(queue, ready), name=f"worker-{queue}", daemon=True).start()
        # The app has one selection of queues, which a worker reads as it starts: so one starts at a time.
        if not ready.wait(timeout=60):
            raise RuntimeError(f"The worker for the {queue} queue did not start.")
    worker_ready.send(sender=None)


def _work(queue: str, ready: threading.Event) -> None:
    WorkController(
        app=app,
        hostname=f"{queue}@embedded",
        queues=[queue],
        pool="solo",
        concurrency=1,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
        ready_callback=lambda consumer: ready.set(),
    ).start()
