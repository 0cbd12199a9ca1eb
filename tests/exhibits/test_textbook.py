"""Published results. Each file in textbook/ names its source."""

import json
from itertools import accumulate
from operator import mul
from pathlib import Path

import pytest

from tests.exhibits.small import DEVELOPMENT, TREND, ULTIMATE, figures, with_ratios, with_triangle


def book(name):
    return json.loads((Path(__file__).parent / "textbook" / f"{name}.json").read_text())


def line(found, prefix, numbers):
    return [found[f"{prefix}.{number}"] for number in numbers]


@pytest.mark.parametrize("kind", ["incurred", "paid"])
def test_friedland_averages(kind):
    case = book("friedland_xyz")[kind]
    for name, published in case["averages"].items():
        average, years = name.split("_")
        chosen = {"average": "simple", "drop_high": 1, "drop_low": 1} if average == "medial" else {"average": average}
        found = figures(with_triangle(*case["triangle"].values(), first=1998, years=int(years), **chosen))
        # The book's amounts carry decimals that it does not print.
        assert line(found, "c.incurred.average", range(1, 11)) == pytest.approx(published, abs=0.001), name
        if name in ("simple_3", "simple_5", "volume_3", "medial_5"):
            assert line(found, f"c.incurred.{average}.{years}", range(1, 11)) == pytest.approx(published, abs=0.001)


@pytest.mark.parametrize("kind", ["incurred", "paid"])
def test_friedland_ultimates(kind):
    case = book("friedland_xyz")[kind]
    factors = {str(step): factor for step, factor in enumerate(case["averages"]["volume_2"], 1)}
    found = figures(with_triangle(*case["triangle"].values(), first=1998, factors=factors, tail=case["tail"]))
    assert line(found, "c.incurred.to_ultimate", range(1, 12)) == pytest.approx(case["cdf"], abs=0.0005)
    # The book multiplies by factors rounded to three decimals.
    assert line(found, "c.ultimate", range(1998, 2009)) == pytest.approx(case["ultimate"], rel=0.0005)


@pytest.mark.parametrize("coverage", ["indemnity", "medical", "alae"])
def test_werner_and_modlin_workers_compensation_development(coverage):
    case = book("werner_modlin_development")[coverage]
    rows = [[None] * (step - 1) + [*accumulate(links, mul, initial=1000)] for step, links in case["links"].values()]
    chosen = {"average": "simple", "drop_high": 1, "drop_low": 1, "tail": case["tail"]}
    document = with_triangle(*rows, [1000], first=1988, **chosen)
    found, steps = figures(document), range(1, 29)
    assert line(found, "c.incurred.simple.3", steps) == pytest.approx(case["simple_3"], abs=0.00051)
    assert line(found, "c.incurred.average", steps[:26]) == pytest.approx(case["ex_hi_lo"], abs=0.00051)
    assert line(found, "c.incurred.selected", steps) == pytest.approx(case["selected"], abs=0.00051)
    typed = {f"{DEVELOPMENT}.factors.{step}": factor for step, factor in enumerate(case["selected"], 1)}
    assert line(figures(document, typed), "c.incurred.to_ultimate", steps) == pytest.approx(case["cdf"], abs=0.0005)


@pytest.mark.parametrize("series", ["frequency", "severity", "pure_premium"])
def test_werner_and_modlin_exponential_trend(series):
    case = book("werner_modlin_trend")
    for points, published in zip(case["points"], case[series]["annual"], strict=True):
        # Each quarter stands as a year, so four of the fitted steps make the book's year.
        found = figures(with_ratios(*case[series]["quarters"], first=2000), {f"{TREND}.points": points})
        assert found["c.trend.fit.b"] ** 4 - 1 == pytest.approx(published, abs=0.0005)


@pytest.mark.parametrize(
    ("basis", "year", "term", "law", "factor", "current", "shares"),
    [
        ("accident_year", 2011, 12, False, 1.0431, 1.1435, [0.125, 0.375, 0.5]),
        ("accident_year", 2011, 6, False, 1.0130, 1.1435, [0.25, 0.75]),
        ("policy_year", 2012, 12, False, 0.9975, 1.1435, [0.25, 0.75]),
        ("accident_year", 2011, 12, True, 1.0171, 1.0863, [0.125, 0.25, 0.125, 0.125, 0.375]),
    ],
)
def test_werner_and_modlin_parallelograms(basis, year, term, law, factor, current, shares):
    """Basic Ratemaking, 5th edition, pages 74-79."""
    changes = [{"date": "2010-07-01", "change": 0.05}, {"date": "2011-01-01", "change": 0.1}]
    changes += [{"date": "2012-04-01", "change": -0.01}]
    changes += [{"date": "2011-07-01", "change": -0.05, "applies": "all_in_force"}] * law
    edits = {"data.basis": basis, "data.policy_term_months": term, "data.rate_changes": changes}
    found = figures(with_triangle([600], first=year), edits | {"selections.rounding": "exhibit"})
    assert found[f"premium.on_level.{year}"] == factor
    assert found["premium.rate_levels.current"] == pytest.approx(current, abs=0.000051)
    assert line(found, f"premium.rate_levels.share.{year}", range(1, len(shares) + 1)) == pytest.approx(shares)


def test_friedland_cape_cod():
    """Estimating Unpaid Claims, chapter 10, Exhibit I (U.S. Industry Auto), as chainladder's manual recreates it."""
    premium = [68574209, 68544981, 68907977, 72544955, 79228887, 86643542, 91763523, 94115312, 95272279, 95176240]
    reported = [47742304, 51185767, 54837929, 56299562, 58592712, 57565344, 56976657, 56786410, 54641339, 48853563]
    to_ultimate = [1.292, 1.110, 1.051, 1.023, 1.011, 1.006, 1.003, 1.001, 1.000, 1.000]
    factors = {str(step): to_ultimate[step - 1] / to_ultimate[step] for step in range(1, 10)}
    rows = [[None] * (9 - age) + [amount] for age, amount in enumerate(reported)]
    edits = {f"data.years.{index}.premium": amount for index, amount in enumerate(premium)}
    found = figures(with_triangle(*rows, first=1998, factors=factors), edits | {f"{ULTIMATE}.method": "cape_cod"})
    assert found["c.incurred.expected_loss_ratio"] == pytest.approx(0.695, abs=0.0005)
    used_up = [78755487, 85697352, 89685198, 89565455, 85858419, 73687173]
    assert line(found, "c.incurred.used_up", range(2002, 2008)) == pytest.approx(used_up, rel=0.0005)
