"""A plain list under a row of headings, from a text file or a workbook."""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.cells import Floats, Texts, numbers_of, texts_of
from ratemaking.formats.loss_runs.ledger import cell_text
from ratemaking.formats.loss_runs.tables import SEPARATORS
from ratemaking.formats.reading.delimited import read_text
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import FileOptions
from ratemaking.formats.reading.sheets import Sheet, letters, shown
from ratemaking.formats.reading.text import decode
from ratemaking.formats.reading.workbook import is_workbook, read_workbook

TOTAL = re.compile(r"(?:.* )?(?:sub|grand)? ?-?totals?\b.*|all classes|sum", re.IGNORECASE | re.DOTALL)
_MOST_TITLE_ROWS = 30
_MOST_COLUMNS = 500
_SLIPPED = "There are more cells than headings. Does an amount or a name hold the separator, without quotation marks?"

IsHeading = Callable[[Sequence[str]], bool]


@dataclass(frozen=True, eq=False)
class Listing:
    """`name` is that of its file and sheet. The first row of `cells` is row `first` there."""

    name: str
    headings: list[str]
    cells: pd.DataFrame
    first: int

    def place(self, row: int, column: int | None = None) -> str:
        parts = [self.name, f"row {self.first + row}", "" if column is None else f"column {letters(column)}"]
        return ", ".join(filter(None, parts))

    def refusal(self, row: int, column: int | None, said: str) -> Refusal:
        place = self.place(row, column)
        return Refusal.at(place, f"{place[0].upper()}{place[1:]}: {said}" if not self.name else f"{place}: {said}")

    def texts(self, column: int) -> Texts:
        return texts_of(self.cells[column])

    def words(self, column: int) -> list[str]:
        texts = self.texts(column)
        return [" ".join(texts.texts[code].split()) for code in texts.codes.tolist()]

    def numbers(self, columns: Iterable[int]) -> dict[int, Floats]:
        """A blank is NaN, and other text is infinite. One decimal mark holds for all: that which reads the most."""
        read = {column: numbers_of(self.cells[column]) for column in columns}
        unread = {
            mark: sum(int(np.isinf(each.under(mark)).sum()) for each in read.values()) for mark in ("point", "comma")
        }
        mark = "comma" if unread["comma"] < unread["point"] else "point"
        return {column: each.under(mark) for column, each in read.items()}

    def no_number(self, row: int, column: int) -> Refusal:
        return self.refusal(row, column, f"{cell_text(shown(self.cells[column].iloc[row]))} is not a number.")


def listings(content: bytes, name: str, is_heading: IsHeading) -> list[Listing]:
    """One for each sheet in sight that has such a row of headings."""
    if not is_workbook(content):
        return _of_text(content, name, is_heading)
    sheets = [sheet for sheet in read_workbook(content) if not sheet.hidden]
    found = []
    for sheet in sheets:
        its_name = ", ".join(filter(None, [name, f"sheet {quoted(sheet.name)}" if len(sheets) > 1 else ""]))
        found += _of_sheet(sheet, its_name, is_heading)
    return found


def _headings(sheet: Sheet, is_heading: IsHeading) -> tuple[int, list[str]] | None:
    for at, row in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        texts = [" ".join(shown(cell).split()) for cell in row]
        if is_heading(texts):
            if len(texts) > _MOST_COLUMNS:
                raise Refusal.at("", f"The table has {len(texts):,} columns. The limit is {_MOST_COLUMNS}.")
            return at, texts
    return None


def _of_sheet(sheet: Sheet, name: str, is_heading: IsHeading) -> list[Listing]:
    found = _headings(sheet, is_heading)
    if found is None:
        return []
    at, headings = found
    rows = [[*row[: len(headings)], *[""] * (len(headings) - len(row))] for row in sheet.rows[at + 1 :]]
    return [Listing(name, headings, pd.DataFrame(rows, columns=range(len(headings)), dtype=object), at + 2)]


def _of_text(content: bytes, name: str, is_heading: IsHeading) -> list[Listing]:
    """The first lines settle the separator and the headings, and pandas reads the rest."""
    text = decode(content).text.replace("\0", "")
    lines = text.split("\n", 200)[:200]
    while len(lines) > _MOST_TITLE_ROWS and "".join(lines).count('"') % 2:
        lines.pop()
    head = read_text("\n".join(lines).encode(), FileOptions(), Findings())
    if head.separator not in SEPARATORS:
        return _of_sheet(read_text(content, FileOptions(), Findings()), name, is_heading)
    found = _headings(head, is_heading)
    if found is None:
        return []
    at, headings = found
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.ParserWarning)
            cells = pd.read_csv(
                io.StringIO(text),
                sep=SEPARATORS[head.separator],
                header=None,
                # One more than there are headings, to catch a row whose cells have slipped to the right.
                names=range(len(headings) + 1),
                index_col=False,
                skiprows=at + 1,
                skip_blank_lines=False,
                skipinitialspace=True,
                dtype=object,
                na_filter=False,
            )
    except pd.errors.ParserError as error:
        line = re.search(r"in line (\d+)", str(error))
        said = f"Row {line[1]}: {_SLIPPED}" if line else 'A quotation mark (") is opened and not closed.'
        raise Refusal.at(name, f"{name}: {said}" if name else said) from None
    listing = Listing(name, headings, cells, at + 2)
    slipped = np.flatnonzero(cells[len(headings)].to_numpy() != "")
    if len(slipped):
        raise listing.refusal(int(slipped[0]), None, _SLIPPED)
    return [listing]
