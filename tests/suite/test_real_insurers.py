"""The benchmark of real insurers, on a made-up Schedule P file."""

from statistics import NormalDist

import pytest

from benchmarks import real_coverage
from benchmarks.schedule_p import read_insurers

HEADINGS = "GRCODE,GRNAME,AccidentYear,DevelopmentLag,IncurLoss_D,CumPaidLoss_D,BulkLoss_D,EarnedPremNet_D"
# Only the last year has development to come: its 1,000 grows by one more of the ratios 1.49, 1.5 and 1.51.
PAID = {
    1994: [1000, 1490, 1490, 1490],
    1995: [1000, 1500, 1500, 1500],
    1996: [1000, 1510, 1510, 1510],
    1997: [1000, 9000, 9000, 9000],
}
LINES = [
    f"7,Synthetic Mutual,{year},{report},{paid + 300},{paid},100,{year}"
    for year, row in PAID.items()
    for report, paid in enumerate(row, 1)
]


def read(tmp_path, lines):
    file = tmp_path / "schedule_p.csv"
    file.write_text("\n".join([HEADINGS, *lines]))
    return read_insurers(file)


def test_a_triangle_holds_nothing_from_after_the_last_year(tmp_path):
    [insurer] = read(tmp_path, reversed(LINES))
    assert insurer.triangle("incurred less bulk") == {
        1994: [1200, 1690, 1690, 1690],
        1995: [1200, 1700, 1700],
        1996: [1200, 1710],
        1997: [1200],
    }
    assert insurer.outcome("paid") == 13_500


@pytest.mark.parametrize("lines", [LINES[:-1], [*LINES, LINES[0]]])
def test_a_missing_or_repeated_line_is_refused(tmp_path, lines):
    with pytest.raises(ValueError, match="Synthetic Mutual does not have each"):
        read(tmp_path, lines)


def test_an_earlier_cut_has_fewer_years_and_reports(tmp_path):
    [insurer] = read(tmp_path, LINES)
    assert insurer.earlier(2).triangle("paid") == {1994: [1000, 1490], 1995: [1000]}
    assert insurer.earlier(2).outcome("paid") == 2990


def test_the_interval_score_is_the_width_and_twenty_times_the_miss():
    assert real_coverage.Forecast(90, 95, 105, 110, outcome=100).score == pytest.approx(0.2)
    assert real_coverage.Forecast(90, 95, 105, 110, outcome=80).score == pytest.approx((20 + 200) / 80)


@pytest.mark.parametrize("method", ["simulation", "Mack"])
def test_the_range_is_of_total_losses(tmp_path, method):
    found = real_coverage.forecasts(read(tmp_path, LINES), real_coverage.Case("paid"), shared_risk=0.0)
    forecast = found[method][7]
    # The textbook error of one more observation, after three whose standard deviation is 10.
    total = NormalDist(6000, 10 * (1 + 1 / 3) ** 0.5)
    assert (forecast.low, forecast.high) == pytest.approx((total.inv_cdf(0.05), total.inv_cdf(0.95)), abs=1.5)
    assert real_coverage.summary([forecast]).startswith("0 of 1, 0%; 0 below, 1 above")
