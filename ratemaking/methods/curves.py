"""Development curves, by least squares in the original scale.

Each form is a scale times a shape with one parameter. The best scale for a shape is a ratio of sums, so the
fit is a search along one line: a grid finds every valley, and a root finder the bottom of each. That needs
no starting guess, and cannot settle in a worse valley or step across a pole.
"""

from collections.abc import Sequence
from math import exp, expm1, log, nan
from operator import mul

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
    if not all(abs(y) < 1e50 for y in ys):  # A blank, or too large to square.
        return NO_SOLUTION
    reciprocal, grid = form == "reciprocal", _GRIDS[form]
    if reciprocal:
        # The denominator runs straight from 1 at step 1 to e^parameter at the cutoff, so it is never zero.
        ts = [(x - 1) / (cutoff - 1) for x in xs]
        shapes = 1 / (1 + np.expm1(grid)[:, None] * ts)
    else:
        origin = log(1 + xs[0]) if form == "power" else xs[0]
        ts = [(log(1 + x) if form == "power" else x) - origin for x in xs]
        grid = grid[(grid * (ts[-1] + origin) < 300) & (grid * origin > -600)]
        shapes = np.exp(grid[:, None] * ts)

    def shape(parameter: float) -> list[float]:
        if reciprocal:
            rise = expm1(parameter)
            return [1 / (1 + rise * t) for t in ts]
        return [exp(parameter * t) for t in ts]

    def gradient(parameter: float) -> float:
        """Of the squared error at the best scale, up to a factor that keeps its sign."""
        values = shape(parameter)
        slopes = [*map(mul, ts, map(mul, values, values) if reciprocal else values)]
        scale = _dot(values, ys) / _dot(values, values)
        return scale * (_dot(slopes, ys) - scale * _dot(slopes, values))

    def outcome(parameter: float) -> tuple[float, float, float]:
        values = shape(parameter)
        scale = _dot(values, ys) / _dot(values, values)
        return sum([(y - scale * g) ** 2 for g, y in zip(values, ys, strict=True)]), parameter, scale

    explained = (shapes @ ys / np.sqrt((shapes * shapes).sum(axis=1))) ** 2
    if not (most := explained.max()) > 0:  # Nothing develops.
        return Solution(0.0, 0.0, nan) if not reciprocal and not any(ys) else NO_SOLUTION
    padded = np.concatenate(([-1.0], explained, [-1.0]))
    peaks = (explained >= padded[:-2]) & (explained > padded[2:]) & (explained > 0.9 * most)
    outcomes = []
    for index in peaks.nonzero()[0].tolist():
        try:
            bottom = brentq(gradient, grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)], xtol=1e-13)
        except (ValueError, RuntimeError):  # The error is level here, or falls all the way to the grid's end.
            bottom = float(grid[index])
        outcomes.append(outcome(bottom))
    error, parameter, scale = min(outcomes)

    mean = sum(ys) / len(ys)
    spread = sum([(y - mean) ** 2 for y in ys])
    r2 = 1 - error / spread if spread > 1e-24 else nan
    if reciprocal:
        b = expm1(parameter) / (cutoff - 1) / scale
        return Solution(1 / scale - b, b, r2)
    return Solution(scale * exp(-parameter * origin), parameter, r2)


def _dot(left: Sequence[float], right: Sequence[float]) -> float:
    total: float = sum(map(mul, left, right))
    return total
