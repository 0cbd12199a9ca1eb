"""A calculation as JSON and back. Order is kept in lists, because a database may reorder keys."""

from collections.abc import Mapping
from math import isfinite, nan
from typing import Any

from ratemaking.errors import Problem
from ratemaking.figures.expression import Call, Constant, Expression, Figure, Fit
from ratemaking.figures.layout import Cell, Chart, Column, Exhibit, Row, Section, Series, Table
from ratemaking.methods.trend import Solution

VERSION = 1


def dump(figures: dict[str, Figure], doubts: list[Problem], exhibits: Mapping[str, Exhibit]) -> dict[str, Any]:
    return {
        "version": VERSION,
        "figures": [
            [
                *(f.id, f.label, _number(f.value), f.format, f.formula and _formula(f.formula)),
                *(f.decimals, f.origin, f.path, f.mark, f.fixed),
            ]
            for f in figures.values()
        ],
        "doubts": [[doubt.path, doubt.message] for doubt in doubts],
        "exhibits": [
            [e.slug, e.title, [[s.title, [*map(_table, s.tables)], [*map(_chart, s.charts)]] for s in e.sections]]
            for e in exhibits.values()
        ],
    }


def _number(value: float) -> float | None:
    return value if isfinite(value) else None


def _formula(node: Expression) -> dict[str, Any] | str | float | None:
    if isinstance(node, Figure):
        return node.id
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
    return _number(node.value)


def _cell(cell: Cell | float) -> list[str] | str | float | None:
    return [cell.id] if isinstance(cell, Figure) else cell


def _table(table: Table) -> list[Any]:
    columns = [[c.heading, c.formula, c.id] for c in table.columns]
    rows = [[r.label, [*map(_cell, r.cells)], r.style, r.line, r.formula] for r in table.rows]
    return [table.id, table.title, table.stub, columns, rows, table.notes, table.selects]


def _chart(chart: Chart) -> list[Any]:
    series = [[s.name, s.style, s.group, [[x, _cell(y)] for x, y in s.points]] for s in chart.series]
    captions = [[list(marker) for marker in chart.markers], [list(label) for label in chart.labels]]
    return [chart.id, chart.title, chart.x_title, chart.y_title, series, *captions]


def load(stored: Mapping[str, Any]) -> tuple[dict[str, Figure], list[Problem], dict[str, Exhibit]]:
    figures: dict[str, Figure] = {}

    def number(value: float | None) -> float:
        return nan if value is None else value

    def formula(node: Any) -> Expression:
        if isinstance(node, str):
            return figures[node]
        if not isinstance(node, dict):
            return Constant(number(node))
        arguments = tuple(map(formula, node["of"]))
        if "call" in node:
            return Call(node["call"], arguments, number(node["value"]))
        return Fit(node["fit"], node["xs"], arguments, node["cutoff"], Solution(*map(number, node["solution"])))

    def cell(value: Any) -> Any:
        return figures[value[0]] if isinstance(value, list) else value

    def table(id: str, title: str, stub: str, columns: list[Any], rows: list[Any], *rest: Any) -> Table:
        lines = [Row(label, [*map(cell, cells)], *more) for label, cells, *more in rows]
        return Table(id, title, stub, [Column(*column) for column in columns], lines, *rest)

    def chart(id: str, title: str, x: str, y: str, series: list[Any], markers: Any, labels: Any) -> Chart:
        drawn = [Series(name, style, group, [(x, cell(y)) for x, y in at]) for name, style, group, at in series]
        return Chart(id, title, x, y, drawn, [*map(tuple, markers)], [*map(tuple, labels)])

    for id, label, value, format, node, decimals, origin, path, mark, fixed in stored["figures"]:
        made = None if path else formula(node)
        figures[id] = Figure(id, label, number(value), format, made, decimals, origin, path, mark, fixed)
    exhibits = {
        slug: Exhibit(
            slug,
            title,
            [Section(name, [table(*t) for t in ts], [chart(*c) for c in cs]) for name, ts, cs in sections],
        )
        for slug, title, sections in stored["exhibits"]
    }
    return figures, [Problem(*doubt) for doubt in stored["doubts"]], exhibits
