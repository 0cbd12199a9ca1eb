"""The annual rate that does what a projection or a fitted ratio does.

A typed rate trends the experience years, while a projection reads the fit, which may lie well above or below them.
So the fit's own slope, typed, would give another Page 1. The rate found here gives the same one.
"""

from math import fsum
from typing import TYPE_CHECKING

from scipy.optimize import brentq

if TYPE_CHECKING:
    from ratemaking.steps.trend.calculate import Trend

LOWEST_RATE = -0.99
HIGHEST_RATE = 10.0


def equivalent_rate(trend: "Trend") -> float | None:
    """The r at which the average of loss ratio × (1 + r) ^ years × any frequency factor is the trended average.

    None if there is none, as when the experience years have no losses.
    """
    context = trend.context
    period = trend.period
    weights = [weight.value for weight in period.weights] if period.weights else [1.0] * len(period.years)
    terms = []
    for year, weight in zip(period.years, weights, strict=True):
        untrended = trend.experience.ratios[year].value * weight / fsum(weights)
        if trend.of == "severity":
            untrended *= trend.frequency.factors[year].value
        terms.append((untrended, context.target.value - context.calendar.midpoint(year)))

    wanted = trend.trended_average.value

    def miss(rate: float) -> float:
        trended: float = fsum(untrended * (1 + rate) ** years for untrended, years in terms)
        return trended - wanted

    try:
        return float(brentq(miss, LOWEST_RATE, HIGHEST_RATE, xtol=1e-12))
    except (ValueError, OverflowError):
        return None
