from threading import Thread

import pytest
from django.core.signals import request_finished, request_started

from filings.operations import compare, revisions
from frontend.studies.forms import read_options, values_text
from frontend.studies.giving_way import GivingWay
from frontend.studies.panels import why_it_moved_html
from ratemaking import Refusal
from ratemaking.pipeline import work_out
from ratemaking.studies.levers import levers_of
from tests.studies.filings import FILINGS, changed

LEVERS = levers_of(work_out(FILINGS["every method"]))
POINTS, RATE = "selections.frequency.points", "selections.frequency.annual"
MARKUP = '<img src=x onerror="alert(1)">'
TYPED = {
    "attribution": {"old": "1"},
    "tornado": {},
    "grid": {"rows.selection": "selections.coverages.indemnity.trend.points", "columns.selection": POINTS},
    "goal-seek": {"selection": "selections.coverages.indemnity.trend.annual", "change": "(2,5)"},
    "backtest": {"hidden": "1"},
    "range": {"draws": "1,000", "seed": "0"},
}


def values(selection, text):
    typed = {"rows.selection": selection, "rows.values": text, "columns.selection": "selections.rounding"}
    return read_options("grid", typed, LEVERS).rows.values


@pytest.mark.parametrize(
    ("selection", "text", "expected"),
    [
        (POINTS, "3 to 6", [3, 4, 5, 6]),
        (POINTS, "3-5,9", [3, 4, 5, 9]),
        (POINTS, "9 to 4 by 2", [9, 7, 5]),
        (RATE, "-1 to 0.5% by 0,5", [-0.01, -0.005, 0, 0.005]),
        (RATE, "(4.8); -4,5, 0 2%", [-0.048, -0.045, 0, 0.02]),
        ("selections.trend_to", "4/1/2028; 2028-07-01", ["2028-04-01", "2028-07-01"]),
        ("selections.coverages.medical.ultimate.method", "cape cod", ["cape_cod"]),
        (POINTS, " ", None),
    ],
)
def test_values_are_typed_as_people_say_them(selection, text, expected):
    assert values(selection, text) == expected


@pytest.mark.parametrize("text", ["many", "1 to 1000", "1 to 5 by 0", "1 to x", "2.5", "1e999", "9-3", "1 to 3 by 0.5"])
def test_bad_values_are_refused_at_their_field(text):
    with pytest.raises(Refusal) as refused:
        values(POINTS, text)
    assert refused.value.problems[0].path == "rows.values"


def test_the_values_that_a_form_offers_read_back_the_same():
    for lever in LEVERS.values():
        assert values(lever.id, values_text(lever, lever.values)) == list(lever.values)


@pytest.mark.parametrize("study", TYPED)
def test_each_study_runs_from_its_form_and_names_stay_text(study, client, actuary, make_filing, run_jobs):
    document = changed("loss-cost-2017", {"data.coverages.0.name": MARKUP})
    filing = make_filing(document)
    revisions.save_revision(actuary, filing, changed(document, {"selections.coverages.indemnity.trend.points": 5}), 1)
    client.force_login(actuary)

    def ask(route):
        body = {"study": study, "revision": 2, "typed": TYPED[study]}
        answer = client.post(f"/filings/{filing.pk}/studies/{route}/", body, content_type="application/json")
        assert answer.status_code == 200, answer.content
        return answer.json()

    at_once = ask("glance")["html"]
    assert all(part in at_once for part in ("<table", "data-plot=", "&lt;img"))
    assert "<img" not in at_once
    assert ask("pane")["run"] is None
    run = ask("start")["run"]
    assert ask(f"{run}/watch")["finished"] is False
    run_jobs()
    html = ask(f"{run}/watch")["html"]
    assert all(part in html for part in ("<table", "data-plot=", "&lt;img"))
    assert "<img" not in html + ask("pane")["html"]
    assert ask("pane")["run"] == run
    assert at_once.partition('class="study"')[2] == html.partition('class="study"')[2]


def test_a_slow_study_is_left_for_a_job(client, actuary, make_filing):
    client.force_login(actuary)
    body = {"study": "range", "revision": 1, "typed": {"draws": "100000", "seed": "1"}}
    route = f"/filings/{make_filing('f-class-2008').pk}/studies/glance/"
    assert client.post(route, body, content_type="application/json").json() == {"quick": False}


@pytest.mark.django_db(transaction=True)
def test_a_study_in_the_server_waits_for_a_preview():
    study = Thread(target=GivingWay(), args=[0.5])
    request_started.send(None, environ={"PATH_INFO": "/filings/1/preview/"})
    try:
        study.start()
        study.join(0.05)
        assert study.is_alive()
    finally:
        request_finished.send(None)
    study.join()


def test_the_live_range_says_why_it_has_none(client, actuary, filing):
    client.force_login(actuary)

    def ask(document):
        return client.post(f"/filings/{filing.pk}/range/", {"document": document}, content_type="application/json")

    answer = ask(FILINGS["two years"]).json()
    assert (answer["text"], answer["fans"]) == ("The data cannot support one", {})
    refused = ask(changed("f-class-2008", {"selections.shared_risk": 22}))
    assert refused.status_code == 400
    assert "shared risk" in refused.json()["message"].lower()


def test_the_comparisons_waterfall(actuary, filing):
    revisions.save_revision(actuary, filing, FILINGS["loss-cost-2019"], 1)
    html = why_it_moved_html(compare.compare(actuary, filing, "1", "2"))
    # The bureau printed -6.21% and -12.95%.
    assert all(text in html for text in ("Adjustments", "-6.21%", "-12.95%", "-6.74%"))
