from math import sqrt
from statistics import mean, variance

import numpy as np
import pytest
from scipy import stats

from ratemaking import Calculation, calculate
from ratemaking.pipeline import work_out
from ratemaking.studies.bands import trend_bands
from ratemaking.studies.standard_errors import standard_errors
from tests.studies.filings import FILINGS, RAA, triangle, typed


def errors(document):
    return standard_errors(work_out(document))[0]


def test_mack_raa():
    """Mack (1994), as the R package ChainLadder prints it."""
    found = errors(triangle(RAA))
    assert [round(year.standard_error) for year in found.years] == [
        0,
        206,
        623,
        747,
        1469,
        2002,
        2209,
        5358,
        6333,
        24566,
    ]
    assert [round(year.ultimate) for year in found.years[-3:]] == [24019, 16045, 18402]
    assert found.total.standard_error == pytest.approx(26909.01, abs=0.005)
    assert found.total.ultimate - found.total.latest == pytest.approx(52135.23, abs=0.005)


def test_a_tail_scales_the_errors():
    assert errors(triangle(RAA, tail=1.1)).total.standard_error == pytest.approx(26909.01 * 1.1, abs=0.01)


def test_a_simple_average_of_falling_amounts():
    """One step of a simple average is a textbook prediction of one more observation."""
    ratios = [0.9, 0.8, 0.95, 0.7]
    rows = [*([1000 * n, 1000 * n * ratio] for n, ratio in enumerate(ratios, 1)), [5000]]
    last = errors(triangle(rows, average="simple")).years[-1]
    assert last.ultimate == pytest.approx(5000 * mean(ratios))
    assert last.standard_error == pytest.approx(5000 * sqrt(variance(ratios) * (1 + 1 / 4)))
    shorter = errors(triangle(rows, average="simple", years=2)).years[-1]
    assert shorter.standard_error == pytest.approx(5000 * sqrt(variance(ratios) * (1 + 1 / 2)))
    excluding = errors(triangle(rows, average="simple", excluded={"2019": [1]})).years[-1]
    assert excluding.standard_error == pytest.approx(5000 * sqrt(variance(ratios[:3]) * (1 + 1 / 3)))


def test_one_link_ratio_gives_no_standard_error():
    found = errors(FILINGS["two diagonals"])
    assert found.total.standard_error is None
    assert "cannot be measured" in found.notes[0]


@pytest.mark.parametrize("curve", ["linear", "exponential"])
def test_a_band_is_the_regressions_confidence_interval(curve):
    ratios, scale = [0.8, 0.86, 2.0, 0.91, 0.89, 0.97], np.log if curve == "exponential" else np.asarray
    calculation = calculate(typed(ratios, curve=curve, exclude_years=[2017]))
    bands = trend_bands(calculation)
    assert bands["only.trend"] == bands["only.loss_ratios"]
    assert [bands["only.trend"][n][0] for n in (0, -1)] == [2015, 2022]
    for x, low, high in bands["only.trend"]:
        # With x as the origin, the intercept is the fitted value there.
        fit = stats.linregress(np.array([2015, 2016, 2018, 2019, 2020]) - x, scale(ratios[:2] + ratios[3:]))
        assert scale([low, high]) == pytest.approx(stats.t.interval(0.9, 3, fit.intercept, fit.intercept_stderr))


def test_which_charts_have_bands():
    calculation = calculate(FILINGS["synthetic"])
    bands = trend_bands(calculation)
    assert set(bands) == {"frequency", "indemnity.trend", "medical.trend"}
    assert bands == trend_bands(Calculation.from_snapshot(calculation.snapshot()))
    assert bands["frequency"][-1][0] == calculation.exhibits["frequency"].charts[0].markers[0][0]
    assert trend_bands(calculate(FILINGS["two years"])) == {}
    assert trend_bands(calculate(FILINGS["typed trend"]))["only.trend"][-1][0] == 2020
