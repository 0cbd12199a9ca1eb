"""With its frequency trend at -4%, the 2017 filing's factor of 0.9379 becomes 0.9705."""

import signal

import pytest
import redis

from tests.support.processes import wait_until
from tests.support.server import finished

SLOWER_DECLINE = {"selections": {"frequency": {"annual": -0.04}}}


def waits(api, job):
    return "Waiting for a worker" in api.get(f"jobs/{job}/").json()["message"]


@pytest.mark.parametrize("fault", ["stopped", "frozen"])
def test_work_goes_on_and_jobs_wait_until_it_returns(team, fault):
    account, broker = team.account(), team.parts["redis"]
    api, filing = account.api, account.create_filing()
    document = api.get(f"filings/{filing}/document/").json()
    broker.kill() if fault == "stopped" else broker.send_signal(signal.SIGSTOP)

    # benchmarks/load.py measures how quickly these answer.
    for _ in range(3):
        assert api.patch(f"filings/{filing}/", json=SLOWER_DECLINE, headers={"If-Match": "*"}).status_code == 200
    assert api.post(f"filings/{filing}/threads/", json={"text": "Why?"}).status_code == 201
    pulled = api.get(f"filings/{filing}/indication/").json()
    assert (pulled["revision"], pulled["factor"]) == (4, 0.9705)
    assert "0.9379" in account.post_as_page(f"/filings/{filing}/preview/", {"document": document, "revision": 4}).text
    export = api.post(f"filings/{filing}/exports/", json={"format": "xlsx"}).json()["id"]
    study = api.post(f"filings/{filing}/studies/tornado/", json={}).json()["id"]
    wait_until(lambda: waits(api, export) and waits(api, study), "the jobs to say that they wait")
    assert team.is_healthy("web")

    broker.start() if fault == "stopped" else broker.send_signal(signal.SIGCONT)
    assert [finished(api, job)["state"] for job in (export, study)] == ["done", "done"]
    wait_until(lambda: {job["state"] for job in api.get(f"filings/{filing}/jobs/").json()["results"]} == {"done"})
    assert api.get(f"filings/{filing}/indication/").json() == pulled


def test_jobs_whose_messages_a_restart_lost_are_queued_again(team):
    account, broker, worker = team.account(), team.parts["redis"], team.parts["worker"]
    api, filing = account.api, account.create_filing()
    worker.kill()
    messages = redis.Redis.from_url(broker.url)
    export = api.post(f"filings/{filing}/exports/", json={"format": "xlsx"}).json()["id"]
    wait_until(lambda: messages.llen("default"), "the message")
    # Frozen, the other worker cannot send it again before we have seen it gone.
    team.parts["studies"].send_signal(signal.SIGSTOP)
    broker.kill()
    broker.start()
    messages = redis.Redis.from_url(broker.url)
    assert messages.llen("default") == 0

    team.parts["studies"].send_signal(signal.SIGCONT)
    wait_until(lambda: messages.llen("default"), "the job to be found")
    worker.start()
    assert finished(api, export)["state"] == "done"
