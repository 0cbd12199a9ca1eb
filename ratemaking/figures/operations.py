"""The one table of operations: what each does to numbers and to arrays, and how it is written.

NaN is a blank, and a blank spreads.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import reduce
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ratemaking.figures.spellings import (
    ATOM,
    LOOSE,
    POWER,
    PRODUCT,
    SUM,
    Spelled,
    Spelling,
    Term,
    between,
    chain,
    either,
    function,
    infix,
    template,
)
from ratemaking.methods.arrays import Array
from ratemaking.methods.rounding import round_each, round_half_away
from ratemaking.methods.time import position

if TYPE_CHECKING:
    from ratemaking.figures.expression import Call, Fit
    from ratemaking.figures.printer import Printer


@dataclass(frozen=True, slots=True, kw_only=True)
class Operation:
    """`value` takes numbers, and `array` takes arrays, or arrays and numbers.

    The notations are `words` (with labels), `numbers` (with values), `symbols` (with the numbers of lines and
    columns) and `excel`. An operation that no spreadsheet formula gives has None there, and is exported as a value.
    """

    value: Callable[..., float]
    array: Callable[..., Any]
    words: Spelling
    numbers: Spelling
    symbols: Spelling
    excel: Spelling | None


def _arithmetic(value: Callable[..., float], array: Any, sign: str, in_excel: str, binding: int) -> Operation:
    spaced = infix(f" {sign} ", binding)
    return Operation(
        value=value, array=array, words=spaced, numbers=spaced, symbols=spaced, excel=infix(in_excel, binding)
    )


def _of_one(value: Callable[[float], float], array: Any, written: str, in_excel: str) -> Operation:
    spelling = template(written, POWER, ATOM)
    return Operation(
        value=value, array=array, words=spelling, numbers=spelling, symbols=spelling, excel=template(in_excel, ATOM)
    )


def _extreme(pick: Callable[..., float], of_two: Any, word: str, name: str) -> Operation:
    return Operation(
        value=pick,
        array=lambda *columns: reduce(of_two, columns),
        words=function(f"{word} of"),
        numbers=function(f"{word} of"),
        symbols=function(name),
        excel=function(name.upper()),
    )


def _ranked(word: str, in_excel: str, place: Callable[[int], int]) -> Operation:
    """The first argument is the rank."""

    def in_words(printer: "Printer", call: "Call") -> Spelled:
        return printer.function(f"{_ordinal(int(call.arguments[0].value))} {word} of", call.arguments[1:])

    def as_formula(printer: "Printer", call: "Call") -> Spelled:
        items = printer.items(call.arguments[1:])
        cells = items[0] if len(items) == 1 else [Term("("), *between(",", items), Term(")")]
        return [Term(f"{in_excel}("), *cells, Term(f",{call.arguments[0].value:g})")], ATOM

    def of_arrays(rank: Any, *columns: Array) -> Any:
        return np.sort(np.broadcast_arrays(*columns), axis=0)[place(int(np.max(rank)))]

    return Operation(
        value=lambda rank, *values: sorted(values)[place(int(rank))],
        array=of_arrays,
        words=in_words,
        numbers=in_words,
        symbols=in_words,
        excel=as_formula,
    )


def _ordinal(n: int) -> str:
    if 10 < n % 100 < 14:
        return f"{n}th"
    return f"{n}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th') }"


def _position(day: float) -> float:
    return position(date.fromordinal(int(day)))


def _alike(printer: "Printer", call: "Call") -> bool:
    """Whether the arguments can be named as one, as `link ratio, 2015-2019` does."""
    return len(printer.items(call.arguments)) < len(call.arguments)


def _area(whole: str) -> Spelling:
    def spell(printer: "Printer", call: "Call") -> Spelled:
        dates = call.arguments[1:]
        if not dates:
            return [Term(whole)], ATOM
        return printer.function("area of the parallelogram marked out by", dates)

    return spell


def _part_of_fit(printer: "Printer", call: "Call") -> Spelled:
    return printer.part_of_fit(call, cast("Fit", call.arguments[0]))


def _read_from_fit(read: Callable[..., Any]) -> Operation:
    """`read` takes a `Fitted`, whose coefficients are numbers or arrays."""
    return Operation(
        value=read,
        array=read,
        words=_part_of_fit,
        numbers=_part_of_fit,
        symbols=_part_of_fit,
        excel=_part_of_fit,
    )


_LN = function("ln")
_NEGATIVE = template("−{0}", LOOSE, PRODUCT)
_SOLVED = template("the factor that brings the total to {1}", LOOSE)
_ROUNDED = template("{0} rounded to {1} decimals", LOOSE, ATOM)

OPERATIONS = {
    "+": _arithmetic(operator.add, np.add, "+", "+", SUM),
    "-": _arithmetic(operator.sub, np.subtract, "−", "-", SUM),
    "*": _arithmetic(operator.mul, np.multiply, "×", "*", PRODUCT),
    "/": _arithmetic(operator.truediv, np.divide, "÷", "/", PRODUCT),
    "^": _arithmetic(math.pow, np.power, "^", "^", POWER),
    "negative": Operation(
        value=operator.neg,
        array=np.negative,
        words=_NEGATIVE,
        numbers=_NEGATIVE,
        symbols=_NEGATIVE,
        excel=template("-{0}", LOOSE, ATOM),
    ),
    "sum": Operation(
        value=lambda *values: math.fsum(values),
        array=lambda *columns: reduce(np.add, columns),
        words=either(_alike, function("sum of"), chain(" + ", SUM)),
        numbers=chain(" + ", SUM),
        symbols=chain(" + ", SUM),
        excel=function("SUM"),
    ),
    "product": Operation(
        value=lambda *values: math.prod(values),
        array=lambda *columns: reduce(np.multiply, columns),
        words=either(_alike, function("product of"), chain(" × ", PRODUCT)),
        numbers=chain(" × ", PRODUCT),
        symbols=chain(" × ", PRODUCT),
        excel=either(lambda _, call: len(call.arguments) > 3, function("PRODUCT"), chain("*", PRODUCT, POWER)),
    ),
    "average": Operation(
        value=lambda *values: math.fsum(values) / len(values),
        array=lambda *columns: reduce(np.add, columns) / len(columns),
        words=function("average of"),
        numbers=chain(" + ", SUM, around="({}) ÷ {count}", gives=PRODUCT),
        symbols=function("average"),
        excel=function("AVERAGE"),
    ),
    "geomean": Operation(
        value=lambda *values: math.exp(math.fsum(map(math.log, values)) / len(values)),
        array=lambda *columns: np.exp(sum(np.log(np.where(c > 0, c, np.nan)) for c in columns) / len(columns)),
        words=function("geometric average of"),
        numbers=chain(" × ", PRODUCT, around="({}) ^ (1 ÷ {count})", gives=POWER),
        symbols=function("geometric average"),
        excel=function("GEOMEAN"),
    ),
    "min": _extreme(min, np.minimum, "lowest", "min"),
    "max": _extreme(max, np.maximum, "highest", "max"),
    "large": _ranked("highest", "LARGE", lambda rank: -rank),
    "small": _ranked("lowest", "SMALL", lambda rank: rank - 1),
    "exp": _of_one(math.exp, np.exp, "e ^ {0}", "EXP({0})"),
    "ln": Operation(value=math.log, array=np.log, words=_LN, numbers=_LN, symbols=_LN, excel=function("LN")),
    "sqrt": _of_one(math.sqrt, np.sqrt, "√{0}", "SQRT({0})"),
    "round": Operation(
        value=lambda value, decimals: round_half_away(value, int(decimals)),
        array=lambda values, decimals: round_each(values, int(np.max(decimals))),
        words=_ROUNDED,
        numbers=_ROUNDED,
        symbols=_ROUNDED,
        excel=template("ROUND({0},{1})", ATOM),
    ),
    # A date's value is its ordinal day; this is its place on the line of years.
    "position": Operation(
        value=_position,
        array=np.vectorize(_position),
        words=template("{0}, in years", ATOM),
        numbers=lambda printer, call: printer.number(call.value),
        symbols=template("{0}", ATOM),
        excel=template("YEAR({0})+(MONTH({0})-1+(DAY({0})-1)/DAY(EOMONTH({0},0)))/12", SUM),
    ),
    # A parallelogram's share: measured from the dates that follow it, which are there to be traced.
    "area": Operation(
        value=lambda share, *dates: share,
        array=lambda share, *dates: share,
        words=_area("the whole year, which no change divides"),
        numbers=_area("1"),
        symbols=_area("1"),
        excel=None,
    ),
    # A factor that is found by search. It is made to meet the figure that follows it.
    "solved": Operation(
        value=lambda found, target: found,
        array=lambda found, target: found,
        words=_SOLVED,
        numbers=_SOLVED,
        symbols=_SOLVED,
        excel=None,
    ),
    "fit.a": _read_from_fit(lambda fitted: fitted.a),
    "fit.b": _read_from_fit(lambda fitted: fitted.b),
    "fit.r2": _read_from_fit(lambda fitted: fitted.r2),
    "fit.at": _read_from_fit(lambda fitted, x: fitted.curve(fitted.a, fitted.b, x)),
}


def apply(operation: str, values: list[Any]) -> float:
    try:
        return OPERATIONS[operation].value(*values)
    except (ArithmeticError, ValueError):
        return math.nan
