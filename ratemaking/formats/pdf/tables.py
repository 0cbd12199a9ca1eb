"""A table as data for the template. One that is too wide for the page is set smaller, and then split."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from typing import Any

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Column, Row, Table
from ratemaking.formats.pdf.measure import BOLD, PAGE_WIDTH, TABLE_TEXT, breakable, lines_of, width_of
from ratemaking.formats.pdf.merged_rows import merged

# In points, at the usual size of text.
_PADDING = 7.0
_NARROWEST = 28.0
_COMFORTABLE = 66.0
_WIDEST = 150.0
_LINE_NUMBER = 21.0
_FORMULA_TEXT = 7.2
_NOTE_TEXT = 7.5
_TITLE_TEXT = 9.5
_ROW = 11.0
_WRAPPED_LINE = 9.0
_SMALLEST_SCALE = 7 / TABLE_TEXT
_SMALL_SCALE = 7.5 / TABLE_TEXT
_LARGEST_SCALE = 10 / TABLE_TEXT
# A taller table may run on to the next page, since keeping it whole could leave half a page empty.
TALLEST_KEPT_WHOLE = 272.0


def _cell(cell: Cell) -> tuple[str, str]:
    """Its text, and how it is marked."""
    if not isinstance(cell, Figure):
        return breakable(cell or "", 20), ""
    if cell.blank:
        return "n/a" if cell.mark != "excluded" else "****", ""
    return cell.text, cell.mark or (cell.origin if cell.origin in ("typed", "assumed", "fitted") else "")


def _weight(row: Row) -> float:
    return BOLD if row.style == "result" else 1


def _label_length(row: Row) -> float:
    formula = width_of(f"    {row.formula}", 0.9 * TABLE_TEXT) if row.formula else 0
    return (width_of(row.label) + formula) * _weight(row)


@dataclass(frozen=True)
class _Column:
    """`least` is the width in which no figure wraps. A column of `words` reads from the left."""

    heading: str
    formula: str
    cells: list[tuple[str, str]]
    least: float
    wanted: float
    words: bool


def _measured(column: Column, cells: list[Cell], rows: list[Row]) -> _Column:
    shown = [_cell(cell) for cell in cells]
    heading = breakable(column.heading, 14)
    lengths = [width_of(text) * _weight(row) for (text, _), row in zip(shown, rows, strict=True)]
    longest = max(lengths, default=0)
    words = not any(isinstance(cell, Figure) for cell in cells) and any(text[:1].isalpha() for text, _ in shown)
    formula = width_of(column.formula, _FORMULA_TEXT)
    # A heading may take three lines, and a column's formula two.
    needs = [
        min(longest, 100) if words else longest,
        *(width_of(word) * BOLD for word in heading.replace("\u200b", " ").split()),
        min(width_of(heading) * BOLD, 30),
        min(width_of(heading) * BOLD / 2.5, 90),
        formula if formula < 44 else formula / 1.6,
    ]
    gap = 2 * _PADDING if words else _PADDING
    least = max(_NARROWEST, min(max(needs) + gap, _WIDEST))
    return _Column(heading, column.formula, shown, least, max(least, longest + gap), words)


class TablePart:
    """Some or all of a table's columns, beside its row labels. `scale` is its text's size over the usual."""

    def __init__(
        self, table: Table, columns: list[_Column], scale: float, number: int, count: int, merges_rows: bool
    ) -> None:
        self.table = table
        self.columns = columns
        self.scale = scale
        self.title = breakable(table.title) + (f" (part {number} of {count})" if count > 1 else "")
        self.notes = [breakable(note) for note in table.notes] if number == count else []
        # A part of a triangle has nothing to show for some years. A row that is empty throughout is in the first.
        self.rows = [
            n
            for n, row in enumerate(table.rows)
            if any(column.cells[n][0] for column in columns) or (number == 1 and not any(row.cells))
        ]
        self.numbered = _line_number_width(table)
        self.labels = [_label_length(table.rows[n]) for n in self.rows]
        self.merges_rows = merges_rows
        self._heights: dict[float, float] = {}

    @cached_property
    def least_width(self) -> float:
        columns = _stub_width(self.table) + sum(column.least for column in self.columns)
        title = min(width_of(self.title, _TITLE_TEXT) * BOLD, 200)
        return min(PAGE_WIDTH, max(columns * self.scale, title, 180 if self.notes else 0))

    def _widths(self, width: float, fills: bool = False) -> list[float]:
        """Of the labels and of each column, at the usual size. Spare room goes first to text that would wrap."""
        widths = [_stub_width(self.table) - self.numbered, *(column.least for column in self.columns)]
        whole = max([widths[0] - _PADDING, width_of(self.table.stub) * BOLD, *self.labels]) + _PADDING
        wanted = [min(whole, 240) if fills else whole, *(column.wanted for column in self.columns)]
        spare = max(width / self.scale - self.numbered - sum(widths), 0)
        for n, wish in enumerate(wanted):
            given = max(min(wish - widths[n], spare), 0)
            widths[n] += given
            spare -= given
        share = spare / max(len(self.columns), 1)
        widths[1:] = [max(own, min(own + share, _COMFORTABLE)) for own in widths[1:]]
        left = width / self.scale - self.numbered - sum(widths)
        # A table that nearly fills its place is ruled right across it.
        if left > 0 and fills:
            widths[0] += left
        elif 0 < left < 0.25 * width:
            widths = [own + left / len(widths) for own in widths]
        return widths

    def height(self, width: float) -> float:
        if width not in self._heights:
            label, *widths = self._widths(width)
            pairs = list(zip(self.columns, widths, strict=True))
            headings = [lines_of(width_of(c.heading) * BOLD, own - _PADDING) for c, own in pairs if c.heading]
            formulas = [lines_of(width_of(c.formula, _FORMULA_TEXT), own - _PADDING) for c, own in pairs if c.formula]
            lines = [max(each) for each in (headings, formulas) if each]
            lines += [lines_of(length, label) for length in self.labels]
            body = sum(_ROW + (count - 1) * _WRAPPED_LINE for count in lines)
            breaks = sum(4 for n in self.rows if self.table.rows[n].style == "break")
            notes = sum(2 + 8.5 * lines_of(width_of(note, _NOTE_TEXT), width) for note in self.notes)
            title = 11 * lines_of(width_of(self.title, _TITLE_TEXT) * BOLD, width)
            self._heights[width] = title + body * self.scale + breaks + notes
        return self._heights[width]

    def content(self, width: float, fills: bool = False) -> dict[str, Any]:
        columns = self.columns
        headed = bool(self.table.stub) or any(column.heading for column in columns)
        widths = self._widths(width, fills)
        rows = [self._row(n) for n in self.rows]
        wraps = any(label > widths[0] - _PADDING + 0.01 for label in self.labels) or any(c.words for c in columns)
        is_merged = self.merges_rows and not wraps
        return {
            "kind": "table",
            "merged": is_merged,
            "title": self.title,
            "widths": [own * self.scale for own in (self.numbered, *widths)],
            "size": TABLE_TEXT * self.scale,
            "long": self.height(width) > TALLEST_KEPT_WHOLE,
            "stub": self.table.stub,
            "words": [True, True, *(column.words for column in columns)],
            "headings": [column.heading for column in columns] if headed else [],
            "formulas": [column.formula for column in columns] if any(c.formula for c in columns) else [],
            "rows": merged(rows) if is_merged else rows,
            "notes": self.notes,
        }

    def _row(self, n: int) -> dict[str, Any]:
        row = self.table.rows[n]
        cells = (column.cells[n] for column in self.columns)
        return {
            "line": f"({row.line})" if row.line else "",
            "label": breakable(row.label, 20),
            "formula": row.formula,
            "style": row.style,
            "cells": [(text, mark) if mark else text for text, mark in cells],
        }


def _line_number_width(table: Table) -> float:
    return _LINE_NUMBER if any(row.line for row in table.rows) else 0.0


def _stub_width(table: Table) -> float:
    """Long labels may wrap, and so may their heading."""
    numbered = _line_number_width(table)
    heading = [width_of(word) * BOLD for word in table.stub.split()]
    longest = max([24.0, *heading, *map(_label_length, table.rows)]) + _PADDING
    return numbered + min(longest, 140 if numbered else 95)


def _split(columns: list[_Column], room: float) -> list[list[_Column]]:
    """The fewest runs of columns that each fit, about equally long."""
    for parts in range(1, len(columns) + 1):
        size = ceil(len(columns) / parts)
        runs = [columns[start : start + size] for start in range(0, len(columns), size)]
        if size == 1 or all(sum(column.least for column in run) <= room for run in runs):
            return runs
    return [[]]


def table_parts(table: Table, large: bool = False, one_of_many: bool = False) -> list[TablePart]:
    """A `large` table is set above the usual size, if there is room. `one_of_many` is set for speed."""
    # A long table makes its rows each time that they are read.
    rows = list(table.rows)
    table = replace(table, rows=rows)
    columns = [_measured(column, [row.cells[n] for row in rows], rows) for n, column in enumerate(table.columns)]
    stub = _stub_width(table)
    runs = _split(columns, PAGE_WIDTH / _SMALLEST_SCALE - stub)
    widest = stub + max(sum(column.least for column in run) for run in runs)
    scale = min(1, PAGE_WIDTH / widest)
    if large:
        # Its labels are long, and should not wrap for the sake of size.
        scale = max(scale, min(_LARGEST_SCALE, PAGE_WIDTH / (widest + 90)))
    if one_of_many:
        scale = min(scale, _SMALL_SCALE)
    return [TablePart(table, run, scale, number, len(runs), one_of_many) for number, run in enumerate(runs, 1)]
