"""Nobody's write holds up a read, and nothing is calculated under a lock."""

import sqlite3
from contextlib import closing, contextmanager

import psycopg
import pytest
import requests
from django.db import transaction

from ratemaking import calculate, examples

PAGES = "page-1/ data/ comments/ comments/threads/ history/ history/compare/ scenarios/ sign-off/ exports/ news/"
ROUTES = "./ indication/ experience/ triangles/ selections/ threads/ revisions/ scenarios/ figures/indication.factor/"


@contextmanager
def write_lock(server):
    """All of SQLite; in PostgreSQL, what a save holds."""
    if server.env["DATABASE_URL"]:
        with psycopg.connect(server.env["DATABASE_URL"]) as writer:
            writer.execute("SELECT 1 FROM filings_filing FOR NO KEY UPDATE")
            yield
    else:
        with closing(sqlite3.connect(server.home / "ratemaking.sqlite3", timeout=30)) as writer:
            writer.execute("BEGIN IMMEDIATE")
            yield


@pytest.mark.parametrize("database", ["SQLite", "PostgreSQL"])
def test_pages_previews_and_pulls_are_answered_while_a_write_holds_its_lock(database, start_server, request):
    server = start_server(DATABASE_URL=request.getfixturevalue("postgres_url") if database == "PostgreSQL" else "")
    id = server.account().create_filing(puller="reviewer")
    reader = server.account("puller")
    on_screen = {"document": examples.load("loss-cost-2017"), "revision": 1}
    posts = {"preview/": on_screen, "range/": on_screen, "news/seen/": {"page": "", "activity": 1, "revision": 1}}
    pages = ["/", *(f"/filings/{id}/{page}" for page in PAGES.split())]
    with write_lock(server):
        answers = [requests.get(server.url + page, cookies={"sessionid": reader.session}, timeout=60) for page in pages]
        answers += [reader.api.get(f"filings/{id}/{route}") for route in ROUTES.split()]
        answers += [reader.post_as_page(f"/filings/{id}/{route}", body) for route, body in posts.items()]
    assert [answer.url for answer in answers if answer.status_code != 200] == []


def test_a_calculation_inside_a_transaction_would_fail_any_test(db, no_calculation_under_a_lock):
    calculate(examples.load("loss-cost-2017"))
    assert not no_calculation_under_a_lock
    with transaction.atomic():
        calculate(examples.load("loss-cost-2017"))
    assert len(no_calculation_under_a_lock) == 1
    no_calculation_under_a_lock.clear()
