"""The trend's slider and graph show what Page 1 does."""

import pytest

from ratemaking import calculate, examples
from ratemaking.pipeline import work_out
from ratemaking.studies.levers import levers_of
from tests.exhibits.small import TREND, edited, figures, with_ratios

WAYS = [
    ("exponential", "annual_factor"),
    ("exponential", "fitted_ratio"),
    ("exponential", "projection"),
    ("linear", "fitted_ratio"),
    ("linear", "projection"),
]


def trended(curve, apply):
    """The latest years lie well above the fit."""
    document = with_ratios(0.7, 0.5, 0.45, 0.44, 0.5, 0.62)
    return edited(document, {TREND: {"curve": curve, "apply": apply}, "selections.experience_years": 2})


def series(calculation):
    return {each.name: each.points for each in calculation.exhibits["page-1"].sections[0].charts[0].series}


@pytest.mark.parametrize(("curve", "apply"), WAYS)
def test_typing_the_rate_at_rest_gives_the_same_page_one(curve, apply):
    document = trended(curve, apply)
    fitted = figures(document)["indication.factor"]
    lever = levers_of(work_out(document))[f"{TREND}.annual"]
    typed = figures(document, {edit.path: edit.value for edit in lever.edits(lever.current)})["indication.factor"]
    # The rate is given to four decimals.
    assert typed == pytest.approx(fitted, rel=2e-4)


@pytest.mark.parametrize(("curve", "apply"), WAYS)
def test_the_dashed_curve_runs_from_what_is_trended_to_the_figure_used(curve, apply):
    calculation = calculate(trended(curve, apply))
    points = series(calculation)["Cover, projected"]
    start = calculation.figures["c.trend.fitted.2023"] if apply == "projection" else (0.5 + 0.62) / 2
    assert (points[0][0], points[0][1].value) == pytest.approx((2023 if apply == "projection" else 2022.5, start))
    assert points[-1][1].value == calculation.figures["indication.factor"]
    assert len(points) > 2


def test_the_f_class_example_rests_near_three_and_a_half_percent():
    levers = levers_of(work_out(examples.load("f-class-2008")))
    assert levers["selections.coverages.indemnity.trend.annual"].current == pytest.approx(0.035, abs=0.001)


def test_no_year_is_named_under_the_trend_date():
    chart = calculate(examples.load("f-class-2008")).exhibits["page-1"].sections[0].charts[0]
    ((place, day),) = chart.markers
    assert day == "2/1/2009"
    assert chart.last_tick == 2005
    # Policy year 2005 has its midpoint at 1/1/2006.
    assert place - 2005 == pytest.approx(3 + 1 / 12)


@pytest.mark.parametrize(
    ("basis", "month", "midpoint"),
    [("accident_year", 1, "7/1/2020"), ("accident_year", 7, "1/1/2021"), ("policy_year", 10, "10/1/2021")],
)
def test_a_year_that_starts_in_another_month_has_its_midpoint_later(basis, month, midpoint):
    edits = {"data.basis": basis, "data.year_start_month": month, "selections.experience_years": 1}
    labels = [line["label"] for line in calculate(edited(with_ratios(0.5, 0.5, 0.5), edits)).page_one_lines()]
    assert f"Average (Midpoint = {midpoint})" in labels
