from datetime import timedelta

import pytest
from django.utils import timezone

import tests.support.job_kinds  # noqa: F401
from filings.errors import Conflict, Forbidden, NotFound, TooManyJobs
from filings.jobs import kinds, recovery, runner
from filings.models import Job, JobPiece
from filings.operations import jobs, members
from filings.operations.examples import load_examples


@pytest.fixture
def start(filing, actuary, run_jobs):
    run_jobs()
    return lambda kind="squares", user=actuary, **given: jobs.start_job(user, filing.latest, kind, given)


def piece_ids(job):
    return list(job.pieces.values_list("pk", flat=True))


def lapse_leases():
    JobPiece.objects.update(touched_at=timezone.now() - timedelta(hours=1))
    recovery.recover()


def test_pieces_in_any_order_and_twice_give_one_result(start, run_jobs):
    job = start(numbers=[1, 2, 3, 4])
    first, *others = piece_ids(job)
    for piece_id in [*reversed(others), *others]:
        runner.run_piece(piece_id)
    job.refresh_from_db()
    assert (job.state, job.progress) == ("running", 0.75)
    runner.run_piece(first)
    run_jobs()
    runner.run_piece(first)
    job.refresh_from_db()
    assert (job.state, job.progress, job.attempts, job.result) == ("done", 1, 1, [1, 4, 9, 16])
    assert jobs.file_of(job) == b"[1, 4, 9, 16]"
    assert not JobPiece.objects.exists()


@pytest.mark.parametrize(("refuse", "attempts", "reason"), [(True, 1, "too short"), (False, 3, "tried 3 times")])
def test_a_failing_job_ends_with_a_reason(start, run_jobs, refuse, attempts, reason):
    job = start("failing", refuse=refuse)
    run_jobs()
    job.refresh_from_db()
    assert (job.state, job.attempts) == ("failed", attempts)
    assert reason in job.message


def test_a_worker_that_was_given_up_on_cannot_write(start, run_jobs):
    job = start(numbers=[3])
    slow = runner._claim(piece_ids(job)[0])
    recovery.recover()
    assert job.pieces.get().state == "running"
    lapse_leases()
    runner._finish(slow, kinds.Outcome("late"))
    run_jobs()
    job.refresh_from_db()
    assert (job.result, job.attempts) == ([9], 2)


def test_a_job_that_keeps_killing_its_worker_fails(start):
    job = start(numbers=[3])
    for _ in range(3):
        runner._claim(piece_ids(job)[0])
        lapse_leases()
    job.refresh_from_db()
    assert (job.state, job.error) == ("failed", "The job was tried 3 times. Its worker stopped before it finished.")


def test_a_cancel_stops_a_running_piece_and_frees_the_users_limit(start, actuary, reader, tmp_path):
    job, _ = start(numbers=[1], gate=str(tmp_path / "never")), start(numbers=[1])
    with pytest.raises(TooManyJobs):
        start(numbers=[1])
    running = runner._claim(piece_ids(job)[0])
    with pytest.raises(Forbidden):
        jobs.cancel_job(reader, job.pk)
    assert jobs.cancel_job(actuary, job.pk).state == "cancelled"
    with pytest.raises(runner.Withdrawn):
        runner._run(running)
    with pytest.raises(Conflict):
        jobs.cancel_job(actuary, job.pk)
    assert start(numbers=[1]).state == "queued"


def test_a_job_says_that_it_waits_and_that_the_filing_has_moved_on(start, filing, actuary, save):
    job = start(numbers=[1])
    assert not job.outdated
    save(filing, {})
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    job = jobs.get_job(actuary, job.pk)
    assert job.outdated
    assert job.message.startswith("Waiting for a worker")


def test_a_former_member_loses_sight_of_their_own_job(start, filing, actuary, reader):
    job = start(user=reader, numbers=[1])
    members.remove_member(actuary, filing, "reader")
    with pytest.raises(NotFound):
        jobs.get_job(reader, job.pk)


def test_on_an_example_a_non_member_sees_only_their_own_jobs(reader, outsider):
    job = jobs.start_job(reader, load_examples()[0].latest, "squares", {"numbers": [1]})
    assert (list(jobs.visible_jobs(reader)), list(jobs.visible_jobs(outsider))) == ([job], [])


def test_a_job_is_watched_and_downloaded_over_rest(start, api, url, run_jobs):
    job = f"/api/v1/jobs/{start(numbers=[2, 3]).pk}/"
    assert api.get(f"{job}file/").status_code == 404
    run_jobs()
    read = api.get(job).json()
    assert (read["state"], read["result"], read["revision"]) == ("done", [4, 9], 1)
    download = api.get(read["file"], HTTP_ACCEPT="text/plain")
    assert (download.content, download["Content-Disposition"]) == (b"[4, 9]", 'attachment; filename="squares.txt"')
    assert [found["kind"] for found in api.get(f"{url}jobs/?state=done").json()["results"]] == ["squares", "compute"]
    assert api.post(f"/api/v1/jobs/{start(numbers=[1]).pk}/cancel/").json()["state"] == "cancelled"
