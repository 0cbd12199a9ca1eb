"""In a server, requests on heavy filings take turns, so that their memory does not add up.

A request takes the turn when it first meets heavy work, and keeps it until it has its answer. Light requests never
wait for it. Outside `serving`, as in a notebook or a job's own process, nothing here has any effect.
"""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ratemaking.errors import Refusal
from ratemaking.site import memory

# A calculation of this size takes about a quarter of a second.
HEAVY_MEGABYTES = 16
# With what a process holds besides, a larger one would pass 1 GB.
MOST_MEGABYTES = 560
# The request that has the turn, and those that wait for it. The rest of the threads are for light requests.
MOST_IN_LINE = 6
THREADS = MOST_IN_LINE + 2
# A light request gives up the interpreter's lock at each query, and by default waits 5 ms to have it back.
_SWITCH_SECONDS = 0.0005
# Ending one turn and beginning the next both hold the interpreter for long. Light requests finish in between.
_PAUSE_SECONDS = 0.15

BUSY = "The server is busy with other very large filings. Try again in a minute."


class Busy(Exception):
    """The line is full. It is no `Refusal`, since nothing is wrong with the request."""


class _Request(threading.local):
    is_served = False
    has_had_a_turn = False


_request = _Request()
_line: deque[int] = deque()
_moved = threading.Condition()
_usual_switch = sys.getswitchinterval()
_making_room: list[Callable[[], None]] = []


def makes_room(let_go: Callable[[], None]) -> None:
    """For whatever keeps a whole calculation between requests: `let_go` is called as each turn begins."""
    _making_room.append(let_go)


@contextmanager
def serving() -> Iterator[None]:
    """Around one request."""
    _request.is_served = True
    try:
        yield
    finally:
        if _has_the_turn():
            memory.give_back()
            _leave()
        _request.is_served = _request.has_had_a_turn = False


def is_serving() -> bool:
    return _request.is_served


def admit(megabytes: float, stored: bool) -> None:
    """Before a calculation of that size. What is `stored` was accepted once, and opens whatever its size."""
    if is_serving() and megabytes > MOST_MEGABYTES and not stored:
        raise Refusal.at(
            "data.coverages",
            f"Calculating this filing would take about {megabytes:,.0f} MB, and the server allows {MOST_MEGABYTES} MB. "
            "Leave out the oldest years or some triangles, restate fewer coverages, or shorten the coverages’ names.",
        )
    if megabytes > HEAVY_MEGABYTES:
        take()


def take() -> None:
    """Wait for the turn. Never inside a transaction: whoever has the turn may need the same lock."""
    if not is_serving() or _has_the_turn():
        return
    with _moved:
        if len(_line) >= MOST_IN_LINE and not _request.has_had_a_turn:
            raise Busy(BUSY)
        _line.append(threading.get_ident())
        follows_another = len(_line) > 1
        _moved.wait_for(_has_the_turn)
    if follows_another:
        time.sleep(_PAUSE_SECONDS)
    _request.has_had_a_turn = True
    _begin()


def give_way() -> None:
    """Between the calculations of a request that makes many, and holds none of them: go to the end of the line."""
    if _has_the_turn() and len(_line) > 1:
        with _moved:
            _line.rotate(-1)
            _moved.notify_all()
            _moved.wait_for(_has_the_turn)
        _begin()


def _begin() -> None:
    sys.setswitchinterval(_SWITCH_SECONDS)
    for let_go in _making_room:
        let_go()
    memory.give_back()


def _has_the_turn() -> bool:
    with _moved:
        return bool(_line) and _line[0] == threading.get_ident()


def _leave() -> None:
    sys.setswitchinterval(_usual_switch)
    with _moved:
        _line.popleft()
        _moved.notify_all()
