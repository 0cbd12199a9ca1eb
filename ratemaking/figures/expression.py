"""Formulas. Arithmetic on expressions gives the value and records how it was made, in one step."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from math import fsum, nan, pow, prod
from operator import attrgetter
from typing import Any, NamedTuple

from msgspec import Struct

from ratemaking.figures.formats import Format, display
from ratemaking.figures.lines import NOBODY, UNDECLARED, Key, Line, Owner
from ratemaking.figures.operations import OPERATIONS
from ratemaking.methods import curves
from ratemaking.methods.arrays import Array
from ratemaking.methods.trend import TREND_CURVES, Solution


class Expression:
    """A filing makes thousands, so most kinds are structs, which are built in C.

    A formula names only what was made before it. So there are no cycles, and the collector need not look.
    The five operators work out their own values, since looking each up in the table of operations is too slow.
    """

    __slots__ = ()
    value: float

    @property
    def blank(self) -> bool:
        return self.value != self.value

    def __add__(self, other: "Operand") -> "Call":
        if isinstance(other, Expression):
            return Call("+", (self, other), self.value + other.value)
        return self + Constant(other) if isinstance(other, _NUMBER) else NotImplemented

    def __sub__(self, other: "Operand") -> "Call":
        if isinstance(other, Expression):
            return Call("-", (self, other), self.value - other.value)
        return self - Constant(other) if isinstance(other, _NUMBER) else NotImplemented

    def __mul__(self, other: "Operand") -> "Call":
        if isinstance(other, Expression):
            return Call("*", (self, other), self.value * other.value)
        return self * Constant(other) if isinstance(other, _NUMBER) else NotImplemented

    def __truediv__(self, other: "Operand") -> "Call":
        if isinstance(other, Expression):
            return Call("/", (self, other), self.value / other.value if other.value else nan)
        return self / Constant(other) if isinstance(other, _NUMBER) else NotImplemented

    def __pow__(self, other: "Operand") -> "Call":
        if not isinstance(other, Expression):
            return self ** Constant(other) if isinstance(other, _NUMBER) else NotImplemented
        try:
            return Call("^", (self, other), pow(self.value, other.value))
        except (ArithmeticError, ValueError):
            return Call("^", (self, other), nan)

    def __neg__(self) -> "Call":
        return call("negative", self)

    def exp(self) -> "Call":
        return call("exp", self)

    def ln(self) -> "Call":
        return call("ln", self)


Operand = Expression | float
_NUMBER = (int, float)
_value = attrgetter("value")


class Constant(Expression, Struct, eq=False, gc=False):
    value: float


class Midpoint(Constant):
    """A year's average accident date, on the line of years. An explanation spells it as a date."""


class Symbol(Constant):
    """A constant that a printed formula calls by a letter."""

    letter: str


ONE = Constant(1)
BLANK = Constant(nan)


class Call(Expression, Struct, eq=False, gc=False):
    """An operation of `operations.OPERATIONS`."""

    operation: str
    arguments: Sequence[Expression]
    value: float


def call(operation: str, *arguments: Expression) -> Call:
    try:
        return Call(operation, arguments, OPERATIONS[operation].value(*map(_value, arguments)))
    except (ArithmeticError, ValueError):
        return Call(operation, arguments, nan)


# Sums, products, averages and powers are most of a filing's operations, so they do without `call` unless they fail.
def total(terms: Sequence[Expression]) -> Expression:
    if len(terms) == 1:
        return terms[0]
    try:
        return Call("sum", tuple(terms), fsum(map(_value, terms)))
    except (ArithmeticError, ValueError):
        return call("sum", *terms)


def shared_keys(columns: Sequence[Mapping[int, object]]) -> list[int]:
    """The years, or other keys, that every column has."""
    return sorted(set(columns[0]).intersection(*columns))


def sums(columns: Sequence[Mapping[int, Expression]], keys: Collection[int]) -> dict[int, Expression]:
    """For each key, such as a year, the total across the columns."""
    rows = zip(*[map(column.__getitem__, keys) for column in columns], strict=True)
    return dict(zip(keys, map(total, rows), strict=True))


def product(factors: Sequence[Expression]) -> Expression:
    if len(factors) > 1:
        return Call("product", tuple(factors), prod(map(_value, factors)))
    return factors[0] if factors else ONE


def average(terms: Sequence[Expression], weights: Sequence[Expression] | None = None) -> Expression:
    if weights is not None:
        return total([term * weight for term, weight in zip(terms, weights, strict=True)]) / total(weights)
    try:
        return Call("average", tuple(terms), fsum(map(_value, terms)) / len(terms))
    except (ArithmeticError, ValueError):
        return call("average", *terms)


class Fitted(NamedTuple):
    """What the operations that read a fit are given: numbers, or arrays over many draws."""

    a: Any
    b: Any
    r2: Any
    curve: Callable[[Any, Any, Any], Any] | None


class Fit(Expression):
    """One regression, whose inputs are its points. It has no value of its own: its parts are read from it.

    With a cutoff it is a development curve in the original scale; without, a `linear` or `exponential` regression.
    """

    __slots__ = ("arguments", "cutoff", "form", "solution", "value", "xs")

    def __init__(
        self,
        form: str,
        xs: Sequence[float],
        points: Sequence[Expression],
        cutoff: int | None = None,
        solution: Solution | None = None,
    ) -> None:
        self.value = nan
        self.form = form
        self.xs = tuple(xs)
        self.arguments = tuple(points)
        self.cutoff = cutoff
        self.solution = solution or self.solve([*map(_value, points)])

    def solve(self, ys: Sequence[float]) -> Solution:
        if self.cutoff is None:
            return TREND_CURVES[self.form].fit(self.xs, ys)
        return curves.fit_curve(self.form, self.xs, ys, self.cutoff)

    def solve_many(self, series: Array) -> Fitted:
        """The same regression for the points in each row."""
        if self.cutoff is None:
            curve = TREND_CURVES[self.form]
            a, b, r2 = curve.fit_many(self.xs, series).T
            return Fitted(a, b, r2, curve.value)
        a, b, r2 = curves.fit_curves(self.form, self.xs, series, self.cutoff).T
        return Fitted(a, b, r2, None)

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
            return Call("fit.at", (self, x), TREND_CURVES[self.form].value(a, b, x.value))
        except ArithmeticError:
            return Call("fit.at", (self, x), nan)


class Figure(Expression, Struct, eq=False, gc=False):
    """A number with a name. It has either a formula, or a `path` to its place in the filing document.

    `origin` is `calculated`, `fitted`, `data`, `typed` (a selection) or `assumed` (a default, or so marked).
    `decimals` is the rounding applied to the formula's value, if any.
    `mark` is `excluded`, `dropped` or `undefined`, on a link ratio or on a point left out of a fit.
    `fixed` names what the formula takes as settled though it follows from the inputs.
    `line`, `owner` and `keys` say what it is, so that nothing need read that from its id.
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
    line: Line = UNDECLARED
    owner: Owner = NOBODY
    keys: tuple[Key, ...] = ()

    @property
    def text(self) -> str:
        return display(self.value, self.format, whole=self.formula is None)

    @property
    def inputs(self) -> list["Figure"]:
        """The figures that the formula names, each once."""
        return figures_in(self.formula)

    @property
    def fit(self) -> Fit | None:
        """The regression that this figure is read from, if it is."""
        return fit_behind(self.formula)

    def key(self, name: str) -> int:
        """Its `year`, `step` or other number, by the name that its line gives it."""
        return int(self.keys[self.line.by.index(name)])

    @property
    def year(self) -> int | None:
        return self.key("year") if "year" in self.line.by else None

    def __repr__(self) -> str:
        return f"<Figure {self.id} = {self.text or 'blank'}>"


def fit_behind(formula: Expression | None) -> Fit | None:
    first = formula.arguments[0] if isinstance(formula, Call) and formula.arguments else None
    return first if isinstance(first, Fit) else None


def figures_in(formula: Expression | None) -> list[Figure]:
    """Each once, in order."""
    return list(dict.fromkeys(_named(formula)))


def _named(expression: Expression | None) -> Iterator[Figure]:
    if isinstance(expression, Figure):
        yield expression
    elif isinstance(expression, Call | Fit):
        for argument in expression.arguments:
            yield from _named(argument)
