"""Rounding as a spreadsheet does it."""

from math import floor

_SCALES = tuple(10.0**decimals for decimals in range(23))


def round_half_away(value: float, decimals: int) -> float:
    """Round half away from zero. A value within the noise of binary arithmetic of a tie, as 1.00005 is, is a tie."""
    scale = _SCALES[decimals]
    scaled = value * scale
    if 0.0 <= scaled < 1e12:
        return floor(scaled * 1.000000000000002 + 0.500000001) / scale
    if scaled < 0.0:
        return 0.0 - round_half_away(-value, decimals)
    return floor(scaled + 0.5) / scale if scaled < 1e15 else value  # Too large to have a fraction, or blank.
