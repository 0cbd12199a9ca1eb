"""Benktander's method, years without business, and ultimates that should not be believed."""

import numpy as np
import pytest

from ratemaking import Refusal, calculate
from ratemaking.pipeline import work_out
from ratemaking.studies.standard_errors import standard_errors
from tests.exhibits.small import DEVELOPMENT, TREND, ULTIMATE, edited, figures, refusal, with_triangle
from tests.exhibits.test_textbook import book, line

PAID = "data.coverages.0.triangles.paid"


@pytest.mark.parametrize("kind", ["incurred", "paid"])
def test_friedlands_benktander(kind):
    case = book("friedland_benktander")
    document = with_triangle(*case[kind]["triangle"], first=1999, average="simple", years=5)
    for row, expected in zip(document["data"]["years"], case["expected_claims"], strict=True):
        row["premium"] = expected / 0.7
    found = figures(document, {ULTIMATE: {"method": "benktander", "expected_loss_ratio": 0.7, "immature_years": 10}})
    years = range(1999, 2009)
    # The book's amounts carry cents that it does not print.
    assert line(found, "c.incurred.first_estimate", years) == pytest.approx(case[kind]["bornhuetter_ferguson"], abs=1)
    assert line(found, "c.ultimate", years) == pytest.approx(case[kind]["benktander"], abs=1)


@pytest.mark.parametrize("premium", [0, -50])
def test_a_year_without_business_keeps_its_place_in_time(premium):
    document = with_triangle([500], [530], [0], [570], [640])
    edits = {"data.years.2.premium": premium, TREND: {}, "selections.experience_years": 3}
    calculation = calculate(edited(document, edits))
    slope, _ = np.polyfit([0, 1, 3, 4], np.log([0.5, 0.53, 0.57, 0.64]), 1)
    assert calculation.figures["c.average"] == pytest.approx((0.57 + 0.64) / 2)
    assert calculation.figures["c.trended.2022"] == pytest.approx(0.64 * np.exp(slope * 2))
    assert any(each.startswith("2020 has no premium above zero") for each in calculation.warnings)


def test_empty_first_years_make_no_steps():
    document = with_triangle([0, 0, 0, 0], [0, 0, 0], [400, 600], [500])
    assert figures(document)["c.ultimate.2021"] == 750


def test_a_refusal_names_every_step_and_its_remedy_works():
    document = with_triangle([0, 0, 0, 500], [0, 0, 0], [0, 0], [400])
    with pytest.raises(Refusal) as raised:
        calculate(document)
    assert [each.path for each in raised.value.problems] == [f"{DEVELOPMENT}.factors.{step}" for step in (1, 2, 3)]
    assert figures(document, {f"{DEVELOPMENT}.factors": {"1": 1.5, "2": 1.2, "3": 1.1}})[
        "c.ultimate.2021"
    ] == pytest.approx(792)


def negative():
    """The factor to ultimate is 0.25, so 1 − 1 ÷ 0.25 takes three times the expected losses away."""
    document = with_triangle([800, 200], [400])
    return edited(document, {ULTIMATE: {"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.7}})


def test_a_negative_indication_is_refused_with_its_cause():
    problem = refusal(negative())
    assert problem.path == f"{ULTIMATE}.method"
    assert "-1,700 in 2019" in problem.message
    assert "a factor to ultimate below 1" in problem.message
    assert figures(negative(), {ULTIMATE: {}})["indication.factor"] == pytest.approx(0.1)


def warnings_of(incurred, paid):
    rows = {str(year): row for year, row in enumerate(paid, 2018)}
    return calculate(edited(with_triangle(*incurred), {PAID: rows})).warnings


def test_an_ultimate_below_paid_is_warned_of():
    warnings = warnings_of([[800, 640], [700]], [[640, 640], [690]])
    assert any("below what is already paid: in 2019, 560 against 690 paid" in each for each in warnings)


def test_paid_and_incurred_far_apart_are_warned_of():
    warnings = warnings_of([[700, 700], [700]], [[350, 700], [100]])
    assert any("in 2019, incurred gives 700 and paid 200" in each for each in warnings)


def test_paid_and_incurred_that_agree_have_no_warning():
    assert warnings_of([[700, 700], [700]], [[350, 700], [340]]) == []


@pytest.mark.parametrize(
    ("losses", "words", "not_words"), [(390, "expenses missing", "units"), (0.39, "units", "expenses")]
)
def test_units_are_blamed_only_when_the_amounts_suggest_it(losses, words, not_words):
    (warning,) = calculate(with_triangle([losses])).warnings
    assert words in warning
    assert not_words not in warning


def test_an_empty_year_leaves_the_total_standard_error_of_the_others():
    rows = [[0, 600, 660, 670], [0, 700, 750], [0, 650]]
    whole = edited(with_triangle(*rows, [0]), {"data.years.3.premium": None})
    (with_it,), (without,) = (standard_errors(work_out(each)) for each in (whole, with_triangle(*rows)))
    assert with_it.total.standard_error == without.total.standard_error > 0
    assert with_it.total.ultimate == without.total.ultimate
