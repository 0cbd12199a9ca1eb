"""Columns of figures: an array and one formula. A single figure is made only when one is asked for.

    loss_cost = ledger.put_column(LOSS_COST, codes, (losses / payroll) * correction)

Arithmetic between columns, figures and numbers records its formula, as it does between figures.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from math import fsum, nan
from typing import overload

import numpy as np

from ratemaking.figures.expression import Call, Constant, Expression, Figure
from ratemaking.figures.lines import Key
from ratemaking.figures.operations import OPERATIONS
from ratemaking.methods.arrays import Array, blank_unless_finite


class Columnar(ABC):
    """A formula for each row."""

    values: Array

    @abstractmethod
    def at(self, row: int) -> Expression:
        """One row's formula."""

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

    def total(self) -> Expression:
        """The sum of the rows, whose formulas are made only if someone follows it."""
        try:
            return Call("sum", _Rows(self), fsum(self.values.tolist()))
        except OverflowError:
            return Call("sum", _Rows(self), nan)


Operand = Columnar | Expression | float


class Constants(Columnar):
    """Plain numbers, such as the steps at which a curve is read."""

    def __init__(self, values: Sequence[float]) -> None:
        self.values = np.array(values, dtype=float)

    def at(self, row: int) -> Expression:
        return Constant(float(self.values[row]))


class _ColumnCall(Columnar):
    def __init__(self, operation: str, arguments: Sequence[Columnar | Expression]) -> None:
        self.operation = operation
        self.arguments = arguments
        inputs = [part.values if isinstance(part, Columnar) else np.float64(part.value) for part in arguments]
        with np.errstate(all="ignore"):
            self.values = blank_unless_finite(OPERATIONS[operation].array(*inputs))

    def at(self, row: int) -> Expression:
        arguments = tuple(part.at(row) if isinstance(part, Columnar) else part for part in self.arguments)
        return Call(self.operation, arguments, float(self.values[row]))


def each(operation: str, *arguments: Operand) -> Columnar:
    """An operation, row by row. At least one argument is a column."""
    parts = [part if isinstance(part, Columnar | Expression) else Constant(part) for part in arguments]
    return _ColumnCall(operation, parts)


class _Rows(Sequence[Expression]):
    def __init__(self, column: Columnar) -> None:
        self.column = column

    def __len__(self) -> int:
        return len(self.column)

    @overload
    def __getitem__(self, row: int) -> Expression: ...

    @overload
    def __getitem__(self, row: slice) -> Sequence[Expression]: ...

    def __getitem__(self, row: int | slice) -> Expression | Sequence[Expression]:
        rows = range(len(self))
        if isinstance(row, slice):
            return [self.column.at(each) for each in rows[row]]
        return self.column.at(rows[row])


class FigureColumn(Columnar):
    """One line's figures, a row for each key. Their ids are the key between `before` and `after`."""

    def __init__(
        self, keys: Sequence[Key], values: Array, before: str, after: str, make: Callable[[int, str, float], Figure]
    ) -> None:
        self.keys = keys
        self.values = values
        self.before = before
        self.after = after
        self._make = make
        self._made: dict[int, Figure] = {}

    @cached_property
    def rows(self) -> dict[str, int]:
        """By figure id."""
        return {f"{self.before}{key}{self.after}": row for row, key in enumerate(self.keys)}

    def at(self, row: int) -> Figure:
        made = self._made.get(row)
        if made is None:
            fresh = self._make(row, f"{self.before}{self.keys[row]}{self.after}", float(self.values[row]))
            # Two threads that ask at once get the same figure.
            made = self._made.setdefault(row, fresh)
        return made

    def find(self, id: str) -> Figure | None:
        if not (id.startswith(self.before) and id.endswith(self.after)):
            return None
        row = self.rows.get(id)
        return None if row is None else self.at(row)

    def figures(self) -> list[Figure]:
        return [self.at(row) for row in range(len(self))]
