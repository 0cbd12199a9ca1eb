"""Confidence bands for the fitted trends."""

from collections.abc import Sequence
from math import exp, log, sqrt

from scipy.special import stdtrit

from ratemaking.figures.calculation import Calculation
from ratemaking.figures.expression import Call, Figure, Fit

LEVEL = 0.9
BAND_NAME = f"{LEVEL:.0%} confidence band of the fit"

Band = list[tuple[float, float, float]]


def trend_bands(calculation: Calculation) -> dict[str, Band]:
    """By chart id, rising (x, low, high). A fit to two points has no scatter to measure, and so no band."""
    figures, bands = calculation.all, {}
    for subject in [id.removesuffix(".fit.a") for id in figures if id.endswith(".fit.a")]:
        formula = figures[f"{subject}.fit.a"].formula
        fit = formula.arguments[0] if isinstance(formula, Call) else None
        if not isinstance(fit, Fit) or len(fit.xs) < 3 or not isinstance(first := fit.arguments[0], Figure):
            continue
        series, _, year = first.id.rpartition(".")
        origin = int(year) - fit.xs[0]
        xs: list[float] = list(range(int(fit.xs[0]), int(fit.xs[-1]) + 1))
        if (end := _target(figures, subject, origin)) is not None and end > xs[-1]:
            last = xs[-1]
            xs += [last + (end - last) * part / 4 for part in (1, 2, 3, 4)]
        try:
            band = [(origin + x, *ends) for x, ends in zip(xs, _limits(fit, xs), strict=True)]
        except (ArithmeticError, ValueError):
            continue
        bands[subject] = band
        if series.endswith(".loss_ratio"):
            bands[f"{series}s"] = band
    return bands


def _target(figures: dict[str, Figure], subject: str, origin: float) -> float | None:
    """The trend date on the fit's own scale, if the fit is what carries the series there."""
    if f"{subject}.rate.1" in figures or f"{subject}.rate.2" in figures:
        return None
    if x := figures.get(f"{subject}.x"):
        return x.value
    prefix = f"{subject}.period.1."
    periods = (int(id.removeprefix(prefix)) + f.value - origin for id, f in figures.items() if id.startswith(prefix))
    return next(periods, None)


def residuals(fit: Fit) -> list[float]:
    """On the scale that the trend was fitted in: logarithms, for an exponential one."""
    a, b, _ = fit.solution
    pairs = zip(fit.xs, fit.arguments, strict=True)
    if fit.form == "linear":
        return [point.value - a - b * x for x, point in pairs]
    return [log(point.value) - log(a) - log(b) * x for x, point in pairs]


def _limits(fit: Fit, xs: Sequence[float]) -> list[tuple[float, float]]:
    count, (a, b, _) = len(fit.xs), fit.solution
    centre = sum(fit.xs) / count
    spread = sum((x - centre) ** 2 for x in fit.xs)
    reach = float(stdtrit(count - 2, 0.5 + LEVEL / 2)) * sqrt(sum(r * r for r in residuals(fit)) / (count - 2))
    if not reach >= 0:
        raise ValueError("The fit is blank.")
    margins = [(x, reach * sqrt(1 / count + (x - centre) ** 2 / spread)) for x in xs]
    if fit.form == "linear":
        return [(a + b * x - margin, a + b * x + margin) for x, margin in margins]
    return [(a * b**x * exp(-margin), a * b**x * exp(margin)) for x, margin in margins]
