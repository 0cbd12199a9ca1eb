"""Counting ahead, with several processes' memories over one database."""

import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from filings.api import throttle


@pytest.mark.parametrize(("limit", "processes"), [(150, 4), (3000, 1), (3000, 4)])
def test_the_limit_holds_across_processes_and_each_minute_starts_afresh(db, settings, monkeypatch, limit, processes):
    settings.API_REQUESTS_PER_MINUTE = {"read": limit}
    memories = [{} for _ in range(processes)]
    choose = random.Random(1).choice

    def wait():
        monkeypatch.setattr(throttle, "_minutes", choose(memories))
        return throttle.seconds_to_wait("read", "user 1")

    # The first minute leaves requests in hand, which must not add to the second's.
    monkeypatch.setattr(throttle.time, "time", lambda: 1000)
    assert not any(wait() for _ in range(limit // 2))
    monkeypatch.setattr(throttle.time, "time", lambda: 1060)
    waits = [wait() for _ in range(limit + 50)]
    assert waits == [0] * limit + [60] * 50


def test_what_an_idle_process_counted_ahead_is_allowed_there_and_nowhere_else(db, settings, monkeypatch):
    settings.API_REQUESTS_PER_MINUTE = {"read": 500}
    monkeypatch.setattr(throttle.time, "time", lambda: 1000)
    idle = {}
    busy = {}

    def allowed(memory, requests):
        monkeypatch.setattr(throttle, "_minutes", memory)
        return sum(not throttle.seconds_to_wait("read", "user 1") for _ in range(requests))

    # The 101st request is the first to count one ahead.
    assert allowed(idle, 101) == 101
    assert allowed(busy, 500) == 398
    assert allowed(idle, 500) == 1


def test_few_of_a_busy_clients_requests_write(db):
    with CaptureQueriesContext(connection) as queries:
        assert not any(throttle.seconds_to_wait("read", "user 1") for _ in range(5000))
    assert len(queries) < 600
