"""The panel of selections: its help, its folds and warnings, and last year's selections beside this year's."""

import copy
import json
import random
import re
from html import unescape

import pytest
from django.test import Client
from markupsafe import Markup

from filings.operations import drafts, members
from frontend.workbench.controls import Controls
from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.frame import grave
from frontend.workbench.help_lines import help_ids
from frontend.workbench.panel import panel_html
from frontend.workbench.subject import Saved
from frontend.workbench.things_to_try import things_to_try
from ratemaking import Calculation, calculate, examples
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.roll_forward import roll_forward
from ratemaking.steps.spots import spots
from tests.every_method import every_method, with_more_methods
from tests.frontend.reviewing import CUTOFF, F_CLASS, MARKUP, Visitor, with_cutoff, words

MEDICAL = "selections.coverages.medical"
SYNTHETIC = examples.load("synthetic")


def edited(document, changes):
    document = copy.deepcopy(document)
    for path, value in changes.items():
        set_path(document, path, value)
    return document


def panel(document, last_year=None, frozen=False):
    saved = None
    if last_year:
        figures = calculate(last_year)
        saved = Saved(last_year, Calculation.from_snapshot(figures.snapshot()) if frozen else figures)
    calculation = calculate(document)
    return panel_html(Controls(document, calculation, (), saved), {s.path: s for s in spots(calculation.workings)})


def field(html, path):
    return re.search(rf'<form [^>]*id="field:{re.escape(path)}".*?</form>', html, re.DOTALL)[0]


def fold(html, id):
    """Its summary, and the sentence that names what is in use."""
    return words(re.search(rf'id="fold:{re.escape(id)}"[^>]*>(.*?</summary>(<p id="held.*?</p>)?)', html)[1])


def remarks(html, tones="same|moved|differs"):
    return re.findall(rf'<small class="was (?:{tones})">.*?</small>', html)


def said(html, path):
    return [words(remark) for remark in remarks(field(html, path))]


def taken_back(document, remark):
    document = copy.deepcopy(document)
    for edit in json.loads(unescape(re.search(r'data-edit="([^"]*)"', remark)[1])):
        apply_edit(document, Edit(**edit))
    return document


@pytest.mark.parametrize("make", [every_method, with_more_methods, lambda: examples.load("synthetic-classes")])
def test_every_control_points_to_a_line_of_help(make):
    controls = re.findall(r"<[^>]* data-path=[^>]*>", panel(make()))
    assert len(controls) > 50
    for control in controls:
        assert re.search(r"help:\d+", control)[0] in help_ids().values(), control


def test_a_fold_counts_and_names_the_selections_that_it_holds():
    html = panel(F_CLASS)
    assert fold(html, "coverage.medical.Trend-options") == (
        "Trend options 3 in use In use: Trend of; Trend curve; Applied by."
    )
    assert fold(html, "coverage.medical.Ultimates") == "Ultimates"
    html = panel(edited(F_CLASS, {f"{MEDICAL}.ultimate.typed.2005": 900000}))
    assert "1 in use" in fold(html, "coverage.medical.Ultimates")
    assert "3 in use In use: Protz; House Bill 1840; " in fold(
        panel(examples.load("loss-cost-2019")), "page-1.Adjustments"
    )


def test_a_coverage_can_be_left_without_its_controls():
    html = panel_html(Controls(F_CLASS, None, ()), {}, {"medical": Markup("<p>Elsewhere</p>")})
    assert '<section id="group:coverage.medical"><h2>Medical</h2><p>Elsewhere</p></section>' in html
    assert "selections.coverages.indemnity.trend.annual" in html


def test_a_steps_own_average_is_named():
    path = f"{MEDICAL}.development.incurred.step_averages"
    html = panel(edited(SYNTHETIC, {path: {"2": "3-year simple", "1": "5-year simple"}}))
    assert "Step 1: 5-year simple; Step 2: 3-year simple" in words(field(html, path))


def test_a_warning_marks_its_control_and_its_fold_and_no_other():
    path = f"{MEDICAL}.trend.exclude_years"
    html = panel(edited(SYNTHETIC, {path: [2013]}))
    assert 'aria-describedby="warning:1 ' in field(html, path)
    assert html.count("warning:") == 1
    assert re.findall(r'id="fold:([^"]*)"(?:(?!</summary>).)*aria-label="1 warning"', html) == [
        "coverage.medical.Trend-options"
    ]


def test_a_warning_about_a_group_is_shown_at_its_first_control():
    document = every_method()
    assert calculate(document).doubts[0].path == f"{MEDICAL}.ultimate"
    control = re.search(rf'<[^>]*data-place="{MEDICAL}.ultimate"[^>]*>', panel(document))[0]
    assert f'data-path="{MEDICAL}.ultimate.' in control
    assert "warning:1" in control


def test_figures_that_must_not_be_used_are_never_folded_away():
    losses = {"id": "all", "loss_ratios": {"2021": -0.5, "2022": -0.5, "2023": -0.5}}
    document = {
        "effective_date": "2025-01-01",
        "data": {"coverages": [losses]},
        "selections": {"coverages": {"all": {"trend": {"annual": 0}}}},
    }
    assert len(grave(calculate(document, stored=True).doubts)) == 1
    assert grave(calculate(F_CLASS).doubts) == []


def test_what_an_edited_example_no_longer_offers_is_not_suggested():
    tabs = ["trend", "tail", "development"]
    assert len(things_to_try("f-class-2008", F_CLASS, tabs)) == 3
    no_curve = edited(F_CLASS, {"selections.coverages.indemnity.development.incurred.curve": None})
    assert [thing.tab for thing in things_to_try("f-class-2008", no_curve, tabs)] == ["trend", "development"]


@pytest.mark.parametrize("frozen", [False, True])
def test_last_years_typed_default_and_fitted_selections(frozen):
    last_year = examples.load("loss-cost-2017")
    changes = {
        f"{MEDICAL}.trend.annual": 0.01,
        f"{MEDICAL}.trend.points": 5,
        "selections.frequency.history": "actual",
        "selections.permissible_loss_ratio": 0.9,
    }
    html = panel(edited(roll_forward(last_year), changes), last_year, frozen)
    fitted = calculate(last_year).all
    slope = next(
        figure.text for id, figure in fitted.items() if id.startswith("medical.") and id.endswith("fit.annual")
    )
    assert said(html, f"{MEDICAL}.trend.annual") == [f"Last year: {slope} (fitted) Use"]
    assert said(html, f"{MEDICAL}.trend.points") == ["Last year: 7 Use"]
    assert said(html, "selections.coverages.indemnity.trend.points") == ["As last year: 7"]
    assert said(html, "selections.weight_years_by") == ["As last year: Judgement (default)"]
    assert said(html, "selections.trend_to") == ["Last year: 2018-04-01"]
    assert len(remarks(html, "differs")) == 4
    assert "1 changed" in fold(html, "frequency.Trend-options")


def test_a_projections_rate_is_not_called_its_fitted_slope():
    html = panel(edited(F_CLASS, {f"{MEDICAL}.trend.annual": 0.05}), F_CLASS)
    (remark,) = remarks(field(html, f"{MEDICAL}.trend.annual"))
    assert "(implied by its fit)" in remark
    # To the rounding of the rate, it gives last year's indication of 1.4819.
    assert calculate(taken_back(F_CLASS, remark)).figures["indication.factor"] == pytest.approx(1.4819, abs=3e-4)


def test_rows_and_coverages_are_matched_by_what_they_are_and_not_by_place():
    last_year = examples.load("loss-cost-2019")
    protz, bill = last_year["selections"]["adjustments"]
    document = edited(roll_forward(last_year), {"selections.adjustments": [bill, {"name": MARKUP}]})
    document["data"]["coverages"].reverse()
    html = panel(document, last_year)
    assert said(html, "selections.adjustments.0.factors.indemnity") == ["As last year: 0.8961"]
    added, dropped = remarks(html, "differs")
    assert words(added) == "Adjustment 2, last year: none Remove"
    assert words(dropped) == "Adjustment Protz, last year: Indemnity 1.1337, Medical 1 Use"
    assert get_path(taken_back(document, dropped), "selections.adjustments.2") == protz
    assert "<img" not in panel(last_year, document)


@pytest.mark.parametrize("seed", range(4))
def test_taking_back_each_difference_in_any_order_gives_last_years_indication(seed):
    development = f"{MEDICAL}.development.incurred"
    changes = {
        f"{development}.curve": None,
        f"{development}.excluded": None,
        f"{development}.factors.2": 1.2,
        f"{development}.step_averages.3": "3-year simple",
        f"{development}.average": "geometric",
        f"{MEDICAL}.trend.curve": "linear",
        f"{MEDICAL}.trend.apply": None,
        f"{MEDICAL}.ultimate.typed.2024": 9e7,
        "selections.coverages.indemnity.development.incurred.curve.anchor": None,
        "selections.coverages.indemnity.trend.changes": [{"from": "2026-01-01", "shift": 0.01}],
        "selections.credibility": {"weight": 0.5},
        "selections.adjustments": None,
        "selections.experience_years": 5,
    }
    # Without a trend date, which is taken back a year on.
    years = [edited(SYNTHETIC, {"selections.trend_to": None})]
    years.insert(seed % 2, edited(years[0], changes))
    document, last_year = years
    expected = calculate(last_year).figures["indication.factor"]
    assert calculate(document).figures["indication.factor"] != expected
    chance = random.Random(seed)
    for _ in range(len(changes) + 1):
        if differences := remarks(panel(document, last_year), "differs"):
            # An annual factor is refused, with its cause, until the fit is exponential again.
            is_linear = get_path(document, f"{MEDICAL}.trend.curve") == "linear"
            possible = [each for each in differences if not (is_linear and "Annual factor" in each)]
            document = taken_back(document, chance.choice(possible))
    assert differences == []
    assert calculate(document).figures["indication.factor"] == expected


def test_last_years_selections_are_shown_only_to_those_who_may_read_its_filing(actuary, outsider, make_filing):
    last_year = make_filing(with_cutoff(17))
    draft = drafts.roll_filing_forward(actuary, last_year)
    drafts.update_draft(actuary, draft, edited(draft.document, {CUTOFF: 20}))
    client = Client()
    client.force_login(actuary)
    assert "Last year: 17" in words(client.get(f"/drafts/{draft.pk}/data/").text)

    draft.refresh_from_db()
    filing = drafts.finish_draft(actuary, draft)
    members.add_member(actuary, filing, outsider.username, "reader")
    assert "Last year: 17" in Visitor(actuary, filing).read("page-1/")
    stranger = Visitor(outsider, filing)
    assert 'class="was' not in stranger.get("page-1/").text
    answer = stranger.send("preview/", document=filing.latest.document).json()
    assert remarks(answer["regions"]["panel"]) == []
