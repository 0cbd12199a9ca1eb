"""Studies of filings whose development or trend does not come from plain triangles of amounts."""

import numpy as np
import pytest
from scipy import stats

from ratemaking.studies.backtest import BacktestOptions, BacktestStudy
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from tests.studies.filings import FILINGS, RAA, changed, triangle, typed

WHOLE = triangle(RAA, average="simple")
LATEST_ONLY = triangle([[None] * (len(row) - 1) + row[-1:] for row in RAA], average="simple")
RATIOS = {str(year): (np.array(row[1:]) / row[:-1]).tolist() for year, row in enumerate(RAA[:-1], 2011)}
BY_RATIOS = changed(LATEST_ONLY, {"data.coverages.0.link_ratios": {"incurred": RATIOS}})
FACTORS = {str(report): 1 + 4 / report**2 for report in range(1, 11)}
BY_FACTORS = changed(
    LATEST_ONLY, {"data.coverages.0.to_ultimate": {"incurred": FACTORS}, "selections.coverages.only.development": None}
)


def simulate(document, **options):
    return RangeStudy(document, RangeOptions(**{"draws": 500, **options})).result()


def test_link_ratios_alone_give_the_errors_of_their_triangles_simple_average():
    [given], [whole] = (simulate(document).standard_errors for document in (BY_RATIOS, WHOLE))
    assert given.total.standard_error == pytest.approx(whole.total.standard_error)
    assert "without their amounts" in given.notes[0]


def test_factors_alone_have_the_shared_risk_and_no_standard_error():
    result = simulate(BY_FACTORS, sources="development")
    assert result.percentile(5) < result.indicated < result.percentile(95)
    assert "shared risk alone, and the range is too narrow" in result.notes[0]
    [errors] = result.standard_errors
    assert {each.standard_error for each in (*errors.years, errors.total)} == {None}


@pytest.mark.parametrize("document", [BY_RATIOS, BY_FACTORS])
def test_the_back_test_says_that_it_has_no_amounts(document):
    rankings = {each.id: each for each in BacktestStudy(document, BacktestOptions()).result().rankings}
    assert "without the amounts" in rankings["only.incurred"].notes[0]
    assert "Only the latest amounts" in rankings["only.ultimate"].notes[0]


def test_a_rate_from_a_separate_series_is_as_unsure_as_its_slope():
    values = [100, 104, 105, 112, 113, 121]
    series = [{"date": f"{year}-12-31", "value": value} for year, value in enumerate(values, 2015)]
    result = simulate(changed(typed([0.9]), {"data.coverages.0.trend_series": series}), draws=20_000)
    fit = stats.linregress(range(6), np.log(values))
    slopes = stats.t.interval(0.9, 4, fit.slope, fit.stderr)
    assert [result.percentile(5), result.percentile(95)] == pytest.approx(0.9 * np.exp(2 * np.array(slopes)), abs=5e-4)


def test_what_is_not_drawn_is_said():
    notes = " ".join(simulate(FILINGS["more methods"]).notes)
    assert all(words in notes for words in ("Berquist-Sherman", "claim counts is not drawn", "only factors"))
