"""Confidence bands for the fitted trends."""

from collections.abc import Sequence
from math import exp, log, sqrt

from scipy.special import stdtrit

from ratemaking.figures.calculation import Calculation
from ratemaking.figures.expression import Fit
from ratemaking.figures.lines import Owner
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.rates.calculate import PERIOD, TYPED_RATE
from ratemaking.steps.rates.fit import FIT_A
from ratemaking.steps.trend.calculate import X_AT_TREND_DATE
from ratemaking.steps.ultimates.calculate import LOSS_RATIO

LEVEL = 0.9
BAND_NAME = f"{LEVEL:.0%} confidence band of the fit"
PIECES_BEYOND_THE_DATA = 4

Band = list[tuple[float, float, float]]


def trend_bands(calculation: Calculation) -> dict[str, Band]:
    """By chart id, rising (x, low, high). A fit to two points has no scatter to measure, and so no band."""
    bands = {}
    for a in calculation.of_line(FIT_A):
        fit = a.fit
        if fit is None or len(fit.xs) < 3:
            continue
        first = a.inputs[0]
        origin = first.key("year") - fit.xs[0]
        last = int(fit.xs[-1])
        xs: list[float] = list(range(int(fit.xs[0]), last + 1))
        end = _trend_date(calculation, a.owner, origin)
        if end is not None and end > last:
            xs += [
                last + (end - last) * (piece + 1) / PIECES_BEYOND_THE_DATA for piece in range(PIECES_BEYOND_THE_DATA)
            ]
        try:
            bands[a.owner.id] = [(origin + x, *ends) for x, ends in zip(xs, _limits(fit, xs), strict=True)]
        except (ArithmeticError, ValueError):
            continue
        if first.line is LOSS_RATIO:
            bands[f"{first.owner.id}.loss_ratios"] = bands[a.owner.id]
    return bands


def _trend_date(calculation: Calculation, owner: Owner, origin: float) -> float | None:
    """On the fit's own scale, if the fit is what carries the series there."""
    if calculation.of_line(TYPED_RATE, owner.id):
        return None
    for x in calculation.of_line(X_AT_TREND_DATE, owner.id):
        return x.value
    periods = calculation.of_line(PERIOD, owner.id)
    return periods[0].key("year") + periods[0].value - origin if periods else None


def _fitted(fit: Fit, x: float) -> float:
    value: float = TREND_CURVES[fit.form].value(fit.solution.a, fit.solution.b, x)
    return value


def residuals(fit: Fit) -> list[float]:
    """On the scale that the trend was fitted in: logarithms, for an exponential one."""
    pairs = [(point.value, _fitted(fit, x)) for x, point in zip(fit.xs, fit.arguments, strict=True)]
    if TREND_CURVES[fit.form].on_logarithms:
        return [log(actual / fitted) for actual, fitted in pairs]
    return [actual - fitted for actual, fitted in pairs]


def _limits(fit: Fit, xs: Sequence[float]) -> list[tuple[float, float]]:
    """Fitted value ± t × s × √(1 ÷ n + (x − mean)² ÷ Σ (x − mean)²), on the scale of the fit."""
    count = len(fit.xs)
    centre = sum(fit.xs) / count
    spread = sum((x - centre) ** 2 for x in fit.xs)
    reach = float(stdtrit(count - 2, 0.5 + LEVEL / 2)) * sqrt(sum(r * r for r in residuals(fit)) / (count - 2))
    if not reach >= 0:
        raise ValueError("The fit is blank.")
    margins = [(_fitted(fit, x), reach * sqrt(1 / count + (x - centre) ** 2 / spread)) for x in xs]
    if TREND_CURVES[fit.form].on_logarithms:
        return [(fitted * exp(-margin), fitted * exp(margin)) for fitted, margin in margins]
    return [(fitted - margin, fitted + margin) for fitted, margin in margins]
