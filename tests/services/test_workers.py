"""Celery at work: inside the server, and on Redis."""

import signal

from tests.support.processes import wait_until

STORED = """
import sys
from filings.models import Result
print(Result.objects.get(revision__filing=int(sys.argv[1])).output["figures"]["indication.factor"])
"""


def computed(api, filing):
    return api.get(f"filings/{filing}/jobs/", params={"kind": "compute"}).json()["results"][0]["state"] == "done"


def test_the_worker_inside_the_server_stores_a_revision(server):
    actuary = server.account()
    filing = actuary.create_filing("loss-cost-2019")
    wait_until(lambda: computed(actuary.api, filing), "the worker")
    assert server.run_python(STORED, filing).strip() == "0.8705"


def test_jobs_left_unfinished_are_run_at_the_next_start(start_server):
    server = start_server(RATEMAKING_JOB_LEASE_SECONDS=3600)
    api = server.account().api
    server.kill()
    make = """
from django.contrib.auth.models import User
from filings.operations import filings
from ratemaking import examples
print(filings.create_filing(User.objects.get(), examples.load("loss-cost-2003")).pk)
"""
    filing = int(server.run_python(make))
    server.start()
    wait_until(lambda: computed(api, filing), "the job from before the start")


def test_workers_on_redis_store_revisions_and_share_a_study(start_server, redis_server, postgres_url, stopping):
    # The lease is long, so every job here is carried by its own message and none by recovery.
    server = start_server(REDIS_URL=redis_server.url, DATABASE_URL=postgres_url, RATEMAKING_JOB_LEASE_SECONDS=3600)
    actuary = server.account()
    api, early = actuary.api, actuary.create_filing()
    assert api.get(f"filings/{early}/indication/").json()["factor"] == 0.9379
    assert not computed(api, early)

    stopping(server.worker("-Q", "default")).start("ready.")
    for name in ("first", "second"):
        stopping(server.worker("-Q", "studies", "--include", "tests.support.job_kinds", name=name)).start("ready.")
    gate = server.home / "gate"
    job = server.start_job(early, "squares", numbers=[2, 3], gate=str(gate))
    wait_until(lambda: len(list(server.home.glob("gate.*"))) == 2, "both workers to hold a piece")

    later = actuary.create_filing("loss-cost-2003")
    wait_until(lambda: computed(api, early) and computed(api, later), "revisions, while the study runs")
    assert server.run_python(STORED, later).strip() == "0.9759"
    wait_until(lambda: api.get(f"jobs/{job}/").json()["progress"] == 0.5, "the study's progress")
    gate.touch()
    assert wait_until(lambda: api.get(f"jobs/{job}/").json()["result"], "the study") == [4, 9]


def test_with_redis_down_saves_and_throttles_work_and_jobs_wait(start_server, redis_server, stopping):
    settings = {"RATEMAKING_JOB_LEASE_SECONDS": 2, "RATEMAKING_WRITES_PER_MINUTE": 1}
    server = start_server(REDIS_URL=redis_server.url, **settings)
    stopping(server.worker("-Q", "default,studies")).start("ready.")
    redis_server.kill()
    actuary = server.account()
    filing = actuary.create_filing()
    assert actuary.api.get(f"filings/{filing}/indication/").json()["factor"] == 0.9379
    assert actuary.api.post("calculate/").status_code == 429
    assert not computed(actuary.api, filing)
    redis_server.start()
    wait_until(lambda: computed(actuary.api, filing), "the job, once Redis is back")


def test_a_worker_outlives_redis_dying_while_it_holds_messages(start_server, redis_server, stopping):
    server = start_server(REDIS_URL=redis_server.url, RATEMAKING_JOB_LEASE_SECONDS=2)
    actuary, gate = server.account(), server.home / "gate"
    api, filing = actuary.api, actuary.create_filing()
    options = ("-Q", "default,studies", "--include", "tests.support.job_kinds", "--pool=prefork", "--concurrency=2")
    worker = stopping(server.worker(*options)).start("ready.")
    # Two pieces run, one is held unacknowledged, and the worker is asking for more.
    job = server.start_job(filing, "squares", numbers=[3, 5, 7], gate=str(gate))
    wait_until(lambda: len(list(server.home.glob("gate.*"))) == 2, "two pieces to run")
    # Paused, it finds all its connections broken at once.
    worker.send_signal(signal.SIGSTOP)
    redis_server.kill()
    worker.send_signal(signal.SIGCONT)
    gate.touch()
    wait_until(lambda: "Cannot connect" in worker.output or not worker.running, "the worker to miss Redis")
    assert worker.running, worker.output
    redis_server.start()
    assert wait_until(lambda: api.get(f"jobs/{job}/").json()["result"], "the study") == [9, 25, 49]
