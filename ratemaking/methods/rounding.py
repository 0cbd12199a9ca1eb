"""Rounding as a spreadsheet does it."""

from collections.abc import Callable
from math import floor

import numpy as np

from ratemaking.methods.arrays import Array

SCALES = tuple(10.0**decimals for decimals in range(23))
# Under this many units of the last decimal, a value is stretched by the noise of binary arithmetic, and then rounded.
ORDINARY = 1e12
STRETCH = 1.000000000000002
HALF = 0.500000001


def _rounder(scale: float) -> Callable[[float], float]:
    def rounded(value: float) -> float:
        scaled = value * scale
        if 0.0 <= scaled < ORDINARY:
            return floor(scaled * STRETCH + HALF) / scale
        if scaled < 0.0:
            return 0.0 - rounded(-value)
        return floor(scaled + 0.5) / scale if scaled < 1e15 else value  # Too large to have a fraction, or blank.

    return rounded


# By the number of decimals.
ROUNDERS = tuple(map(_rounder, SCALES))


def round_half_away(value: float, decimals: int) -> float:
    """Round half away from zero. A value within the noise of binary arithmetic of a tie, as 1.00005 is, is a tie."""
    return ROUNDERS[decimals](value)


def round_each(values: Array, decimals: int) -> Array:
    """`round_half_away` of each value."""
    scale = SCALES[decimals]
    with np.errstate(all="ignore"):
        scaled = np.abs(values) * scale
        whole = np.floor(np.where(scaled < ORDINARY, scaled * STRETCH + HALF, scaled + 0.5))
        return np.where(scaled < 1e15, np.copysign(whole / scale, values) + 0.0, values)
