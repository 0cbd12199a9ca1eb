"""Tables whose columns or lines are numbered, as the bureau sets them. Their formulas are spelt from their figures."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.layout import Cell, Column, Row, Table
from ratemaking.figures.symbols import Numbers, printed_formula, shape_of
from ratemaking.wording import listed, numbered, runs_of

_WORKED_OUT = ("calculated", "fitted")


class NumberedColumns:
    """A row for each year or step.

    `labels` name the rows, by key. `letters` name figures that no column holds, as `ELR` does. Columns are numbered
    on from the table that this one comes `after`, and may refer to that table's. A `noun` goes before keys in a note.
    """

    def __init__(
        self,
        stub: str,
        labels: Mapping[int, str],
        letters: Numbers | None = None,
        after: "NumberedColumns | None" = None,
        noun: str = "",
    ) -> None:
        self.stub = stub
        self.labels = labels
        self.noun = noun
        self.count: int = after.count if after else 0
        earlier = after.numbers if after else {}
        self.numbers: dict[int, dict[Expression, str]] = {
            key: {**(letters or {}), **earlier.get(key, {})} for key in labels
        }
        self.columns: list[Column] = []
        self.cells: list[Mapping[int, Cell]] = []
        self.totals: list[Cell] = []
        self.notes: list[str] = []

    def add(self, heading: str, cells: Mapping[int, Cell], total: Cell = None) -> bool:
        """A column, unless it would be empty."""
        if not (any(cells.get(key) for key in self.labels) or (total and not cells)):
            return False
        self.count += 1
        number = f"({self.count})"
        figures = {key: cell for key in self.labels if isinstance(cell := cells.get(key), Figure)}
        formula = self._formula(number, figures)
        for key, figure in figures.items():
            self.numbers[key][figure] = number
        self.columns.append(Column(heading, f"{number} = {formula}" if formula else number))
        self.cells.append(cells)
        self.totals.append(total)
        return True

    def add_same(self, heading: str, cell: Cell) -> None:
        self.add(heading, dict.fromkeys(self.labels, cell))

    def _formula(self, number: str, figures: Mapping[int, Figure]) -> str:
        """That of the latest row. Rows that are made in another way get a note."""
        keys_by_formula: dict[str, list[int]] = {}
        by_shape: dict[Hashable, str] = {}
        for key, figure in reversed(list(figures.items())):
            if figure.origin in _WORKED_OUT:
                shape = figure.formula and shape_of(figure.formula, self.numbers[key])
                formula = by_shape[shape] = by_shape.get(shape) or printed_formula(figure, self.numbers[key])
                if not formula:
                    return ""
                keys_by_formula.setdefault(formula, []).append(key)
        formulas = list(keys_by_formula)
        for formula in formulas[1:]:
            self.notes.append(f"For {self._named(keys_by_formula[formula])}, {number} = {formula}.")
        typed = [key for key, figure in figures.items() if figure.origin not in _WORKED_OUT]
        if typed and formulas:
            self.notes.append(f"For {self._named(typed)}, {number} is typed.")
        return formulas[0] if formulas else ""

    def _named(self, keys: list[int]) -> str:
        if all(self.labels[key].partition("-")[0] == str(key) for key in keys):
            return numbered(self.noun, keys) if self.noun else listed(keys)
        # Rows that are labelled in months go by those labels.
        ends = [dict.fromkeys((self.labels[run[0]], self.labels[run[-1]])) for run in runs_of(keys)]
        return ", ".join(" to ".join(each) for each in ends)

    def table(self, id: str, title: str, notes: Sequence[str] = (), total: str = "", style: str = "total") -> Table:
        """`total` labels the last row, if there is one."""
        rows = [Row(label, [cells.get(key) for cells in self.cells]) for key, label in self.labels.items()]
        if total:
            rows.append(Row(total, self.totals, style))
        return Table(id, title, self.stub, self.columns, rows, [*self.notes, *notes])


def numbered_lines(id: str, title: str, lines: Iterable[tuple[str, Figure | None]]) -> list[Table]:
    """A line for each of the figures that exist, with its formula where earlier lines make it. None, if none does."""
    rows: list[Row] = []
    numbers: dict[Expression, str] = {}
    for label, figure in lines:
        if figure:
            rows.append(Row(label, [figure], "", str(len(rows) + 1), printed_formula(figure, numbers)))
            numbers[figure] = f"({len(rows)})"
    return [Table(id, title, "", [Column("")], rows)] if rows else []
