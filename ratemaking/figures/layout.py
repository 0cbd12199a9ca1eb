"""Exhibits: tables and charts of figures, ready for a page, a workbook or a PDF."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import overload

from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.formats import Format
from ratemaking.figures.kept_property import kept_property

Cell = Figure | str | None


@dataclass(slots=True)
class Column:
    """`formula` is the line under the heading: a column number, such as `(3) = (1) × (2)`."""

    heading: str
    formula: str = ""
    id: str = ""


@dataclass(slots=True)
class Row:
    """`style` is empty, `total` (ruled above), `result` (the answer) or `break` (space above)."""

    label: str
    cells: Sequence[Cell]
    style: str = ""
    line: str = ""
    formula: str = ""


class LongRows(Sequence[Row]):
    """Hundreds of rows, each made when it is asked for. `order` has the row of the `sources` that each one shows."""

    def __init__(
        self, labels: Sequence[str], sources: Sequence[FigureColumn | Sequence[str]], order: Sequence[int]
    ) -> None:
        self.labels = labels
        self.sources = sources
        self.order = order

    def __len__(self) -> int:
        return len(self.order)

    @overload
    def __getitem__(self, place: int) -> Row: ...

    @overload
    def __getitem__(self, place: slice) -> list[Row]: ...

    def __getitem__(self, place: int | slice) -> Row | list[Row]:
        if isinstance(place, slice):
            return [*map(self._row, self.order[place])]
        return self._row(self.order[place])

    def _row(self, row: int) -> Row:
        cells: list[Cell] = [each.at(row) if isinstance(each, FigureColumn) else each[row] for each in self.sources]
        return Row(self.labels[row], cells)


@dataclass(slots=True)
class Table:
    """`stub` heads the row labels. `selects` is the path of the selections that its cells can change."""

    id: str
    title: str
    stub: str
    columns: list[Column]
    rows: Sequence[Row]
    notes: list[str] = field(default_factory=list)
    selects: str = ""

    @property
    def is_long(self) -> bool:
        return isinstance(self.rows, LongRows)

    @property
    def figures(self) -> Iterator[Figure]:
        return (cell for row in self.rows for cell in row.cells if isinstance(cell, Figure))


@dataclass
class Series:
    """`style` is `actual`, `fitted`, `projected`, `selected`, `compared` or `area` (a closed outline).

    Series of one `group` share a colour. A height is a figure, a formula of figures, or a plain number.
    A `bar` or a `band` reaches from each point down to its entry in `lows`; a bar with none starts at zero.
    """

    name: str
    style: str
    group: str
    points: Sequence[tuple[float, Expression | float]]
    lows: Sequence[float] = ()

    @kept_property
    def values(self) -> list[tuple[float, float]]:
        pairs = ((x, y.value if isinstance(y, Expression) else y) for x, y in self.points)
        return [(x, y) for x, y in pairs if y == y]


@dataclass(slots=True)
class Chart:
    """`markers` are upright lines with a caption. `labels` are captions at (x, y).

    `categories` name x = 0, 1, 2 and so on. A `sideways` chart has x running down and y across.
    `baseline` is a value of y to rule. The formats say whether an axis reads as a percentage.

    On a chart of years, `last_tick` is the latest year. Beyond it the axis names only the markers' dates, since
    a year's name there would be read as a date. `log_switch` is the path of the selection that sets `log_y`.
    """

    id: str
    title: str
    x_title: str
    y_title: str
    series: list[Series]
    markers: list[tuple[float, str]] = field(default_factory=list)
    labels: list[tuple[float, float, str]] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    sideways: bool = False
    baseline: float | None = None
    x_format: Format = "number"
    y_format: Format = "number"
    last_tick: float | None = None
    log_y: bool = False
    log_switch: str = ""


@dataclass(slots=True)
class Section:
    """Tables with the chart that belongs beside them."""

    title: str
    tables: list[Table]
    charts: list[Chart] = field(default_factory=list)


@dataclass(slots=True)
class Exhibit:
    slug: str
    title: str
    sections: list[Section]

    @property
    def tables(self) -> list[Table]:
        return [table for section in self.sections for table in section.tables]

    @property
    def charts(self) -> list[Chart]:
        return [chart for section in self.sections for chart in section.charts]
