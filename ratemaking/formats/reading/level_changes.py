"""A history of rate or benefit changes: a date and a change on each row."""

import re
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.amounts import read_amounts, times, total
from ratemaking.formats.reading.control import Ledger
from ratemaking.formats.reading.dates import day_numbered
from ratemaking.formats.reading.filters import alternatives, dividers, filtered
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.groups import group_rows
from ratemaking.formats.reading.labels import Label, label
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ALL, FileOptions, LevelChangeOptions
from ratemaking.formats.reading.origins import MONTHS
from ratemaking.formats.reading.sheets import Cell, shown
from ratemaking.formats.reading.source import Fit, find_source
from ratemaking.formats.reading.tables import Column, Table, has_value, spelling

_SOUGHT = "history of changes. One needs a column of effective dates and a column of changes, such as 5%."
_FORMS = {
    "percent": "Percentages: 5",
    "fraction": "Fractions: 0.05",
    "factor": "Factors: 1.05",
    "index": "Cumulative levels: 1.00, 1.05, 1.08",
}
_ORDERS = {"month_first": "Month first: 4/1 is April 1", "day_first": "Day first: 1/4 is April 1"}
_EFFECTIVE = vocabulary.word_set("effective eff effet")
_CHANGE = vocabulary.word_set("change changes chg increase decrease revision adjustment impact effect")
_LEVEL = vocabulary.word_set("cumulative cum index")
_OWNERS = vocabulary.SEGMENT | vocabulary.word_set("coverage type kind")
_NO_CHANGE = vocabulary.word_set("initial base inception")
_APPLIES = {
    "new_policies": re.compile(r"\b(new|renewals?)\b"),
    "all_in_force": re.compile(r"\b(all|in ?force|outstanding|existing|mid ?term)\b"),
}


@dataclass(slots=True)
class LevelChangeReading:
    findings: Findings = field(default_factory=Findings)
    # Rows of `data.rate_changes` or of a coverage's `benefit_changes`, oldest first. None while a question is open.
    # `applies` is there only where the file says, since its default differs between the two.
    changes: list[dict[str, Any]] | None = None


def read_level_changes(content: bytes, options: LevelChangeOptions | None = None) -> LevelChangeReading:
    """What the file holds, or the questions that must be answered first. Raises `Refusal` if neither."""
    reading = LevelChangeReading()
    with reading.findings.gathering():
        reading.changes = _read(content, options or LevelChangeOptions(), reading.findings)
    return reading


def _read(content: bytes, options: LevelChangeOptions, findings: Findings) -> list[dict[str, Any]]:
    source = find_source(content, options, findings, _fit, _SOUGHT)
    table = filtered(source.table, options, findings)
    _check_one_history(table, options, findings)
    dates = _date_column(table, options, findings)
    figures = _change_column(table, dates, options, findings)
    applies = _applies_column(table, [dates, figures])
    days = _days(table, dates, figures, options, findings)
    scopes = {row: _scope(table, applies, row) if applies else None for row in days}
    keys = {row: f"{day} for {scopes[row]}".removesuffix(" for None") for row, day in days.items()}
    used = [dates, figures, *filter(None, [applies])]
    rows = sorted(group_rows(table, keys, used, options, findings, can_add=False), key=lambda row: days[row])
    values = _values(table, figures, rows, options, findings)
    changes = _changes(table, figures, values, options, findings)
    if findings.questions:
        raise Unanswered
    if not 0 < len(changes) <= limits.LEVEL_CHANGES:
        raise Refusal.at("", f"The file has {len(changes):,} changes. A filing takes 1 to {limits.LEVEL_CHANGES}.")

    ledger = Ledger(source, findings)
    ledger.open(table, [dates], [figures], days, rows)
    ledger.close(total(values.values()))
    history: list[dict[str, Any]] = []
    for row, change in changes.items():
        if not -1 < change <= 100:
            raise Refusal.at(table.place(row, figures), f"A change of {change:.0%} is not possible.")
        history.append({"date": days[row].isoformat(), "change": change})
        if scopes[row]:
            history[-1]["applies"] = scopes[row]
    large = [str(days[row]) for row, change in changes.items() if abs(change) > 0.5]
    if large:
        findings.warn(f"The change of {listed(large)} is over 50%. Check how the changes are written.")
    return history


def _fit(table: Table) -> Fit:
    dates = _date_columns(table)
    if not dates or not any(column.is_numeric for column in table.columns if column is not dates[0]):
        return Fit.NONE
    return Fit.GOOD if any(column.says(_CHANGE | _EFFECTIVE) for column in table.columns) else Fit.POSSIBLE


def _check_one_history(table: Table, options: LevelChangeOptions, findings: Findings) -> None:
    """The changes of two states or coverages seldom share a date, so no repeat would show them up."""
    rows = list(range(len(table.rows)))
    for divider in dividers(table, [column for column in table.columns if column.says(_OWNERS)]):
        count = len(set(divider.values) - {""})
        is_figures = divider.column and divider.column.is_numeric and divider.column.says(_CHANGE | _LEVEL)
        if count > 1 and not is_figures and options.where.get(divider.reference) != ALL:
            question = f"The rows hold {count:,} values of {quoted(divider.name)}. Which is to be read?"
            among = alternatives(table, divider, rows, can_add=False)
            among[f"{divider.reference}={ALL}"] = "All, as one history"
            findings.ask("where", divider.name, question, among, divider.reference)
            raise Unanswered


def _label(cell: Cell) -> Label | None:
    day = day_numbered(shown(cell))
    found = label(day.isoformat() if day else cell)
    return found if found and found.is_year else None


def _date_columns(table: Table) -> list[Column]:
    """Those with full dates, if any has; else those with years."""
    dated = []
    yearly = []
    for column in table.columns:
        found = [each for each in map(_label, column.sample) if each]
        is_named = column.says(_EFFECTIVE | {"date"})
        if 2 * len(found) < len(column.sample) or not found:
            continue
        if any(each.month for each in found) and (is_named or not column.is_numeric):
            dated.append(column)
        elif not any(each.month for each in found):
            yearly.append(column)
    return dated or yearly


def _date_column(table: Table, options: LevelChangeOptions, findings: Findings) -> Column:
    possible = _date_columns(table)
    likely = [column for column in possible if column.says(_EFFECTIVE)] or possible
    return _one_of(table, likely, possible, "date_column", "Effective dates", options.date_column, findings)


def _change_column(table: Table, dates: Column, options: LevelChangeOptions, findings: Findings) -> Column:
    numeric = [column for column in table.columns if column.is_numeric and column is not dates]
    possible = [column for column in numeric if column.holds_amounts or column.says(_CHANGE | _LEVEL)] or numeric
    single = [column for column in possible if not column.says(_LEVEL)]
    likely = [column for column in single if column.says(_CHANGE)] or single or possible
    return _one_of(table, likely, possible, "change_column", "Changes", options.change_column, findings)


def _one_of(
    table: Table,
    likely: list[Column],
    possible: list[Column],
    option: str,
    name: str,
    told: str | None,
    findings: Findings,
) -> Column:
    if told:
        likely = [table.column(option, told)]
    if not likely:
        raise Refusal.at(option, f"No column holds the {name.lower()}.")
    among = {table.reference(column): column.name for column in (*possible, *likely)}
    if len(likely) > 1:
        findings.ask(option, name, f"Several columns may hold the {name.lower()}. Which one is it?", among)
        raise Unanswered
    if len(among) > 1:
        findings.chose(option, name, table.reference(likely[0]), among)
        findings.note(f"{name} are from {likely[0].title}.")
    return likely[0]


def _applies_column(table: Table, used: list[Column]) -> Column | None:
    names = vocabulary.word_set("applies apply applicable applicability applied scope")
    others = [column for column in table.columns if column not in used and column.sample and not column.is_numeric]
    for column in others:
        texts = {" ".join(vocabulary.words(shown(cell))) for cell in column.sample}
        if column.says(names) or all(re.search(r"new (and )?(renewal|polic|business)|in ?force", t) for t in texts):
            return column
    return None


def _scope(table: Table, column: Column, row: int) -> str | None:
    cell = column.cells[row]
    if not has_value(cell):
        return None
    text = " ".join(vocabulary.words(shown(cell)))
    # "New, renewal and outstanding" reaches policies in force; "all new policies" does not.
    if _APPLIES["new_policies"].search(text) and not _APPLIES["all_in_force"].search(text.removeprefix("all ")):
        return "new_policies"
    if _APPLIES["all_in_force"].search(text):
        return "all_in_force"
    cause = f'{quoted(shown(cell))} is neither "new policies" nor "all in force".'
    raise Refusal.at(table.place(row, column), cause)


def _days(
    table: Table, column: Column, figures: Column, options: LevelChangeOptions, findings: Findings
) -> dict[int, date]:
    labels = {}
    for row, cell in enumerate(column.cells):
        found = _label(cell)
        if found:
            labels[row] = found
        elif spelling(figures.cells[row]):
            names = [shown(each.cells[row]) for each in table.columns if not spelling(each.cells[row])]
            if not any(vocabulary.is_summary(name) or vocabulary.mentions(name, _LEVEL) for name in names):
                cause = f"{quoted(shown(cell))} is not a date" if cell else "The date is missing"
                raise Refusal.at(table.place(row, column), f"{cause}, yet {table.row_name(row)} has a change.")
            findings.note(f"Left out, as not a single change: {table.row_name(row)}.")
    labels = _in_one_order(table, column, labels, options, findings)
    if not all(each.month for each in labels.values()):
        if not options.month:
            question = "Only the year of a change is given. On the first of which month did it take effect?"
            findings.ask("month", "Effective month", question, MONTHS)
            raise Unanswered
        findings.chose("month", "Effective month", options.month, MONTHS)
    elif not all(each.day for each in labels.values()):
        findings.note("A change without a day was taken to be effective on the first of its month.")
    return {row: date(int(each.value), each.month or options.month or 1, each.day or 1) for row, each in labels.items()}


def _in_one_order(
    table: Table, column: Column, labels: dict[int, Label], options: LevelChangeOptions, findings: Findings
) -> dict[int, Label]:
    doubtful = {row: each.other for row, each in labels.items() if each.other and each.day}
    needs = {row: each.day_first for row, each in labels.items() if not each.other and each.day_first is not None}
    order = options.day_order
    if not order and needs:
        order = "day_first" if next(iter(needs.values())) else "month_first"
    for row, day_first in needs.items():
        if day_first != (order == "day_first"):
            cause = f"{quoted(shown(column.cells[row]))} cannot be read with the {str(order).replace('_', ' ')}."
            raise Refusal.at(table.place(row, column), f"{cause} Write all dates in one way.")
    months = {row: each.other or each for row, each in labels.items() if each.spans_two_years}
    if not doubtful:
        return labels | months
    example = quoted(shown(column.cells[min(doubtful)]))
    # Changes take effect on the first of a month, and seldom on several days of January.
    if not order and len(doubtful) > 1 and all(labels[row].day == 1 for row in doubtful):
        order = "month_first"
    elif not order and len(doubtful) > 1 and all(each.day == 1 for each in doubtful.values()):
        order = "day_first"
    if not order:
        findings.ask("day_order", "Dates", f"{example} can be read in two ways. Which comes first?", _ORDERS)
        raise Unanswered
    findings.chose("day_order", "Dates", order, _ORDERS)
    findings.note(f"Dates such as {example} were read with the {order.replace('_', ' ')}.")
    return labels | months | (doubtful if order == "day_first" else {})


def _values(
    table: Table, column: Column, rows: list[int], options: FileOptions, findings: Findings
) -> dict[int, float]:
    stated = [row for row in rows if not vocabulary.mentions(shown(column.cells[row]), _NO_CHANGE)]
    amounts = read_amounts(table, ((row, column) for row in stated), options, findings, ratios=[column])
    blank = [table.row_name(row) for row in rows if (row, column) not in amounts]
    if blank:
        findings.warn(f"Left out, with a date and no change: {listed(blank)}.")
    return {row: amounts[row, column] for row in rows if (row, column) in amounts}


def _changes(
    table: Table, column: Column, values: dict[int, float], options: LevelChangeOptions, findings: Findings
) -> dict[int, float]:
    """Each row's change as a fraction. `values` are in order of date."""
    spellings = {row: spelling(column.cells[row]) for row in values}
    bare = [row for row, each in spellings.items() if each and not each.percent and values[row]]
    if not bare and not column.says(_LEVEL) and options.written_as in (None, "percent", "fraction"):
        return values
    form = options.written_as or _form(column, [values[row] for row in bare])
    if form is None:
        row = (bare or list(values))[0]
        question = f"{quoted(shown(column.cells[row]))} ({table.place(row, column)}) can be read in several ways."
        findings.ask("written_as", "Changes are", f"{question} How are the changes written?", _FORMS)
        raise Unanswered
    findings.chose("written_as", "Changes are", form, _FORMS)
    if form == "index":
        return _between_levels(table, column, values, findings)
    findings.note(f"The changes were read as {_FORMS[form].split(':')[0].lower()}.")
    if form == "factor":
        return {row: total([value, -1]) for row, value in values.items()}
    return {row: times(value, 0.01) if form == "percent" and row in bare else value for row, value in values.items()}


def _form(column: Column, bare: list[float]) -> str | None:
    """None where the heading and the sizes leave a doubt, as 0.4 or 1.2 do."""
    says_percent = "%" in column.heading or column.says(frozenset({"percent", "pct", "percentage"}))
    if column.says(_LEVEL):
        return "index" if bare and min(bare) > 0.2 and not says_percent and not column.says(_CHANGE) else None
    if all(0.5 < value < 1.6 for value in bare):
        # A "rate level factor" may as well be cumulative.
        is_of_one_change = column.says(_CHANGE) or not column.says(frozenset({"level"}))
        return "factor" if column.says(frozenset({"factor", "factors"})) and is_of_one_change else None
    largest = max(map(abs, bare))
    if largest < 0.35:
        # A workbook saves 5% as 0.05, whatever its heading.
        typed = [cell for cell in column.sample if isinstance(cell, str)]
        return None if typed and (says_percent or "%" in "".join(typed)) else "fraction"
    return "percent" if 2 <= largest < 60 and (says_percent or column.says(_CHANGE) or min(bare) < 0) else None


def _between_levels(table: Table, column: Column, levels: dict[int, float], findings: Findings) -> dict[int, float]:
    for row, level in levels.items():
        if level <= 0:
            raise Refusal.at(table.place(row, column), "A cumulative level must be above zero.")
    first = next(iter(levels))
    remark = findings.note if levels[first] in (1, 100) else findings.warn
    remark(f"Each change is the ratio of a level to the one before. {table.row_name(first).capitalize()} is the base.")
    return {row: round(levels[row] / levels[before] - 1, 12) for before, row in pairwise(levels)}
