"""A range of a grid's cells, cleared or filled. Unlike a paste from elsewhere, nothing about it is guessed."""

from collections.abc import Callable
from typing import Any, NamedTuple

from frontend.workbench.entries import entry_text, read_entry
from frontend.workbench.grids import Grid, GridColumn, place_of, year_rows
from frontend.workbench.structure import Document
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal


class Span(NamedTuple):
    """From the row with this key and the column with this index, so many rows and columns."""

    row: int
    column: int
    height: int
    width: int


class Filling:
    """Each method gives the path and new value of every cell that changes."""

    def __init__(self, document: Document, grid: Grid, span: Span) -> None:
        top = grid.rows.index(span.row) if span.row in grid.rows else len(grid.rows)
        if top + span.height > len(grid.rows) or span.column + span.width > len(grid.columns):
            raise Refusal.at(grid.path, "Nothing was changed: the grid no longer has those cells.")
        self.document = document
        self.grid = grid
        self.rows = grid.rows[top : top + span.height]
        self.columns = range(span.column, span.column + span.width)
        self.year_rows = year_rows(document)

    def down(self) -> list[tuple[str, Any]]:
        return self._changes(lambda down, across: self._text(0, across))

    def right(self) -> list[tuple[str, Any]]:
        return self._changes(lambda down, across: self._text(down, 0))

    def with_text(self, text: str) -> list[tuple[str, Any]]:
        return self._changes(lambda down, across: text)

    def with_block(self, block: list[list[str]]) -> list[tuple[str, Any]]:
        """It has a text for each cell."""
        if [len(line) for line in block] != [len(self.columns)] * len(self.rows):
            raise Refusal.at(self.grid.path, "Nothing was pasted: that is not a block of cells.")
        for row, line in zip(self.rows, block, strict=True):
            if any(line[max(self.grid.width(row) - self.columns[0], 0) :]):
                raise Refusal.at(self.grid.path, f"Nothing was pasted: the block runs past the last cell of {row}.")
        return self._changes(lambda down, across: block[down][across])

    def _column(self, across: int) -> GridColumn:
        return self.grid.columns[self.columns[across]]

    def _value(self, down: int, across: int) -> Any:
        return get_path(self.document, place_of(self._column(across).at(self.rows[down]), self.year_rows))

    def _text(self, down: int, across: int) -> str:
        return entry_text(self._column(across).kind, self._value(down, across))

    def _changes(self, text_for: Callable[[int, int], str]) -> list[tuple[str, Any]]:
        changes = []
        for down, row in enumerate(self.rows):
            for across in range(min(self.columns.stop, self.grid.width(row)) - self.columns.start):
                column = self._column(across)
                text = text_for(down, across)
                value = column.chosen_by(text) if column.choices else read_entry(column.kind, text)
                if value != self._value(down, across):
                    changes.append((column.at(row), value))
        return changes
