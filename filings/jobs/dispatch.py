"""Telling the workers that pieces wait. A message that is lost is sent again by `recovery`."""

import logging
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from django.conf import settings
from django.db import transaction

from ratemaking.site.celery import app

RUN_PIECE = "filings.run_piece"

log = logging.getLogger(__name__)
# Redis is spoken to from a thread of its own, so that no request waits for it.
_sender = ThreadPoolExecutor(max_workers=1, thread_name_prefix="announce")


def announce(piece_ids: list[int], queue: str) -> None:
    """When the transaction commits."""
    if settings.REDIS_URL:
        transaction.on_commit(lambda: _sender.submit(send, piece_ids, queue), robust=True)
    else:
        transaction.on_commit(lambda: send(piece_ids, queue))


def send(piece_ids: list[int], queue: str) -> bool:
    try:
        for piece_id in piece_ids:
            app.send_task(RUN_PIECE, args=(piece_id,), queue=queue, retry=False, ignore_result=True)
    except Exception as error:
        log.warning("The broker did not take a job (%s). The job waits.", type(error).__name__)
        return False
    return True


def is_empty(queue: str) -> bool:
    """Whether the broker answers, and holds no message for this queue."""
    try:
        with app.connection_for_write() as broker:
            # The stubs leave out what every transport's channel has.
            channel: Any = broker.default_channel
            return not channel.queue_declare(queue).message_count
    except Exception as error:
        log.warning("The broker does not answer (%s). Jobs wait.", type(error).__name__)
        return False
