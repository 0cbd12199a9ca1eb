import numpy as np
import pytest
from scipy import stats

from ratemaking import calculate
from ratemaking.studies.live_range import live_range
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from tests.studies.filings import FILINGS, typed


def test_it_is_the_range_that_the_study_gives():
    study = RangeStudy(FILINGS["f-class-2008"], RangeOptions()).result()
    assert live_range(FILINGS["f-class-2008"]).ends == (study.percentile(5), study.percentile(95))


def test_the_fan_of_a_projection_is_the_regressions_confidence_band():
    ratios = [0.80, 0.86, 0.83, 0.91, 0.89, 0.97, 0.95]
    fan = live_range(typed(ratios, apply="projection")).fans["only.loss_ratios"]
    for share, band in fan.items():
        assert (band[0][0], band[-1][0]) == (2020, 2022)
        for year, low, high in band:
            fit = stats.linregress(np.arange(2014, 2021) - year, np.log(ratios))
            expected = stats.t.interval(share / 100, 5, fit.intercept, fit.intercept_stderr)
            assert np.log([low, high]) == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("name", FILINGS)
def test_a_fan_holds_the_curve_of_its_chart(name):
    found = live_range(FILINGS[name])
    exhibits = calculate(FILINGS[name]).exhibits
    charts = [*exhibits["page-1"].charts, *exhibits["loss-ratios"].charts]
    assert set(found.fans) == ({chart.id for chart in charts} if found.ends else set())
    for chart in charts if found.ends else ():
        curve = [series for series in chart.series if series.style == "projected"][-1]
        for (x, height), (at, low, high) in zip(curve.values, found.fans[chart.id][90], strict=True):
            assert x == at
            assert low <= height <= high
