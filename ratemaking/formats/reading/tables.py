"""A table cut out of a sheet: its title, its columns and their headings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.findings import Excerpt, listed
from ratemaking.formats.reading.labels import FOOTNOTE_MARK, Label, label
from ratemaking.formats.reading.numbers import Spelling, is_blank, quoted, spell
from ratemaking.formats.reading.sheets import Cell, Sheet, letters, shown

_SAMPLE = 400
_TOPICS = vocabulary.MEASURE | vocabulary.RATIO | {"indemnity", "medical"}


def spelling(cell: Cell) -> Spelling | None:
    if isinstance(cell, float):
        return Spelling(cell, cell)
    return (spell(cell) or spell(FOOTNOTE_MARK.sub("", cell[:80]))) if cell else None


def has_value(cell: Cell) -> bool:
    return cell != "" and (isinstance(cell, float) or cell[-1].isdigit() or not is_blank(cell))


@dataclass(eq=False)
class Column:
    index: int
    # The column's letter; or its row's number, in a table that was turned.
    key: str
    heading: str
    cells: list[Cell]
    # What the heading says as an age or a year, where the headings are a run of those.
    label: Label | None = None

    @property
    def name(self) -> str:
        return self.heading or self.key

    @property
    def title(self) -> str:
        return quoted(self.heading) if self.heading else f"{'row' if self.key.isdigit() else 'column'} {self.key}"

    @cached_property
    def sample(self) -> list[Cell]:
        """Values from the whole length of the column, few enough to judge it by quickly."""
        filled = [cell for cell in self.cells if cell != ""]
        return [cell for cell in filled[:: len(filled) // _SAMPLE + 1] if has_value(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(spelling(cell) is not None for cell in self.sample)
        return numbers > 0 and 2 * numbers >= len(self.sample)

    @cached_property
    def labels(self) -> list[Label]:
        """The years or ages that the column holds; none if it mostly holds something else."""
        cells = [cell for cell in self.sample if label(cell) or not vocabulary.is_summary(shown(cell))]
        found = [each for each in map(label, cells) if each]
        years = [each for each in found if each.is_year]
        found = years if 2 * len(years) >= len(found) else [each for each in found if not each.is_year]
        return found if len(found) >= 0.6 * len(cells) else []

    def says(self, words: frozenset[str]) -> bool:
        return vocabulary.mentions(self.heading, words)


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    titles: list[str]
    header: int | None
    # The sheet's row for each of the table's rows; its column, in a table that was turned.
    rows: list[int]
    columns: list[Column]
    # For each row, the last line of text that stood above it within the table.
    sections: list[str]
    turned: bool = False

    @property
    def title(self) -> str:
        """The nearest title that says what the amounts are, else the nearest."""
        telling = [title for title in self.titles if vocabulary.mentions(title, _TOPICS)]
        return (telling or self.titles or [""])[-1]

    @property
    def axis(self) -> list[Column]:
        return [column for column in self.columns if column.label]

    def place(self, row: int, column: Column) -> str:
        at = (self.rows[row], column.index)
        return self.sheet.place(*(at[::-1] if self.turned else at))

    def heading_place(self, column: Column) -> str:
        at = (self.header or 0, column.index)
        return self.sheet.place(*(at[::-1] if self.turned else at))

    def row_name(self, row: int) -> str:
        return f"column {letters(self.rows[row])}" if self.turned else self.sheet.row_name(self.rows[row])

    def column(self, option: str, wanted: str) -> Column:
        """The column that an option names by heading or letter."""
        found = (
            [column for column in self.columns if column.key == wanted]
            or vocabulary.matching(wanted, ((column.heading, column) for column in self.columns))
            or [column for column in self.columns if column.key == wanted.upper()]
        )
        if len(found) != 1:
            names = listed((column.title for column in found or self.columns), 15)
            cause = "could be any of" if found else "is not a column. The columns are"
            raise Refusal.at(option, f"{quoted(wanted)} {cause} {names}.")
        return found[0]

    def reference(self, column: Column) -> str:
        """The name by which an option finds this column again."""
        clashes = [other for other in self.columns if column.heading in (other.heading, other.key)]
        return column.heading if column.heading and clashes == [column] and "=" not in column.heading else column.key

    def turn(self, key: Column | None) -> "Table":
        """Rows become columns, headed by their cell in the key column."""
        limits.check_extent("orientation", len(self.columns), len(self.rows))
        others = [column for column in self.columns if column is not key]
        headings = [shown(cell) for cell in key.cells] if key else [""] * len(self.rows)
        columns = [
            Column(row, str(self.sheet.line(row)), heading, [other.cells[at] for other in others], label(heading))
            for at, (row, heading) in enumerate(zip(self.rows, headings, strict=True))
        ]
        if self.header is not None:
            names: list[Cell] = [other.heading for other in others]
            columns.insert(0, Column(self.header, str(self.sheet.line(self.header)), "", names))
        return replace(
            self,
            titles=[*self.titles, key.heading] if key and key.heading else self.titles,
            header=key.index if key else None,
            rows=[other.index for other in others],
            columns=columns,
            sections=[""] * len(others),
            turned=True,
        )

    def excerpt(self) -> Excerpt:
        top = self.rows[0] if self.header is None else self.header
        return excerpt(self.sheet, range(top, self.rows[-1] + 1), [column.index for column in self.columns])


def excerpt(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Excerpt:
    rows, columns = rows[:12], columns[:16]
    cells = [[shown(sheet.rows[row][at])[:60] if at < len(sheet.rows[row]) else "" for at in columns] for row in rows]
    return Excerpt([letters(at) for at in columns], [sheet.line(row) for row in rows], cells)
