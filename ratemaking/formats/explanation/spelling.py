"""A formula spelt out, with its figures' labels or with their values."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ratemaking.document.fields import FIRST_YEAR, LAST_YEAR
from ratemaking.exhibits.context import listed
from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.figures.formats import DECIMALS
from ratemaking.methods.curves import FORMULAS
from ratemaking.methods.time import date_at, short_date

SUM, PRODUCT, POWER, ATOM = range(4)
_INFIX = {"+": ("+", SUM), "-": ("−", SUM), "*": ("×", PRODUCT), "/": ("÷", PRODUCT), "^": ("^", POWER)}
_NAMED = {"average": "average", "geomean": "geometric average", "min": "lowest", "max": "highest"}
_PARTS = {"fit.a": "a", "fit.b": "b", "fit.r2": "R²"}
_MORE_DECIMALS = 4


class Term(NamedTuple):
    """A piece of a formula. `figure` is the id of the figure that it stands for, if any; a `group` is several."""

    text: str
    figure: str = ""
    group: bool = False


Terms = list[Term]


def joined(terms: Iterable[Term]) -> str:
    return "".join(term.text for term in terms)


def carried(value: float, decimals: int) -> str:
    """With the further digits that later lines use, so that a reader's calculator agrees with the result."""
    if value != value:
        return "blank"
    if abs(value) >= 1e15 or 0 < abs(value) < 1e-4:
        return f"{value:.8g}"
    text = f"{value:,.{decimals + _MORE_DECIMALS}f}"
    return (text[:-_MORE_DECIMALS] + text[-_MORE_DECIMALS:].rstrip("0")).rstrip(".")


def in_full(figure: Figure, value: float) -> str:
    """A value in a figure's format, with the digits that the exhibit does not print."""
    if figure.format == "date" or value != value:
        return figure.text or "blank"
    if figure.format in ("percent", "change"):
        return f"{carried(value * 100, DECIMALS[figure.format])}%"
    text = carried(value, DECIMALS[figure.format])
    return text.replace(",", "") if figure.format == "years" else text


def equation_of(fit: Fit) -> str:
    if fit.cutoff is not None:
        return f"y = {FORMULAS[fit.form]}"
    return "y = a + b × x" if fit.form == "linear" else "y = a × b ^ x"


def in_words(formula: Expression) -> Terms:
    return _Speller(words=True).spell(formula)[0]


def in_numbers(formula: Expression) -> Terms:
    if isinstance(formula, Call) and formula.operation == "position":
        return [*_Speller(words=False).spell(formula.arguments[0])[0], Term(" in years")]
    return _Speller(words=False).spell(formula)[0]


def _between(separator: str, parts: Iterable[Terms]) -> Terms:
    return [term for part in parts for term in (Term(separator), *part)][1:]


def _ordinal(n: int) -> str:
    return f"{n}{'th' if 10 < n % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th')}"


def _shared_label(nodes: Sequence[Expression]) -> str:
    """One label for several figures that differ only in their year or step."""
    labels = [re.split(r"(\d+)", node.label) for node in nodes if isinstance(node, Figure)]
    if len(labels) < max(len(nodes), 3) or len({len(parts) for parts in labels}) > 1:
        return ""
    columns = list(zip(*labels, strict=True))
    varying = [n for n, column in enumerate(columns) if len(set(column)) > 1]
    if len(varying) != 1 or varying[0] % 2 == 0 or len(set(columns[varying[0]])) < len(nodes):
        return ""
    return "".join(listed(map(int, column)) if n in varying else column[0] for n, column in enumerate(columns))


class _Speller:
    """Each method gives its terms and how tightly they bind, so that the caller knows when to bracket them."""

    def __init__(self, words: bool) -> None:
        self.words = words

    def spell(self, node: Expression) -> tuple[Terms, int]:
        if isinstance(node, Call):
            return self._call(node)
        if isinstance(node, Figure):
            return (
                ([Term(node.label, node.id)], ATOM) if self.words else self._number(in_full(node, node.value), node.id)
            )
        # The only constants on the line of years are the midpoints of experience years.
        if self.words and FIRST_YEAR <= node.value <= LAST_YEAR + 3:
            return [Term(f"the midpoint, {short_date(date_at(node.value))}")], ATOM
        return self._constant(node.value)

    def _number(self, text: str, figure: str = "") -> tuple[Terms, int]:
        # A negative number is bracketed wherever it is an operand.
        return [Term(text, figure)], SUM - 1 if text.startswith("-") else ATOM

    def _constant(self, value: float) -> tuple[Terms, int]:
        text = carried(value, 2 if value % 1 else 0)
        return self._number(text if abs(value) >= 10_000 else text.replace(",", ""))

    def _operand(self, node: Expression, at_least: int) -> Terms:
        terms, binding = self.spell(node)
        return terms if binding >= at_least else [Term("("), *terms, Term(")")]

    def _chain(self, sign: str, nodes: Sequence[Expression], binding: int) -> Terms:
        return _between(f" {sign} ", (self._operand(node, binding) for node in nodes))

    def _function(self, name: str, nodes: Sequence[Expression]) -> tuple[Terms, int]:
        if self.words and (label := _shared_label(nodes)):
            return [Term(f"{name} ("), Term(label, group=True), Term(")")], ATOM
        # Labels and amounts have commas of their own.
        return [Term(f"{name} ("), *_between("; ", (self.spell(node)[0] for node in nodes)), Term(")")], ATOM

    def _call(self, call: Call) -> tuple[Terms, int]:
        operation, nodes = call.operation, call.arguments
        if operation in _INFIX:
            sign, binding = _INFIX[operation]
            left = self._operand(nodes[0], ATOM if binding == POWER else binding)
            return [*left, Term(f" {sign} "), *self._operand(nodes[1], binding + 1)], binding
        if isinstance(nodes[0], Fit):
            return self._fit(operation, nodes[0], nodes[1:])
        match operation:
            case "sum" | "product" if self.words and _shared_label(nodes):
                return self._function(f"{operation} of", nodes)
            case "sum":
                return self._chain("+", nodes, SUM), SUM
            case "product":
                return self._chain("×", nodes, PRODUCT), PRODUCT
            case "average" if not self.words:
                return [Term("("), *self._chain("+", nodes, SUM), Term(f") ÷ {len(nodes)}")], PRODUCT
            case "geomean" if not self.words:
                return [Term("("), *self._chain("×", nodes, PRODUCT), Term(f") ^ (1 ÷ {len(nodes)})")], POWER
            case "large" | "small":
                end = "highest" if operation == "large" else "lowest"
                return self._function(f"{_ordinal(int(nodes[0].value))} {end} of", nodes[1:])
            case "exp":
                return [Term("e ^ "), *self._operand(nodes[0], ATOM)], POWER
            case "sqrt":
                return [Term("√"), *self._operand(nodes[0], ATOM)], POWER
            case "round":
                return [*self._operand(nodes[0], ATOM), Term(f" rounded to {nodes[1].value:g} decimals")], SUM - 1
            case "position":
                return (
                    ([*self.spell(nodes[0])[0], Term(", in years")], ATOM) if self.words else self._constant(call.value)
                )
            case "area":
                return self._area(nodes[1:])
        return self._function(f"{_NAMED.get(operation, operation)} of", nodes)

    def _area(self, dates: Sequence[Expression]) -> tuple[Terms, int]:
        if not dates:
            return [Term("the whole year, which no change divides" if self.words else "1")], ATOM
        return self._function("area of the parallelogram marked out by", dates)

    def _fit(self, operation: str, fit: Fit, rest: Sequence[Expression]) -> tuple[Terms, int]:
        if operation == "fit.at" and not self.words:
            a, b = (carried(value, 6) for value in fit.solution[:2])
            if fit.form == "linear":
                return [Term(f"{a} + {f'({b})' if b[0] == '-' else b} × "), *self._operand(rest[0], POWER)], SUM
            return [Term(f"{a} × {b} ^ "), *self._operand(rest[0], ATOM)], PRODUCT
        if operation == "fit.at":
            start = [Term(f"{equation_of(fit)} at x = "), *self.spell(rest[0])[0], Term(", fitted to")]
        else:
            start = [Term(f"{_PARTS[operation]} of {equation_of(fit)}, fitted to")]
        if self.words:
            figures = [y for y in fit.arguments if isinstance(y, Figure)]
            anchor = [Term(" and the anchor")] * (len(figures) < len(fit.arguments))
            return [*start, *self._function("", figures)[0], *anchor], SUM - 1
        points = ([Term(f"({x:g}, "), *self.spell(y)[0], Term(")")] for x, y in zip(fit.xs, fit.arguments, strict=True))
        return [*start, Term(" (x, y) = "), *_between(", ", points)], SUM - 1
