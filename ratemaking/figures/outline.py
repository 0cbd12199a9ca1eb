"""A calculation to look at, in a sixth of the memory: for a filing whose triangles have very many cells.

It has every figure's value and every exhibit. A triangle's cells are kept as rows of numbers, and each is made
into a figure when it is asked for. A formula that names a cell is replaced by its value, so an outline must not be
explained, frozen or exported.
"""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast, overload

from msgspec import structs

from ratemaking.figures.calculation import Calculation
from ratemaking.figures.columns import FigureColumn, Run
from ratemaking.figures.expression import Call, Constant, Expression, Figure, Fit
from ratemaking.figures.layout import Cell, Exhibit, Section, Table
from ratemaking.figures.lines import Line

_OF_A_CELL = (("year", "report"), ("year", "step"))


class _CellRow:
    """Neighbouring cells of one year, which differ from the first only in their value and their last key."""

    __slots__ = ("first", "id", "label", "path", "start", "values")

    def __init__(self, first: Figure) -> None:
        self.first = first
        self.start = int(first.keys[1])
        self.id = first.id.removesuffix(str(self.start))
        self.label = first.label.removesuffix(str(self.start))
        self.path = first.path.removesuffix(str(self.start - 1))
        self.values = array("d")

    @property
    def keys(self) -> range:
        return range(self.start, self.start + len(self.values))

    def takes(self, cell: Figure) -> bool:
        """As its next cell, if `figure` would give the same one back."""
        first = self.first
        key = self.start + len(self.values)
        is_next = (
            cell.id == f"{self.id}{key}"
            and cell.label == f"{self.label}{key}"
            and cell.path == (self.path and f"{self.path}{key - 1}")
            and (cell.line, cell.origin, cell.decimals) == (first.line, first.origin, first.decimals)
            and (cell.mark, cell.fixed) == (first.mark, first.fixed)
        )
        if is_next:
            self.values.append(cell.value)
        return is_next

    def figure(self, key: int) -> Figure:
        first = self.first
        value = self.values[key - self.start]
        return structs.replace(
            first,
            id=f"{self.id}{key}",
            label=f"{self.label}{key}",
            value=value,
            formula=first.formula and Constant(value),
            path=self.path and f"{self.path}{key - 1}",
            keys=(first.keys[0], key),
        )


class _Figures(Mapping[str, Figure]):
    """In their order, without the lines of many rows."""

    def __init__(self, figures: Iterable[Figure]) -> None:
        self.parts: list[Figure | _CellRow] = []
        self.singles: dict[str, Figure] = {}
        self.rows: dict[str, list[_CellRow]] = {}
        self._singles_by_path: dict[str, str] = {}
        self._rows_by_path: dict[str, list[_CellRow]] = {}
        for figure in figures:
            self._add(figure)

    def _add(self, figure: Figure) -> None:
        if figure.line.by in _OF_A_CELL:
            last = self.parts[-1] if self.parts else None
            if isinstance(last, _CellRow) and last.takes(figure):
                return
            figure.formula = figure.formula and Constant(figure.value)
            row = _CellRow(figure)
            if row.takes(figure):
                self.parts.append(row)
                self.rows.setdefault(row.id, []).append(row)
                if row.path:
                    self._rows_by_path.setdefault(row.path, []).append(row)
                return
        if figure.formula and _names_a_cell(figure.formula):
            figure.formula = Constant(figure.formula.value)
        self.parts.append(figure)
        self.singles[figure.id] = figure
        if figure.path:
            self._singles_by_path[figure.path] = figure.id

    def id_at(self, path: str) -> str | None:
        stem, dot, place = path.rpartition(".")
        for row in self._rows_by_path.get(stem + dot, ()) if place.isdecimal() else ():
            if int(place) + 1 in row.keys:
                return f"{row.id}{int(place) + 1}"
        return self._singles_by_path.get(path)

    def place_of(self, id: str) -> tuple[_CellRow, int] | None:
        stem = id.rstrip("0123456789")
        digits = id[len(stem) :]
        if stem in self.rows and 0 < len(digits) < 5 and not digits.startswith("0"):
            key = int(digits)
            for row in self.rows[stem]:
                if 0 <= key - row.start < len(row.values):
                    return row, key
        return None

    def __getitem__(self, id: str) -> Figure:
        place = None if id in self.singles else self.place_of(id)
        return place[0].figure(place[1]) if place else self.singles[id]

    def __iter__(self) -> Iterator[str]:
        return (id for id, _ in self.numbers())

    def __len__(self) -> int:
        return sum(len(part.values) if isinstance(part, _CellRow) else 1 for part in self.parts)

    def numbers(self) -> Iterator[tuple[str, float]]:
        """A date is a blank here."""
        for part in self.parts:
            if isinstance(part, _CellRow):
                yield from zip((f"{part.id}{key}" for key in part.keys), part.values, strict=True)
            else:
                yield part.id, _number(part)

    def of_line(self, line: Line | None = None) -> Iterator[Figure]:
        for part in self.parts:
            if isinstance(part, _CellRow):
                yield from map(part.figure, part.keys if line in (None, part.first.line) else ())
            elif line in (None, part.line):
                yield part


def _names_a_cell(formula: Expression) -> bool:
    if isinstance(formula, Figure):
        return formula.line.by in _OF_A_CELL
    if not isinstance(formula, Call | Fit) or isinstance(formula.arguments, Run):
        return False
    return any(map(_names_a_cell, formula.arguments))


def _number(figure: Figure) -> float:
    return float("nan") if figure.format == "date" else figure.value + 0.0


class _WithColumns(Mapping[str, Figure]):
    def __init__(self, figures: _Figures, columns: Sequence[FigureColumn]) -> None:
        self.figures = figures
        self.columns = columns

    def __getitem__(self, id: str) -> Figure:
        found = self.figures.get(id) or next(filter(None, (column.find(id) for column in self.columns)), None)
        if found is None:
            raise KeyError(id)
        return found

    def __iter__(self) -> Iterator[str]:
        yield from self.figures
        for column in self.columns:
            yield from column.rows

    def __len__(self) -> int:
        return len(self.figures) + sum(map(len, self.columns))


class _Numbers(Mapping[str, float]):
    """As `Calculation.figures`, without a dictionary of every id."""

    def __init__(self, figures: _Figures, columns: Sequence[FigureColumn]) -> None:
        self.all = _WithColumns(figures, columns)

    def __getitem__(self, id: str) -> float:
        place = self.all.figures.place_of(id)
        value = place[0].values[place[1] - place[0].start] + 0.0 if place else _number(self.all[id])
        if value != value:
            raise KeyError(id)
        return value

    def __iter__(self) -> Iterator[str]:
        yield from (id for id, value in self.all.figures.numbers() if value == value)
        for column in self.all.columns:
            yield from (id for id, _ in column.numbers())

    def __len__(self) -> int:
        return sum(1 for _ in self)


class _Cells(Sequence[Cell]):
    """A table's row. Each place has a cell as it stands, or a row of cells and a key in it."""

    __slots__ = ("keys", "sources")

    def __init__(self, cells: Sequence[Cell], figures: _Figures) -> None:
        places = [(isinstance(cell, Figure) and figures.place_of(cell.id)) or (cell, 0) for cell in cells]
        self.sources: list[_CellRow | Cell] = [source for source, _ in places]
        self.keys = array("H", [key for _, key in places])

    def __len__(self) -> int:
        return len(self.sources)

    @overload
    def __getitem__(self, place: int) -> Cell: ...

    @overload
    def __getitem__(self, place: slice) -> list[Cell]: ...

    def __getitem__(self, place: int | slice) -> Cell | list[Cell]:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        source = self.sources[place]
        return source.figure(self.keys[place]) if isinstance(source, _CellRow) else source


class Outline(Calculation):
    """It takes over the figures of `whole`, which is of no use afterwards."""

    def __init__(self, whole: Calculation) -> None:
        exhibits = dict(whole.exhibits)
        self._columns = whole.columns
        self._figures = _Figures(whole.overall())
        packed = {slug: replace(each, sections=[*map(self._section, each.sections)]) for slug, each in exhibits.items()}
        super().__init__(_WithColumns(self._figures, self._columns), whole.doubts, packed)
        self.figures = cast(dict[str, float], _Numbers(self._figures, self._columns))
        self.overall_figures = cast(dict[str, float], _Numbers(self._figures, ()))

    def _section(self, section: Section) -> Section:
        return replace(section, tables=[table if table.is_long else self._table(table) for table in section.tables])

    def _table(self, table: Table) -> Table:
        return replace(table, rows=[replace(row, cells=_Cells(row.cells, self._figures)) for row in table.rows])

    def id_at(self, path: str) -> str | None:
        """Of the input at that place in the document, without making every cell."""
        return self._figures.id_at(path)

    @property
    def whole_figures(self) -> int:
        """How many figures it keeps as such."""
        return len(self._figures.parts)

    @property
    def columns(self) -> list[FigureColumn]:
        return self._columns

    @property
    def at_hand(self) -> Mapping[str, Figure]:
        return self._figures

    def in_order(self) -> Iterable[Figure | FigureColumn]:
        yield from self._figures.of_line()
        yield from self._columns

    def of_line(self, line: Line, owner_id: str | None = None) -> list[Figure]:
        return [figure for figure in self._figures.of_line(line) if owner_id in (None, figure.owner.id)]

    def snapshot(self) -> dict[str, Any]:
        raise TypeError("An outline lacks the formulas that a snapshot keeps.")


def page_one_alone(whole: Calculation) -> Calculation:
    """The tables of Page 1 and the indication, with no formulas that would keep the rest alive."""
    page = whole.exhibits["page-1"]
    indication = (whole.all["indication.factor"], whole.all["indication.change"])
    figures = {figure.id: figure for figure in (*indication, *(f for table in page.tables for f in table.figures))}
    for figure in figures.values():
        figure.formula = figure.formula and Constant(figure.value)
    return Calculation(figures, whole.doubts, {page.slug: Exhibit(page.slug, page.title, [Section("", page.tables)])})
