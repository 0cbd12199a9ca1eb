"""Requests are counted in the database, so a limit holds across processes and with Redis down."""

import threading
import time
from contextlib import nullcontext
from dataclasses import dataclass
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
MOST_COUNTED_AHEAD = 25

# One statement, so that simultaneous requests are all counted and none holds a lock for long.
_COUNT = """
INSERT INTO filings_requestcount AS counted (client, started, requests) VALUES (%(client)s, %(now)s, %(more)s)
ON CONFLICT (client) DO UPDATE SET
    requests = CASE WHEN counted.started > %(expired)s THEN counted.requests + %(more)s ELSE %(more)s END,
    started = CASE WHEN counted.started > %(expired)s THEN counted.started ELSE %(now)s END
"""


def count_requests(client: str, more: int, now: int) -> tuple[int, int]:
    """The client's requests in its present minute, and when that minute began."""
    values: dict[str, int | str] = {"client": client, "more": more, "now": now, "expired": now - WINDOW_SECONDS}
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


@dataclass
class _Minute:
    """What this process knows of a client's present minute."""

    ends: int = 0
    counted: int = 0
    # Counted in the database already, and not yet made.
    in_hand: int = 0


_minutes: dict[tuple[str, int], _Minute] = {}
_lock = threading.Lock()


def _present_minute(client: str, limit: int, now: int) -> _Minute:
    minute = _minutes.get((client, limit))
    if minute is None or minute.ends <= now:
        for over in [key for key, other in _minutes.items() if other.ends <= now]:
            del _minutes[over]
        minute = _minutes[client, limit] = _Minute()
    return minute


def seconds_to_wait(scope: str, who: str) -> int:
    """Count a request. It is allowed if the answer is 0.

    A busy client's requests are counted several ahead, to spare most of them a write. So it never gets more than its
    limit. It may get a few fewer, if another process still has some in hand.
    """
    client = f"{scope} {who}"
    limit = settings.API_REQUESTS_PER_MINUTE[scope]
    now = int(time.time())
    with _lock:
        minute = _present_minute(client, limit, now)
        if minute.in_hand:
            minute.in_hand -= 1
            return 0
    # The first and the last hundred of a minute are counted one by one.
    far_from_either_end = max(min(minute.counted, limit - minute.counted), 0)
    ahead = min(far_from_either_end // 100, MOST_COUNTED_AHEAD)
    with unless_busy() if scope == "read" else nullcontext():
        counted, started = count_requests(client, 1 + ahead, now)
        left = limit - (counted - ahead)
        with _lock:
            minute.ends = minute.ends or started + WINDOW_SECONDS
            minute.counted = counted
            minute.in_hand += max(min(ahead, left), 0)
        if left < 0:
            return started + WINDOW_SECONDS - now
    return 0


class DatabaseThrottle(BaseThrottle):
    seconds_left = 0

    def allow_request(self, request: Request, view: "APIView") -> bool:
        scope = "read" if request.method in SAFE_METHODS else "write"
        who = f"user {request.user.pk}" if request.user.is_authenticated else str(request.META.get("REMOTE_ADDR"))
        self.seconds_left = seconds_to_wait(scope, who)
        return not self.seconds_left

    def wait(self) -> float:
        return self.seconds_left
