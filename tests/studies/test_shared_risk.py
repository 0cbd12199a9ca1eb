import numpy as np
import pytest
from scipy import stats

from ratemaking import calculate
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from tests.studies.filings import FILINGS, changed, triangle

# Every year develops alike, so Mack's errors are zero and the shared risk is all that there is.
INCURRED = [[1000, 1250, 1250], [2000, 2500], [1600]]
PAID = {"2018": [300, 800, 1250], "2019": [600, 1500], "2020": [500]}
ULTIMATES = np.array([1250, 2500, 2000])
FLAT = changed(triangle(INCURRED, premium=2000), {"selections.coverages.only.trend.annual": 0})
WITH_PAID = changed(FLAT, {"data.coverages.0.triangles.paid": PAID})


def simulate(document):
    return RangeStudy(document, RangeOptions(draws=40_000, sources="development")).result()


@pytest.mark.parametrize(
    ("document", "size", "unpaid"),
    [
        (WITH_PAID, 0.22, [0, 0.4, 0.75]),
        (changed(WITH_PAID, {"selections.shared_risk": 0.1}), 0.1, [0, 0.4, 0.75]),
        (FLAT, 0.22, [0.75 / 3, 0.75 / 2, 0.75]),
    ],
)
def test_one_heavy_tailed_shock_moves_every_years_unpaid_losses(document, size, unpaid):
    result = simulate(document)
    for percent in (5, 25, 75, 95):
        shock = size * stats.t.ppf(percent / 100, 4)
        expected = np.mean(ULTIMATES * np.exp(shock * np.array(unpaid))) / 2000
        assert result.percentile(percent) == pytest.approx(expected, rel=0.006)
    assert any("unpaid share is assumed" in note for note in result.notes) == (document is FLAT)
    assert "Schedule P" in result.notes[0]


def test_coverages_share_the_shock():
    twins = changed(FLAT, {"selections.coverages.twin.trend.annual": 0})
    twins["data"]["coverages"].append(twins["data"]["coverages"][0] | {"id": "twin"})
    assert simulate(twins).percentile(95) == pytest.approx(2 * simulate(FLAT).percentile(95))


def test_it_changes_no_figure_and_none_of_macks_errors():
    document = FILINGS["synthetic"]
    without = changed(document, {"selections.shared_risk": 0})
    assert dict(calculate(without).figures) == dict(calculate(document).figures)
    wide, narrow = (RangeStudy(each, RangeOptions(draws=500)).result() for each in (document, without))
    assert wide.standard_errors == narrow.standard_errors
    assert wide.percentile(5) < narrow.percentile(5) < narrow.percentile(95) < wide.percentile(95)
