"""The cells of a large table that are sent to the browser.

Every heading is sent, so the table has its full size. Each run of cells that is not sent is one empty cell.
"""

from collections.abc import Callable
from typing import NamedTuple

# A table with no more cells than this is sent whole.
MOST_CELLS = 600


class Window(NamedTuple):
    """Rows and columns count from 0, without the headings. The `held` cell is sent too, since it has the focus."""

    top: int = 0
    bottom: int = 32
    left: int = 0
    right: int = 18
    held: tuple[int, int] | None = None

    def cells_html(self, row: int, width: int, cell: Callable[[int], str]) -> str:
        """The first `width` cells of a row. `cell` writes the one in a column."""
        columns = set(range(max(self.left, 0), min(self.right, width))) if self.top <= row < self.bottom else set()
        if self.held and self.held[0] == row and 0 <= self.held[1] < width:
            columns.add(self.held[1])
        parts = []
        reached = 0
        for column in sorted(columns):
            parts += [_unsent(column - reached), cell(column)]
            reached = column + 1
        return "".join([*parts, _unsent(width - reached)])

    def attributes(self, longest: int) -> str:
        """For the table. With room for its `longest` text, a column does not widen when its cells arrive."""
        return f' data-window="{self.top} {self.bottom} {self.left} {self.right}" style="--letters: {longest}"'


def _unsent(count: int) -> str:
    return f'<td class="unsent" colspan="{count}"></td>' if count else ""
