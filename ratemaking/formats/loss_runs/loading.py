"""Reading the columns that are needed, a chunk at a time. Of names and other columns, nothing is kept."""

import codecs
import io
import re
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.cells import Flags, Numbers, Texts, joined, joined_numbers, numbers_of, texts_of
from ratemaking.formats.loss_runs.dates import read_date
from ratemaking.formats.loss_runs.fields import DATES
from ratemaking.formats.loss_runs.mapping import ColumnMap
from ratemaking.formats.loss_runs.tables import SEPARATORS, Column, RunTable
from ratemaking.formats.reading.numbers import spell
from ratemaking.formats.reading.sheets import letters

TOTAL = re.compile(r"\b(?:(?:sub|grand) ?-?)?totals?\b|^(?:sum|summe|gesamt|all claims)\b", re.IGNORECASE)
_CELLS_IN_A_CHUNK = 1_000_000
_BLOCK_BYTES = 1024 * 1024
# Enough of an unused cell to see the word "Total".
_GLIMPSE = "S16"
# Dates and claim numbers are read as bytes, with room for twice the longest that was seen.
_SHORT = "S48"
_SHORT_SAMPLE = 24
_SPLIT_AMOUNT = "Does an amount or a name hold the separator, without quotation marks around it?"


@dataclass(eq=False)
class Loaded:
    map: ColumnMap
    texts: dict[Column, Texts]
    numbers: dict[Column, Numbers]
    # Rows with no year that call themselves a total.
    totals: Flags
    # Rows are numbered as lines only where each takes one line.
    row_word: str

    def __len__(self) -> int:
        return len(self.totals)

    def place(self, row: int, column: Column | None = None) -> str:
        table = self.map.table
        parts = [table.name, f"{self.row_word} {table.skipped + row + 1}"]
        if column:
            parts.append(f"column {letters(column.index)}")
        return ", ".join(filter(None, parts))


def count_rows(table: RunTable) -> int:
    """For a text file, its lines below the headings."""
    if table.sheet:
        return len(table.rows)
    stream = table.file.stream
    stream.seek(0)
    feeds = returns = 0
    last = b""
    while block := stream.read(_BLOCK_BYTES):
        feeds += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        returns += 0 if feeds else block.count(b"\r")
        last = block
    is_open = not last.rstrip(b"\0").endswith((b"\n", b"\r"))
    return (feeds or returns) + is_open - table.skipped


def load(
    found: ColumnMap, labels: list[Column], lines: int, decimal: str | None, advance: Callable[[int], None]
) -> Loaded:
    """`labels` are further columns to keep as text. `advance` is told each chunk's number of rows."""
    assert found.origin
    amounts = [*found.amounts, *found.unused_amounts]
    used = [column for column, name in found.fields.items() if name != "ignore" and column not in amounts]
    texts: dict[Column, list[Texts]] = {column: [] for column in (*used, *labels)}
    numbers: dict[Column, list[Numbers]] = {column: [] for column in amounts}
    totals: list[Flags] = []
    table = found.table
    as_text = {column: _SHORT if _is_short(column, found) else "object" for column in texts}
    if not _has_decimal_point(found, decimal):
        as_text |= dict.fromkeys(amounts, "object")
    # A column of amounts that also picks rows.
    as_text |= {column: "object" for column in amounts if column in texts}
    for chunk in _sheet_chunks(table) if table.sheet else _text_chunks(table, as_text, amounts):
        for column in texts:
            texts[column].append(texts_of(chunk[column.index], found.fields.get(column) in DATES))
        for column in numbers:
            numbers[column].append(numbers_of(chunk[column.index]))
        origins = texts[found.origin][-1]
        totals.append(_totals(chunk, origins.where([not read_date(text) for text in origins.texts])))
        advance(len(chunk))
    is_total = np.concatenate(totals)
    return Loaded(
        found,
        {column: joined(parts) for column, parts in texts.items()},
        {column: joined_numbers(parts) for column, parts in numbers.items()},
        is_total,
        "line" if not table.sheet and len(is_total) == lines else "row",
    )


def _is_short(column: Column, found: ColumnMap) -> bool:
    is_code = found.fields.get(column) in ("claim", "class", *DATES)
    return is_code and all(len(text.encode()) <= _SHORT_SAMPLE for text in column.sample)


def _has_decimal_point(found: ColumnMap, decimal: str | None) -> bool:
    """Whether pandas may read plain numbers itself. It would take a European 1.234 for a little over one."""
    if decimal:
        return decimal == "point"
    spellings = [spelling for column in found.amounts for spelling in map(spell, column.sample) if spelling]
    needs = {spelling.needs for spelling in spellings} - {None}
    if needs:
        return needs == {"point"}
    return found.table.separator == "comma" and all(each.point == each.comma for each in spellings)


def _sheet_chunks(table: RunTable) -> Iterator[pd.DataFrame]:
    size = _CELLS_IN_A_CHUNK // len(table.columns)
    for start in range(0, len(table.rows), size):
        yield pd.DataFrame(table.rows[start : start + size], dtype=object)


def _text_chunks(table: RunTable, as_text: dict[Column, str], amounts: list[Column]) -> Iterator[pd.DataFrame]:
    # One more column than there are headings, to catch a row whose cells have slipped to the right.
    overflow = len(table.columns)
    kinds: dict[Any, Any] = dict.fromkeys(range(overflow + 1), _GLIMPSE)
    for column in amounts:
        del kinds[column.index]
    kinds.update({column.index: kind for column, kind in as_text.items()})
    blanks: dict[Any, list[str]] = {column.index: [""] for column in amounts}
    table.file.stream.seek(0)
    encoding = "utf-8-sig" if codecs.lookup(table.encoding).name == "utf-8" else table.encoding
    text = io.TextIOWrapper(table.file.stream, encoding, "backslashreplace")
    try:
        chunks = pd.read_csv(
            text,
            sep=SEPARATORS[table.separator],
            header=None,
            names=range(overflow + 1),
            index_col=False,
            skiprows=table.skipped,
            skip_blank_lines=False,
            skipinitialspace=True,
            dtype=kinds,
            keep_default_na=False,
            na_values=blanks,
            low_memory=False,
            chunksize=_CELLS_IN_A_CHUNK // overflow,
        )
        with closing(_read_ahead(chunks)) as ready:
            for chunk in ready:
                slipped = np.flatnonzero(chunk[overflow].to_numpy() != b"")
                if len(slipped):
                    raise _too_wide(table, table.skipped + int(chunk.index[slipped[0]]) + 1)
                yield chunk
    except pd.errors.ParserError as error:
        raise _refusal(table, str(error)) from None
    finally:
        text.detach()


def _read_ahead(chunks: Iterator[pd.DataFrame]) -> Generator[pd.DataFrame, None, None]:
    """pandas splits text without the interpreter's lock, so the next chunk is split while this one is gathered."""
    with warnings.catch_warnings():
        # It warns of a first row with too many cells, which the caller refuses.
        warnings.simplefilter("ignore", pd.errors.ParserWarning)
        chunk = next(chunks, None)
    with ThreadPoolExecutor(max_workers=1) as helper:
        while chunk is not None:
            following = helper.submit(next, chunks, None)
            yield chunk
            chunk = following.result()


def _too_wide(table: RunTable, line: int) -> Refusal:
    place = ", ".join(filter(None, [table.name, f"line {line}"]))
    return Refusal.at(place, f"It has more cells than the {len(table.columns)} headings. {_SPLIT_AMOUNT}")


def _refusal(table: RunTable, error: str) -> Refusal:
    if wide := re.search(r"fields in line (\d+)", error):
        return _too_wide(table, int(wide[1]))
    if unclosed := re.search(r"string starting at row (\d+)", error):
        place = ", ".join(filter(None, [table.name, f"line {int(unclosed[1]) + 1}"]))
        return Refusal.at(place, 'A quotation mark (") is opened and not closed.')
    return Refusal.at(table.name, "The file is damaged, or is not a table of text.")


def _totals(chunk: pd.DataFrame, undated: Flags) -> Flags:
    found = np.zeros(len(chunk), dtype=bool)
    rows = np.flatnonzero(undated)
    for name in chunk.columns if len(rows) else ():
        if chunk[name].dtype.kind not in "iuf":
            codes, cells = pd.factorize(chunk[name].to_numpy()[rows].astype(object))
            labels = (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell) for cell in cells)
            found[rows] |= np.array([*(bool(TOTAL.search(label)) for label in labels), False])[codes]
    return found
