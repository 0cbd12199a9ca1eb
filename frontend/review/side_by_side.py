"""Several Page 1s in one table. Lines are matched by their labels, since their numbers may differ."""

from collections import Counter
from dataclasses import dataclass

from filings.operations.scenarios import Column
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Row, Table

# A label, and how many lines above it have the same one.
LineKey = tuple[str, int]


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
        rows[row.label, seen[row.label]] = row
        seen[row.label] += 1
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


def _spread(named: list[tuple[str, Table]]) -> Spread:
    pages = [_keyed(table) for _, table in named]
    lines = []
    for key in _in_order(pages):
        texts = [_texts(table, page.get(key)) for (_, table), page in zip(named, pages, strict=True)]
        groups = [[(text, bool(text) and text != texts[0].get(id)) for id, text in row.items()] for row in texts]
        lines.append(Line(key[0], next(page[key].style for page in pages if key in page), groups))
    headings = [(label, [column.heading for column in table.columns]) for label, table in named]
    return Spread(named[0][1].title, headings, lines)
