"""Lines of many rows in a snapshot. Each is kept as its values and its one formula, and not figure by figure."""

from collections.abc import Callable, Sequence
from math import isfinite
from typing import Any

import numpy as np

from ratemaking.figures.columns import KEY, Columnar, ColumnCall, Constants, Entered, FigureColumn, Picked, Run
from ratemaking.figures.expression import Expression
from ratemaking.figures.layout import LongRows
from ratemaking.figures.lines import Key, Line, Owner
from ratemaking.methods.arrays import Array

Stored = dict[str, Any]


def _name(column: FigureColumn) -> str:
    return column.line.id(column.owner.id, KEY, *column.more).replace(KEY, "*")


def _numbers(values: Array) -> list[float | None]:
    return [value if isfinite(value) else None for value in values.tolist()]


def written_run(terms: Sequence[Expression]) -> list[object] | None:
    """None, unless they are a run of rows of such a line."""
    if isinstance(terms, Run) and isinstance(terms.column, FigureColumn) and terms.column.line.many:
        return [_name(terms.column), terms.rows.start, terms.rows.stop]
    return None


def written_rows(rows: LongRows) -> Stored:
    sources = [_name(each) if isinstance(each, FigureColumn) else list(each) for each in rows.sources]
    return {"labels": list(rows.labels), "sources": sources, "order": list(rows.order)}


class ColumnWriter:
    """`single` writes a formula that is the same in every row."""

    def __init__(self, single: Callable[[Expression], object]) -> None:
        self.single = single
        self.keys: Sequence[Key] = ()

    def column(self, column: FigureColumn) -> Stored:
        """Its keys are left out if they are those of the column before."""
        entered = column.entered
        keys = None if column.keys is self.keys else list(column.keys)
        self.keys = column.keys
        return {
            "name": _name(column),
            "keys": keys,
            "more": list(column.more),
            "words": dict(column.words),
            "values": _numbers(column.values),
            "formula": None if column.formula is None else self.formula(column.formula),
            "decimals": column.decimals,
            "entered": entered and [entered.path, entered.places.tolist(), np.flatnonzero(entered.assumed).tolist()],
        }

    def formula(self, node: Columnar | Expression) -> Stored:
        if isinstance(node, Expression):
            return {"single": self.single(node)}
        if isinstance(node, FigureColumn):
            return {"column": _name(node)}
        if isinstance(node, ColumnCall):
            return {"call": node.operation, "of": [*map(self.formula, node.parts)]}
        if isinstance(node, Picked):
            return {"chosen": node.chosen.tolist(), "of": [*map(self.formula, node.parts)]}
        return {"constants": _numbers(node.values)}


class ColumnReader:
    def __init__(self) -> None:
        self.columns: dict[str, FigureColumn] = {}
        self.keys: Sequence[Key] = ()

    def column(self, stored: Stored, line: Line, owner: Owner, single: Callable[[Any], Expression]) -> FigureColumn:
        self.keys = stored["keys"] or self.keys
        values = np.array(stored["values"], dtype=float)
        formula = stored["formula"] and self._formula(stored["formula"], single)
        assert not isinstance(formula, Expression)
        column = FigureColumn(line, owner, self.keys, tuple(stored["more"]), stored["words"], values, formula)
        column.decimals = stored["decimals"]
        if stored["entered"]:
            path, places, assumed = stored["entered"]
            column.entered = Entered(path, np.array(places, dtype=np.intp), np.isin(range(len(places)), assumed))
        self.columns[stored["name"]] = column
        return column

    def _formula(self, node: Stored, single: Callable[[Any], Expression]) -> Columnar | Expression:
        if "single" in node:
            return single(node["single"])
        if "column" in node:
            return self.columns[node["column"]]
        if "constants" in node:
            return Constants(node["constants"])
        parts = [self._formula(part, single) for part in node["of"]]
        if "call" in node:
            return ColumnCall(node["call"], parts)
        return Picked(parts, np.array(node["chosen"], dtype=np.intp))

    def run(self, stored: list[Any]) -> Run:
        name, start, stop = stored
        return Run(self.columns[name], range(start, stop))

    def rows(self, stored: Stored) -> LongRows:
        sources = [self.columns[each] if isinstance(each, str) else each for each in stored["sources"]]
        return LongRows(stored["labels"], sources, stored["order"])
