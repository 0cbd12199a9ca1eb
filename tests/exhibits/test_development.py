import pytest

from ratemaking import calculate
from tests.every_method import every_method
from tests.exhibits.small import DEVELOPMENT, figures, with_triangle


def average(*ratios, **chosen):
    rows = [[100, 100 * ratio] for ratio in ratios]
    return figures(with_triangle(*rows, **{"average": "simple"} | chosen))["c.incurred.average.1"]


def test_the_latest_years_reach_back_past_an_exclusion():
    assert average(1.1, 1.2, 1.9, years=2, excluded={"2020": [1]}) == pytest.approx(1.15)


@pytest.mark.parametrize("kind", ["simple", "volume", "geometric"])
def test_highs_and_lows_are_dropped_from_the_latest_years(kind):
    assert average(3.0, 1.1, 1.2, 1.6, years=3, drop_high=1, drop_low=1, average=kind) == pytest.approx(1.2)


def test_a_tie_loses_one_ratio_only():
    assert average(1, 1, 1.2, 1.2, drop_high=1, drop_low=1) == pytest.approx(1.1)
    assert average(1, 1, 1.2, 1.2, drop_high=1) == pytest.approx(3.2 / 3)


def test_nothing_is_dropped_unless_a_ratio_would_remain():
    assert average(1.1, 1.3, drop_high=1, drop_low=1) == pytest.approx(1.2)


def test_a_fall_to_zero_counts():
    assert average(0, 1.5, average="volume") == 0.75


@pytest.mark.parametrize(("kind", "expected"), [("volume", 2.0), ("simple", 1.5), ("geometric", 1.5)])
def test_a_ratio_on_a_zero_base_is_flagged(kind, expected):
    calculation = calculate(with_triangle([0, 50], [100, 150], average=kind))
    assert calculation.figures["c.incurred.average.1"] == pytest.approx(expected)
    assert [figure.id for figure in calculation.all.values() if figure.mark == "undefined"] == [
        "c.incurred.link.2018.1"
    ]
    assert any("2018" in warning and "undefined" in warning for warning in calculation.warnings)


def test_an_unknown_cell_is_not_a_zero():
    assert figures(with_triangle([None, 150, 180], [100, 120]))["c.incurred.average.1"] == 1.2


def test_more_years_than_reports():
    found = figures(with_triangle([100, 110], [100, 120], [100, 130], [100]))
    assert [found[f"c.ultimate.{year}"] for year in range(2018, 2022)] == pytest.approx([110, 120, 130, 120])


def test_a_missing_year_is_flagged_and_the_others_keep_their_labels():
    document = with_triangle([100, 150, 165], [], [200], first=2019)
    calculation = calculate(document)
    assert "Cover incurred triangle: 2020 is missing." in calculation.warnings
    assert (calculation.figures["c.ultimate.2019"], calculation.figures["c.ultimate.2021"]) == pytest.approx((165, 330))


def test_a_diagonal_is_named_by_the_year_in_which_its_ratios_end():
    rows = [100, 110, 121, 121], [100, 190, 285], [100, 130], [100]
    found = figures(with_triangle(*rows, average="simple", excluded_diagonals=[2020]))
    assert [found[f"c.incurred.average.{step}"] for step in (1, 2, 3)] == pytest.approx([1.2, 1.5, 1])


def test_all_averages_are_compared():
    ratios = [2.0, 1.1, 1.2, 1.3, 1.4, 1.9]
    found = figures(with_triangle(*([100 * n, 100 * n * ratio] for n, ratio in enumerate(ratios, 1))))
    expected = {"simple.3": 4.6 / 3, "simple.5": 1.38, "simple.all": 8.9 / 6, "medial.5": 1.3}
    expected |= {
        "volume.3": 23.6 / 15,
        "volume.5": 29.4 / 20,
        "volume.all": 31.4 / 21,
        "geometric.all": 9.12912 ** (1 / 6),
    }
    assert {key: found[f"c.incurred.{key}.1"] for key in expected} == pytest.approx(expected)


# Link ratios 1.9, 1.2, 1.1 and 1.05: from step 2 on, the excess halves at each step.
HALVING = [1000, 1900, 2280, 2508, 2633.4]
CURVE = {"form": "exponential", "cutoff": 7, "steps": [2, 3, 4], "from_step": 2}


def test_a_curve_is_fitted_to_the_chosen_steps():
    found = figures(with_triangle(HALVING, curve=CURVE))
    assert (found["c.incurred.curve.a"], found["c.incurred.curve.r2"]) == pytest.approx((0.8, 1))
    assert (found["c.incurred.selected.1"], found["c.incurred.tail"]) == pytest.approx((1.9, 1.025 * 1.0125))


def test_a_typed_factor_replaces_a_fitted_one_in_the_tail():
    found = figures(with_triangle(HALVING, curve=CURVE, factors={"6": 1.1}))
    assert (found["c.incurred.tail"], found["c.incurred.curve.tail"]) == pytest.approx((1.025 * 1.1, 1.025 * 1.0125))
    assert found["c.ultimate.2018"] == pytest.approx(2633.4 * 1.025 * 1.1)


def test_compared_forms_are_what_choosing_each_would_give():
    compared = calculate(with_triangle(HALVING, curve=CURVE | {"compare": True}))
    for form in ("power", "reciprocal", "exponential", "weibull"):
        chosen = figures(with_triangle(HALVING, curve=CURVE | {"form": form}))
        assert compared.figures[f"c.incurred.compared.{form}.tail"] == chosen["c.incurred.tail"]
    assert len(compared.exhibits["tail"].charts[0].series) == 5


@pytest.mark.parametrize(("decay", "tail"), [(0.5, 1.05), (0.75, 1.05**3)])
def test_bondy_tail(decay, tail):
    assert figures(with_triangle(HALVING, bondy=decay))["c.incurred.tail"] == pytest.approx(tail)


def test_a_typed_factor_stands_for_a_step_with_every_ratio_excluded():
    edits = {f"{DEVELOPMENT}.excluded": {"2018": [1]}, f"{DEVELOPMENT}.factors": {"1": 1.25}}
    assert figures(with_triangle([100, 900], [100]), edits)["c.ultimate.2019"] == 125


def test_the_chart_draws_no_curve_before_the_steps_that_it_was_fitted_to():
    document = every_method()
    assert document["selections"]["coverages"]["indemnity"]["development"]["incurred"]["curve"]["steps"][0] == 3
    chart = calculate(document).exhibits["tail"].charts[0]
    starts = {series.name: series.values[0][0] for series in chart.series}
    curves = {f"{form} curve": 3 for form in ("Exponential", "Power", "Reciprocal", "Weibull")}
    assert starts == {"Average": 1, "Typed": 1, **curves}
