"""Every file of a loss run as one data frame, with a row for each snapshot of a claim or each transaction.

| Column | Holds |
|---|---|
| `table`, `row` | Where it stands in the files |
| `claim` | An index into `claim_numbers`; below zero where the row names no claim |
| `origin`, `year` | The accident or policy date, and its year |
| `when` | The valuation or payment date |
| `reported`, `closed_on`, `closed`, `class`, `type` | Where the run has them |
| `medical_paid` and so on | The amounts |

Dates are days since 1970.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import choosing, dating, headings, limits, valuing
from ratemaking.formats.loss_runs.cells import Flags, Floats, Texts, joined
from ratemaking.formats.loss_runs.fields import IGNORE
from ratemaking.formats.loss_runs.ledger import Ledger, amount_fields, decimals_of
from ratemaking.formats.loss_runs.loading import Loaded, count_rows, load
from ratemaking.formats.loss_runs.mapping import ColumnMap
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.tables import Column
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.numbers import is_blank, quoted
from ratemaking.wording import counted

_STATUSES = {"open": "Open", "closed": "Closed"}
_NO_NAME = frozenset({"", "-", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "nan"})
_NAMED_FOR = {"start": "Start", "end": "End"}
_MOST_STATUSES = 50


@dataclass(eq=False)
class Run:
    rows: pd.DataFrame
    ledger: Ledger
    claim_numbers: list[str]
    classes: list[str]
    # Where a list of payments names its valuation date.
    stated_valuation: date | None
    # The dates of the rows that a filter left out. They too show how far a list of payments goes.
    other_days: set[date]

    @property
    def map(self) -> ColumnMap:
        """The first file's. The others hold the same amounts."""
        return self.ledger.tables[0].map

    def days(self) -> list[date]:
        """The dates of its valuations or transactions, in order."""
        return [dating.day_at(number) for number in np.sort(self.rows["when"].unique()).tolist()]

    def leave_out(self, unwanted: "Flags | pd.Series[bool]", reason: str) -> None:
        self.rows = self.ledger.leave_out(self.rows, unwanted, reason)


def read_rows(
    maps: list[ColumnMap], options: LossRunOptions, findings: Findings, report: Callable[[float], None]
) -> Run:
    undated = [found for found in maps if not found.time and not found.is_wide]
    valuations = {found: dating.date_of_table(found.table, options, findings) for found in undated}
    if findings.questions:
        raise Unanswered
    tables = _load(maps, options, findings, report)
    ledger = Ledger(tables)
    unwanted = {table: choosing.not_asked_for(table, options, findings) for table in tables}
    kept = {table: _rows_outside(table, unwanted[table]) & ~choosing.repeated_headings(table) for table in tables}
    choosing.check_any_left(list(kept.values()), options)
    mark = valuing.decimal_mark(kept, options, findings)
    types = {}
    for table in tables:
        kept[table], types[table] = _account_for(table, kept[table], unwanted[table], mark, ledger, options, findings)
    choosing.check_any_left(list(kept.values()), options)
    orders = dating.date_orders(kept, options, findings)
    frames = []
    for number, table in enumerate(tables):
        facts = _facts(table, kept[table], orders, options, findings) | {"table": number}
        if row_types := types[table]:
            facts["type"] = row_types.cells.codes
        for valued, columns in _valuations(table, valuations.get(table.map), options).items():
            amounts = valuing.by_field(table, columns, types[table], mark)
            when = {"when": dating.day_number(valued)} if valued else {}
            frame = pd.DataFrame(facts | when | amounts, copy=False)
            frames.append(frame if kept[table].all() else frame[kept[table]])
    rows = pd.concat(frames, ignore_index=True)
    ledger.decimals = decimals_of(rows[name].to_numpy() for name in amount_fields(rows))
    claim_numbers = _label(rows, tables, "claim")
    classes = _label(rows, tables, "class")
    stated = _stated_valuation(tables[0], kept[tables[0]], orders, options)
    other_days = {day for table in tables for day in _days_filtered_out(table, unwanted[table], orders, options)}
    for table in tables:
        table.texts.clear()
        table.numbers.clear()
    return Run(rows, ledger, claim_numbers, classes, stated, other_days)


def _load(
    maps: list[ColumnMap], options: LossRunOptions, findings: Findings, report: Callable[[float], None]
) -> list[Loaded]:
    lines = [count_rows(found.table) for found in maps]
    # Where each valuation has a column, each of its cells becomes a row.
    limits.check_rows(sum(n * (len(m.amounts) if m.is_wide else 1) for m, n in zip(maps, lines, strict=True)))
    done = 0

    def advance(rows: int) -> None:
        nonlocal done
        done += rows
        report(done / max(sum(lines), done))

    tables = []
    for found, count in zip(maps, lines, strict=True):
        table = load(found, list(choosing.filters_of(found, options)), count, options.decimal, advance)
        if len(table) < count:
            findings.warn(
                f"{counted(count - len(table), 'line')} of {found.table.name or 'the file'} went on with a cell in "
                "quotation marks. If no cell has several lines, a quotation mark is astray and rows are missing."
            )
        if unused := found.unused_amounts:
            is_meant = options.measure or found.told.issuperset(unused)
            remark = findings.note if is_meant else findings.warn
            remark(f"These columns of amounts were not used: {listed((column.title for column in unused), 10)}.")
        tables.append(table)
    return tables


def _rows_outside(table: Loaded, unwanted: dict[str, Flags]) -> Flags:
    rows = np.ones(len(table), dtype=bool)
    for left_out in unwanted.values():
        rows &= ~left_out
    return rows


def _account_for(
    table: Loaded,
    rows: Flags,
    unwanted: dict[str, Flags],
    mark: str,
    ledger: Ledger,
    options: LossRunOptions,
    findings: Findings,
) -> tuple[Flags, valuing.RowTypes | None]:
    """Enters the file in the ledger. Gives the rows that count, and their types."""
    amounts = np.zeros(len(table))
    has_amount = np.zeros(len(table), dtype=bool)
    for column in table.map.amounts:
        amounts += np.nan_to_num(valuing.amounts_of(table, column, mark))
        has_amount |= np.nan_to_num(valuing.amounts_of(table, column, mark)) != 0
    ledger.in_file += amounts.sum()
    for column in table.map.unused_amounts:
        unused = np.nansum(valuing.amounts_of(table, column, mark))
        ledger.in_file += unused
        ledger.left_out[f"Column {column.title} is not used"] += unused

    def leave_out(reason: str, left_out: Flags) -> None:
        ledger.left_out[reason] += amounts[left_out].sum()
        amounts[left_out] = 0

    totals = choosing.total_rows(table, amounts)
    leave_out("Rows of totals", totals)
    for reason, left_out in unwanted.items():
        leave_out(reason, left_out)
    leave_out("Repeated headings", ~rows)
    # Blank lines and footnotes.
    rows = rows & ~totals & (has_amount | ~choosing.undated_rows(table))
    if table.map.time and table.map.fields[table.map.time] == "payment_date":
        # A claim with no payment yet.
        dates = table.texts[table.map.time]
        rows &= has_amount | ~dates.where([is_blank(text) for text in dates.texts])
    valuing.check_amounts(table, rows, mark)
    types = valuing.row_types(table, rows, mark, options, findings)
    if types:
        leave_out("Types that are not used", types.ignored)
        rows &= ~types.ignored
    return rows, types


def _facts(
    table: Loaded, rows: Flags, orders: dict[dating.Dated, str], options: LossRunOptions, findings: Findings
) -> dict[str, Any]:
    """All but the amounts."""
    found = table.map
    year_start = options.year_start or 1

    def days(column: Column, at_end: bool, is_needed: bool) -> Floats:
        order = orders[table, column]
        read = dating.days_of(table, column, dating.periods_of(table, column, order, options), at_end)
        if is_needed:
            dating.check_dates(table, column, rows & np.isnan(read), order)
        return read

    assert found.origin
    origins = np.nan_to_num(days(found.origin, at_end=False, is_needed=True)).astype(np.int32)
    if year_start > 1 and all(period.is_year for period in found.origin.periods):
        findings.chose("named_for", "A year is named for its", options.named_for or "start", _NAMED_FOR)
        findings.note(
            f"The years of {found.origin.title} were taken as named for their {options.named_for or 'start'}."
        )
    months = origins.astype("datetime64[D]").astype("datetime64[M]").astype(np.int32)
    years = 1970 + (months - (year_start - 1)) // 12
    facts: dict[str, Any] = {"row": np.arange(len(table), dtype=np.int32), "origin": origins, "year": years}
    if found.time and found.fields[found.time] == "age":
        facts["when"] = dating.days_from_ages(table, found.time, years, rows, options).astype(np.int32)
    elif found.time:
        facts["when"] = np.nan_to_num(days(found.time, at_end=True, is_needed=True)).astype(np.int32)
    for name, field in (("reported", "report_date"), ("closed_on", "closed_date")):
        if column := found.one(field):
            facts[name] = days(column, at_end=False, is_needed=False)
    if status := found.one("status"):
        facts |= _closed(table.texts[status], rows, options, findings)
    return facts


def _closed(cells: Texts, rows: Flags, options: LossRunOptions, findings: Findings) -> dict[str, Floats]:
    """1 where a claim is closed, 0 where it is open, and NaN where the row does not say."""
    codes = [code for code in cells.used(rows) if not is_blank(cells.texts[code])]
    if len(codes) > _MOST_STATUSES:
        raise Refusal.at("columns", f"The column of statuses has {len(codes):,} values, too many to be statuses.")
    closed = np.full(len(cells.texts), np.nan)
    unknown = []
    for code in codes:
        text = cells.texts[code].replace("=", " ")[:100]
        status = options.codes.get(text) or headings.status_of(text) or IGNORE
        if status not in (*_STATUSES, IGNORE):
            raise Refusal.at("codes", f"The status {quoted(text)} is either open or closed.")
        among = {f"{text}={name}": words for name, words in (_STATUSES | {IGNORE: "Not known"}).items()}
        findings.chose("codes", f"Status {quoted(text)}", f"{text}={status}", among, text)
        if status == IGNORE:
            unknown.append(quoted(text))
        closed[code] = status == "closed"
    if unknown:
        findings.warn(f"The statuses were not used, since {listed(unknown)} could mean open or closed. Say which.")
    return {"closed": closed[cells.codes]} if codes and not unknown else {}


def _valuations(table: Loaded, valued: date | None, options: LossRunOptions) -> dict[date | None, list[Column]]:
    """The columns of amounts, by the valuation date that they share. None where each row has its own."""
    if not table.map.is_wide:
        return {valued: table.map.amounts}
    columns: dict[date | None, list[Column]] = {}
    for column in table.map.amounts:
        columns.setdefault(dating.heading_date(column, options), []).append(column)
    return columns


def _label(rows: pd.DataFrame, tables: list[Loaded], name: str) -> list[str]:
    """Adds the column `name`, with codes that hold across the files. Gives the texts of the codes."""
    parts = []
    for table in tables:
        if column := table.map.one(name):
            parts.append(table.texts[column])
        else:
            parts.append(Texts(np.zeros(len(table), dtype=np.int64), [""]))
    cells = joined(parts) if len(parts) > 1 else parts[0]
    offsets = np.cumsum([0, *map(len, tables)])
    codes = cells.codes[offsets[rows["table"].to_numpy()] + rows["row"].to_numpy()]
    is_unnamed = np.array([text in _NO_NAME for text in cells.texts])
    rows[name] = np.where(is_unnamed[codes], -1, codes).astype(np.int32)
    return cells.texts


def _stated_valuation(
    table: Loaded, rows: Flags, orders: dict[dating.Dated, str], options: LossRunOptions
) -> date | None:
    column = table.map.one("valuation_date")
    if column is None or column is table.map.time:
        return None
    periods = dating.periods_of(table, column, orders[table, column], options)
    known = (periods[code] for code in table.texts[column].used(rows))
    return max((period.last for period in known if period), default=None)


def _days_filtered_out(
    table: Loaded, unwanted: dict[str, Flags], orders: dict[dating.Dated, str], options: LossRunOptions
) -> list[date]:
    column = table.map.time
    if column is None or not unwanted or (table, column) not in orders:
        return []
    periods = dating.periods_of(table, column, orders[table, column], options)
    used = (periods[code] for code in table.texts[column].used(~_rows_outside(table, unwanted)))
    return [period.last for period in used if period]
