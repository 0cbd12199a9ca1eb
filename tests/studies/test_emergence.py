"""Actual against expected. Last year is the RAA triangle, whose factors Mack (1994) prints; the rest is synthetic."""

from math import prod

import pytest

from ratemaking import Calculation, calculate, examples
from ratemaking.document import validate
from ratemaking.document.roll_forward import Choices, roll_forward
from ratemaking.figures.expression import Figure
from ratemaking.studies.exhibits.last_year import beside_last_year
from ratemaking.studies.last_year.emergence import emergences
from tests.every_method import every_method, with_more_methods
from tests.studies.filings import RAA, changed, triangle, typed

TRIANGLE = "data.coverages.0.triangles.incurred"
MACK = [2.999, 1.624, 1.271, 1.172, 1.113, 1.042, 1.033, 1.017, 1.009]
SMALL = [[1000, 1500, 1800], [2000, 3000], [4000]]


def with_diagonal(document, amounts):
    """`amounts` are by year."""
    rolled = roll_forward(document)
    for year, amount in amounts.items():
        rolled["data"]["coverages"][0]["triangles"]["incurred"][str(year)][-1] = amount
    return rolled


def found(old, new, filed=None):
    return list(emergences(validate(old), filed or calculate(old), validate(new)))


def shown(old, new):
    """The rows of the last table by label, and every note."""
    tables = [section.tables[0] for section in beside_last_year(validate(old), calculate(old), validate(new))]
    rows = {row.label: [c.text if isinstance(c, Figure) else c for c in row.cells] for row in tables[-1].rows}
    return rows, " ".join(note for table in tables for note in table.notes)


def test_expected_emergence_is_friedlands_share_of_what_was_unreported():
    old = triangle(RAA)
    [result] = found(old, with_diagonal(old, {year: row[-1] + 1000 for year, row in enumerate(RAA, 2011)}))
    for row, year in zip(RAA[1:], result.years[1:], strict=True):
        before, after = (1 / prod(MACK[report - 1 :]) for report in (len(row), len(row) + 1))
        unreported = row[-1] / before - row[-1]
        # The printed factors have three decimals.
        expected = pytest.approx(unreported * (after - before) / (1 - before), abs=row[-1] * 0.0005)
        assert (year.latest, year.expected_emergence, year.actual_emergence) == (row[-1], expected, 1000)
    assert (result.total.latest, result.total.actual) == (160_987, 170_987)


def test_the_table_with_a_cell_still_awaited():
    old = triangle(SMALL)
    rows, notes = shown(old, with_diagonal(old, {2018: 1850, 2019: 3900}))
    assert rows == {
        "2018": ["3-4", "1,800", "1.0000", "1,800", "1,850", "0", "50", "50", None],
        "2019": ["2-3", "3,000", "1.2000", "3,600", "3,900", "600", "900", "300", "150.00%"],
        "2020": ["1-2", "4,000", "1.5000", "6,000", "awaited", "2,000", None, None, None],
        "Total compared": [None, "4,800", None, "5,400", "5,750", "600", "950", "350", "158.33%"],
    }
    assert "2020 is awaited" in notes


def test_it_is_last_years_selection_that_is_tested_and_not_this_years():
    old = triangle(SMALL, factors={"1": 2})
    new = changed(with_diagonal(old, {2020: 7000}), {"selections.coverages.only.development.incurred.factors.1": 3})
    assert found(old, new)[0].years[-1].difference == -1000


def test_a_restatement_is_not_emergence():
    old = triangle(SMALL)
    rows, notes = shown(old, changed(with_diagonal(old, {2020: 7500}), {f"{TRIANGLE}.2020.0": 5000}))
    assert rows["2020"] == ["1-2", "4,000", "5,000", "1.5000", "7,500", "7,500", "2,500", "2,500", "0", "100.00%"]
    assert "restated for 2020" in notes


def test_two_new_diagonals_take_both_factors():
    old = triangle(SMALL)
    year = found(old, changed(old, {f"{TRIANGLE}.2020": [4000, 6100, 7000]}))[0].years[-1]
    assert (year.reached, year.expected) == (3, pytest.approx(7200))


@pytest.mark.parametrize(("tail", "factor"), [({"tail": 1.1}, None), ({"bondy": 0.5}, 1.2**0.5), ({}, 1)])
def test_the_oldest_year_is_expected_to_grow_only_as_the_tail_says_of_that_step(tail, factor):
    old = triangle(SMALL, **tail)
    [result] = found(old, with_diagonal(old, {2018: 1900, 2019: 3600}))
    assert result.years[0].factor == pytest.approx(factor)
    assert result.total.actual == (5500 if factor else 3600)


def test_a_curve_gives_the_first_step_of_its_tail():
    """The factors less 1 halve at each step."""
    rows = [[1000, 1800, 2520, 3024], [1000, 1800, 2520], [1000, 1800], [1000]]
    old = triangle(rows, curve={"form": "exponential", "gives": "tail"})
    assert found(old, roll_forward(old))[0].years[0].factor == pytest.approx(1.1)


def test_years_that_stopped_or_were_dropped_are_named_and_not_awaited():
    old = examples.load("f-class-2008")
    [indemnity, _] = found(old, changed(roll_forward(old), {f"{TRIANGLE}.1992": None}))
    assert (indemnity.dropped, indemnity.stopped) == ([1992], [1993, 1994, 1995, 1996])
    assert [year.year for year in indemnity.years] == list(range(1997, 2006))


def test_factors_to_ultimate_and_a_triangle_of_latest_amounts_alone():
    old = triangle([[None, 3000], [4000]])
    old["data"]["coverages"][0]["to_ultimate"] = {"incurred": {"1": 2.2, "2": 1.1}}
    rows, _ = shown(old, changed(old, {TRIANGLE: {"2019": [None, None, 3100], "2020": [None, 8400]}}))
    assert rows["2019"][2] == "none"
    assert rows["2020"] == ["1-2", "4,000", "2.0000", "8,000", "8,400", "4,000", "4,400", "400", "110.00%"]


@pytest.mark.parametrize("old", [every_method(), with_more_methods()])
def test_a_frozen_last_year_gives_the_same(old):
    frozen = Calculation.from_snapshot(calculate(old).snapshot())
    live = found(old, roll_forward(old))
    assert all(any(year.factor for year in each.years) for each in live)
    assert found(old, roll_forward(old), frozen) == live


def test_berquist_sherman_leaves_the_amounts_as_reported():
    old = triangle([[1000, 1500], [1400]])
    old["data"]["coverages"][0]["triangles"]["paid"] = {"2019": [400, 1100], "2020": [400]}
    old["data"]["claim_counts"] = {"open": {"2019": [10, 4], "2020": [10]}}
    old["selections"]["coverages"]["only"]["berquist_sherman"] = {"case_trend": 0.25}
    incurred = found(old, roll_forward(old))[0]
    # The first report of 2019 is restated to 400 + 1,000 ÷ 1.25, so the factor is 1,500 ÷ 1,200.
    assert (incurred.years[-1].start, incurred.years[-1].expected) == (1400, pytest.approx(1750))
    assert "Berquist-Sherman" in incurred.notes[0]


def test_a_new_limit_and_coverages_that_come_or_go_are_told():
    old = triangle(SMALL)
    new = changed(roll_forward(old), {"data.loss_run": {"limit": 250_000}})
    old["data"]["coverages"].append({"id": "gone", "loss_ratios": {"2020": 0.1}})
    new["data"]["coverages"].append({"id": "come", "triangles": {"paid": {"2020": [5]}}})
    notes = shown(old, new)[1]
    assert "with no limit, and this year’s losses have a limit of 250,000 a claim" in notes
    assert "gone loss ratios: last year’s filing only. come paid: this year’s filing only." in notes


def test_policy_years_are_not_set_against_accident_years():
    old = triangle(SMALL)
    assert (
        beside_last_year(validate(old), calculate(old), validate(changed(old, {"data.basis": "accident_year"}))) == []
    )


@pytest.mark.parametrize("restate", [True, False])
def test_typed_loss_ratios_are_compared_on_one_rate_level(restate):
    old = typed([0.6, 0.9, 1.2])
    new = changed(roll_forward(old, Choices(0.2, restate=restate)), {"data.coverages.0.loss_ratios.2020": 1.05})
    rows, _ = shown(old, new)
    assert rows["2020"] == ["1.2000", "1.0000", "1.0500", "0.0500", "105.00%"]
    assert rows["2019"][-2:] == ["0.0000", "100.00%"]


def test_the_bureaus_ratios_are_not_said_to_be_on_one_level_when_no_change_is_recorded():
    rows, notes = shown(examples.load("loss-cost-2017"), examples.load("loss-cost-2019"))
    assert rows["2014"][:3] == ["0.5326", "0.6142", "0.0816"]
    assert "may not be on one rate level" in notes
