"""What each operation of a formula does to numbers. NaN is a blank, and a blank spreads."""

import math
import operator
from collections.abc import Callable
from datetime import date

from ratemaking.methods.rounding import round_half_away
from ratemaking.methods.time import position

OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "sum": lambda *values: math.fsum(values),
    "product": lambda *values: math.prod(values),
    "average": lambda *values: math.fsum(values) / len(values),
    "geomean": lambda *values: math.exp(math.fsum(map(math.log, values)) / len(values)),
    "min": min,
    "max": max,
    "large": lambda rank, *values: sorted(values)[-int(rank)],
    "small": lambda rank, *values: sorted(values)[int(rank) - 1],
    "exp": math.exp,
    "sqrt": math.sqrt,
    "round": lambda value, decimals: round_half_away(value, int(decimals)),
    # A date's value is its ordinal day; this is its place on the line of years.
    "position": lambda day: position(date.fromordinal(int(day))),
    # A parallelogram's share: measured from the dates that follow it, which are there to be traced.
    "area": lambda share, *dates: share,
}


def apply(operation: str, values: list[float]) -> float:
    try:
        return OPERATIONS[operation](*values)
    except (ArithmeticError, ValueError):
        return math.nan
