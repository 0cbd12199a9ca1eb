"""Formulas. Arithmetic on expressions gives the value and records how it was made, in one step."""

from collections.abc import Iterator, Sequence
from math import fsum, nan, pow
from operator import attrgetter

from msgspec import Struct

from ratemaking.figures.formats import Format, display
from ratemaking.figures.operations import apply
from ratemaking.methods import curves, trend


class Expression:
    """A filing makes thousands, so most kinds are structs, which are built in C.

    A formula names only what was made before it. So there are no cycles, and the collector need not look.
    """

    __slots__ = ()
    value: float

    @property
    def blank(self) -> bool:
        return self.value != self.value

    def __add__(self, other: "Operand") -> "Call":
        other = other if isinstance(other, Expression) else Constant(other)
        return Call("+", (self, other), self.value + other.value)

    def __sub__(self, other: "Operand") -> "Call":
        other = other if isinstance(other, Expression) else Constant(other)
        return Call("-", (self, other), self.value - other.value)

    def __mul__(self, other: "Operand") -> "Call":
        other = other if isinstance(other, Expression) else Constant(other)
        return Call("*", (self, other), self.value * other.value)

    def __truediv__(self, other: "Operand") -> "Call":
        other = other if isinstance(other, Expression) else Constant(other)
        return Call("/", (self, other), self.value / other.value if other.value else nan)

    def __pow__(self, other: "Operand") -> "Call":
        other = other if isinstance(other, Expression) else Constant(other)
        try:
            return Call("^", (self, other), pow(self.value, other.value))
        except (ArithmeticError, ValueError):
            return Call("^", (self, other), nan)


Operand = Expression | float
_value = attrgetter("value")


class Constant(Expression, Struct, eq=False, gc=False):
    value: float


ONE = Constant(1)


class Call(Expression, Struct, eq=False, gc=False):
    """An operation of `operations.OPERATIONS`, or one that reads a fit: `fit.a`, `fit.b`, `fit.r2`, `fit.at`."""

    operation: str
    arguments: tuple[Expression, ...]
    value: float


def call(operation: str, *arguments: Expression) -> Call:
    return Call(operation, arguments, apply(operation, [*map(_value, arguments)]))


# Sums, averages and powers are most of a filing's operations, so they do without `call` unless they fail.
def total(terms: Sequence[Expression]) -> Expression:
    if len(terms) == 1:
        return terms[0]
    try:
        return Call("sum", tuple(terms), fsum(map(_value, terms)))
    except (ArithmeticError, ValueError):
        return call("sum", *terms)


def product(factors: Sequence[Expression]) -> Expression:
    return call("product", *factors) if len(factors) > 1 else factors[0] if factors else ONE


def average(terms: Sequence[Expression], weights: Sequence[Expression] | None = None) -> Expression:
    if weights is not None:
        return total([term * weight for term, weight in zip(terms, weights, strict=True)]) / total(weights)
    try:
        return Call("average", tuple(terms), fsum(map(_value, terms)) / len(terms))
    except (ArithmeticError, ValueError):
        return call("average", *terms)


class Fit(Expression):
    """One regression, whose inputs are its points. It has no value of its own: its parts are read from it.

    With a cutoff it is a development curve (`power`, `reciprocal`, `exponential`); without, a trend
    (`linear`, `exponential`).
    """

    __slots__ = ("arguments", "cutoff", "form", "solution", "value", "xs")

    def __init__(
        self,
        form: str,
        xs: Sequence[float],
        points: Sequence[Expression],
        cutoff: int | None = None,
        solution: trend.Solution | None = None,
    ) -> None:
        self.value = nan
        self.form = form
        self.xs = tuple(xs)
        self.arguments = tuple(points)
        self.cutoff = cutoff
        self.solution = solution or self.solve([*map(_value, points)])

    def solve(self, ys: Sequence[float]) -> trend.Solution:
        if self.cutoff is not None:
            return curves.fit_curve(self.form, self.xs, ys, self.cutoff)
        return trend.linear(self.xs, ys) if self.form == "linear" else trend.exponential(self.xs, ys)

    @property
    def a(self) -> Call:
        return Call("fit.a", (self,), self.solution.a)

    @property
    def b(self) -> Call:
        return Call("fit.b", (self,), self.solution.b)

    @property
    def r2(self) -> Call:
        return Call("fit.r2", (self,), self.solution.r2)

    def at(self, x: Expression) -> Call:
        """A trend's fitted value."""
        a, b, _ = self.solution
        try:
            value = a + b * x.value if self.form == "linear" else a * pow(b, x.value)
        except (ArithmeticError, ValueError):
            value = nan
        return Call("fit.at", (self, x), value)


class Figure(Expression, Struct, eq=False, gc=False):
    """A number with a name. It has either a formula, or a `path` to its place in the filing document.

    `origin` is `calculated`, `fitted`, `data`, `typed` (a selection) or `assumed` (a default, or so marked).
    `decimals` is the rounding applied to the formula's value, if any.
    `mark` is `excluded`, `dropped` or `undefined`, on a link ratio or on a point left out of a fit.
    `fixed` names what the formula takes as settled though it follows from the inputs.
    """

    id: str
    label: str
    value: float
    format: Format
    formula: Expression | None
    decimals: int | None = None
    origin: str = "calculated"
    path: str = ""
    mark: str = ""
    fixed: str = ""

    @property
    def text(self) -> str:
        return display(self.value, self.format, whole=self.formula is None)

    @property
    def inputs(self) -> list["Figure"]:
        """The figures that the formula names, each once."""
        return list(dict.fromkeys(_figures_in(self.formula)))

    def __repr__(self) -> str:
        return f"<Figure {self.id} = {self.text or 'blank'}>"


def _figures_in(expression: Expression | None) -> Iterator[Figure]:
    if isinstance(expression, Figure):
        yield expression
    elif isinstance(expression, Call | Fit):
        for argument in expression.arguments:
            yield from _figures_in(argument)
