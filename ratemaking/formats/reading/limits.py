"""Bounds that lie above real use, so that a runaway file is refused before it takes time or memory."""

from ratemaking.errors import Refusal

MEGABYTE = 1024 * 1024
FILE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
YEARS = 100
REPORTS = 100
LEVEL_CHANGES = 200
SHEETS = 100
COLUMNS = 2_000
ROWS = 500_000
# Counted over the rectangle that holds a sheet's values, since that is what the workbook library allocates.
CELLS = 5_000_000
DOCUMENT_DEPTH = 20
FIRST_YEAR = 1900
LAST_YEAR = 2200


def check_size(content: bytes) -> None:
    if len(content) > FILE_BYTES:
        raise too_large()


def too_large() -> Refusal:
    return Refusal.at("", f"The file is larger than the limit of {FILE_BYTES // MEGABYTE} MB.")


def check_years(first: int, last: int) -> None:
    if last - first >= YEARS or last > LAST_YEAR:
        raise Refusal.at("", f"The years run from {first} to {last}. The limit is {YEARS} years, up to {LAST_YEAR}.")


def check_extent(place: str, rows: int, columns: int) -> None:
    if rows > ROWS or columns > COLUMNS or rows * columns > CELLS:
        raise Refusal.at(
            place,
            f"The values spread over at least {rows:,} rows by {columns:,} columns. The limits are "
            f"{ROWS:,} rows, {COLUMNS:,} columns and {CELLS:,} cells. Delete stray cells far from the "
            "table, or copy the table to a new file.",
        )
