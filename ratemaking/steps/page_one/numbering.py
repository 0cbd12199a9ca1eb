"""Page 1's numbered lines. Numbers follow from the lines that a filing has, and formulas from its figures."""

from collections.abc import Sequence

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.layout import Cell, Row
from ratemaking.figures.symbols import printed_formula


class Numbering:
    """`numbers` says what a formula calls each figure that is on the page so far."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.numbers: dict[Expression, str] = {}
        self.count = 0

    def add(self, label: str, cells: Sequence[Cell], style: str = "", shows: Figure | None = None) -> None:
        """The line prints the formula of the figure that it `shows`. In a line of several, the last is the total."""
        self.count += 1
        self.rows.append(Row(label, cells, style, str(self.count), self.formula(shows) if shows else ""))
        figures = [cell for cell in cells if isinstance(cell, Figure)]
        self.numbers.update(dict.fromkeys(figures, f"({self.count})"))
        if len(figures) > 1:
            self.call_it_the_total(figures[-1])

    def call_it_the_total(self, figure: Figure) -> None:
        self.numbers[figure] = f"({self.count}T)"

    def formula(self, figure: Figure) -> str:
        """Nothing, for a line that only repeats another."""
        formula = printed_formula(figure, self.numbers, by_label=True)
        return "" if formula in self.numbers.values() else formula

    def take_rows(self) -> list[Row]:
        """End a table. The next one numbers on."""
        rows = self.rows
        self.rows = []
        return rows
