"""Worked by hand."""

import pytest

from ratemaking import calculate, examples
from tests.exhibits.small import TREND, edited, figures, with_ratios, with_triangle


def flat(**selections):
    """An average trended loss ratio of 0.6."""
    edits = {f"selections.{key}": value for key, value in selections.items()}
    return edited(with_ratios(0.5, 0.6, 0.7), {f"{TREND}.annual": 0} | edits)


def by_year(column, values):
    return {f"data.years.{index}.{column}": value for index, value in enumerate(values)}


def test_a_trend_that_changes_at_a_date():
    trend = {"annual": 0, "changes": [{"from": "2020-01-01", "annual": 0.2}]}
    found = figures(with_ratios(0.5), {TREND: trend, "selections.trend_to": "2022-01-01"})
    assert found["c.trend.combined.2018"] == pytest.approx(1.44)


def test_a_year_left_out_keeps_its_place():
    found = figures(with_ratios(0.5, 0.55, 0, 0.6655), {f"{TREND}.exclude_years": [2020]})
    assert (found["c.trend.fit.b"], found["c.trend.fitted.2020"]) == pytest.approx((1.1, 0.605))


def test_experience_weights_run_from_the_oldest_year():
    found = figures(flat(experience_weights=[1, 3]))
    assert (found["c.average"], found["indication.factor"]) == pytest.approx((0.675, 0.675))


def test_premium_trend_is_not_counted_twice():
    """Losses and wages both grow by 10% a year, so the loss ratio stays where it is."""
    edits = by_year("premium", [1000, 1100, 1210]) | {"selections.premium_trend.annual": 0.1}
    edits |= {"selections.experience_years": 3, f"{TREND}.annual": None}
    found = figures(with_triangle([600], [660], [726]), edits)
    assert found["premium.adjusted.2020"] == pytest.approx(1210 * 1.21)
    assert (found["c.trend.fit.b"], found["indication.factor"]) == pytest.approx((1.1, 0.6))


def test_premium_trend_divides_typed_loss_ratios():
    assert figures(flat(premium_trend={"annual": 0.1}))["c.loss_ratio.2020"] == pytest.approx(0.7 / 1.21)


@pytest.mark.parametrize(("base", "first"), [("exposure", 0.1), ("premium", 100_000)])
def test_frequency_from_claim_counts(base, first):
    found = figures(
        with_ratios(0.5, 0.5, 0.5), by_year("claim_count", [100, 180, 81]) | by_year(base, [1000, 2000, 1000])
    )
    assert found["frequency.claims.2018"] == pytest.approx(first)
    assert (found["frequency.fit.b"], found["c.severity.2020"]) == pytest.approx((0.9, 0.5 / 0.81))


def test_frequency_not_given_as_normalized_is_over_the_first_years():
    edits = by_year("claim_frequency", [30, 20, 10]) | {"data.years.1.normalized_frequency": 0.6669}
    assert figures(flat(), edits)["frequency.normalized.2020"] == pytest.approx(1 / 3)


def test_derived_frequency_joins_a_given_scale():
    edits = by_year("claim_frequency", [30, 20, 10]) | {"data.years.0.normalized_frequency": 0.6}
    calculation = calculate(edited(flat(), edits))
    assert calculation.figures["frequency.normalized.2020"] == pytest.approx(0.2)
    assert any("on the scale of 2018" in warning for warning in calculation.warnings)


def test_typed_frequency_and_severity_need_no_claim_data():
    calculation = calculate(flat(frequency={"annual": -0.1}, experience_years=1))
    assert calculation.figures["indication.factor"] == pytest.approx(0.7 * 0.81)
    assert calculation.warnings == []


def test_expenses_by_the_loss_ratio_method():
    found = figures(flat(expenses={"loss_adjustment": 0.15, "fixed": 0.06, "variable": 0.17, "profit": 0.03}))
    assert found["indication.permissible_loss_ratio"] == pytest.approx(0.8)
    assert found["indication.factor"] == pytest.approx((0.6 * 1.15 + 0.06) / 0.8)


@pytest.mark.parametrize(
    ("credibility", "factor"),
    [
        ({"claims": 270.5}, 0.5 * 0.6 + 0.5),
        ({"claims": 64, "full_standard": 100, "complement": 0.05}, 0.8 * 0.6 + 0.2 * 1.05),
        ({"claims": 5000}, 0.6),
        ({"weight": 0.25}, 0.9),
    ],
)
def test_square_root_credibility(credibility, factor):
    assert figures(flat(credibility=credibility))["indication.factor"] == pytest.approx(factor)


def test_credibility_counts_the_claims_of_the_experience_years():
    document = flat(credibility={"full_standard": 400}, experience_years=2)
    assert figures(document, by_year("claim_count", [999, 60, 40]))["indication.credibility"] == 0.5


def test_a_proposed_change_stands_beside_the_indicated_one():
    groups = {"data.industry_groups": [{"id": "mfg", "current": 1.0, "anticipated": 1.1}]}
    found = figures(flat(proposed_change=-0.1), groups)
    assert (found["indication.factor"], found["group.mfg"], found["group.mfg.proposed"]) == pytest.approx(
        (0.6, 0.66, 0.99)
    )
    assert "group.total" not in found


@pytest.mark.parametrize("name", examples.names())
def test_data_and_an_effective_date_give_a_page_one(name):
    document = examples.load(name)
    assert 0.5 < figures({key: document[key] for key in ("data", "effective_date")})["indication.factor"] < 2


def test_a_plain_filing_keeps_the_bureaus_thirteen_lines():
    lines = calculate(examples.load("loss-cost-2017")).page_one_lines()
    numbered = {line["line"]: line for line in lines if line["line"]}
    assert list(numbered) == [str(number) for number in range(1, 14)]
    assert numbered["4"]["label"] == "Average (Midpoint = 1/1/2014)"
    assert numbered["10"]["values"] == {"indemnity": 0.4253, "medical": 0.5126, "total": 0.9379}


def test_the_summary_shows_the_true_rate_beside_the_filed_one():
    found = figures(examples.load("f-class-2008"))
    assert found["indemnity.summary.exponential.annual_as_filed.3"] == 1.1128
    assert found["indemnity.summary.exponential.annual.3"] == pytest.approx(1.9154 ** (1 / (1 + 37 / 12)), abs=5e-5)
