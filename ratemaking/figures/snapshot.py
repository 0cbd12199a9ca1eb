"""A calculation as JSON and back. Order is kept in lists, because a database may reorder keys.

Tables, charts and their parts are stored by field name, so a field that is added later needs no new format.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from math import isfinite, nan
from sys import intern
from typing import Any, cast

from ratemaking.errors import Problem
from ratemaking.figures import snapshot_1
from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.expression import Call, Constant, Expression, Figure, Fit, Midpoint
from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Chart, Column, Exhibit, LongRows, Row, Section, Series, Table
from ratemaking.figures.lines import Key, Owner, line_named
from ratemaking.figures.snapshot_columns import ColumnReader, ColumnWriter, written_rows, written_run
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods.trend import Solution

VERSION = 2


def dump(figures: Mapping[str, Figure], doubts: list[Problem], exhibits: Mapping[str, Exhibit]) -> dict[str, Any]:
    return dump_in_order(list(figures.values()), doubts, exhibits)


def dump_in_order(
    made: Sequence[Figure | FigureColumn], doubts: list[Problem], exhibits: Mapping[str, Exhibit]
) -> dict[str, Any]:
    parts = dump_lazily(made, doubts, exhibits)
    return parts | {"figures": list(parts["figures"]), "exhibits": list(parts["exhibits"])}


def dump_lazily(
    made: Sequence[Figure | FigureColumn], doubts: list[Problem], exhibits: Mapping[str, Exhibit]
) -> dict[str, Any]:
    """Its `figures` and `exhibits` are iterators."""
    lines = {line: place for place, line in enumerate(dict.fromkeys(each.line for each in made))}
    owners = {owner: place for place, owner in enumerate(dict.fromkeys(each.owner for each in made))}
    writer = ColumnWriter(_formula)

    def written(f: Figure | FigureColumn) -> object:
        if isinstance(f, FigureColumn):
            return writer.column(f) | {"line": lines[f.line], "owner": owners[f.owner]}
        return [
            *(f.id, f.label, _number(f.value), f.format, f.formula and _formula(f.formula)),
            *(f.decimals, f.origin, f.path, f.mark, f.fixed),
            *(lines[f.line], owners[f.owner], list(f.keys)),
        ]

    return {
        "version": VERSION,
        "lines": [line.key for line in lines],
        "owners": [list(owner) for owner in owners],
        "figures": map(written, made),
        "doubts": [[doubt.path, doubt.message] for doubt in doubts],
        "exhibits": (_by_name(e, sections=[*map(_section, e.sections)]) for e in exhibits.values()),
    }


def _number(value: float) -> float | None:
    return value if isfinite(value) else None


def _formula(node: Expression) -> dict[str, Any] | str | float | None:
    if isinstance(node, Figure):
        return node.id
    if isinstance(node, Call) and (run := written_run(node.arguments)):
        return {"call": node.operation, "run": run, "value": _number(node.value)}
    if isinstance(node, Call):
        return {"call": node.operation, "of": [*map(_formula, node.arguments)], "value": _number(node.value)}
    if isinstance(node, Fit):
        return {
            "fit": node.form,
            "xs": list(node.xs),
            "of": [*map(_formula, node.arguments)],
            "cutoff": node.cutoff,
            "solution": [*map(_number, node.solution)],
        }
    if isinstance(node, Midpoint):
        return {"midpoint": node.value}
    return _number(node.value)


def _cell(cell: Expression | str | float | None) -> Any:
    return [_formula(cell)] if isinstance(cell, Expression) else cell


def _by_name(part: Any, **converted: Any) -> dict[str, Any]:
    return {field.name: getattr(part, field.name) for field in fields(part)} | converted


def _section(section: Section) -> dict[str, Any]:
    return _by_name(section, tables=[*map(_table, section.tables)], charts=[*map(_chart, section.charts)])


def _table(table: Table) -> dict[str, Any]:
    rows: object
    if isinstance(table.rows, LongRows):
        rows = written_rows(table.rows)
    else:
        rows = [_by_name(row, cells=[*map(_cell, row.cells)]) for row in table.rows]
    return _by_name(table, columns=[*map(_by_name, table.columns)], rows=rows)


def _chart(chart: Chart) -> dict[str, Any]:
    series = [_by_name(s, points=[[x, _cell(y)] for x, y in s.points], lows=list(s.lows)) for s in chart.series]
    return _by_name(chart, series=series, markers=[*map(list, chart.markers)], labels=[*map(list, chart.labels)])


def load(stored: Mapping[str, Any]) -> tuple[dict[str, Figure], list[Problem], dict[str, Exhibit]]:
    """Without the lines of many rows, which `load_sheet` gives too."""
    sheet, exhibits = load_sheet(stored)
    return sheet.figures, sheet.doubts, exhibits


def load_sheet(stored: Mapping[str, Any]) -> tuple[Worksheet, dict[str, Exhibit]]:
    """It reads the figures and then the exhibits, each once and in order, so they may be iterators."""
    is_format_1 = stored["version"] == 1
    loader = _Loader(snapshot_1.figures_of(stored) if is_format_1 else _figures_of(stored))
    shown = map(loader.exhibit, snapshot_1.exhibits_of(stored) if is_format_1 else stored["exhibits"])
    exhibits = {exhibit.slug: exhibit for exhibit in shown}
    loader.sheet.doubts += [Problem(*doubt) for doubt in stored["doubts"]]
    return loader.sheet, exhibits


def _figures_of(stored: Mapping[str, Any]) -> Iterator[Any]:
    """Each with its line and its owner, in place of their numbers."""
    lines = [*map(line_named, stored["lines"])]
    owners = [Owner(*owner) for owner in stored["owners"]]
    for made in stored["figures"]:
        if isinstance(made, dict):
            yield made | {"line": lines[made["line"]], "owner": owners[made["owner"]]}
        else:
            *fields, line, owner, keys = made
            yield *fields, lines[line], owners[owner], keys


def _value(number: float | None) -> float:
    return nan if number is None else number


class _Loader:
    def __init__(self, figures: Iterable[Any]) -> None:
        self.sheet = Worksheet(rounded=False, assumed={})
        self.figures = self.sheet.figures
        self.columns = ColumnReader()
        # What many figures have in common is held once.
        shared_keys: dict[tuple[Key, ...], tuple[Key, ...]] = {}
        for made in figures:
            if isinstance(made, dict):
                self.sheet.add_column(self.columns.column(made, made["line"], made["owner"], self.formula))
                continue
            id, label, value, format, node, decimals, origin, path, mark, fixed, line, owner, keys = made
            formula = None if path else self.formula(node)
            figure = Figure(
                id, label, _value(value), cast(Format, intern(format)), formula, decimals, intern(origin), path
            )
            figure.mark = mark
            figure.fixed = fixed
            figure.line = line
            figure.owner = owner
            figure.keys = shared_keys.setdefault(tuple(keys), tuple(keys))
            self.figures[id] = figure

    def formula(self, node: Any) -> Expression:
        if isinstance(node, str):
            return self.figures.get(node) or self.sheet[node]
        if not isinstance(node, dict):
            return Constant(_value(node))
        if "midpoint" in node:
            return Midpoint(node["midpoint"])
        if "run" in node:
            return Call(node["call"], self.columns.run(node["run"]), _value(node["value"]))
        arguments = tuple(map(self.formula, node["of"]))
        if "call" in node:
            return Call(intern(node["call"]), arguments, _value(node["value"]))
        return Fit(node["fit"], node["xs"], arguments, node["cutoff"], Solution(*map(_value, node["solution"])))

    def cell(self, stored: Any) -> Any:
        return self.formula(stored[0]) if isinstance(stored, list) else stored

    def exhibit(self, stored: dict[str, Any]) -> Exhibit:
        return Exhibit(**stored | {"sections": [*map(self.section, stored["sections"])]})

    def section(self, stored: dict[str, Any]) -> Section:
        parts = {"tables": [*map(self.table, stored["tables"])], "charts": [*map(self.chart, stored["charts"])]}
        return Section(**stored | parts)

    def table(self, stored: dict[str, Any]) -> Table:
        columns = [Column(**column) for column in stored["columns"]]
        if isinstance(stored["rows"], dict):
            return Table(**stored | {"columns": columns, "rows": self.columns.rows(stored["rows"])})
        rows = [Row(**row | {"cells": [*map(self.cell, row["cells"])]}) for row in stored["rows"]]
        return Table(**stored | {"columns": columns, "rows": rows})

    def chart(self, stored: dict[str, Any]) -> Chart:
        series = [Series(**s | {"points": [(x, self.cell(y)) for x, y in s["points"]]}) for s in stored["series"]]
        captions = {key: [*map(tuple, stored[key])] for key in ("markers", "labels")}
        return Chart(**stored | {"series": series} | captions)
