"""Curves on logarithms, and what a curve may and may not replace."""

from itertools import accumulate
from operator import mul

import numpy as np
import pytest

from ratemaking import calculate
from tests.exhibits.small import DEVELOPMENT, edited, figures, with_triangle
from tests.exhibits.test_textbook import book, line

CHAINLADDER = book("chainladder_tails")


def with_curve(**curve):
    return with_triangle(*CHAINLADDER["paid"], average="volume", years=10, curve={"cutoff": 110, **curve})


@pytest.mark.parametrize("form", ["exponential", "power"])
def test_a_fit_on_logarithms_is_chainladders(form):
    found = figures(with_curve(form=form, scale="log"))
    expected = CHAINLADDER[form]
    assert line(found, "c.incurred.fitted", range(2, 11)) == pytest.approx(expected["steps_2_to_10"], abs=1e-6)
    assert found["c.incurred.tail"] == pytest.approx(expected["steps_2_to_10"][-1] * expected["beyond"], abs=2e-6)


def test_weibull_is_a_line_through_the_double_logarithm():
    rows = CHAINLADDER["paid"]
    pairs = [[row[step - 1 : step + 1] for row in rows if len(row) > step] for step in range(1, 10)]
    averages = np.array([np.divide(*np.sum(each, axis=0)[::-1]) for each in pairs])
    slope, intercept = np.polyfit(np.log(np.arange(1, 10)), np.log(np.log(averages / (averages - 1))), 1)
    beyond = 1 / (1 - np.exp(-np.exp(intercept) * np.arange(10, 110) ** slope))

    found = figures(with_curve(form="weibull"))
    assert (found["c.incurred.curve.a"], found["c.incurred.curve.b"]) == pytest.approx((np.exp(intercept), slope))
    assert found["c.incurred.tail"] == pytest.approx(beyond.prod())


def test_a_fit_on_logarithms_names_the_steps_that_it_cannot_take():
    document = with_triangle([400, 560, 616, 610, 622, 625], curve={"form": "weibull"})
    assert any("leaves out step 3, whose average is not above 1" in each for each in calculate(document).warnings)


def werner_and_modlins_medical():
    case = book("werner_modlin_development")["medical"]
    rows = [[None] * (step - 1) + [*accumulate(links, mul, initial=1000)] for step, links in case["links"].values()]
    return with_triangle(*rows, [1000], first=1988, average="simple", drop_high=1, drop_low=1), case


def test_a_curve_for_the_tail_alone_leaves_the_books_factors():
    document, case = werner_and_modlins_medical()
    found = figures(document, {f"{DEVELOPMENT}.curve": {"gives": "tail", "cutoff": 40}})
    assert line(found, "c.incurred.selected", range(1, 29)) == pytest.approx(case["selected"], abs=0.00051)
    assert found["c.incurred.tail"] > 1


def test_a_curve_in_a_document_still_replaces_the_averages():
    document, _ = werner_and_modlins_medical()
    found = figures(document, {f"{DEVELOPMENT}.curve": {}})
    assert line(found, "c.incurred.selected", range(1, 29)) == line(found, "c.incurred.fitted", range(1, 29))


def test_a_long_run_of_residuals_is_warned_of_whatever_the_r_squared():
    document, _ = werner_and_modlins_medical()
    calculation = calculate(edited(document, {f"{DEVELOPMENT}.curve": {}}))
    assert calculation.figures["c.incurred.curve.r2"] > 0.98
    assert any("lies under the averages at 25 steps running" in each for each in calculation.warnings)


def test_a_curve_through_its_points_has_no_run():
    row = [*accumulate((1 + 0.5 * 0.6**step for step in range(1, 15)), mul, initial=400)]
    assert calculate(with_triangle(row, curve={"form": "exponential"})).warnings == []


def test_a_cutoff_under_a_typed_tail_says_that_it_changes_nothing():
    document = with_triangle([400, 560, 616, 634, 640], tail=1.05, curve={"cutoff": 8})
    assert any(
        doubt.path == f"{DEVELOPMENT}.curve.cutoff" and "no effect" in doubt.message
        for doubt in calculate(document).doubts
    )


def test_a_log_axis_is_offered_and_moves_no_figure():
    plain, logarithmic = (calculate(with_curve(log_axis=each)) for each in (False, True))
    assert plain.figures["indication.factor"] == logarithmic.figures["indication.factor"]
    assert [each.exhibits["tail"].sections[0].charts[0].log_y for each in (plain, logarithmic)] == [False, True]
