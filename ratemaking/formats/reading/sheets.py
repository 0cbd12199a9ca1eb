"""A grid of cells, whatever kind of file it came from."""

import re
from dataclasses import dataclass, replace
from typing import TypeAlias

from ratemaking.errors import Refusal
from ratemaking.formats.reading.numbers import quoted

# A float is a workbook's own number. Text is trimmed, a date is ISO text, and an empty cell is "".
Cell: TypeAlias = str | float


@dataclass(frozen=True, slots=True)
class Sheet:
    rows: list[list[Cell]]
    # A text file has no name, but a separator, and a line on which each row starts.
    name: str = ""
    separator: str = ""
    lines: list[int] | None = None
    hidden: bool = False

    def line(self, row: int) -> int:
        return self.lines[row] if self.lines else row + 1

    def row_name(self, row: int) -> str:
        return f"{'row' if self.name else 'line'} {self.line(row)}"

    def place(self, row: int, column: int) -> str:
        if self.name:
            return f"sheet {quoted(self.name)}, cell {letters(column)}{row + 1}"
        return f"line {self.line(row)}, column {letters(column)}"

    def within(self, cells: str) -> "Sheet":
        """The sheet with everything outside a range emptied, so that places keep their names."""
        corners = re.fullmatch(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})", re.sub(r"[$ ]", "", cells.upper()))
        if not corners:
            raise Refusal.at("cells", f"{quoted(cells)} is not a range such as B5:L15.")
        left, right = sorted(_index(corners[group]) for group in (1, 3))
        top, bottom = sorted(int(corners[group]) for group in (2, 4))
        rows: list[list[Cell]] = [
            [*[""] * left, *row[left : right + 1]] if top <= self.line(at) <= bottom and row[left:] else []
            for at, row in enumerate(self.rows)
        ]
        return replace(self, rows=rows)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _index(column: str) -> int:
    return 26 * (_index(column[:-1]) + 1) + ord(column[-1]) - ord("A") if column else -1
