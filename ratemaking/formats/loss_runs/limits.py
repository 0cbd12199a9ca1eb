"""How large a loss run may be. A workbook has the lower limits of any other spreadsheet."""

from ratemaking.errors import Refusal
from ratemaking.formats.reading.limits import MEGABYTE

BYTES = 300 * MEGABYTE
ROWS = 3_000_000
FILES = 100
COLUMNS = 500
_ADVICE = "Export only the columns that are needed, or only year-end valuations."


def too_large() -> Refusal:
    return Refusal.at("", f"The loss run is larger than the limit of {BYTES // MEGABYTE} MB. {_ADVICE}")


def check_sizes(sizes: list[int]) -> None:
    if not sizes:
        raise Refusal.at("file", "Give at least one file.")
    if len(sizes) > FILES:
        raise Refusal.at("file", f"There are {len(sizes):,} files. The limit is {FILES}.")
    if sum(sizes) > BYTES:
        raise too_large()


def check_rows(rows: int) -> None:
    if rows > ROWS:
        raise Refusal.at("", f"The loss run has {rows:,} rows. The limit is {ROWS:,}. {_ADVICE}")
