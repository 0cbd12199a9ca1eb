"""Straight-line and exponential regression."""

from collections.abc import Sequence
from math import exp, log, nan
from typing import NamedTuple


class Solution(NamedTuple):
    a: float
    b: float
    r2: float


NO_SOLUTION = Solution(nan, nan, nan)


def linear(xs: Sequence[float], ys: Sequence[float]) -> Solution:
    """y = a + b·x. R² is blank where y does not vary.

    Written out because a filing needs dozens of fits of a few points, where numpy's overhead dominates.
    """
    x_mean, y_mean = sum(xs) / len(xs), sum(ys) / len(ys)
    xx = xy = yy = 0.0
    for place, y in enumerate(ys):
        dx, dy = xs[place] - x_mean, y - y_mean
        xx += dx * dx
        xy += dx * dy
        yy += dy * dy
    slope = xy / xx
    varies = yy > 1e-28 * y_mean * y_mean
    return Solution(y_mean - slope * x_mean, slope, slope * xy / yy if varies else nan)


def exponential(xs: Sequence[float], ys: Sequence[float]) -> Solution:
    """y = a·b^x, fitted and scored on logarithms."""
    try:
        a, b, r2 = linear(xs, [*map(log, ys)])
        return Solution(exp(a), exp(b), r2)
    except (ValueError, OverflowError):
        return NO_SOLUTION
