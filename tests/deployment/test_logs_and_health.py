import logging
import warnings
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from filings.models import Job
from ratemaking.site.logs import DiscreetFormatter

SECRET = "c0ffee"


def line(message, arguments=(), error=None):
    trace = error and (type(error), error, error.__traceback__)
    return DiscreetFormatter().format(logging.LogRecord("library", logging.ERROR, "", 0, message, arguments, trace))


@pytest.mark.parametrize(
    ("message", "kept"),
    [
        (f"Exception while serving /accounts/first/{SECRET}/", "/accounts/first/"),
        (f"Error handling request GET /accounts/reset/MQ/djs-{SECRET}/", "Error handling request GET"),
        (f"Error handling request GET /accounts/sign-in/?next=%2Faccounts%2Ffirst%2F{SECRET}", "/accounts/sign-in/"),
        (f"Bad header: Bearer rm_{SECRET} again", "again"),
        (f"Cannot connect to redis://:{SECRET}@redis:6379/0", "@redis:6379/0"),
        (warnings.formatwarning(f"input_value=\n{SECRET}", UserWarning, "shapes.py", 7), "shapes.py:7: UserWarning"),
    ],
)
def test_a_librarys_line_loses_only_its_secret(message, kept):
    assert kept in line(message)
    assert SECRET not in line(message)


def test_an_exception_is_logged_with_its_place_and_cause_but_not_its_text():
    with pytest.raises(RuntimeError) as caught:
        raise RuntimeError(SECRET) from KeyError(SECRET)
    for logged in (
        line("Job %s failed: %r", (7, caught.value), caught.value),
        line("Job %(id)s failed: %(exc)s", ({"id": 7, "exc": repr(caught.value)},), caught.value),
    ):
        assert all(part in logged for part in ("Job 7 failed", "RuntimeError", "KeyError", __file__))
        assert SECRET not in logged


def test_why_the_database_is_away_is_logged():
    assert line("Failed.", error=OperationalError("connection refused\nmore")).endswith(": connection refused")


def test_health_asks_no_database(client):
    assert client.get("/health/").json() == {"status": "ok"}


def test_ready_tells_of_delayed_jobs_and_stays_ready(client, filing, run_jobs):
    assert client.get("/ready/").json() == {"status": "ok", "database": "ok", "jobs": "ok"}
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=2))
    delayed = client.get("/ready/")
    assert (delayed.status_code, delayed.json()["jobs"]) == (200, "delayed")
    run_jobs()
    assert client.get("/ready/").json()["jobs"] == "ok"


def test_a_database_that_is_behind_the_code_is_not_ready(client, db):
    MigrationRecorder(connection).migration_qs.filter(app="filings").delete()
    answer = client.get("/ready/")
    assert (answer.status_code, answer.json()["database"]) == (503, "not migrated")
