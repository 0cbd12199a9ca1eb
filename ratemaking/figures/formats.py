"""How a figure is printed."""

from datetime import date
from typing import Literal

from ratemaking.methods.rounding import round_half_away
from ratemaking.methods.time import short_date

Format = Literal["ratio", "coefficient", "dollars", "count", "number", "years", "percent", "change", "date"]

# For `percent` and `change`, these are decimals of the percentage. A change shows its sign.
DECIMALS: dict[Format, int] = {
    "ratio": 4,
    "coefficient": 6,
    "dollars": 0,
    "count": 0,
    "number": 2,
    "years": 4,
    "percent": 2,
    "change": 2,
}


def decimals_shown(value: float, format: Format, whole: bool = False) -> int:
    """An input is shown `whole`, with up to four more decimals, because later lines use all of it."""
    decimals = DECIMALS[format]
    if whole:
        value *= 100 if format in ("percent", "change") else 1
        most = decimals + 4
        while decimals < most and not abs(round(value, decimals) - value) < 1e-11:
            decimals += 1
    # Cents come in twos.
    return 2 if format == "dollars" and decimals == 1 else decimals


def display(value: float, format: Format, whole: bool = False) -> str:
    if value != value:
        return ""
    if format == "date":
        return short_date(date.fromordinal(int(value)))
    decimals = decimals_shown(value, format, whole) if whole else DECIMALS[format]
    if format in ("percent", "change"):
        percentage = round_half_away(value * 100, decimals)
        return f"{percentage:{'+' if format == 'change' and percentage else ''},.{decimals}f}%"
    if abs(value) >= 1e15 or (format == "coefficient" and 0 < abs(value) < 1e-4):
        return f"{value:.5e}"
    return f"{round_half_away(value, decimals):{'' if format == 'years' else ','}.{decimals}f}"
