"""Which rows of a loss run count: those that were asked for, without totals, repeated headings or footnotes."""

import numpy as np

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.cells import Flags, Floats, Texts
from ratemaking.formats.loss_runs.dates import read_date
from ratemaking.formats.loss_runs.fields import IGNORE
from ratemaking.formats.loss_runs.loading import TOTAL, Loaded
from ratemaking.formats.loss_runs.mapping import ColumnMap, no_such_column
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.tables import Column
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ALL

_MOST_SEGMENTS = 60


def filters_of(found: ColumnMap, options: LossRunOptions) -> dict[Column, str]:
    """The value wanted of each column that can pick rows. Companies, states and lines are offered unasked."""
    segments = [column for column in found.free if column.says(headings.SEGMENT) and _is_segment(column)]
    filters = dict.fromkeys(segments, ALL)
    for wanted, value in options.where.items():
        column = found.table.column(wanted)
        if column is None:
            raise no_such_column("where", wanted, found.table)
        filters[column] = value
    return filters


def _is_segment(column: Column) -> bool:
    is_personal = column.says(frozenset({"claimant", "employee", "address", "home", "number", "no", "amount"}))
    return 0 < len(set(column.sample)) <= min(_MOST_SEGMENTS, len(column.sample) - 1) and not is_personal


def not_asked_for(table: Loaded, options: LossRunOptions, findings: Findings) -> dict[str, Flags]:
    """The rows that each filter leaves out."""
    unwanted = {}
    told = {table.map.table.column(wanted) for wanted in options.where}
    for column, value in filters_of(table.map, options).items():
        cells = table.texts[column]
        values = sorted({text for text in cells.texts if text and text != column.heading and not TOTAL.search(text)})
        is_label = table.map.fields.get(column, IGNORE) in (IGNORE, "type", "status", "class")
        if 1 < len(values) <= _MOST_SEGMENTS and is_label and not column.says(_PEOPLE):
            among = {f"{column.reference}={each}": each for each in values}
            among = {f"{column.reference}={ALL}": "All, added up"} | among
            findings.chose("where", f"Rows by {column.title}", f"{column.reference}={value}", among, column.reference)
            if column not in told:
                findings.warn(f"The claims of every {column.title} were added up: {listed(values)}.")
        if value != ALL:
            matches = cells.where([_is_same(text, value) for text in cells.texts])
            unwanted[f"{column.title} is not {quoted(value)}"] = ~matches
    return unwanted


_PEOPLE = frozenset({"claimant", "employee", "worker", "ssn"})


def _is_same(text: str, value: str) -> bool:
    if text.isdecimal() and value.isdecimal():
        return text.lstrip("0") == value.lstrip("0")
    return text.casefold() == value.casefold()


def check_any_left(kept: list[Flags], options: LossRunOptions) -> None:
    if any(rows.any() for rows in kept):
        return
    asked = [f"{name} {quoted(value)}" for name, value in options.where.items() if value != ALL]
    if asked:
        raise Refusal.at("where", f"No row has {listed(asked)}.")
    raise Refusal.at("", "The loss run has no claims under its headings.")


def undated_rows(table: Loaded) -> Flags:
    assert table.map.origin
    origins = table.texts[table.map.origin]
    return origins.where([not read_date(text) for text in origins.texts])


def repeated_headings(table: Loaded) -> Flags:
    assert table.map.origin
    origins = table.texts[table.map.origin]
    heading = table.map.origin.heading
    return origins.where([bool(text) and " ".join(text.split()) == heading for text in origins.texts])


def total_rows(table: Loaded, amounts: Floats) -> Flags:
    """Those that say so, and a last row with no claim and no date that equals the rows above it."""
    found = table.totals.copy()
    labels = [table.map.one("claim"), table.map.time, *table.map.all("type")]
    for column in filter(None, labels):
        found |= _says_total(table.texts[column])
    undated = undated_rows(table)
    unlabelled = np.flatnonzero(undated & ~found & (amounts != 0))
    above = amounts[~undated & ~found].sum()
    if len(unlabelled) == 1 and abs(amounts[unlabelled[0]] - above) < 0.5 and not _has_claim(table, unlabelled[0]):
        found[unlabelled] = True
    return found


def _says_total(cells: Texts) -> Flags:
    # One search of them all spares a search of each of a million claim numbers.
    if "total" not in "\n".join(cells.texts).lower():
        return np.zeros(len(cells.codes), dtype=bool)
    return cells.where([bool(TOTAL.search(text)) and not headings.says(text, _DISABILITY) for text in cells.texts])


# "Permanent total" is a benefit.
_DISABILITY = frozenset({"permanent", "temporary", "perm", "temp", "disability"})


def _has_claim(table: Loaded, row: int) -> bool:
    claim = table.map.one("claim")
    return claim is not None and bool(table.texts[claim].texts[table.texts[claim].codes[row]])
