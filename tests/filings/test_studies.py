import pytest

from filings import studies
from filings.errors import TooManyJobs
from filings.jobs import runner
from filings.models import JobPiece, Result
from filings.operations import jobs, revisions, scenarios
from ratemaking import examples, indicate
from ratemaking.studies.sensitivity import TornadoOptions
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from tests.studies.filings import changed

POINTS, ANNUAL = "selections.frequency.points", "selections.coverages.*.trend.annual"
BODIES = {
    "attribution": {"old": 1, "selections": {"frequency": {"points": 5}}},
    "tornado": {},
    "grid": {"rows": {"selection": POINTS, "values": [5, 7]}, "columns": {"selection": "selections.rounding"}},
    "goal-seek": {"selection": ANNUAL, "change": 0.01},
    "backtest": {"hidden": 2},
    "range": {"draws": 500, "seed": 4},
}


@pytest.fixture
def url(filing):
    return f"/api/v1/filings/{filing.pk}/studies/"


@pytest.mark.parametrize("name", BODIES)
def test_a_reader_runs_each_study_and_reads_its_result(name, url, api_as, reader, filing, run_jobs):
    api = api_as(reader)
    started = api.post(f"{url}{name}/", BODIES[name])
    assert (started.status_code, started.json()["state"], started.json()["result"]) == (202, "queued", None)
    assert jobs.get_job(reader, started.json()["id"]).queue == "studies"
    run_jobs()
    found = api.get(started["Location"]).json()
    assert (found["state"], found["study"], found["revision"], found["outdated"]) == ("done", name, 1, False)
    assert found["result"]["before" if name == "attribution" else "indicated"] == 0.9379  # As the bureau printed it.
    assert [each["id"] for each in api.get(url, {"study": name}).json()["results"]] == [found["id"]]
    (job,) = studies.finished_studies(reader, filing.latest)
    assert studies.exhibit_of(job).tables


def test_the_levers_are_listed_as_they_stand(url, api_as, reader):
    levers = {lever["id"]: lever for lever in api_as(reader).get(f"{url}levers/").json()["levers"]}
    assert (levers[POINTS]["current"], levers[POINTS]["bounds"]) == (7, None)
    assert levers[ANNUAL]["kind"] == "rate"


@pytest.mark.parametrize(
    ("name", "body", "status", "said"),
    [
        ("range", {"draws": 100_001}, 400, "draws"),
        ("backtest", {"hidden": 4}, 400, "hidden"),
        ("grid", BODIES["grid"] | {"rows": {"selection": POINTS, "values": [3] * 41}}, 400, "rows.values"),
        ("goal-seek", {"selection": "name", "change": 0}, 400, "not a selection"),
        ("tornado", {"selections": {"frequency": {"points": 50}}}, 400, "50 points"),
        ("attribution", {"old": 1, "selections": {"frequency": {"points": 50}}}, 400, "50 points"),
        ("tornado", {"revision": 9}, 404, "no such revision"),
        ("attribution", {"old": "previous-year"}, 404, "no earlier one"),
    ],
)
def test_a_study_that_cannot_run_is_refused_at_once(name, body, status, said, url, api_as, actuary, filing):
    answer = api_as(actuary).post(f"{url}{name}/", body)
    assert (answer.status_code, said in answer.json()["detail"]) == (status, True)
    assert not studies.studies_of(actuary, filing)


def test_studies_are_hidden_from_others(url, api_as, actuary, outsider, make_filing):
    study_id = api_as(actuary).post(f"{url}tornado/", {}).json()["id"]
    assert api_as(outsider).post(f"{url}tornado/", {}).status_code == 404
    assert api_as(outsider).get(f"{url}{study_id}/").status_code == 404
    assert api_as(actuary).get(f"/api/v1/filings/{make_filing().pk}/studies/{study_id}/").status_code == 404


def test_pieces_may_run_in_any_order_and_progress_rises(actuary, make_filing):
    options = RangeOptions(draws=3000, seed=9)
    job = studies.start_study(actuary, studies.subject_of(make_filing("synthetic")), "range", options)
    pieces, progress = list(job.pieces.values_list("pk", flat=True)), []
    assert len(pieces) > 1
    for piece in reversed(pieces):
        runner.run_piece(piece)
        progress.append(jobs.get_job(actuary, job.pk).progress)
    runner.run_waiting()
    assert progress == sorted(set(progress))
    assert studies.result_of(jobs.get_job(actuary, job.pk)) == RangeStudy(examples.load("synthetic"), options).result()


def test_one_user_has_three_unfinished_studies_at_most(actuary, reviewer, filing):
    def start(user):
        return studies.start_study(user, studies.subject_of(filing), "tornado", TornadoOptions())

    first, _, _ = start(actuary), start(actuary), studies.start_attribution(actuary, studies.subject_of(filing), "1")
    with pytest.raises(TooManyJobs):
        start(actuary)
    start(reviewer)
    jobs.cancel_job(actuary, first.pk)
    assert not JobPiece.objects.filter(job=first).exists()
    assert start(actuary).state == "queued"


def test_a_result_stays_with_its_revision_and_is_marked_when_the_filing_moves_on(actuary, filing, run_jobs):
    first = filing.latest
    job = studies.start_study(actuary, studies.subject_of(filing), "tornado", TornadoOptions())
    second = revisions.save_revision(actuary, filing, changed("loss-cost-2017", {POINTS: 4}), 1)
    run_jobs()
    job = studies.get_study(actuary, filing, job.pk)
    assert (job.result["indicated"], studies.is_outdated(job)) == (0.9379, True)
    assert (studies.finished_studies(actuary, first), studies.finished_studies(actuary, second)) == ([job], [])


def test_a_scenario_is_studied_as_it_was_and_marked_when_it_changes(actuary, filing, run_jobs):
    other = changed("loss-cost-2017", {POINTS: 4})
    scenario = scenarios.create_scenario(actuary, filing, "Short", other["selections"])
    own = studies.start_study(actuary, studies.subject_of(filing, 1, scenario.pk), "tornado", TornadoOptions())
    moved = studies.start_attribution(actuary, studies.subject_of(filing), f"scenario-{scenario.pk}")
    assert not any(studies.is_outdated(job) for job in (own, moved))
    scenarios.update_scenario(actuary, filing, scenario.pk, selections={})
    run_jobs()
    own, moved = (studies.get_study(actuary, filing, job.pk) for job in (own, moved))
    assert own.result["indicated"] == moved.result["before"] == indicate(other)
    assert all(studies.is_outdated(job) for job in (own, moved))
    assert "Scenario “Short”" in studies.title_of(own)


def test_a_figure_signed_off_under_another_engine_is_pointed_out(actuary, filing, run_jobs):
    Result.objects.filter(pk=filing.latest.pk).update(frozen=True, factor=0.94)
    job = studies.start_study(actuary, studies.subject_of(filing), "tornado", TornadoOptions())
    run_jobs()
    assert "signed off at -6.00%" in studies.get_study(actuary, filing, job.pk).result["notes"][-1]
