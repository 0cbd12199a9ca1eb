"""The result of calculating a filing."""

from collections import defaultdict
from collections.abc import Callable, ItemsView, Iterable, Iterator, Mapping, Sequence, ValuesView
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from ratemaking.errors import Problem
from ratemaking.figures import snapshot
from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.expression import Figure
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.layout import Exhibit
from ratemaking.figures.lines import Line
from ratemaking.figures.side import SideSheet
from ratemaking.figures.worksheet import RepeatedFigure, Worksheet

if TYPE_CHECKING:
    import pandas


class Exhibits(Mapping[str, Exhibit]):
    """Exhibits by slug, each laid out when first asked for: a preview shows only one."""

    def __init__(self, layouts: Mapping[str, Callable[[], Exhibit]]) -> None:
        self._layouts = layouts
        self._done: dict[str, Exhibit] = {}

    def __getitem__(self, slug: str) -> Exhibit:
        if slug not in self._done:
            self._done[slug] = self._layouts[slug]()
        return self._done[slug]

    def __contains__(self, slug: object) -> bool:
        return slug in self._layouts

    def __iter__(self) -> Iterator[str]:
        return iter(self._layouts)

    def __len__(self) -> int:
        return len(self._layouts)


class AllFigures(Mapping[str, Figure]):
    """A worksheet's figures, then its side exhibits'. Those, and a column's figures, are made only if needed."""

    def __init__(self, sheet: Worksheet, sides: Sequence[Callable[[], SideSheet]]) -> None:
        self.sheet = sheet
        self._sides = sides

    def sheets(self) -> Iterator[Worksheet]:
        yield self.sheet
        for side in self._sides:
            yield side().with_results

    def __getitem__(self, id: str) -> Figure:
        for sheet in self.sheets():
            figure = sheet.get(id)
            if figure is not None:
                return figure
        raise KeyError(id)

    @kept_property
    def _whole(self) -> dict[str, Figure]:
        whole: dict[str, Figure] = {}
        for sheet in self.sheets():
            for made in sheet.in_order():
                for figure in made.figures() if isinstance(made, FigureColumn) else (made,):
                    if whole.setdefault(figure.id, figure) is not figure:
                        raise RepeatedFigure(figure.id)
        return whole

    def in_order(self) -> Iterator[Figure | FigureColumn]:
        """Only the lines of many rows stay as columns."""
        for sheet in self.sheets():
            for made in sheet.in_order():
                if isinstance(made, FigureColumn) and not made.line.many:
                    yield from made.figures()
                else:
                    yield made

    def numbers(self, many: bool = True) -> dict[str, float]:
        numbers = _numbers(self.sheet.figures.values())
        columns = list(self.sheet.columns)
        for make_side in self._sides:
            side = make_side()
            numbers.update(_numbers(side.figures.values()))
            side.add_results_to(numbers)
            columns += side.columns
        for _, column in columns:
            if many or not column.line.many:
                numbers.update(column.numbers())
        return numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)

    def values(self) -> ValuesView[Figure]:
        return self._whole.values()

    def items(self) -> ItemsView[str, Figure]:
        return self._whole.items()


def _numbers(figures: Iterable[Figure]) -> dict[str, float]:
    return {f.id: value + 0.0 for f in figures if (value := f.value) == value and f.format != "date"}


class Calculation:
    """`all` has every figure, blanks and dates too, each after its inputs. `doubts` are the warnings."""

    def __init__(self, all: Mapping[str, Figure], doubts: list[Problem], exhibits: Mapping[str, Exhibit]) -> None:
        self.all = all
        self.doubts = doubts
        self.exhibits = exhibits

    @kept_property
    def figures(self) -> dict[str, float]:
        """Each figure's number by its id. Blanks and dates are left out."""
        return self.all.numbers() if isinstance(self.all, AllFigures) else _numbers(self.all.values())

    @kept_property
    def overall_figures(self) -> dict[str, float]:
        """`figures` without those of single classes, of which there may be tens of thousands."""
        return self.all.numbers(many=False) if isinstance(self.all, AllFigures) and self.columns else self.figures

    @property
    def columns(self) -> list[FigureColumn]:
        """The lines of many rows."""
        made = self.all.sheet.columns if isinstance(self.all, AllFigures) else ()
        return [column for _, column in made if column.line.many]

    def in_order(self) -> Iterable[Figure | FigureColumn]:
        """`all`, with each line of many rows as one column."""
        return self.all.in_order() if isinstance(self.all, AllFigures) else self.all.values()

    def overall(self) -> Iterator[Figure]:
        """`all`, without the lines of many rows."""
        return (made for made in self.in_order() if isinstance(made, Figure))

    @property
    def warnings(self) -> list[str]:
        return [doubt.message for doubt in self.doubts]

    @property
    def at_hand(self) -> Mapping[str, Figure]:
        """The figures that cost nothing more to look through: those of side exhibits and columns may be missing."""
        return self.all.sheet.figures if isinstance(self.all, AllFigures) else self.all

    def of_line(self, line: Line, owner_id: str | None = None) -> list[Figure]:
        """A line's figures that are at hand, for one owner or for all."""
        return [figure for figure in self._by_line.get(line, ()) if owner_id in (None, figure.owner.id)]

    @kept_property
    def _by_line(self) -> dict[Line, list[Figure]]:
        found: dict[Line, list[Figure]] = defaultdict(list)
        for line, run in groupby(self.at_hand.values(), attrgetter("line")):
            found[line] += run
        return found

    def page_one_lines(self) -> list[dict[str, Any]]:
        lines = []
        for table in self.exhibits["page-1"].tables:
            for row in table.rows:
                cells = zip(table.columns, row.cells, strict=True)
                shown = {column.id: cell for column, cell in cells if isinstance(cell, Figure)}
                numbers = _numbers(shown.values())
                lines.append(
                    {
                        "line": row.line,
                        "label": row.label,
                        "values": {id: numbers.get(cell.id) for id, cell in shown.items()},
                        "figures": {id: cell.id for id, cell in shown.items()},
                    }
                )
        return lines

    def to_frame(self) -> "pandas.DataFrame":
        """One row for each of `figures`, indexed by id. `source` is the module that makes it."""
        # It is slow to load, and most callers never need it.
        import pandas

        shown = [self.all[id] for id in self.figures]
        columns = {
            "label": [figure.label for figure in shown],
            "value": list(self.figures.values()),
            "text": [figure.text for figure in shown],
            "origin": [figure.origin for figure in shown],
            "coverage": [figure.owner.coverage or None for figure in shown],
            "year": pandas.array([figure.year for figure in shown], dtype="Int64"),
            "path": [figure.path or None for figure in shown],
            "source": [figure.line.module if figure.line.of else None for figure in shown],
        }
        return pandas.DataFrame(columns, index=pandas.Index(list(self.figures), name="id"))

    def snapshot(self) -> dict[str, Any]:
        """Everything, as JSON, so that it can be shown again without calculating."""
        return snapshot.dump_in_order(list(self.in_order()), self.doubts, self.exhibits)

    @classmethod
    def from_snapshot(cls, stored: Mapping[str, Any]) -> "Calculation":
        sheet, exhibits = snapshot.load_sheet(stored)
        return Calculation(AllFigures(sheet, ()) if sheet.columns else sheet.figures, sheet.doubts, exhibits)
