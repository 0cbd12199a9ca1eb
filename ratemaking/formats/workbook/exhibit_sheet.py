"""One exhibit's sheet."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Chart, Row, Table
from ratemaking.formats.package import Package
from ratemaking.formats.workbook import printing
from ratemaking.formats.workbook.charts import Charts
from ratemaking.formats.workbook.fixed import cell_value
from ratemaking.formats.workbook.formulas import Formulas, is_fixed_value
from ratemaking.formats.workbook.labels import Labels
from ratemaking.formats.workbook.needed import CLASS_EXHIBITS
from ratemaking.formats.workbook.plan import (
    CHART_ROWS,
    FIRST_COLUMN,
    FIRST_ROW,
    Place,
    Plan,
    SheetPlan,
    Words,
    heading_rows,
)
from ratemaking.formats.workbook.styles import ACCENT, GREY, ROWS, Look, Styles, figure_look, height_of, lines_in

_NARROWEST_SHEET, _WIDEST_LABEL, _WIDEST_TEXT = 84, 50, 30
_KEY = (
    "Shaded blue cells are inputs: data, typed (bold, boxed) or assumed (italic, dashed). "
    "Black italic is fitted. † is fixed: see About."
)
_STUDY = "† Fixed: every value on this sheet is a study’s result, as exported."
_VALUES = "Values only: this sheet has no formulas, so nothing follows a cell that you change."
_FIXED_MARKS = "† Fixed: which ratios are excluded (struck out) or marked as dropped (in brackets) is as exported."
STALE = "A fixed value (†) is out of date, so these figures differ from the workbench’s. See the About sheet."


@dataclass(slots=True)
class Shared:
    """What the sheets of one workbook have in common. `alarm` is the formula that warns of a stale fixed value.

    `class_alarm` also watches what is fixed among the classes.
    """

    package: Package
    plan: Plan
    styles: Styles
    labels: Labels
    charts: Charts
    alarm: str
    class_alarm: str


def _label_of(row: Row) -> str:
    gap = "   " if len(row.label) + len(row.formula) <= _WIDEST_LABEL else "\n"
    return f"{row.label}{gap}{row.formula}" if row.formula else row.label


def _widths(tables: list[Table]) -> list[float]:
    rows = [row for table in tables for row in table.rows]
    label = max(
        [
            12,
            *(len(line) * 0.9 for row in rows for line in _label_of(row).split("\n")),
            *(len(table.stub) for table in tables),
        ]
    )
    widths = [4.0 if any(row.line for row in rows) else 0.5, min(label, _WIDEST_LABEL)]
    widths += [8.0] * max([1, *(len(table.columns) for table in tables)])
    for table in tables:
        for n, column in enumerate(table.columns):
            cells = (row.cells[n] for row in table.rows)
            needs = [len(c.text) + 1.5 if isinstance(c, Figure) else min(len(c or ""), _WIDEST_TEXT) for c in cells]
            words = [min(len(word) + 1, 16) for word in column.heading.split()]
            phrases = [min(len(text) / 2 + 1, 14) for text in (column.heading, column.formula)]
            widths[n + FIRST_COLUMN] = max(widths[n + FIRST_COLUMN], *needs, *words, *phrases)
    # A last, empty column gives headings, notes and charts their room.
    return widths + ([spare] if (spare := _NARROWEST_SHEET - sum(widths)) > 1 else [])


class ExhibitSheet:
    def __init__(self, sheet: Any, layout: SheetPlan, shared: Shared) -> None:
        self.sheet, self.layout, self.shared, self.styles = sheet, layout, shared, shared.styles
        self.widths = _widths(layout.tables)
        tallest = max([0, *(block.rows + 14 for block in layout.blocks)]) * height_of(1)
        self.sections = [block.top for block in layout.blocks if isinstance(block.content, str)]
        edges = pairwise([0, *self.sections[1:], layout.end])
        section = max(end - top + 7 for top, end in edges) * height_of(1)
        # A long table runs over pages at any scale, so it is not shrunk for its height.
        heights = () if layout.long else (tallest, section)
        self.paper = printing.Paper(self.widths, FIRST_COLUMN, *heights)
        # Long text stays on the first page across.
        self.last = min(self.paper.column_breaks, default=len(self.widths)) - 1
        self.heights = [height_of(1)] * layout.end
        self.number_inputs: list[tuple[int, int]] = []

    def write(self) -> None:
        self._head()
        starts, after_heading = [], False
        for content, top, _ in self.layout.blocks:
            starts += [] if after_heading else [top]
            after_heading = isinstance(content, str)
            if isinstance(content, str):
                self._across(top, content, 1.35, bold=True, font_size=12, font_color=ACCENT)
            elif isinstance(content, Words):
                self._words(content, top)
            elif isinstance(content, Chart):
                self._chart(content, top)
            else:
                self._table(content, top)
        for column, width in enumerate(self.widths):
            self.sheet.set_column_pixels(column, column, printing.pixels(width))
        for row, height in enumerate(self.heights):
            self.sheet.set_row(row, height)
        self._validate_numbers()
        headings = heading_rows(self.layout.tables[0]) + 1 if self.layout.long else 0
        self.sheet.freeze_panes(FIRST_ROW + headings, FIRST_COLUMN if self.paper.column_breaks else 0)
        if self.layout.hidden:
            # LibreOffice prints a hidden sheet if it is set up to print.
            self.sheet.hide()
            return
        if headings:
            self.sheet.repeat_rows(FIRST_ROW + 1, FIRST_ROW + headings - 1)
        printing.caption(self.sheet, self.shared.package)
        self.paper.set_up(self.sheet, self.heights, starts or [0], self.sections)

    def _head(self) -> None:
        package = self.shared.package
        self._across(0, self.layout.exhibit.title, 1.6, bold=True, font_size=14, font_color=ACCENT)
        self._across(1, f"{package.name} · {package.revision_text}{' · DRAFT' * package.draft}")
        key = _KEY if self.layout.live else _STUDY if package.is_live else _VALUES
        self._across(2, key, 0.85, font_color=GREY, font_size=8)
        alarm = self.shared.class_alarm if self.layout.exhibit.slug in CLASS_EXHIBITS else self.shared.alarm
        if alarm:
            look = self.styles(bold=True, font_color="#B00020")
            self.sheet.merge_range(3, 0, 3, self.last, "", look)
            self.sheet.write_formula(3, 0, alarm, look, "")

    def _words(self, words: Words, row: int) -> None:
        """They are never a formula, whatever dates they quote."""
        self._text(row, 0, (words.text,), sum(self.widths[: self.last + 1]), through=self.last, valign="top")
        self.heights[row] += 6

    def _across(self, row: int, text: str, size: float = 1, **look: Any) -> None:
        """`size` is the font's, as a multiple of the usual."""
        width = sum(self.widths[: self.last + 1]) / size
        self._text(row, 0, text if row >= FIRST_ROW else (text,), width, through=self.last, **look)
        self.heights[row] *= max(size, 1)

    def _text(
        self, row: int, column: int, label: str | tuple[str], width: float, cells: Iterable[Cell] = (), **look: Any
    ) -> None:
        """A label in a tuple is written as it is; any other follows the dates that it quotes."""
        if isinstance(label, tuple) or not self.layout.live:
            text, formula = "".join(label), ""
        else:
            text, formula = self.shared.labels.live(label, cells)
        self.styles.write(self.sheet, row, column, text, text_wrap=True, **look)
        if formula:
            look.pop("through", None)
            self.sheet.write_formula(row, column, formula, self.styles(text_wrap=True, **look), text)
        self.heights[row] = max(self.heights[row], height_of(lines_in(text, width + 1)))

    def _chart(self, chart: Chart, top: int) -> None:
        width = min(sum(map(printing.pixels, self.widths[: self.last + 1])) - 8, 760)
        size = {"width": width, "height": (CHART_ROWS - 1) * height_of(1) / 0.75}
        drawn = self.shared.charts.draw(chart, self.layout.live)
        drawn.set_size(size)
        self.sheet.insert_chart(top, 0, drawn, {"description": chart.title, "y_offset": 4, "x_offset": 2})

    def _table(self, table: Table, top: int) -> None:
        self._across(top, table.title, 1.15, bold=True, font_size=10)
        first = top + 1 + heading_rows(table)
        lines = [[column.heading for column in table.columns], [column.formula for column in table.columns]]
        if not (table.stub or any(lines[0])):
            del lines[0]
        for row, texts in zip(range(top + 1, first), lines, strict=False):
            look: Look = {"bg_color": "#EEF2F6", "bottom": int(row == first - 1)}
            look |= {"bold": True} if row == top + 1 else {"font_color": GREY, "font_size": 8}
            self.styles.write(self.sheet, row, 0, "", **look)
            self._text(row, 1, table.stub if row == top + 1 else "", self.widths[1], **look)
            for n, text in enumerate(texts):
                cells, column = (line.cells[n] for line in table.rows), n + FIRST_COLUMN
                words = next((line.cells[n] for line in table.rows if line.cells[n]), None)
                aligned = self._aligned(words if isinstance(words, str) else None)
                self._text(row, column, text, self.widths[column] - 1, cells, **look | aligned)
        for row, line in enumerate(table.rows, first):
            self._row(line, Place(self.layout.name, row, FIRST_COLUMN, top))
        end = first + len(table.rows)
        for row, note in enumerate(table.notes, end):
            self._across(row, note, 0.9, font_color=GREY, font_size=8, valign="top")
        if any(figure.mark in ("excluded", "dropped") for figure in table.figures):
            self._across(end + len(table.notes), _FIXED_MARKS, 0.9, font_color=GREY, font_size=8, valign="top")
            self.heights[end + len(table.notes)] += height_of(1)

    def _row(self, line: Row, start: Place) -> None:
        row, look = start.row, ROWS.get(line.style, {})
        self.styles.write(self.sheet, row, 0, f"({line.line})" if line.line else "", **look)
        self._text(row, 1, _label_of(line), self.widths[1], line.cells, **look)
        for column, cell in enumerate(line.cells, FIRST_COLUMN):
            if isinstance(cell, Figure):
                self._figure(cell, Place(start.sheet, row, column, start.table), look)
            elif cell or look:
                self._text(row, column, (cell or "",), self.widths[column], **look | self._aligned(cell))
        if line.style == "break":
            self.heights[row] += 6

    def _aligned(self, text: str | None) -> Look:
        """A long table's words, such as the names of classes, read from the left."""
        return {"align": "left", "indent": 1} if self.layout.long and text else {"align": "right"}

    def _figure(self, figure: Figure, place: Place, row_look: Look) -> None:
        plan, value, formula = self.shared.plan, cell_value(figure), ""
        kind, fixed = "fitted" if figure.origin == "fitted" else "", bool(figure.fixed)
        if not self.layout.live:
            fixed = False
        elif (home := plan.home(figure)) != place:
            formula = f"={Formulas(plan, place).address(home)}"
        elif is_fixed_value(figure):
            kind = "fixed"
        elif figure.formula is None:
            kind = figure.origin
            self._validate(figure, place)
        else:
            formula = Formulas(plan, place).of(figure)
        style = self.styles(**row_look | figure_look(figure, kind, fixed))
        if formula or (figure.blank and self.layout.live):
            self.sheet.write_formula(place.row, place.column, formula or '=""', style, value)
        elif not figure.blank:
            self.sheet.write_number(place.row, place.column, value, style)

    def _validate(self, figure: Figure, place: Place) -> None:
        """Text typed into an input would be skipped by a sum, without a word."""
        if figure.format == "date":
            rule = {"validate": "date", "criteria": ">", "value": 0, "error_message": "Type a date, such as 4/1/2028."}
            self.sheet.data_validation(place.row, place.column, place.row, place.column, rule)
        else:
            self.number_inputs.append((place.column, place.row))

    def _validate_numbers(self) -> None:
        """One rule for each run of inputs down a column, since the classes have thousands."""
        rule = {"validate": "decimal", "criteria": ">", "value": -1e15, "error_message": "Type a number."}
        numbered = enumerate(sorted(self.number_inputs))
        for (column, _), run in groupby(numbered, lambda each: (each[1][0], each[1][1] - each[0])):
            rows = [row for _, (_, row) in run]
            self.sheet.data_validation(rows[0], column, rows[-1], column, dict(rule))
