"""Straight-line and exponential regression."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import exp, log, nan
from typing import Any, NamedTuple

import numpy as np

from ratemaking.methods.arrays import Array


class Solution(NamedTuple):
    a: float
    b: float
    r2: float


NO_SOLUTION = Solution(nan, nan, nan)
# Below this share of their mean's square, points differ only by the noise of binary arithmetic.
_NO_SPREAD = 1e-28


@lru_cache(maxsize=256)
def _centred(xs: tuple[float, ...]) -> tuple[float, list[float], float]:
    """Their mean, their offsets from it, and the sum of those squared. Most fits are to 1, 2, 3 and so on."""
    mean = sum(xs) / len(xs)
    offsets = [x - mean for x in xs]
    squares = 0.0
    for offset in offsets:
        squares += offset * offset
    return mean, offsets, squares


def linear(xs: Sequence[float], ys: Sequence[float]) -> Solution:
    """y = a + b·x. R² is blank where y does not vary.

    Written out because a filing needs dozens of fits of a few points, where numpy's overhead dominates.
    """
    return Solution(*_line(xs, ys))


def exponential(xs: Sequence[float], ys: Sequence[float]) -> Solution:
    """y = a·b^x, fitted and scored on logarithms."""
    try:
        a, b, r2 = _line(xs, [*map(log, ys)])
        return Solution(exp(a), exp(b), r2)
    except (ValueError, OverflowError):
        return NO_SOLUTION


def _line(xs: Sequence[float], ys: Sequence[float]) -> tuple[float, float, float]:
    x_mean, offsets, xx = _centred(tuple(xs))
    y_mean = sum(ys) / len(ys)
    xy = yy = 0.0
    for place, y in enumerate(ys):
        dy = y - y_mean
        xy += offsets[place] * dy
        yy += dy * dy
    slope = xy / xx
    varies = yy > _NO_SPREAD * y_mean * y_mean
    return y_mean - slope * x_mean, slope, slope * xy / yy if varies else nan


def _many_linear(xs: Sequence[float], series: Array) -> Array:
    dx = np.asarray(xs) - np.mean(xs)
    y_mean = series.mean(axis=1)
    dy = series - y_mean[:, None]
    xy = dy @ dx
    yy = (dy * dy).sum(axis=1)
    slope = xy / (dx @ dx)
    r2 = np.where(yy > _NO_SPREAD * y_mean * y_mean, slope * xy / yy, nan)
    return np.column_stack([y_mean - slope * np.mean(xs), slope, r2])


def _many_exponential(xs: Sequence[float], series: Array) -> Array:
    solutions = _many_linear(xs, np.log(series))
    solutions[:, :2] = np.exp(solutions[:, :2])
    return solutions


@dataclass(frozen=True, slots=True)
class TrendCurve:
    """`value(a, b, x)` is the one statement of the curve: it takes numbers, arrays or figures.

    `fit_many` takes a series in each row, and gives a row of a, b and R² for each.
    """

    value: Callable[[Any, Any, Any], Any]
    fit: Callable[[Sequence[float], Sequence[float]], Solution]
    fit_many: Callable[[Sequence[float], Array], Array]
    on_logarithms: bool


TREND_CURVES = {
    "linear": TrendCurve(lambda a, b, x: a + b * x, linear, _many_linear, on_logarithms=False),
    "exponential": TrendCurve(lambda a, b, x: a * b**x, exponential, _many_exponential, on_logarithms=True),
}
