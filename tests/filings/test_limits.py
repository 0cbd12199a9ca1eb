"""Very large filings. The thresholds are lowered, so that ordinary ones take the same paths."""

import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db.models import TextField
from django.db.models.functions import Cast

from filings.errors import Conflict, Stale
from filings.models import Job, Result, snapshots
from filings.operations import results, revisions, scenarios, signoff
from filings.operations.kept import Kept
from frontend.workbench.tabs import TABS
from ratemaking import Refusal, calculate, examples, turns
from ratemaking.figures.outline import Outline
from tests.every_method import every_method
from tests.support.processes import wait_until


@pytest.fixture
def as_if_large(monkeypatch):
    def lower():
        monkeypatch.setattr(turns, "HEAVY_MEGABYTES", -1)
        monkeypatch.setattr(results, "MOST_WHOLE_FIGURES", 0)
        monkeypatch.setattr(results, "_shown", Kept(100, 8))

    return lower


@pytest.mark.parametrize("frozen", [False, True])
def test_every_tab_of_an_outline_is_that_of_the_whole(make_filing, actuary, reviewer, client, api, as_if_large, frozen):
    filing = make_filing(every_method())
    if frozen:
        signoff.submit(actuary, filing, 1)
        signoff.approve(reviewer, filing, 1)
    client.force_login(actuary)
    asked = {"document": every_method(), "revision": 1}

    def shown():
        url = f"/filings/{filing.pk}/preview/"
        tabs = {tab: client.post(url, asked | {"tab": tab}, "application/json").json() for tab in TABS}
        average = next(id for id in calculate(every_method()).all if id.endswith(".average.1"))
        return tabs | {"explained": api.get(f"/api/v1/filings/{filing.pk}/figures/{average}/").json()}

    whole = shown()
    as_if_large()
    assert isinstance(results.calculation_of(filing.latest), Outline)
    assert [name for name, answer in shown().items() if answer != whole[name]] == []
    assert whole["explained"]["inputs"]


def test_a_snapshot_stored_in_parts_is_the_same_text(filing, actuary, reviewer, monkeypatch):
    monkeypatch.setattr(snapshots, "_PART_BYTES", 5_000)
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    expected = calculate(filing.latest.document).snapshot()
    assert Result.objects.get().snapshot == json.loads(json.dumps(expected))
    backed_up = Result.objects.values_list(Cast("snapshot", TextField()), flat=True).get()
    is_the_same = backed_up == json.dumps(expected, separators=(",", ":"))
    assert is_the_same
    assert snapshots.size_of(filing.head_id) == len(json.dumps(expected, separators=(",", ":")))
    assert results.whole_calculation_of(filing.latest).figures["indication.factor"] == 0.9379


def test_figures_stored_in_pieces_are_spelt_as_a_pull_spells_them(filing, api, url, run_jobs, monkeypatch):
    monkeypatch.setattr(results, "_FIGURES_AT_ONCE", 7)
    calculated = api.get(f"{url}indication/").content
    run_jobs()
    assert Result.objects.get().computed_at
    assert api.get(f"{url}indication/").content == calculated


def test_a_revisions_headline_is_read_without_its_snapshot(filed):
    filed.refresh_from_db()
    assert filed.latest.result.get_deferred_fields() == {"output", "snapshot"}


def test_a_large_filing_has_fewer_scenarios(make_filing, actuary, monkeypatch):
    monkeypatch.setattr(scenarios, "megabytes_of", lambda filing: 500)
    filing = make_filing()
    for number in range(8):
        scenarios.create_scenario(actuary, filing, f"No. {number}", filing.latest.document["selections"])
    with pytest.raises(Conflict, match="of this size can have 8 scenarios"):
        scenarios.create_scenario(actuary, filing, "One more", {})


def test_a_scenario_changed_while_its_adoption_calculates_is_not_adopted(filing, actuary, monkeypatch):
    chosen = filing.latest.document["selections"]
    scenario = scenarios.create_scenario(actuary, filing, "Low", chosen)
    checked = revisions.checked

    def meanwhile(document):
        scenarios.update_scenario(actuary, filing, scenario.pk, selections=chosen | {"frequency": {"annual": 0.1}})
        return checked(document)

    monkeypatch.setattr(revisions, "checked", meanwhile)
    with pytest.raises(Stale):
        scenarios.adopt_scenario(actuary, filing, scenario.pk, 1)
    assert filing.revisions.count() == 1


def test_an_export_too_large_is_refused_before_any_job_and_its_advice_works(
    make_filing, actuary, api, client, run_jobs, monkeypatch
):
    monkeypatch.setattr("ratemaking.formats.package.size.BYTES_IN_A_LIVE_WORKBOOK", 10**8)
    filing = make_filing("f-class-2008")
    route, page = f"/api/v1/filings/{filing.pk}/exports/", f"/filings/{filing.pk}/exports/"
    client.force_login(actuary)
    refused = api.post(route, {"format": "xlsx"})
    assert (refused.status_code, "Export values only" in refused.json()["detail"]) == (400, True)
    assert "Export values only" in client.post(page, {"format": "xlsx"}).text
    assert "It has: indemnity, medical" in api.post(route, {"format": "pdf", "coverages": ["x"]}).json()["detail"]
    assert not Job.objects.filter(kind="export").exists()

    assert api.post(route, {"format": "xlsx", "formulas": False}).status_code == 202
    ticks = {"offered_coverages": ["indemnity", "medical"], "coverages": ["medical"]}
    again = client.post(page, {"format": "xlsx", **ticks}, follow=True).text
    assert re.findall(r'name="coverages" value="(\w+)" checked', again) == ["medical"]
    run_jobs()
    made = [(job.state, job.parameters.get("coverages")) for job in Job.objects.filter(kind="export").order_by("pk")]
    assert made == [("done", None), ("done", ["medical"])]


def test_what_is_kept_is_bounded_by_its_weight():
    kept = Kept(most_megabytes=10, most_values=8)
    for name in "abc":
        kept.put(name, name, 4)
        kept.get("a")
    assert [kept.get(name) for name in "abc"] == ["a", None, "c"]
    kept.put("d", "d", 50)
    assert [kept.get(name) for name in "acd"] == [None, None, "d"]


def test_only_a_server_refuses_a_filing_that_would_not_fit_and_a_stored_one_opens(monkeypatch):
    monkeypatch.setattr(turns, "MOST_MEGABYTES", 0)
    document = examples.load("f-class-2008")
    calculate(document)
    with turns.serving():
        assert calculate(document, stored=True).figures["indication.factor"] == 1.4819
        with pytest.raises(Refusal, match="Leave out the oldest years"):
            calculate(document)


def test_heavy_requests_take_turns_light_ones_pass_and_a_full_line_is_told_so():
    gate, begun = threading.Event(), []

    def request(number):
        with turns.serving():
            turns.admit(100, stored=False)
            begun.append(number)
            assert gate.wait(60)

    with ThreadPoolExecutor(turns.MOST_IN_LINE) as pool:
        try:
            waiting = []
            for number in range(turns.MOST_IN_LINE):
                waiting.append(pool.submit(request, number))
                wait_until(lambda: len(turns._line) == len(waiting) and begun, "it to join the line")
            with turns.serving():
                turns.admit(1, stored=False)
                with pytest.raises(turns.Busy):
                    turns.admit(100, stored=False)
            assert begun == [0]
        finally:
            gate.set()
    assert ([each.result() for each in waiting], begun) == ([None] * len(waiting), list(range(turns.MOST_IN_LINE)))


def test_a_full_line_answers_503(filing, actuary, api, client, as_if_large, monkeypatch):
    as_if_large()
    monkeypatch.setattr(turns, "MOST_IN_LINE", 0)
    client.force_login(actuary)
    client.raise_request_exception = False
    with turns.serving():
        page = client.get(f"/filings/{filing.pk}/page-1/", headers={"Accept": "text/html"})
        rest = api.get(f"/api/v1/filings/{filing.pk}/figures/indication.factor/")
    assert (page.status_code, "busy with other very large filings" in page.text) == (503, True)
    assert (rest.status_code, rest.json()["detail"], rest["Retry-After"]) == (503, turns.BUSY, "5")


def test_a_large_filings_change_is_split_by_a_job_and_a_larger_ones_is_refused(
    make_filing, save, actuary, client, api, monkeypatch
):
    monkeypatch.setattr("ratemaking.studies.study.MOST_MEGABYTES_IN_A_REQUEST", 0)
    filing = make_filing("f-class-2008")
    save(filing, {"selections.experience_years": 4})
    client.force_login(actuary)
    assert "too large to split the change while you wait" in client.get(f"/filings/{filing.pk}/history/compare/").text
    assert api.post(f"/api/v1/filings/{filing.pk}/studies/attribution/", {"old": "1"}).status_code == 202
    monkeypatch.setattr("ratemaking.studies.study.MOST_MEGABYTES", 0)
    assert "two calculations at once" in api.post(f"/api/v1/filings/{filing.pk}/studies/tornado/", {}).json()["detail"]
