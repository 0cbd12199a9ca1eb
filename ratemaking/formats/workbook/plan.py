"""Where every table, chart and figure goes. It is settled first, because formulas point across sheets."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.layout import Chart, Column, Exhibit, Row, Table
from ratemaking.formats.package import Package
from ratemaking.formats.package.class_pages import CLASS_PAGES
from ratemaking.formats.workbook.needed import needed_unseen, working_rank
from ratemaking.formats.workbook.styles import in_pieces
from ratemaking.steps.classes.step import CLASS_WORKINGS

ABOUT, SELECTIONS, REVIEW, CHART_DATA = "About", "Selections", "Review", "Chart data"
# Line numbers and labels come first.
FIRST_COLUMN = 2
# The title, the filing, the key, and a row that is empty until a fixed value is out of date.
FIRST_ROW = 4
CHART_ROWS = 19
_NARROWEST_TEXT = 80


class Place(NamedTuple):
    """A cell. `table` is the first row of the table that it is in."""

    sheet: str
    row: int
    column: int
    table: int = -1

    @property
    def cell(self) -> str:
        return f"{xl_col_to_name(self.column)}{self.row + 1}"

    @property
    def prefix(self) -> str:
        return f"{self.sheet}!" if self.sheet.isalpha() and self.sheet.isascii() else f"'{self.sheet}'!"

    @property
    def absolute(self) -> str:
        return f"{self.prefix}${xl_col_to_name(self.column)}${self.row + 1}"


@dataclass(frozen=True, slots=True)
class Words:
    """A paragraph of the actuary's own."""

    text: str


class Block(NamedTuple):
    """A section's heading, a paragraph, a table or a chart, and the rows that it takes."""

    content: str | Words | Table | Chart
    top: int
    rows: int


def heading_rows(table: Table) -> int:
    headed = bool(table.stub) or any(column.heading for column in table.columns)
    return headed + any(column.formula for column in table.columns)


@dataclass(slots=True)
class SheetPlan:
    """The sheet of a study, or of a workbook of values, is not `live`: it has no formulas.

    A `hidden` one was left out of the package, and is there for the formulas that read it. One that is `long`
    has a single table of many rows, whose headings stay in sight.
    """

    name: str
    exhibit: Exhibit
    live: bool
    hidden: bool
    long: bool = False
    blocks: list[Block] = field(default_factory=list)
    end: int = FIRST_ROW

    def add(self, content: str | Words | Table | Chart) -> Block:
        if isinstance(content, Table):
            rows = 1 + heading_rows(content) + len(content.rows) + len(content.notes) + 1
        else:
            rows = CHART_ROWS if isinstance(content, Chart) else 1
        self.blocks.append(Block(content, self.end, rows))
        self.end += rows
        return self.blocks[-1]

    @property
    def tables(self) -> list[Table]:
        return [block.content for block in self.blocks if isinstance(block.content, Table)]


class Plan:
    """Each figure has one home, which holds its value or its formula. Its other cells refer to that."""

    def __init__(self, package: Package) -> None:
        self.sheets: list[SheetPlan] = []
        self.places: dict[Figure, list[Place]] = defaultdict(list)
        self._figures: dict[Place, Figure] = {}
        for exhibit in package.exhibits:
            on_class_pages = package.words_on(CLASS_PAGES) if exhibit.slug == CLASS_WORKINGS else []
            self._add_sheet(exhibit, package.words_on(exhibit.slug) + on_class_pages, package.is_live)
        for exhibit in needed_unseen(package) if package.is_live else ():
            self._add_sheet(exhibit, hidden=True)
        rank = {sheet.name: working_rank(sheet.exhibit.slug) for sheet in self.sheets}
        for places in self.places.values():
            places.sort(key=lambda place: rank[place.sheet])
        for figure in list(self.places):
            self._line_up_points(figure)
        for exhibit in package.studies:
            self._add_sheet(exhibit, live=False)

    def home(self, figure: Figure) -> Place:
        return self.places[figure][0]

    def run(self, nodes: Sequence[Expression], start: Place) -> tuple[int, Place]:
        """How many of the nodes lie in order down or across from `start`, and the place of the last."""
        longest = (1, start)
        for down, across in ((1, 0), (0, 1)):
            count, last = 1, start
            while count < len(nodes):
                place = Place(last.sheet, last.row + down, last.column + across, last.table)
                if self._figures.get(place) is not nodes[count]:
                    break
                count, last = count + 1, place
            longest = max(longest, (count, last))
        return longest

    def ranges(self, nodes: Sequence[Expression]) -> list[tuple[Place, Place]]:
        """Every range that holds just these figures, in order."""
        starts = self.places[nodes[0]] if isinstance(nodes[0], Figure) else []
        return [(start, run[1]) for start in starts if (run := self.run(nodes, start))[0] == len(nodes)]

    def _add_sheet(self, exhibit: Exhibit, words: Sequence[str] = (), live: bool = True, hidden: bool = False) -> None:
        sheet = SheetPlan(self._sheet_name(exhibit.title), exhibit, live, hidden)
        self.sheets.append(sheet)
        for paragraph in words:
            for piece in in_pieces(paragraph, _NARROWEST_TEXT):
                sheet.add(Words(piece))
        for section in exhibit.sections:
            if section.title:
                sheet.add(section.title)
            for table in section.tables:
                if table.is_long:
                    self._add_long_sheet(sheet, table)
                else:
                    self._add_table(sheet, table)
            for chart in section.charts:
                if any(series.values for series in chart.series):
                    sheet.add(chart)

    def _add_long_sheet(self, beside: SheetPlan, table: Table) -> None:
        exhibit = replace(beside.exhibit, title=table.title)
        sheet = SheetPlan(self._sheet_name(table.title), exhibit, beside.live, beside.hidden, long=True)
        self.sheets.append(sheet)
        # Its rows are made each time that they are read.
        self._add_table(sheet, replace(table, title="", rows=list(table.rows)))

    def _add_table(self, sheet: SheetPlan, table: Table) -> None:
        top = sheet.add(table).top
        for row, line in enumerate(table.rows if sheet.live else (), top + 1 + heading_rows(table)):
            for column, cell in enumerate(line.cells, FIRST_COLUMN):
                if isinstance(cell, Figure):
                    place = Place(sheet.name, row, column, top)
                    self.places[cell].append(place)
                    self._figures[place] = cell

    def _sheet_name(self, title: str) -> str:
        stem = " ".join(re.sub(r"[^\w ,-]", " ", title).split())[:27].strip() or "Study"
        taken = {name.casefold() for name in (ABOUT, SELECTIONS, REVIEW, CHART_DATA, "History")}
        taken |= {sheet.name.casefold() for sheet in self.sheets}
        names = (stem if n == 1 else f"{stem} {n}" for n in range(1, len(taken) + 2))
        return next(name for name in names if name.casefold() not in taken)

    def _line_up_points(self, figure: Figure) -> None:
        """A regression function takes a range with no gaps, so a fit that leaves years out gets its own table."""
        fit = figure.fit
        if fit is None or fit.cutoff is not None or self.ranges(fit.arguments):
            return
        points = [(x, y) for x, y in zip(fit.xs, fit.arguments, strict=True) if isinstance(y, Figure)]
        rows = [Row(y.label, [y, f"{x:g}"]) for x, y in points]
        table = Table(f"{figure.id}.points", "Points of the Fit", "", [Column("y"), Column("x")], rows)
        sheet = next(sheet for sheet in self.sheets if sheet.name == self.home(figure).sheet)
        sheet.add(figure.label.rpartition(", ")[0])
        self._add_table(sheet, table)
