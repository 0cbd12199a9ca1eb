"""Several Page 1s in one table. Lines are matched by their labels, since their numbers may differ."""

import re
from collections import Counter
from dataclasses import dataclass

from filings.operations.scenarios import Column
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Row, Table

# A label without its date, and how many lines above it have the same one.
LineKey = tuple[str, int]

_DATE = re.compile(r"\b\d{1,2}/\d{1,2}/\d{4}\b")


@dataclass(frozen=True, slots=True)
class Line:
    """For each Page 1, its cells: the text, and whether it differs from that of the saved revision."""

    label: str
    style: str
    groups: list[list[tuple[str, bool]]]


@dataclass(frozen=True, slots=True)
class Spread:
    title: str
    headings: list[tuple[str, list[str]]]
    lines: list[Line]


def spreads_of(columns: list[Column]) -> list[Spread]:
    """One for each table of Page 1. The first column is the saved revision."""
    tables: dict[str, list[tuple[str, Table]]] = {}
    for column in columns:
        for table in column.calculation.exhibits["page-1"].tables if column.calculation else ():
            tables.setdefault(table.id, []).append((column.label, table))
    return [_spread(named) for named in tables.values()]


def _keyed(table: Table) -> dict[LineKey, Row]:
    seen: Counter[str] = Counter()
    rows = {}
    for row in table.rows:
        label = _DATE.sub("the date below", row.label)
        rows[label, seen[label]] = row
        seen[label] += 1
    return rows


def _in_order(pages: list[dict[LineKey, Row]]) -> list[LineKey]:
    """Every line once. One that the earlier pages lack goes just before the line that follows it."""
    order: list[LineKey] = []
    for page in pages:
        place = len(order)
        for key in reversed(page):
            if key in order:
                place = order.index(key)
            else:
                order.insert(place, key)
    return order


def _text(cell: Cell) -> str:
    return cell.text if isinstance(cell, Figure) else cell or ""


def _texts(table: Table, row: Row | None) -> dict[str, str]:
    cells = row.cells if row else [None] * len(table.columns)
    return {column.id: _text(cell) for column, cell in zip(table.columns, cells, strict=True)}


def _line(label: str, style: str, texts: list[dict[str, str]]) -> Line:
    groups = [[(text, bool(text) and text != texts[0].get(id)) for id, text in row.items()] for row in texts]
    return Line(label, style, groups)


def _date_lines(tables: list[Table], dates: dict[int, str]) -> list[Line]:
    """The date that each page means by the lines above, in its last column."""
    texts = [_texts(table, None) | {table.columns[-1].id: dates.get(n, "")} for n, table in enumerate(tables)]
    return [_line("Date", "dates", texts)] if dates else []


def _spread(named: list[tuple[str, Table]]) -> Spread:
    tables = [table for _, table in named]
    pages = [_keyed(table) for table in tables]
    lines: list[Line] = []
    unsaid: dict[int, str] = {}
    for key in _in_order(pages):
        rows = {n: page[key] for n, page in enumerate(pages) if key in page}
        first = next(iter(rows.values()))
        alike = all(row.label == first.label for row in rows.values())
        dates = {} if alike else {n: ", ".join(_DATE.findall(row.label)) for n, row in rows.items()}
        # Neighbouring lines with the same dates share one line that gives them.
        if alike or any(unsaid.get(n, date) != date for n, date in dates.items()):
            lines += _date_lines(tables, unsaid)
            unsaid = {}
        unsaid |= dates
        texts = [_texts(table, rows.get(n)) for n, table in enumerate(tables)]
        lines.append(_line(first.label if alike else key[0], first.style, texts))
    headings = [(label, [column.heading for column in table.columns]) for label, table in named]
    return Spread(tables[0].title, headings, lines + _date_lines(tables, unsaid))
