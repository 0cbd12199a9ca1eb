"""On SQLite, which has one writer at a time, nobody's write holds up a read."""

import sqlite3
from contextlib import closing

from django.db import connection

from filings.operations import signoff
from ratemaking import calculate


def test_a_pull_is_answered_while_the_write_lock_is_held(start_server):
    server = start_server(DATABASE_URL="")
    filing_id = server.account().create_filing(puller="reader")
    with closing(sqlite3.connect(server.home / "ratemaking.sqlite3", timeout=30)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        pulled = server.account("puller").api.get(f"filings/{filing_id}/indication/")
    assert (pulled.status_code, pulled.json()["factor"]) == (200, 0.9379)


def test_a_sign_off_calculates_outside_its_transaction(filing, actuary, reviewer, monkeypatch):
    depths = []

    def noting_the_depth(document):
        depths.append(len(connection.atomic_blocks))
        return calculate(document)

    monkeypatch.setattr("filings.operations.results.calculate", noting_the_depth)
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    assert depths == [len(connection.atomic_blocks)]
