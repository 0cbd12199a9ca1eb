"""Loss runs over REST, at once and by a job. The claims are made up."""

import gzip
import io
import json
import zlib
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from filings import loss_runs
from filings.backup.writing import write_backup
from filings.jobs import recovery, runner
from filings.models import Job, UploadPart
from filings.operations import drafts, jobs
from ratemaking.formats.loss_runs import limits, reading
from tests.formats.loss_runs.test_reading import PAID, SNAPSHOTS
from tests.formats.loss_runs.test_taking import NEXT_SNAPSHOT, new_filing

ROUTE = "/api/v1/imports/loss-run/"
NAMED = SNAPSHOTS.replace("\n", ",Pat Doe\n").replace("paid,Pat Doe", "paid,Claimant")


@pytest.fixture
def api(api_as, actuary):
    return api_as(actuary)


@pytest.fixture
def by_job(monkeypatch):
    monkeypatch.setattr(loss_runs, "AT_ONCE_BYTES", 10)


def send(api, text=NAMED, route=ROUTE, **fields):
    named = text if isinstance(text, dict) else {"run.csv": text}
    files = [SimpleUploadedFile(name, content.encode()) for name, content in named.items()]
    return api.post(route, {"file": files, **fields}, format="multipart")


def test_a_small_run_is_read_at_once_and_nothing_is_stored(api):
    read = api.post(f"{ROUTE}?limit=100", NAMED, content_type="text/csv").json()
    assert read["totals"]["triangles"] == {"total": {"paid": {"2021": [150, 190], "2022": [100]}}}
    assert read["control_total"]["in_file"] == 540
    assert not Job.objects.exists()


def test_a_question_is_answered_by_its_option(api):
    files = {"old.csv": "claim,loss date,paid\nA,2021-03-10,1\n", "2022.csv": "claim,loss date,paid\nA,2021-03-10,3\n"}
    asked = send(api, files).json()
    assert (asked["totals"], asked["questions"][0]["option"]) == (None, "valuations")
    assert send(api, files, valuations="old.csv=2021-12-31").json()["totals"]["triangles"]["total"]["paid"] == {
        "2021": [1, 3]
    }


def test_a_draft_takes_a_run_and_lends_its_limit_to_the_next(api, actuary):
    def take(text, **fields):
        totals = send(api, text, draft=draft.pk, **fields).json()["totals"]
        taken = api.post(f"{ROUTE}take/", {"document": draft.document, "totals": totals})
        assert taken.status_code == 200, taken.json()
        drafts.update_draft(actuary, draft, taken.json()["document"])
        return draft.document["data"]["coverages"][0]["triangles"]["paid"]

    draft = drafts.create_draft(actuary, new_filing("All"))
    take(NAMED, limit="100")
    assert take(NEXT_SNAPSHOT) == {"2021": [150, 190, 195], "2022": [100, 100], "2023": [100]}
    assert "Doe" not in json.dumps(draft.document)


def test_the_route_for_triangles_reads_a_loss_run_too(api):
    read = send(api, route="/api/v1/imports/triangle/").json()
    assert (read["triangle"], read["first_report_months"]) == (PAID, 12)


def test_anothers_filing_lends_nothing(api_as, outsider, filing):
    assert send(api_as(outsider), filing=filing.pk).status_code == 404


def test_a_large_run_is_read_by_a_job_that_deletes_it(api, by_job, run_jobs, api_as, outsider):
    started = send(api)
    assert (started.status_code, started.json()["filing"]) == (202, None)
    assert b"Pat Doe" in zlib.decompress(UploadPart.objects.get().content)
    assert api_as(outsider).get(started["Location"]).status_code == 404
    run_jobs()
    job = api.get(started["Location"])
    assert job.json()["result"]["totals"]["triangles"]["total"]["paid"] == PAID
    assert b"Doe" not in job.content
    assert not UploadPart.objects.exists()


def test_a_job_that_cannot_read_its_run_names_the_place_and_not_the_cell(api, by_job, run_jobs):
    started = send(api, NAMED.replace(",90,", ",Pat Doe,"))
    run_jobs()
    job = api.get(started["Location"]).json()
    assert (job["state"], job["message"]) == ("failed", "line 5, column D: This is not an amount.")
    assert not UploadPart.objects.exists()


def test_a_cancel_stops_the_reading_and_deletes_the_upload(api, by_job, actuary, run_jobs, monkeypatch):
    job_id = send(api).json()["id"]
    map_columns = reading.map_columns

    def cancelled_meanwhile(*arguments):
        jobs.cancel_job(actuary, job_id)
        return map_columns(*arguments)

    monkeypatch.setattr(runner, "SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(reading, "map_columns", cancelled_meanwhile)
    monkeypatch.setattr(reading, "nature_of", lambda *_: pytest.fail("It read on."))
    run_jobs()
    assert (Job.objects.get().state, Job.objects.get().result) == ("cancelled", None)
    assert not UploadPart.objects.exists()


def test_an_upload_that_no_worker_takes_is_deleted_after_an_hour(api, by_job):
    send(api)
    recovery.recover()
    assert UploadPart.objects.exists()
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=61))
    recovery.recover()
    assert not Job.objects.exists()
    assert not UploadPart.objects.exists()


def test_a_backup_has_no_upload(api, by_job, transactional_db):
    send(api)
    stream = io.BytesIO()
    write_backup(stream)
    tables = [line for line in gzip.decompress(stream.getvalue()).splitlines() if line.startswith(b'{"table"')]
    assert any(b"filings_job" in line for line in tables)
    assert not any(b"upload" in line for line in tables)


def test_too_much_is_refused_before_anything_is_stored(api, by_job, monkeypatch):
    assert [send(api).status_code for _ in range(4)] == [202, 202, 202, 429]
    monkeypatch.setattr(limits, "BYTES", 100)
    assert "larger than the limit" in send(api).json()["detail"]
    assert UploadPart.objects.count() == 3
