"""Columns of figures: an array and one formula. A single figure is made only when one is asked for.

    loss_cost = ledger.put_column(LOSS_COST, codes, (losses / payroll) * correction)

Arithmetic between columns, figures and numbers records its formula, as it does between figures.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import fsum, isfinite, nan
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from ratemaking.figures.expression import Call, Constant, Expression, Figure
from ratemaking.figures.lines import Key, Line, Owner
from ratemaking.figures.operations import OPERATIONS
from ratemaking.methods.arrays import Array, blank_unless_finite

Mask = NDArray[np.bool_]
Places = NDArray[np.intp]
# Marks where a key goes in an id. A document may hold no control character, so no name has it.
KEY = "\x00"


class Columnar(ABC):
    """A formula for each row."""

    values: Array

    @abstractmethod
    def at(self, row: int) -> Expression:
        """One row's formula."""

    @property
    def parts(self) -> Sequence["Columnar | Expression"]:
        """What its formula is made of."""
        return ()

    def __len__(self) -> int:
        return len(self.values)

    def __add__(self, other: "Operand") -> "Columnar":
        return each("+", self, other)

    def __radd__(self, other: Expression) -> "Columnar":
        return each("+", other, self)

    def __sub__(self, other: "Operand") -> "Columnar":
        return each("-", self, other)

    def __rsub__(self, other: Expression) -> "Columnar":
        return each("-", other, self)

    def __mul__(self, other: "Operand") -> "Columnar":
        return each("*", self, other)

    def __rmul__(self, other: Expression) -> "Columnar":
        return each("*", other, self)

    def __truediv__(self, other: "Operand") -> "Columnar":
        return each("/", self, other)

    def __rtruediv__(self, other: Expression) -> "Columnar":
        return each("/", other, self)

    def __pow__(self, other: "Operand") -> "Columnar":
        return each("^", self, other)

    def __rpow__(self, other: Expression) -> "Columnar":
        return each("^", other, self)

    def __neg__(self) -> "Columnar":
        return each("negative", self)

    def exp(self) -> "Columnar":
        return each("exp", self)

    def ln(self) -> "Columnar":
        return each("ln", self)

    def total(self, rows: range | None = None) -> Expression:
        """The sum of a run of rows, or of all. Their formulas are made only if someone follows it."""
        terms = Run(self, range(len(self)) if rows is None else rows)
        if not terms:
            return Constant(0)
        try:
            return Call("sum", terms, fsum(self.values[terms.rows.start : terms.rows.stop].tolist()))
        except OverflowError:
            return Call("sum", terms, nan)


Operand = Columnar | Expression | float


class Constants(Columnar):
    """Plain numbers, such as the steps at which a curve is read."""

    def __init__(self, values: Sequence[float]) -> None:
        self.values = np.array(values, dtype=float)

    def at(self, row: int) -> Expression:
        return Constant(float(self.values[row]))


class ColumnCall(Columnar):
    def __init__(self, operation: str, arguments: Sequence[Columnar | Expression]) -> None:
        self.operation = operation
        self.arguments = arguments
        inputs = [part.values if isinstance(part, Columnar) else np.float64(part.value) for part in arguments]
        with np.errstate(all="ignore"):
            self.values = blank_unless_finite(OPERATIONS[operation].array(*inputs))

    def at(self, row: int) -> Expression:
        arguments = tuple(part.at(row) if isinstance(part, Columnar) else part for part in self.arguments)
        return Call(self.operation, arguments, float(self.values[row]))

    @property
    def parts(self) -> Sequence[Columnar | Expression]:
        return self.arguments


def each(operation: str, *arguments: Operand) -> Columnar:
    """An operation, row by row. At least one argument is a column."""
    parts = [part if isinstance(part, Columnar | Expression) else Constant(part) for part in arguments]
    return ColumnCall(operation, parts)


class Picked(Columnar):
    """Each row has the formula of one of the `choices`: that of its group, say."""

    def __init__(self, choices: Sequence[Columnar | Expression], chosen: Places) -> None:
        self.choices = choices
        self.chosen = chosen
        self.values = np.array([nan if isinstance(each, Columnar) else each.value for each in choices], float)[chosen]
        for place, choice in enumerate(choices):
            if isinstance(choice, Columnar):
                self.values = np.where(chosen == place, choice.values, self.values)

    def at(self, row: int) -> Expression:
        choice = self.choices[int(self.chosen[row])]
        return choice.at(row) if isinstance(choice, Columnar) else choice

    @property
    def parts(self) -> Sequence[Columnar | Expression]:
        return self.choices


def where(holds: Mask, then: Columnar, otherwise: Columnar | Expression) -> Columnar:
    return then if holds.all() else Picked([otherwise, then], holds.astype(np.intp))


def across(columns: Sequence[Columnar]) -> Columnar:
    """Each row's sum."""
    return columns[0] if len(columns) == 1 else each("sum", *columns)


class Run(Sequence[Expression]):
    """Neighbouring rows of a column."""

    def __init__(self, column: Columnar, rows: range) -> None:
        self.column = column
        self.rows = rows

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Expression]:
        return map(self.column.at, self.rows)

    @overload
    def __getitem__(self, row: int) -> Expression: ...

    @overload
    def __getitem__(self, row: slice) -> Sequence[Expression]: ...

    def __getitem__(self, row: int | slice) -> Expression | Sequence[Expression]:
        if isinstance(row, slice):
            return [self.column.at(each) for each in self.rows[row]]
        return self.column.at(self.rows[row])


class Entered(NamedTuple):
    """The rows of a column that are inputs. `path` has `{}` for a row's place in a list of the document.

    A row whose place is below zero is calculated. One that is `assumed` is a default, or is so marked.
    """

    path: str
    places: Places
    assumed: Mask

    def origin(self, row: int) -> str:
        if self.assumed[row]:
            return "assumed"
        return "data" if self.path.startswith("data") else "typed"


# An edit seldom changes them. Those of one filing with 700 classes are 3 MB.
@lru_cache(maxsize=128)
def _ids(before: str, keys: tuple[Key, ...], after: str) -> list[str]:
    return [f"{before}{key}{after}" for key in keys]


@dataclass(eq=False, repr=False)
class FigureColumn(Columnar):
    """One line's figures, a row for each of `keys`, which are its first. `more` are the keys that all rows share."""

    line: Line
    owner: Owner
    keys: Sequence[Key]
    more: tuple[Key, ...]
    words: Mapping[str, object]
    values: Array
    formula: Columnar | None
    decimals: int | None = None
    entered: Entered | None = None
    _made: dict[int, Figure] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.before, _, self.after = self.line.id(self.owner.id, KEY, *self.more).partition(KEY)

    def id(self, row: int) -> str:
        return f"{self.before}{self.keys[row]}{self.after}"

    @cached_property
    def rows(self) -> dict[str, int]:
        """By figure id."""
        return {id: row for row, id in enumerate(_ids(self.before, tuple(self.keys), self.after))}

    def numbers(self) -> Iterable[tuple[str, float]]:
        """Each id with its value, but for the blanks."""
        pairs = zip(_ids(self.before, tuple(self.keys), self.after), self.values.tolist(), strict=True)
        return [pair for pair in pairs if pair[1] == pair[1]] if np.isnan(self.values).any() else pairs

    def origin(self, row: int) -> str:
        if self.entered and self.entered.places[row] >= 0:
            return self.entered.origin(row)
        return self.line.origin

    def at(self, row: int) -> Figure:
        made = self._made.get(row)
        # Two threads that ask at once get the same figure.
        return self._made.setdefault(row, self._make(row)) if made is None else made

    def _make(self, row: int) -> Figure:
        keys = (self.keys[row], *self.more)
        label = self.line.label(self.owner.name, *keys, **self.words)
        figure = Figure(self.id(row), label, float(self.values[row]), self.line.format, None)
        figure.origin = self.origin(row)
        figure.line = self.line
        figure.owner = self.owner
        figure.keys = keys
        if self.entered and self.entered.places[row] >= 0:
            figure.path = self.entered.path.replace("{}", str(self.entered.places[row]), 1)
        elif self.formula is not None:
            figure.formula = self.formula.at(row)
            figure.decimals = self.decimals if isfinite(figure.value) else None
        return figure

    def find(self, id: str) -> Figure | None:
        if not (id.startswith(self.before) and id.endswith(self.after)):
            return None
        row = self.rows.get(id)
        return None if row is None else self.at(row)

    def figures(self) -> list[Figure]:
        return [self.at(row) for row in range(len(self))]
