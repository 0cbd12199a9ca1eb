"""The lists of claims in some files: their headings and first rows. The rest is read later, in chunks."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import IO

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import headings, limits
from ratemaking.formats.loss_runs.dates import Period, read_date
from ratemaking.formats.reading import limits as sheet_limits
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import is_blank, quoted, spell
from ratemaking.formats.reading.options import Options
from ratemaking.formats.reading.sheets import Cell, letters, shown
from ratemaking.formats.reading.text import decode
from ratemaking.formats.reading.workbook import is_workbook, read_workbook

SEPARATORS = {"tab": "\t", "bar": "|", "semicolon": ";", "comma": ","}
_HEAD_BYTES = 256 * 1024
_SAMPLE_ROWS = 500
_MOST_TITLE_ROWS = 50


@dataclass(frozen=True, slots=True)
class RunFile:
    """The stream must be able to seek. The name may hold the valuation date."""

    name: str
    stream: IO[bytes]

    @property
    def size(self) -> int:
        return self.stream.seek(0, io.SEEK_END)

    def start(self, length: int) -> bytes:
        self.stream.seek(0)
        return self.stream.read(length)


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str
    # The first cells that are not blank.
    sample: list[str]
    # How an option names it: by its heading if that is unmistakable, or else by its letter.
    reference: str

    @property
    def title(self) -> str:
        return quoted(self.heading) if self.heading else f"column {letters(self.index)}"

    @cached_property
    def periods(self) -> list[Period]:
        readings = (read_date(text) for text in self.sample)
        return [next(iter(each.values())) for each in readings if each]

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(spell(text) is not None for text in self.sample) >= len(self.sample)

    @cached_property
    def is_dated(self) -> bool:
        """Numbers such as 45000 and 2021 are dates only under a heading that says so."""
        if 2 * len(self.periods) < len(self.sample):
            return False
        if self.sample and not self.is_numeric:
            return True
        if self.says(headings.DATE):
            return True
        is_amount = self.says(headings.AMOUNT) or headings.amount_name(self.heading).kind is not None
        if self.says(headings.YEAR):
            return not is_amount or self.says(headings.DATE_WORDS["payment_date"] - {"paid"})
        return not is_amount and headings.date_field(self.heading) is not None and not self.says(headings.NUMBER)

    def says(self, words: frozenset[str]) -> bool:
        return headings.says(self.heading, words)


@dataclass(eq=False)
class RunTable:
    """A text file, or a sheet of a workbook."""

    file: RunFile
    columns: list[Column]
    # The lines above the headings.
    titles: list[str]
    # How many rows stand before the first claim's.
    skipped: int
    first_rows: list[list[str]]
    sheet: str = ""
    rows: list[list[Cell]] = field(default_factory=list)
    encoding: str = ""
    separator: str = ""
    # Empty if it is the only table.
    name: str = ""

    def column(self, wanted: str) -> Column | None:
        found = (
            [column for column in self.columns if column.heading == wanted]
            or [column for column in self.columns if letters(column.index) == wanted]
            or vocabulary.matching(wanted, ((column.heading, column) for column in self.columns))
        )
        return found[0] if len(found) == 1 else None


def open_tables(files: Sequence[RunFile], options: Options, findings: Findings) -> list[RunTable]:
    limits.check_sizes([file.size for file in files])
    tables = []
    for number, file in enumerate(files, 1):
        is_unique = [other.name for other in files].count(file.name) == 1
        file_name = "" if len(files) == 1 else file.name if is_unique else f"{file.name} ({number})"
        try:
            found = _sheets(file, options, findings) if is_workbook(file.start(8)) else [_text(file, options)]
        except Refusal as refusal:
            if not file_name:
                raise
            raise Refusal.at(file_name, str(refusal)) from None
        for table in found:
            table.name = ", ".join(filter(None, [file_name, table.sheet if len(found) > 1 else ""]))
        tables += found
    return tables


def _sheets(file: RunFile, options: Options, findings: Findings) -> list[RunTable]:
    content = file.start(sheet_limits.FILE_BYTES + 1)
    if len(content) > sheet_limits.FILE_BYTES:
        megabytes = sheet_limits.FILE_BYTES // sheet_limits.MEGABYTE
        raise Refusal.at("", f"The workbook is larger than the limit of {megabytes} MB. Save it as CSV.")
    sheets = read_workbook(content)
    names = [sheet.name for sheet in sheets]
    wanted = options.sheet
    if wanted and wanted != "*":
        chosen = vocabulary.matching(wanted, zip(names, sheets, strict=True))
        chosen = chosen or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
        if len(chosen) != 1:
            known = listed(map(quoted, names), 15)
            raise Refusal.at("sheet", f"No single sheet is named {quoted(wanted)}. The sheets are {known}.")
    else:
        chosen = [sheet for sheet in sheets if not sheet.hidden]
    tables = []
    for sheet in chosen:
        table = _table(file, [[shown(cell) for cell in row] for row in sheet.rows[:_SAMPLE_ROWS]])
        if table:
            table.sheet = sheet.name
            table.rows = sheet.rows[table.skipped :]
            tables.append(table)
    if not tables:
        raise _no_list()
    tables = max((_with_fields_of(table, tables) for table in tables), key=_likeness)
    if len(sheets) > 1:
        read = [table.sheet for table in tables]
        among = {"*": "Every sheet of claims"} | {name: name for name in names}
        findings.chose("sheet", "Sheet", read[0] if len(read) == 1 else "*", among)
        findings.note(f"Read {listed(map(quoted, read))}, of the {len(sheets)} sheets.")
    return tables


def _with_fields_of(model: RunTable, tables: list[RunTable]) -> list[RunTable]:
    """The sheets that are like this one. A summary or a list of codes has other headings."""
    own = {column.heading.casefold() for column in model.columns}
    return [table for table in tables if 2 * len(own & {c.heading.casefold() for c in table.columns}) > len(own)]


def _likeness(tables: list[RunTable]) -> tuple[bool, int]:
    has_claims = any(headings.claim_rank(column.heading) for column in tables[0].columns)
    return has_claims, sum(len(table.rows) for table in tables)


def _text(file: RunFile, options: Options) -> RunTable:
    if options.sheet and options.sheet != "*":
        raise Refusal.at("sheet", "This is a text file, which has no sheets.")
    if options.separator and options.separator not in SEPARATORS:
        raise Refusal.at("separator", f"A loss run's separator is one of: {', '.join(SEPARATORS)}.")
    head = file.start(_HEAD_BYTES)
    is_cut = len(head) == _HEAD_BYTES
    if is_cut and b"\0" not in head:
        head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1]
    decoded = decode(head, options.encoding)
    if not decoded.text.strip():
        raise Refusal.at("", "The file is empty.")
    names = [options.separator] if options.separator else list(SEPARATORS)
    splits = {name: _rows(decoded.text, SEPARATORS[name]) for name in names}
    separator = max(names, key=lambda name: _width(splits[name]))
    table = _table(file, splits[separator][: -1 if is_cut else None])
    if table is None:
        raise _no_list()
    table.encoding = decoded.encoding
    table.separator = separator
    return table


def _rows(text: str, mark: str) -> list[list[str]]:
    rows = []
    try:
        for row in islice(csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True), _SAMPLE_ROWS):
            rows.append([cell.strip() for cell in row])
    except csv.Error:
        pass  # The whole file is read again later, and its fault is named then.
    return rows


def _width(rows: list[list[str]]) -> int:
    """How many cells are dates or numbers, where a separator splits the row at all."""
    return sum(_is_value(cell) for row in rows[:80] if len(row) > 1 for cell in row[:60] if cell)


def _is_value(cell: str) -> bool:
    return bool(read_date(cell) or spell(cell))


def _is_claim_row(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) > 1 and sum(map(_is_value, filled)) > 1 and any(map(read_date, filled))


def _is_heading_row(row: list[str]) -> bool:
    """Headings may be dates too, where each valuation has a column."""
    named = [cell for cell in row if cell and not _is_value(cell)]
    has_origin = any(headings.says(cell, headings.DATE | headings.YEAR) for cell in named)
    return has_origin and any(headings.claim_rank(cell) > 1 for cell in named)


def _table(file: RunFile, rows: list[list[str]]) -> RunTable | None:
    top = rows[:_MOST_TITLE_ROWS]
    header = next((at for at, row in enumerate(top) if _is_heading_row(row)), None)
    if header is None:
        header = _header_above_claims(top)
    if header is None:
        return None
    names = [" ".join(cell.split()) for cell in rows[header]] if header >= 0 else []
    body = [row for row in rows[header + 1 :] if row != rows[max(header, 0)] or header < 0]
    if not any(map(any, body)):
        return None
    width = len(names) or len(next(filter(any, body)))
    if width > limits.COLUMNS:
        raise Refusal.at("", f"The loss run has {width:,} columns. The limit is {limits.COLUMNS}.")
    names = _with_group_headings(names, rows[header - 1] if header > 0 else []) or [""] * width
    columns = []
    for index, name in enumerate(names):
        sample = [row[index] for row in body if index < len(row) and not is_blank(row[index])]
        is_plain = name and names.count(name) == 1 and "=" not in name and len(name) <= 200 and name.isprintable()
        columns.append(Column(index, name, sample, name if is_plain else letters(index)))
    titles = [" ".join(filter(None, row)) for row in rows[: max(header, 0)] if any(row)]
    return RunTable(file, columns, titles, header + 1, [row for row in body if len(row) >= width])


def _header_above_claims(rows: list[list[str]]) -> int | None:
    """The row of headings, or -1 if the claims have none."""
    widest = max((sum(map(bool, row)) for row in rows), default=0)
    wide = [at for at, row in enumerate(rows) if 2 * sum(map(bool, row)) > widest]
    first = next((at for at in wide if _is_claim_row(rows[at])), None)
    if first is None:
        return None
    above = [at for at in wide if at < first]
    worded = [at for at in above if not any(map(_is_value, rows[at]))]
    return (worded or above or [-1])[-1]


def _with_group_headings(names: list[str], above: list[str]) -> list[str]:
    """Indemnity over Paid and Reserve, then Medical over Paid and Reserve, as a printed run has them."""
    repeated = {name for name in names if name and names.count(name) > 1}
    group = ""
    whole = []
    for index, name in enumerate(names):
        if index < len(above) and above[index]:
            group = above[index]
        is_grouped = name in repeated and group and not re.search(r"\d:", group)
        whole.append(f"{group} {name}" if is_grouped else name)
    return whole


def _no_list() -> Refusal:
    return Refusal.at(
        "",
        "Found no list of claims. A loss run has a row of headings, then a row for each claim or payment, with "
        "its accident or policy date and its amounts, in columns that commas, semicolons, tabs or bars separate.",
    )
