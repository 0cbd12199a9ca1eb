"""A formula spelt out, with its figures' labels or with their values."""

import re
from collections.abc import Sequence

from ratemaking.figures.columns import Run
from ratemaking.figures.expression import Call, Constant, Expression, Figure, Fit, Midpoint
from ratemaking.figures.formats import DECIMALS
from ratemaking.figures.printer import Printer
from ratemaking.figures.spellings import ATOM, LOOSE, Spelled, Term, Terms, between
from ratemaking.figures.symbols import equation
from ratemaking.methods.time import date_at, short_date
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.tail.curves import FORMS
from ratemaking.wording import listed

_PARTS = {"fit.a": "a", "fit.b": "b", "fit.r2": "R²"}
_MORE_DECIMALS = 4
_FEWEST_NAMED_AS_ONE = 3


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
    if fit.cutoff is None:
        return f"y = {equation(TREND_CURVES[fit.form].value)}"
    return FORMS[fit.form].shapes["original"].equation


def in_words(formula: Expression) -> Terms:
    return _InWords().spell(formula)[0]


def in_numbers(formula: Expression) -> Terms:
    if isinstance(formula, Call) and formula.operation == "position":
        return [*_InNumbers().spell(formula.arguments[0])[0], Term(" in years")]
    return _InNumbers().spell(formula)[0]


def _shared_label(nodes: Sequence[Expression]) -> str:
    """One label for several figures that differ only in their year or step."""
    labels = [re.split(r"(\d+)", node.label) for node in nodes if isinstance(node, Figure)]
    if len(labels) < max(len(nodes), _FEWEST_NAMED_AS_ONE) or len({len(parts) for parts in labels}) > 1:
        return ""
    columns = list(zip(*labels, strict=True))
    varying = [place for place, column in enumerate(columns) if len(set(column)) > 1]
    # Splitting puts the numbers at the odd places.
    if len(varying) != 1 or varying[0] % 2 == 0 or len(set(columns[varying[0]])) < len(nodes):
        return ""
    return "".join(listed(map(int, column)) if place in varying else column[0] for place, column in enumerate(columns))


def _label_of_many(nodes: Sequence[Expression]) -> str:
    """One label for a run of classes."""
    first = nodes[0] if isinstance(nodes, Run) and len(nodes) >= _FEWEST_NAMED_AS_ONE else None
    if not (isinstance(first, Figure) and first.line.many):
        return ""
    return f"{first.label.removeprefix(f'{first.owner.name} {first.keys[0]} ')}, over {len(nodes):,} classes"


def _bracketed_if_negative(text: str, figure: str = "") -> Spelled:
    return [Term(text, figure)], LOOSE if text.startswith("-") else ATOM


class _Explained(Printer):
    before_list = " "
    # Labels and amounts have commas of their own.
    separator = "; "

    def number(self, value: float) -> Spelled:
        text = carried(value, 2 if value % 1 else 0)
        return _bracketed_if_negative(text if abs(value) >= 10_000 else text.replace(",", ""))

    def opening(self, call: Call, fit: Fit) -> Terms:
        if call.operation in _PARTS:
            return [Term(f"{_PARTS[call.operation]} of {equation_of(fit)}, fitted to")]
        return [Term(f"{equation_of(fit)} at x = "), *self.spell(call.arguments[1])[0], Term(", fitted to")]


class _InWords(_Explained):
    notation = "words"

    def figure(self, figure: Figure) -> Spelled:
        return [Term(figure.label, figure.id)], ATOM

    def constant(self, constant: Expression) -> Spelled:
        if isinstance(constant, Midpoint):
            return [Term(f"the midpoint, {short_date(date_at(constant.value))}")], ATOM
        return self.number(constant.value)

    def items(self, nodes: Sequence[Expression]) -> list[Terms]:
        label = _label_of_many(nodes) or _shared_label(nodes)
        return [[Term(label, group=True)]] if label else super().items(nodes)

    def part_of_fit(self, call: Call, fit: Fit) -> Spelled:
        figures = [point for point in fit.arguments if isinstance(point, Figure)]
        anchor = [Term(" and the anchor")] if len(figures) < len(fit.arguments) else []
        return [*self.opening(call, fit), *self.function("", figures)[0], *anchor], LOOSE


class _Coefficient(Constant):
    """A fit's a or b, with the decimals that a calculator needs."""


class _InNumbers(_Explained):
    notation = "numbers"

    def figure(self, figure: Figure) -> Spelled:
        return _bracketed_if_negative(in_full(figure, figure.value), figure.id)

    def constant(self, constant: Expression) -> Spelled:
        if isinstance(constant, _Coefficient):
            return _bracketed_if_negative(carried(constant.value, DECIMALS["coefficient"]))
        return self.number(constant.value)

    def part_of_fit(self, call: Call, fit: Fit) -> Spelled:
        if call.operation not in _PARTS:
            a, b, _ = map(_Coefficient, fit.solution)
            return self.spell(TREND_CURVES[fit.form].value(a, b, call.arguments[1]))
        pairs = zip(fit.xs, fit.arguments, strict=True)
        points = ([Term(f"({x:g}, "), *self.spell(y)[0], Term(")")] for x, y in pairs)
        return [*self.opening(call, fit), Term(" (x, y) = "), *between(", ", points)], LOOSE
