"""Requests are counted in the database, so a limit holds across processes and with Redis down."""

import time
from contextlib import nullcontext
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import connection
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from filings.models.waiting import unless_busy

if TYPE_CHECKING:
    from rest_framework.views import APIView

WINDOW_SECONDS = 60

# One statement, so that simultaneous requests are all counted and none holds a lock for long.
_COUNT = """
INSERT INTO filings_requestcount AS counted (client, started, requests) VALUES (%(client)s, %(now)s, 1)
ON CONFLICT (client) DO UPDATE SET
    requests = CASE WHEN counted.started > %(expired)s THEN counted.requests + 1 ELSE 1 END,
    started = CASE WHEN counted.started > %(expired)s THEN counted.started ELSE %(now)s END
"""


def count_request(client: str, now: int) -> tuple[int, int]:
    """The client's requests in its present minute, and when that minute began."""
    values: dict[str, int | str] = {"client": client, "now": now, "expired": now - WINDOW_SECONDS}
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql" and not connection.in_atomic_block:
            # A count may be lost in a crash. Waiting for the disk would hold its row, and so the client's next request.
            cursor.execute(
                f"{_COUNT} RETURNING requests, started, set_config('synchronous_commit', 'off', true)", values
            )
        elif connection.features.can_return_columns_from_insert:
            cursor.execute(f"{_COUNT} RETURNING requests, started", values)
        else:
            # SQLite before 3.35.
            cursor.execute(_COUNT, values)
            cursor.execute("SELECT requests, started FROM filings_requestcount WHERE client = %s", [client])
        [(requests, started, *_)] = cursor.fetchall()
    return requests, started


class DatabaseThrottle(BaseThrottle):
    seconds_left = 0

    def allow_request(self, request: Request, view: "APIView") -> bool:
        scope = "read" if request.method in SAFE_METHODS else "write"
        who = f"user {request.user.pk}" if request.user.is_authenticated else request.META.get("REMOTE_ADDR")
        now = int(time.time())
        requests, started = 0, now
        with unless_busy() if scope == "read" else nullcontext():
            requests, started = count_request(f"{scope} {who}", now)
        self.seconds_left = started + WINDOW_SECONDS - now
        return requests <= settings.API_REQUESTS_PER_MINUTE[scope]

    def wait(self) -> float:
        return self.seconds_left
