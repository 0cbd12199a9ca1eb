"""Rounding as a spreadsheet does it."""

from math import floor


def round_half_away(value: float, decimals: int) -> float:
    """Round half away from zero, reading the value to 15 digits so that 1.00005 is a tie."""
    scale: int = 10**decimals
    scaled = abs(value) * scale
    if not scaled < 1e15:  # Too large to have a fraction, or blank.
        return value
    whole = floor(scaled + 0.5 + (scaled * 2e-15 if scaled < 1e12 else 0.0))
    return (whole if value >= 0 else -whole) / scale
