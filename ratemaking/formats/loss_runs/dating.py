"""The dates of a loss run's rows, as days since 1970, under one order of day and month."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from ratemaking.errors import Problem, Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.cells import Flags, Floats
from ratemaking.formats.loss_runs.dates import ORDERS, Period, Readings, date_within, read_date, year_end
from ratemaking.formats.loss_runs.fields import FIELDS
from ratemaking.formats.loss_runs.ledger import cell_text
from ratemaking.formats.loss_runs.loading import Loaded
from ratemaking.formats.loss_runs.options import ANSWERS, LossRunOptions
from ratemaking.formats.loss_runs.tables import Column, RunTable
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.findings import Findings, Unanswered
from ratemaking.formats.reading.labels import label
from ratemaking.formats.reading.numbers import is_blank, quoted

MOST_PROBLEMS = 10
_EPOCH = date(1970, 1, 1).toordinal()
_NAMES_VALUATION = re.compile(r"(?i)(?:valu\w*|evaluat\w*|\bas (?:of|at))\W(.*)")

Dated = tuple[Loaded, Column]


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH


def day_at(number: float) -> date:
    return date.fromordinal(_EPOCH + int(number))


def in_words(day: date) -> str:
    return f"{MONTH_NAMES[day.month - 1]} {day.day}, {day.year}"


def date_orders(kept: dict[Loaded, Flags], options: LossRunOptions, findings: Findings) -> dict[Dated, str]:
    """Each column's order. One that cannot tell follows the other columns of its file, and then the other files."""
    readings = {
        (table, column): _readings(table, column, rows) for table, rows in kept.items() for column in _dated(table)
    }
    if options.date_order:
        findings.chose("date_order", "Dates have the", options.date_order, ANSWERS["date_order"])
        return dict.fromkeys(readings, options.date_order)
    possible = {key: _possible_orders(*key, found, kept[key[0]]) for key, found in readings.items()}
    orders = {}
    for (table, column), own in possible.items():
        in_file = _narrowed(own, (other for (owner, _), other in possible.items() if owner is table))
        left = _narrowed(in_file, possible.values())
        for text, each in readings[table, column].items() if len(left) > 1 else ():
            if _depends_on_order(each, left):
                among = {order: f"{ANSWERS['date_order'][order]}: {in_words(each[order].first)}" for order in left}
                question = f"{quoted(text)} in {column.title} can be read in more than one way. Which date is it?"
                findings.ask("date_order", "Dates have the", question, among)
                raise Unanswered
        orders[table, column] = left[0]
    chosen = next((order for key, order in orders.items() if any(map(_is_doubtful, readings[key].values()))), None)
    if chosen:
        findings.chose("date_order", "Dates have the", chosen, ANSWERS["date_order"])
    return orders


def _dated(table: Loaded) -> list[Column]:
    found = table.map
    columns = [found.origin, found.one("report_date"), found.one("closed_date"), found.one("valuation_date")]
    if found.time and found.fields[found.time] == "payment_date":
        columns.append(found.time)
    return [column for column in columns if column]


def _readings(table: Loaded, column: Column, rows: Flags) -> dict[str, Readings]:
    cells = table.texts[column]
    texts = (cells.texts[code] for code in cells.used(rows))
    return {text: found for text in texts if (found := read_date(text))}


def _depends_on_order(readings: Readings, orders: Iterable[str]) -> bool:
    return len({readings.get(order) for order in orders}) > 1


def _is_doubtful(readings: Readings) -> bool:
    return _depends_on_order(readings, ORDERS)


def _possible_orders(table: Loaded, column: Column, readings: dict[str, Readings], rows: Flags) -> list[str]:
    possible = [order for order in ORDERS if all(order in each for each in readings.values())]
    if not possible:
        usual = max(ORDERS, key=lambda order: sum(order in each for each in readings.values()))
        odd = next(text for text, each in readings.items() if usual not in each)
        cells = table.texts[column]
        row = int(np.flatnonzero(rows & (cells.codes == cells.texts.index(odd)))[0])
        message = f"{quoted(odd)} is not a date with the {ANSWERS['date_order'][usual].lower()}, as the others are."
        raise Refusal.at(table.place(row, column), message)
    if "year_first" not in possible:
        return possible
    # 31/12/21 is not in 2031, and 21-12-31 is not either.
    today = date.today()
    past = [order for order in possible if all(each[order].first <= today for each in readings.values())]
    return past or possible


def _narrowed(own: list[str], others: Iterable[list[str]]) -> list[str]:
    others = list(others)
    return [order for order in own if all(order in other for other in others)] or own


def periods_of(table: Loaded, column: Column, order: str, options: LossRunOptions) -> list[Period | None]:
    """For each distinct text of the column."""
    year_start = options.year_start or 1
    periods = [read_date(text, year_start).get(order) for text in table.texts[column].texts]
    if options.named_for == "end" and year_start > 1:
        return [_year_before(each) if each and each.is_year else each for each in periods]
    return periods


def _year_before(year: Period) -> Period:
    return Period(year.first.replace(year=year.first.year - 1), year.first - timedelta(days=1), is_year=True)


def days_of(table: Loaded, column: Column, periods: list[Period | None], at_end: bool) -> Floats:
    """NaN where there is no date. A month or a year stands for its first day, or for its last."""
    days = [np.nan if not each else day_number(each.last if at_end else each.first) for each in periods]
    return np.array(days, dtype=float)[table.texts[column].codes]


def check_dates(table: Loaded, column: Column, lacking: Flags, order: str) -> None:
    cells = table.texts[column]
    what = FIELDS[table.map.fields[column]].lower().removesuffix(" or year")
    problems = []
    for row in np.flatnonzero(lacking)[:MOST_PROBLEMS]:
        text = cells.texts[cells.codes[row]]
        if is_blank(text):
            cause = f"The {what} is missing."
        elif read_date(text):
            cause = f"{cell_text(text)} is not a date with the {ANSWERS['date_order'][order].lower()}."
        else:
            cause = f"{cell_text(text)} is not a valid {what}."
        problems.append(Problem(table.place(int(row), column), cause))
    if problems:
        raise Refusal(*problems)


def days_from_ages(
    table: Loaded, column: Column, years: NDArray[np.int32], rows: Flags, options: LossRunOptions
) -> Floats:
    """Where a row gives its year's age, such as 2 or 24, in place of a valuation date."""
    cells = table.texts[column]
    labels = map(label, cells.texts)
    ages = np.array([np.nan if not each or each.is_year else each.value for each in labels])[cells.codes]
    check_dates(table, column, rows & np.isnan(ages), ORDERS[0])
    known = ages[rows]
    is_months = column.says(frozenset({"month", "months"})) or (known.min() >= 3 and not (known % 3).any())
    unit = options.age_unit or ("months" if is_months else "quarters" if column.says(_QUARTERS) else "reports")
    months = (ages + (known.min() == 0)) * {"reports": 12, "half_years": 6, "quarters": 3, "months": 1}[unit]
    following = (years - 1970) * 12 + (options.year_start or 1) - 1 + months
    return np.where(rows, np.nan_to_num(following), 0).astype("datetime64[M]").astype("datetime64[D]").astype(float) - 1


_QUARTERS = frozenset({"quarter", "quarters", "qtr"})


def typed_date(option: str, text: str, options: LossRunOptions) -> date:
    readings = read_date(text, options.year_start or 1)
    days = {period.last for order, period in readings.items() if order != "year_first" or len(readings) == 1}
    if len(days) > 1 and options.date_order in readings:
        return readings[str(options.date_order)].last
    if len(days) > 1:
        # A valuation falls where a month ends or starts.
        days = {day for day in days if day.day == 1} or days
    if len(days) != 1:
        raise Refusal.at(option, f"{quoted(text)} is not a date that can be read in one way. Write it as 2024-12-31.")
    return days.pop()


def heading_date(column: Column, options: LossRunOptions) -> date:
    """Of a column that holds one valuation."""
    readings = date_within(column.heading, options.year_start or 1)
    return readings.get(options.date_order or "", next(iter(readings.values()))).last


def date_of_table(table: RunTable, options: LossRunOptions, findings: Findings) -> date | None:
    """For a snapshot with no column of valuation dates: as told, or from its title or name. Otherwise it is asked."""
    key = table.name.replace("=", " ")
    typed = options.valuations.get(key) or (None if table.name and options.valuations else options.valuation_date)
    stated = _stated_date(table, options, findings) if table.name or not typed else None
    if key in options.valuations or (typed and not stated):
        stated = typed_date("valuations" if key in options.valuations else "valuation_date", typed or "", options)
    if table.name and stated:
        findings.chose("valuations", f"{table.name} is valued at", stated.isoformat(), column=key)
    elif table.name:
        findings.ask("valuations", table.name, f"At what date is {quoted(table.name)} valued?", column=key)
    elif not stated:
        question = "The file has no column of valuation or payment dates. At what date are its claims valued?"
        findings.ask("valuation_date", "Valuation date", question)
    return stated


def _stated_date(table: RunTable, options: LossRunOptions, findings: Findings) -> date | None:
    year_start = options.year_start or 1
    lines = [*table.titles, *(column.heading for column in table.columns if not headings.date_field(column.heading))]
    titles = [found[1][:30] for found in map(_NAMES_VALUATION.search, lines) if found]
    for text in (*titles, table.sheet, table.file.name):
        periods = set(date_within(text, year_start).values())
        # A name's date may be that of the export. It is believed where a month turns.
        turning = [each for each in periods if 1 in (each.last.day, (each.last + timedelta(days=1)).day)]
        turning = [each for each in turning if each.last.day > 1] or turning
        if text in titles and len(periods) == 1:
            return periods.pop().last
        if len(turning) == 1 and not turning[0].is_year:
            return turning[0].last
        if turning and table.name and year_start == 1 and turning[0].is_year:
            findings.warn("Where a file or a sheet is named for a year, it was taken as valued on December 31.")
            return year_end(turning[0].first.year, year_start)
    return None
