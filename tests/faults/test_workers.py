import signal
import sqlite3
from contextlib import closing

import psutil
import pytest
import redis

from tests.support.processes import wait_until
from tests.support.server import finished

ATTEMPTS = "import sys; from filings.models import Job; print(Job.objects.get(pk=sys.argv[1]).attempts)"
DELIVER_AGAIN = """
import sys
from filings.jobs import dispatch
from filings.models import JobPiece
assert dispatch.send([JobPiece.objects.get(job=int(sys.argv[1])).pk] * 3, "default")
"""


class HeldJob:
    """A job that a worker has begun, and that goes on when its gate is opened."""

    def __init__(self, team, folder):
        self.api, self.gate, self._runs = team.account().api, folder / "gate", folder / "runs"
        self._runs.touch()
        self.id = team.start_job(team.account().create_filing(), "holding", gate=str(self.gate), runs=str(self._runs))
        wait_until(lambda: self.runs, "a worker to begin")

    @property
    def runs(self):
        return [int(process) for process in self._runs.read_text().split()]

    def read(self):
        return self.api.get(f"jobs/{self.id}/").json()

    def finish(self):
        self.gate.touch()
        return finished(self.api, self.id)


@pytest.fixture
def job(team, tmp_path):
    held = HeldJob(team, tmp_path)
    yield held
    held.gate.touch()


def test_a_job_whose_worker_was_killed_waits_and_then_finishes(team, job):
    team.parts["worker"].kill()
    wait_until(lambda: "Waiting for a worker" in job.read()["message"], "the job to say that it waits")
    team.parts["worker"].start()
    done = job.finish()
    assert (done["state"], done["result"], len(job.runs)) == ("done", job.runs[1], 2)


def test_a_frozen_worker_that_wakes_cannot_replace_the_result(team, job):
    frozen = psutil.Process(job.runs[0])
    frozen.suspend()
    # Celery may have handed the second message to the frozen process, so another worker stands by.
    spare = team.worker("-Q", "default", "--include", "tests.support.job_kinds", name="spare").start("ready.")
    try:
        wait_until(lambda: len(job.runs) == 2, "another process to take the job")
        done = job.finish()
    finally:
        spare.stop()
    frozen.resume()
    # A warm shutdown waits for the woken process to finish.
    team.parts["worker"].popen.send_signal(signal.SIGTERM)
    team.parts["worker"].popen.wait(60)
    assert done["result"] == job.runs[1] != frozen.pid
    assert job.read() == done


def test_a_message_delivered_again_runs_nothing_twice(team, job):
    team.run_python(DELIVER_AGAIN, job.id)
    messages = redis.Redis.from_url(team.parts["redis"].url)
    wait_until(lambda: not messages.llen("default") and not messages.hlen("unacked"), "the copies to be taken")
    done = job.finish()
    assert (done["state"], [done["result"]]) == ("done", job.runs)


@pytest.mark.parametrize(
    ("kind", "said", "tries", "logged"),
    [
        ("failing", "The job was tried 3 times. An internal error (KeyError)", 3, "KeyError"),
        ("fatal", "The job’s process was killed, most likely for lack of memory", 1, "killed its process"),
        ("greedy", "The job’s process was killed, most likely for lack of memory", 1, "MemoryError"),
    ],
)
def test_a_job_that_cannot_finish_ends_with_a_reason_and_logs_no_data(team, kind, said, tries, logged):
    account = team.account()
    filing = account.create_filing()
    account.api.patch(f"filings/{filing}/", json={"name": "Unfiled rates"}, headers={"If-Match": "*"})
    failed = finished(account.api, team.start_job(filing, kind))
    assert (failed["state"], failed["message"][: len(said)]) == ("failed", said)
    assert int(team.run_python(ATTEMPTS, failed["id"])) == tries
    assert logged in team.logs
    assert "Unfiled rates" not in team.logs


def test_a_job_whose_process_was_asked_to_end_is_taken_up_again(team, job):
    psutil.Process(job.runs[0]).terminate()
    wait_until(lambda: len(job.runs) == 2, "another process to take the job")
    assert job.finish()["state"] == "done"


def _is_held_up(child, server, job_id):
    """Whether it has been frozen in the middle of one of the job's pieces. If not, it goes on."""
    child.suspend()
    with closing(sqlite3.connect(server.home / "ratemaking.sqlite3")) as database:
        states = database.execute("SELECT state FROM filings_jobpiece WHERE job_id = ?", [job_id]).fetchall()
    if ("running",) not in states:
        child.resume()
    return ("running",) in states


def test_alone_a_study_runs_in_a_humble_process_and_outlives_it(start_server):
    server = start_server(RATEMAKING_JOB_LEASE_SECONDS=3)
    account, web = server.account(), psutil.Process(server.popen.pid)
    route = f"filings/{account.create_filing('f-class-2008')}/studies/range/"
    study = account.api.post(route, json={"draws": 50_000}).json()["id"]
    wait_until(lambda: account.api.get(f"jobs/{study}/").json()["state"] == "running", "the study")
    [child] = web.children()
    assert child.nice() > web.nice()
    child.terminate()
    undisturbed = account.api.post(route, json={"draws": 50_000}).json()["id"]
    first, second = (finished(account.api, job) for job in (study, undisturbed))
    assert (first["state"], first["result"]) == ("done", second["result"])

    # As the system does when memory runs out.
    doomed = account.api.post(route, json={"draws": 50_000}).json()["id"]
    [child] = web.children()
    wait_until(lambda: _is_held_up(child, server, doomed), "a piece to be in hand")
    child.kill()
    failed = finished(account.api, doomed)
    assert (failed["state"], "lack of memory" in failed["message"]) == ("failed", True)
    assert int(server.run_python(ATTEMPTS, doomed)) == 1
    assert finished(account.api, account.api.post(route, json={"draws": 1000}).json()["id"])["state"] == "done"

    [child] = web.children()
    web.kill()
    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE, "the child to end too")
