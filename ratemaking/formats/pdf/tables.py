"""A table as data for the template, in as many parts as the page's width needs."""

from math import ceil
from typing import Any

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Row, Table
from ratemaking.formats.pdf.measure import PORTRAIT, TABLE_TEXT, breakable, width_of

_PADDING, _NARROWEST, _SNUG, _COMFORTABLE, _WIDEST = 7.0, 36.0, 46.0, 72.0, 150.0
_LINE_NUMBER = 22.0
# More rows than these would not fit on a turned page.
_ROWS_WHEN_TURNED = 32


def _cell(cell: Cell) -> list[str]:
    """Its text, and how it is marked."""
    if not isinstance(cell, Figure):
        return [breakable(cell or "", 20), ""]
    if cell.blank:
        return ["n/a" if cell.mark != "excluded" else "****", ""]
    return [cell.text, cell.mark or (cell.origin if cell.origin in ("typed", "assumed", "fitted") else "")]


def _label_width(table: Table) -> float:
    labels = (width_of(row.label) + (width_of(f"  {row.formula}", 7.5) if row.formula else 0) for row in table.rows)
    return max([30.0, width_of(table.stub), *labels]) + _PADDING


def _stub_width(table: Table) -> float:
    """Long labels may wrap."""
    return min(_label_width(table), 150 if any(row.line for row in table.rows) else 100) + _LINE_NUMBER * any(
        row.line for row in table.rows
    )


def _formula_width(formula: str) -> float:
    whole = width_of(formula, 7.5) * 0.9
    return whole if whole < 48 else whole / 1.6


def _column_widths(table: Table) -> list[float]:
    widths = []
    for n, column in enumerate(table.columns):
        texts = [
            *breakable(column.heading, 14).replace("\u200b", " ").split(),
            *(_cell(r.cells[n])[0] for r in table.rows),
        ]
        # A heading may take three lines, and a column's formula two.
        needs = [
            *map(width_of, texts),
            min(width_of(column.heading), 36),
            min(width_of(column.heading) / 2.5, 90),
            _formula_width(column.formula),
        ]
        widths.append(max(_NARROWEST, min(max(needs) + _PADDING, _WIDEST)))
    return widths


def needs_turning(tables: list[Table]) -> bool:
    """Beside a long table, a wide one stays upright and is split."""
    wide = any(_stub_width(table) + sum(_column_widths(table)) > PORTRAIT for table in tables)
    return wide and all(len(table.rows) <= _ROWS_WHEN_TURNED for table in tables)


def _split(widths: list[float], room: float) -> list[range]:
    """The fewest runs of columns that each fit, about equally long."""
    for parts in range(1, len(widths) + 1):
        size = ceil(len(widths) / parts)
        runs = [range(start, min(start + size, len(widths))) for start in range(0, len(widths), size)]
        if size == 1 or all(sum(widths[n] for n in run) <= room for run in runs):
            return runs
    return [range(0)]


def table_parts(table: Table, page_width: float, fills: bool = False) -> list[dict[str, Any]]:
    """A table that `fills` the page's width is also set larger, if there is room."""
    widths, numbered = _column_widths(table), _LINE_NUMBER * any(row.line for row in table.rows)
    runs, parts = _split(widths, page_width - _stub_width(table)), []
    for number, run in enumerate(runs, 1):
        own = [widths[n] for n in run]
        label = min(_label_width(table), 230 if fills else page_width, page_width - numbered - sum(own))
        spare = (page_width - numbered - label - sum(own)) / max(len(own), 1)
        own = [max(width, min(width + spare, _COMFORTABLE if table.stub or len(own) > 1 else _SNUG)) for width in own]
        label = page_width - numbered - sum(own) if fills else label
        # A later part of a triangle has nothing to show for the recent years.
        rows = [row for row in table.rows if number == 1 or any(row.cells[n] for n in run)]
        columns = [table.columns[n] for n in run]
        headed = bool(table.stub) or any(column.heading for column in columns)
        parts.append(
            {
                "title": breakable(table.title) + (f" (part {number} of {len(runs)})" if len(runs) > 1 else ""),
                "widths": [numbered, label, *own],
                "size": TABLE_TEXT + (fills and spare > 6 and len(rows) < 26),
                "stub": table.stub,
                "headings": [breakable(column.heading, 14) for column in columns] if headed else [],
                "formulas": [c.formula for c in columns] if any(c.formula for c in columns) else [],
                "rows": [_row(row, run) for row in rows],
                "notes": [breakable(note) for note in table.notes] if number == len(runs) else [],
            }
        )
    return parts


def _row(row: Row, run: range) -> dict[str, Any]:
    return {
        "line": f"({row.line})" if row.line else "",
        "label": breakable(row.label, 20),
        "formula": row.formula,
        "style": row.style,
        "cells": [_cell(row.cells[n]) for n in run],
    }
