"""Development curves, by least squares in the original scale.

Each form is a scale times a shape with one parameter. The best scale for a shape is a ratio of sums, so the
fit is a search along one line: a grid finds every valley, and a root finder the bottom of each. That needs
no starting guess, and cannot settle in a worse valley or step across a pole.
"""

from collections.abc import Sequence
from math import exp, log, nan

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from ratemaking.methods.trend import NO_SOLUTION, Solution

FORMULAS = {"power": "a × (1 + x)^b", "reciprocal": "1 ÷ (a + b × x)", "exponential": "a × e^(b × x)"}


def _grid(low: float, high: float, finest: float) -> NDArray[np.float64]:
    grid: NDArray[np.float64] = np.linspace(np.arcsinh(low / finest), np.arcsinh(high / finest), 160)
    return finest * np.sinh(grid)


# Past these bounds a curve is a spike at one end, and no longer changes a printed digit.
_GRIDS = {
    "power": _grid(-40, 20, 1.0),
    "exponential": _grid(-16, 4, 0.05),
    "reciprocal": _grid(-14, 18, 2.0),
}


def fit_curve(form: str, xs: Sequence[float], ys: Sequence[float], cutoff: int) -> Solution:
    """The best curve of a form that has no pole from step 1 to the cutoff. Steps are in rising order."""
    reciprocal = form == "reciprocal"
    grid = _GRIDS[form]
    if reciprocal:
        # The denominator runs straight from 1 at step 1 to e^shape at the cutoff, so it is never zero.
        ts = [(x - 1) / (cutoff - 1) for x in xs]
        shapes = 1 / (1 + np.outer(np.expm1(grid), ts))
    else:
        origin = log(1 + xs[0]) if form == "power" else xs[0]
        ts = [(log(1 + x) if form == "power" else x) - origin for x in xs]
        grid = grid[(grid * ts[-1] < 300) & (grid * origin > -600)]
        shapes = np.exp(np.outer(grid, ts))

    def shape(parameter: float) -> list[float]:
        if reciprocal:
            rise = exp(parameter) - 1
            return [1 / (1 + rise * t) for t in ts]
        return [exp(parameter * t) for t in ts]

    def scaled(parameter: float) -> tuple[float, list[float]]:
        values = shape(parameter)
        return sum([g * y for g, y in zip(values, ys, strict=True)]) / sum([g * g for g in values]), values

    def gradient(parameter: float) -> float:
        scale, values = scaled(parameter)
        rows = zip(values, ys, ts, strict=True)
        return scale * sum([(y - scale * g) * t * (g * g if reciprocal else g) for g, y, t in rows])

    def outcome(parameter: float) -> tuple[float, float, float]:
        scale, values = scaled(parameter)
        return sum([(y - scale * g) ** 2 for g, y in zip(values, ys, strict=True)]), parameter, scale

    explained = (shapes @ np.asarray(ys)) ** 2 / np.einsum("ij,ij->i", shapes, shapes)
    if not explained.max() > 0:  # Nothing develops, or a point is blank.
        return Solution(0.0, 0.0, nan) if not reciprocal and not any(ys) else NO_SOLUTION
    padded = np.concatenate(([-1.0], explained, [-1.0]))
    peaks = (explained >= padded[:-2]) & (explained > padded[2:]) & (explained > 0.95 * explained.max())
    outcomes = []
    for index in np.flatnonzero(peaks):
        low, high = float(grid[max(index - 1, 0)]), float(grid[min(index + 1, len(grid) - 1)])
        bracketed = gradient(low) * gradient(high) < 0
        outcomes.append(outcome(brentq(gradient, low, high, xtol=1e-13) if bracketed else float(grid[index])))
    error, parameter, scale = min(outcomes)

    mean = sum(ys) / len(ys)
    spread = sum([(y - mean) ** 2 for y in ys])
    r2 = 1 - error / spread if spread > 1e-24 else nan
    if reciprocal:
        b = (exp(parameter) - 1) / (cutoff - 1) / scale
        return Solution(1 / scale - b, b, r2)
    return Solution(scale * exp(-parameter * origin), parameter, r2)
