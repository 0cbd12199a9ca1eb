"""Tables with a row for each year and numbered columns, as the bureau sets them."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from ratemaking.exhibits.context import Context
from ratemaking.exhibits.rates import Stretch, Subject
from ratemaking.figures.expression import Call, Constant, Expression
from ratemaking.figures.layout import Cell, Column, Row, Table

_SIGNS = {"+": ("+", 1), "-": ("−", 1), "*": ("×", 2), "/": ("÷", 2), "^": ("^", 3)}


class YearTable:
    def __init__(self, context: Context, years: Iterable[int | str], after: int = 0) -> None:
        """Columns are numbered on from `after`. The year `all` is the line of totals."""
        self.context, self.years, self.count = context, list(years), after
        self.columns: list[Column] = []
        self.cells: list[list[Cell]] = []

    def add(self, heading: str, source: str | Callable[[int], Cell], formula: str = "", total: Cell = None) -> str:
        """Add the figures whose ids start with `source`, and give the column's number; none if it is empty."""
        if isinstance(source, str):
            cells: list[Cell] = [self.context.sheet.get(f"{source}.{year}") for year in self.years]
        else:
            cells = [source(year) if isinstance(year, int) else total for year in self.years]
        if not any(cells):
            return ""
        self.count += 1
        number = f"({self.count})"
        self.columns.append(Column(heading, f"{number} = {formula}" if formula else number))
        self.cells.append(cells)
        return number

    def add_stretches(self, subject: Subject, spans: Sequence[Stretch], factor: str = "") -> list[str]:
        """Annual factors and periods; with a `factor` heading also their powers. Gives a formula for each."""
        formulas = []
        for n, span in enumerate(spans, 1):
            annual = self.add(f"Annual Factor{span.caption}", _always(span.annual))
            years = self.add(f"Years{span.caption or ' to ' + self.context.to}", f"{subject.id}.period.{n}")
            power = f"{annual} ^ {years}"
            formulas.append(self.add(factor + span.caption, f"{subject.id}.factor.{n}", power) if factor else power)
        return formulas

    def table(self, id: str, title: str, notes: Sequence[str] = ()) -> Table:
        rows = [
            Row("All years" if year == "all" else str(year), cells, "total" if year == "all" else "")
            for year, *cells in zip(self.years, *self.cells, strict=True)
        ]
        return Table(id, title, self.context.year_name, self.columns, rows, list(notes))


def _always(cell: Cell) -> Callable[[int], Cell]:
    return lambda _: cell


def value_table(context: Context, id: str, title: str, lines: Iterable[tuple[str, str]]) -> list[Table]:
    """A numbered line for each of the figures that exist, with its formula where earlier lines make it."""
    rows: list[Row] = []
    numbers: dict[Expression, str] = {}
    for label, figure_id in lines:
        if figure := context.sheet.get(figure_id):
            formula = _spelled(figure.formula, numbers) if figure.formula else ""
            rows.append(Row(label, [figure], "", str(len(rows) + 1), "" if "?" in formula else formula))
            numbers[figure] = f"({len(rows)})"
    return [Table(id, title, "", [Column("")], rows)] if rows else []


def _spelled(node: Expression, numbers: Mapping[Expression, str], binding: int = 0) -> str:
    """Arithmetic on numbered lines. Anything else is a question mark."""
    if isinstance(node, Constant):
        return f"{node.value:g}"
    if not isinstance(node, Call) or node.operation not in _SIGNS:
        return numbers.get(node, "?")
    (left, right), (sign, strength) = node.arguments, _SIGNS[node.operation]
    text = f"{_spelled(left, numbers, strength)} {sign} {_spelled(right, numbers, strength + 1)}"
    return f"[{text}]" if strength < binding else text
