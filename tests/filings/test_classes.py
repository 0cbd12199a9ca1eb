import csv
import io
import json
from datetime import timedelta
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from filings.jobs import uploads
from filings.models import Job, UploadPart
from filings.operations import classes, comments, drafts, revisions
from ratemaking import calculate
from ratemaking.steps.classes import calculate as class_step
from tests.classes.filings import every_choice

BOOK = b"Policy,Class,Payroll\nSECRET-1,0005,2000000\nSECRET-2,88.10,900000\nSECRET-3,7777,100\n"


@pytest.fixture
def filing(make_filing):
    return make_filing(every_choice())


@pytest.fixture
def url(filing):
    return f"/api/v1/filings/{filing.pk}"


def with_narrow_swing(actuary, filing):
    document = every_choice()
    document["selections"]["classes"]["swing"] = 0.02
    revisions.save_revision(actuary, filing, document, 1)
    return document


def send_book(api, url, content=BOOK):
    return api.post(
        f"{url}/studies/book/?cap=0.12", {"file": SimpleUploadedFile("book.csv", content)}, format="multipart"
    )


def test_the_table_and_one_class_of_any_revision_as_json_and_csv(api, url, actuary, filing):
    with_narrow_swing(actuary, filing)
    figures = calculate(every_choice()).figures
    pulled = api.get(f"{url}/classes/?revision=1").json()
    assert pulled["status"] == "superseded"
    assert len(pulled["classes"]) == 14
    for row in pulled["classes"]:
        one = api.get(f"{url}/classes/{quote(row['code'], safe='')}/?revision=1").json()
        id = f"class.{row['code']}.loss_cost"
        assert row["loss_cost"] == one["loss_cost"] == one["figures"][id] == figures[id]
    rows = {row["code"]: row for row in csv.DictReader(io.StringIO(api.get(f"{url}/classes/?format=csv").text))}
    assert {"0005", "'=1+1"} < set(rows)
    assert (rows["88.10"]["revision"], rows["88.10"]["loss_cost"], rows["88.10"]["set_by"]) == ("2", "1.11", "typed")
    assert "class.88.10.loss_cost,Class 88.10 loss cost,1.11" in api.get(f"{url}/classes/88.10/?format=csv").text
    assert api.get(f"{url}/classes/05/").status_code == 404
    assert api.get(f"{url}/classes/?revison=1").status_code == 400


def test_an_indication_does_not_carry_single_classes(api, url, run_jobs):
    run_jobs()
    figures = api.get(f"{url}/indication/").json()["figures"]
    assert "indication.classes.achieved_change" in figures
    assert not [id for id in figures if id.startswith("class.")]


def test_signed_off_loss_costs_outlast_the_engine_and_are_rolled(api, url, approved, actuary, monkeypatch):
    before = api.get(f"{url}/classes/").json()["classes"]
    monkeypatch.setattr(class_step, "solve_correction", lambda *_: 5.0)
    assert api.get(f"{url}/classes/").json()["classes"] == before
    rolled = drafts.roll_filing_forward(actuary, approved).document["data"]["classes"]
    assert {row["code"]: row["current"] for row in rolled} == {row["code"]: row["loss_cost"] for row in before}


def test_a_comparison_lists_the_classes_that_moved_most(api, url, actuary, filing, client):
    old = calculate(every_choice()).figures
    new = calculate(with_narrow_swing(actuary, filing)).figures
    moves = {id: abs(new[id] / old[id] - 1) for id in old if id.endswith(".loss_cost") and new[id] != old[id]}
    compared = api.get(f"{url}/compare/?old=1").json()
    assert compared["classes"]["moved"] == len(moves)
    assert f"class.{compared['classes']['most'][0]['code']}.loss_cost" == max(moves, key=moves.get)
    assert not [each for each in compared["moved"] if each["id"].startswith("class.")]
    client.force_login(actuary)
    page = client.get(f"/filings/{filing.pk}/history/compare/").text
    assert "Classes that moved most" in page
    assert "<b>/" not in page


def test_a_class_figure_is_explained_and_takes_a_comment(api, url, reviewer, filing):
    explained = api.get(f"{url}/figures/class.0005.at_current/").json()
    assert [link["id"] for link in explained["inputs"]] == ["class.0005.payroll.2024", "class.0005.current"]
    assert [link["id"].rpartition(".classes.")[2] for link in explained["used_by"]] == ["at_current"]
    thread = comments.start_thread(reviewer, filing, "Why?", "figure", "class.88.10.loss_cost")
    assert (thread.label, thread.value_text) == ("Class 88.10 loss cost", "1.11")


def test_class_tables_are_read_for_a_filing(api, filing):
    answer = api.post(
        f"/api/v1/imports/classes/?filing={filing.pk}", b"Class,Loss cost\n88,7.5\n", content_type="text/csv"
    )
    assert {row["code"]: row["current"] for row in answer.json()["document"]["data"]["classes"]}["88"] == 7.5
    assert classes.classes_of(filing.latest).records()[0]["current"] != 7.5


def test_a_book_is_rated_by_a_job_forgotten_and_exported(api, url, run_jobs):
    started = send_book(api, url)
    assert (started.status_code, UploadPart.objects.count()) == (202, 1)
    run_jobs()
    study = api.get(started["Location"]).json()
    assert (study["title"], study["result"]["unrated"]) == ("Effect on a book: 2 policyholders", 1)
    assert 0.12 in [each["cap"] for each in study["result"]["caps"]]
    assert not UploadPart.objects.exists()
    assert "SECRET" not in json.dumps(list(Job.objects.values_list("parameters", "result", "error")))

    backtest = api.post(f"{url}/studies/class-backtest/", {}, format="json").json()
    run_jobs()
    asked = [{"format": kind, "studies": [study["id"], backtest["id"]]} for kind in ("pdf", "xlsx")]
    exports = [api.post(f"{url}/exports/", each, format="json") for each in asked]
    run_jobs()
    assert [api.get(each["Location"]).json()["message"] for each in exports] == ["Done", "Done"]
    assert "not kept" in api.post(f"{url}/studies/{study['id']}/run-again/", {}, format="json").text


def test_a_list_that_fails_or_waits_too_long_is_deleted(api, url, run_jobs):
    failing = send_book(api, url, b"Policy,Class,Payroll\nSECRET,0005,much\n")
    run_jobs()
    assert api.get(failing["Location"]).json()["message"] == "Row 2, column C: the payroll is not a number."
    send_book(api, url)
    uploads.forget_old_readings(timezone.now() + timedelta(hours=2))
    assert not UploadPart.objects.exists()
