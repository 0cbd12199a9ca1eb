"""The hidden sheet from which the charts read. Its cells follow the figures, so the charts move with them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ratemaking.formats.workbook.plan import CHART_DATA
from ratemaking.formats.workbook.styles import Styles

Reference = list[str | int]


class Live(NamedTuple):
    formula: str
    value: float | str


Entry = Live | float | str | None


class ChartData:
    """Names go through cells too: given directly, one that looks like a reference would be read as one."""

    def __init__(self, sheet: Any, styles: Styles) -> None:
        self.sheet, self.styles, self.row = sheet, styles, 0
        sheet.hide()

    def values(self, entries: Sequence[Entry]) -> Reference:
        for column, entry in enumerate(entries):
            if isinstance(entry, Live):
                self.sheet.write_formula(self.row, column, entry.formula, None, entry.value)
            elif isinstance(entry, str):
                self.styles.write(self.sheet, self.row, column, entry)
            elif entry is not None:
                self.sheet.write_number(self.row, column, entry)
        self.row += 1
        return [CHART_DATA, self.row - 1, 0, self.row - 1, len(entries) - 1]

    def name(self, text: Live | str) -> Reference:
        return self.values([text or " "])[:3]
