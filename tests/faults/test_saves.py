"""Killing the web process, or crashing the database, while revisions and comments are being saved."""

import itertools
import json
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
import requests

from ratemaking import calculate, examples
from tests.support.processes import wait_until

STORED = """
import json, sys
from filings.models import Comment, Filing
filing = Filing.objects.get(pk=int(sys.argv[1]))
print(json.dumps({
    "revisions": [[r.number, r.document, r.result.factor, r.jobs.count()] for r in filing.revisions.order_by("number")],
    "head": [filing.latest.number, filing.name, filing.years.last().premium, filing.years.count()],
    "logged": sorted(filing.activity.filter(action="saved").values_list("revision_number", flat=True)),
    "threads": [[comment.text for comment in thread.comments.all()] for thread in filing.threads.all()],
}))
"""


class Editor:
    """Saves revisions, each with other data, and comments, until the server fails it."""

    def __init__(self, server):
        self.server, self.account = server, server.account()
        self.filing = self.account.create_filing()
        self.saved, self.comments, self._edits = {}, [], itertools.count(1)

    def save(self):
        edit, document = next(self._edits), examples.load("loss-cost-2017")
        document["name"], document["data"]["years"][-1]["premium"] = f"Edit {edit}", 1000 + edit
        document["selections"]["frequency"]["annual"] = -edit / 10_000
        response = self.account.api.put(f"filings/{self.filing}/", json=document, headers={"If-Match": "*"})
        response.raise_for_status()
        self.saved[response.json()["revision"]] = document

    def comment(self):
        text = f"Comment {next(self._edits)}"
        self.account.api.post(f"filings/{self.filing}/threads/", json={"text": text}).raise_for_status()
        self.comments.append([text])

    def work_until(self, fault, delay):
        def repeat(action):
            for _ in range(2000):
                action()

        enough = len(self.saved) + 3
        with ThreadPoolExecutor() as pool:
            work = [pool.submit(repeat, action) for action in (self.save, self.comment)]
            try:
                wait_until(lambda: len(self.saved) >= enough, "some saves")
                time.sleep(delay)
            finally:
                fault()
        assert all(isinstance(done.exception(), requests.RequestException) for done in work)

    def check(self):
        """Return the latest revision's number."""
        stored = json.loads(self.server.run_python(STORED, self.filing))
        documents = {number: document for number, document, _, _ in stored["revisions"]}
        latest, years = len(documents), documents[len(documents)]["data"]["years"]
        assert {number: documents.get(number) for number in self.saved} == self.saved
        assert [1, *stored["logged"]] == list(documents) == list(range(1, latest + 1))
        assert stored["head"] == [latest, documents[latest]["name"], years[-1].get("premium"), len(years)]
        for number, document, factor, jobs in stored["revisions"]:
            figures = calculate(document).figures
            assert (factor, jobs) == (figures["indication.factor"], 1)
            pulled = self.account.api.get(f"filings/{self.filing}/indication/", params={"revision": number})
            assert pulled.json()["figures"] == figures
        assert all(len(thread) == 1 for thread in stored["threads"])
        assert all(comment in stored["threads"] for comment in self.comments)
        return latest


@pytest.mark.parametrize("installation", ["alone", "team"])
def test_every_acknowledged_save_and_comment_outlives_the_web_process(request, start_server, installation):
    server = start_server() if installation == "alone" else request.getfixturevalue("team")
    editor, seeded = Editor(server), random.Random(7)
    for _ in range(3):
        editor.work_until(server.kill, seeded.uniform(0, 0.1))
        server.start()
    assert editor.check() >= 10


def test_a_save_killed_before_its_last_row_leaves_nothing(team):
    editor = Editor(team)
    editor.save()
    held = "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'filings_activity'::regclass"
    with psycopg.connect(team.env["DATABASE_URL"]) as database, ThreadPoolExecutor() as pool:
        database.execute("LOCK TABLE filings_activity IN SHARE MODE")
        saving = pool.submit(editor.save)
        try:
            wait_until(lambda: database.execute(held).fetchone()[0], "the save to reach its entry in the log")
        finally:
            team.kill()
    assert isinstance(saving.exception(), requests.ConnectionError)
    team.start()
    assert editor.check() == 2
    editor.save()
    assert editor.check() == 3


def test_every_acknowledged_save_and_comment_outlives_a_crash_of_the_database(team):
    editor, database = Editor(team), team.parts["database"]

    def crash():
        # PostgreSQL's immediate shutdown: it writes nothing more, and recovers from its log.
        database.popen.send_signal(signal.SIGQUIT)
        database.popen.wait(60)

    editor.work_until(crash, 0.02)
    assert "automatic recovery" in database.start().output
    assert editor.check() >= 4
    jobs = f"filings/{editor.filing}/jobs/"
    wait_until(lambda: {job["state"] for job in editor.account.api.get(jobs).json()["results"]} == {"done"})
