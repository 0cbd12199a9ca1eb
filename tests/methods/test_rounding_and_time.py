import math
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking.methods.rounding import round_half_away
from ratemaking.methods.time import average_accident_date, date_at, midpoint, position


@pytest.mark.parametrize(
    ("value", "decimals", "rounded"),
    [
        (1.00005, 4, 1.0001),
        (-1.00005, 4, -1.0001),
        (2.5, 0, 3),
        (1.005, 2, 1.01),
        (1.0000499999, 4, 1),
        (1e20, 4, 1e20),
    ],
)
def test_ties_go_away_from_zero(value, decimals, rounded):
    assert round_half_away(value, decimals) == rounded


def test_a_tie_survives_the_noise_of_a_date():
    assert round_half_away((2025 + 1 / 12 - 2025) * 0.0006, 4) == 0.0001


def test_there_is_no_negative_zero():
    assert math.copysign(1, round_half_away(-0.00001, 4)) == 1


@settings(derandomize=True, max_examples=300)
@given(st.integers(-(10**8), 10**8), st.integers(0, 30000), st.sampled_from([0, 4]))
def test_products_round_as_decimals_do(amount, factor, decimals):
    left, right = Decimal(amount * 50).scaleb(-decimals * 2), Decimal(factor).scaleb(-4)
    expected = (left * right).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    assert round_half_away(float(left) * float(right), decimals) == float(expected)


def test_months_are_twelfths_and_days_a_share_of_their_month():
    assert position(date(2015, 4, 1)) - midpoint(2011, "policy_year", 12) == 3.25
    assert position(date(2024, 2, 15)) == pytest.approx(2024 + (1 + 14 / 29) / 12, abs=1e-12)
    assert (midpoint(2011, "accident_year", 6), midpoint(2011, "policy_year", 6)) == (2011.5, 2011.75)


@settings(derandomize=True)
@given(st.dates(date(1900, 1, 1), date(2199, 12, 31)))
def test_a_position_gives_its_day_back(day):
    assert date_at(position(day)) == day


@pytest.mark.parametrize(("term", "day"), [(12, date(2026, 4, 1)), (6, date(2026, 1, 1)), (3, date(2025, 11, 16))])
def test_the_default_trend_date(term, day):
    assert average_accident_date(date(2025, 4, 1), term) == day
