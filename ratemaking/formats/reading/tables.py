"""A table cut out of a sheet: its title, its columns and their headings."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.findings import Excerpt, listed
from ratemaking.formats.reading.labels import FOOTNOTE_MARK, Label, is_regular, label, labels_of
from ratemaking.formats.reading.numbers import Spelling, is_blank, quoted, spell
from ratemaking.formats.reading.sheets import Cell, Sheet, letters, shown

_SAMPLE = 400
_TOPICS = vocabulary.MEASURE | vocabulary.RATIO | {"indemnity", "medical"}
_CLAIM = (["claim"], ["claimant"])
_KEY = vocabulary.word_set("id key ref reference identifier")
_TIMES = vocabulary.YEAR | vocabulary.ORIGIN | vocabulary.AGE | vocabulary.VALUATION | vocabulary.QUARTERS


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
    # Each row's label, where it is made from more than this column's cell.
    given_labels: list[Label | None] | None = None
    # Whether the rows were picked by their value in this column.
    is_filter: bool = False
    # The sheet's column for each cell, where the cells come from several.
    indexes: list[int] | None = None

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
        if self.given_labels is not None:
            return [each for each in self.given_labels if each]
        cells = [cell for cell in self.sample if label(cell) or not vocabulary.is_aside(shown(cell))]
        found = [each for each in labels_of(cells) if each]
        years = [each for each in found if each.is_year]
        found = years if 2 * len(years) >= len(found) else [each for each in found if not each.is_year]
        return found if len(found) >= 0.6 * len(cells) else []

    @cached_property
    def row_labels(self) -> list[Label | None]:
        return self.given_labels or labels_of(self.cells)

    @cached_property
    def numbers_rows(self) -> bool:
        """Whether it only counts the rows, from 0, 1 or 2."""
        numbers = [shown(cell).removesuffix(".") for cell in self.cells[:_SAMPLE] if cell != ""]
        if len(numbers) < 2 or numbers[0] not in ("0", "1", "2"):
            return False
        return all(text == str(number) for number, text in enumerate(numbers, int(numbers[0])))

    @cached_property
    def is_identifier(self) -> bool:
        return not self.label and (self.is_filter or vocabulary.names_codes(self.heading))

    @cached_property
    def holds_amounts(self) -> bool:
        """Whether its numbers are amounts, as against years, ages and codes."""
        if self.label or self.is_identifier:
            return not self.is_identifier
        if self.says(vocabulary.AMOUNT):
            return True
        if self.index == 0 and (self.numbers_rows or not self.heading):
            return False
        if not self.labels or not is_regular(self.labels):
            return True
        words = set(vocabulary.words(self.heading))
        names_times = bool(words) and words <= _TIMES | {"in", "of", "period"}
        return not (names_times or self.labels[0].is_year or self.index == 0)

    def says(self, words: frozenset[str]) -> bool:
        return vocabulary.mentions(self.heading, words)

    def is_nonzero(self, row: int) -> bool:
        found = spelling(self.cells[row])
        return bool(found and (found.point or found.comma))

    def only(self, rows: Sequence[int], is_filter: bool) -> "Column":
        cells = [self.cells[row] for row in rows]
        indexes = [self.indexes[row] for row in rows] if self.indexes else None
        return replace(self, cells=cells, indexes=indexes, is_filter=self.is_filter or is_filter)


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
    # The sheet's rows of headings, repeated ones too.
    heading_rows: Sequence[int] = ()
    turned: bool = False
    # In a table that was turned, the sheet's row that has become its first column.
    names_row: int | None = None
    # The values by which its rows were picked, such as "Incremental paid", which say something about the amounts.
    picked: tuple[str, ...] = ()
    # Columns of quarters or months, and the columns of years that they were joined to.
    joined: dict[Column, Column] = field(default_factory=dict)

    @property
    def title(self) -> str:
        """The nearest title that says what the amounts are, else the nearest."""
        telling = [title for title in self.titles if vocabulary.mentions(title, _TOPICS)]
        return (telling or self.titles or [""])[-1]

    @property
    def axis(self) -> list[Column]:
        return [column for column in self.columns if column.label]

    @cached_property
    def claims(self) -> Column | None:
        """The column of claim numbers, where each row is of one claim."""
        for column in self.columns:
            is_named = vocabulary.names_claims(column.heading) or vocabulary.words(column.heading) in _CLAIM
            if is_named and (not column.is_numeric or column.says(_KEY) or self._numbers_claims(column)):
                return column
        return None

    def _numbers_claims(self, column: Column) -> bool:
        """A "Claim no." may as well head counts. A claim has one year, and a year has several claims."""
        dated = [each for each in self.columns if each.labels and each.labels[0].is_year and not each.label]
        numbers = set(column.cells)
        if not self.axis and len(numbers) > 0.75 * len(self.rows):
            # In a list, a claim comes again at each valuation.
            return False
        return any(
            len(set(zip(column.cells, each.cells, strict=True))) == len(numbers) > len({y.value for y in each.labels})
            for each in dated
            if each is not column and not each.says(vocabulary.VALUATION)
        )

    def is_about(self, topic: str) -> bool:
        corner = " ".join(column.heading for column in self.columns[:1])
        return bool(vocabulary.matching(topic, [(f"{self.sheet.name} {self.title} {corner}", self)]))

    def place(self, row: int, column: Column) -> str:
        at = (self.rows[row], column.indexes[row] if column.indexes else column.index)
        return self.sheet.place(*(at[::-1] if self.turned else at))

    def heading_place(self, column: Column) -> str:
        at = (self.header or 0, column.index)
        return self.sheet.place(*(at[::-1] if self.turned else at))

    def row_name(self, row: int) -> str:
        return f"column {letters(self.rows[row])}" if self.turned else self.sheet.row_name(self.rows[row])

    def columns_named(self, wanted: str) -> list[Column]:
        """The columns that go by a heading or a letter."""
        columns = [*self.columns, *self.joined]
        found = (
            [column for column in columns if column.key == wanted]
            or vocabulary.matching(wanted, ((column.heading, column) for column in columns))
            or [column for column in columns if column.key == wanted.upper()]
        )
        return list(dict.fromkeys(self.joined.get(column, column) for column in found))

    def column(self, option: str, wanted: str) -> Column:
        """The one column that an option names."""
        found = self.columns_named(wanted)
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
        start = key.index if key else 0
        codes = [c for c in self.columns if c.is_identifier or (c.index < start and not c.label)]
        others = [column for column in self.columns if column is not key and column not in codes]
        if not others:
            raise Refusal.at("orientation", "No column holds amounts.")
        headings = [shown(cell) for cell in key.cells] if key else [""] * len(self.rows)
        labels = key.row_labels if key else [None] * len(self.rows)
        columns = [
            Column(row, str(self.sheet.line(row)), headings[at], [other.cells[at] for other in others], labels[at])
            for at, row in enumerate(self.rows)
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
            names_row=self.header,
            joined={},
        )

    def excerpt(self) -> Excerpt:
        top = self.rows[0] if self.header is None else self.header
        return excerpt(self.sheet, range(top, self.rows[-1] + 1), [column.index for column in self.columns])


def excerpt(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Excerpt:
    rows, columns = rows[:12], columns[:16]
    cells = [[shown(sheet.rows[row][at])[:60] if at < len(sheet.rows[row]) else "" for at in columns] for row in rows]
    return Excerpt([letters(at) for at in columns], [sheet.line(row) for row in rows], cells)
