"""A year in one column and its quarter or month in another, joined into one label."""

import re
from dataclasses import replace

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.dates import MONTH, full_year, month_named
from ratemaking.formats.reading.labels import Label
from ratemaking.formats.reading.sheets import Cell, shown
from ratemaking.formats.reading.tables import Column, Table

_HALVES = vocabulary.word_set("half halves halfyear semester h")
_LENGTHS = {1: vocabulary.MONTHS, 3: vocabulary.QUARTERS, 6: _HALVES}
# Words that may stand beside "quarter" and leave it a part of a year. "Development quarter" is an age.
_OF_A_YEAR = (
    vocabulary.ORIGIN
    | vocabulary.VALUATION
    | vocabulary.FISCAL
    | vocabulary.YEAR
    | vocabulary.word_set("of period date start end ending no number name effective loss paid")
).union(*_LENGTHS.values())
_PART = re.compile(rf"(?P<name>{MONTH})\.?|(?P<letter>[qhm])?[a-z]* ?0?(?P<number>\d\d?)(?:st|nd|rd|th|q)?(?: [a-z]+)?")
_LETTERS = {"m": 1, "q": 3, "h": 6}


def with_subperiods(table: Table, needs_ages: bool) -> Table:
    """`needs_ages` is for a triangle, in which such a column may instead be the age."""
    for column in table.columns:
        length = _length(column)
        years = _its_years(table, column) if length or _holds_periods(column) else None
        if years is None:
            continue
        if needs_ages and _is_of_ages(table, column, years):
            continue
        if length:
            joined = _joined(years, column, length)
        elif _lie_within(column, years):
            joined = replace(years, cells=column.cells)
        else:
            continue
        columns = [joined if each is years else each for each in table.columns if each is not column]
        return with_subperiods(replace(table, columns=columns, joined=table.joined | {column: joined}), needs_ages)
    return table


def names_parts(heading: str) -> bool:
    """Whether a heading is a part of any year, as Q1 and March are."""
    return bool(re.fullmatch(rf"(?:{MONTH})\.?|(?:q|qtr ?|quarter )[1-4]|h[12]", heading.lower()))


def _holds_periods(column: Column) -> bool:
    """Whether it has labels such as 2021Q3, which leave the column of years beside it nothing to add."""
    words = set(vocabulary.words(column.heading))
    if column.label or not words or not words <= _OF_A_YEAR or column.says(vocabulary.VALUATION):
        return False
    is_dated = all(each.month and not each.is_mid_month for each in column.labels)
    return is_dated and len({each.month for each in column.labels}) > 1


def _lie_within(periods: Column, years: Column) -> bool:
    pairs = zip(periods.row_labels, years.row_labels, strict=True)
    return all(period.value == year.value for period, year in pairs if period and year)


def _is_of_ages(table: Table, column: Column, years: Column) -> bool:
    """Whether a triangle's column of months or quarters says when it is valued, and not which rows make a year."""
    if column.says(vocabulary.ORIGIN) or years.says(vocabulary.VALUATION):
        return False
    if column.says(vocabulary.VALUATION) or (_length(column) == 1 and len(set(column.sample)) == 1):
        return True
    others = [each for each in table.columns if each not in (column, years)]
    times = vocabulary.AGE | vocabulary.VALUATION | vocabulary.ORIGIN
    return not any(each.label or (each.labels and each.says(times)) for each in others)


def _length(column: Column) -> int | None:
    """The months in each period, if the column names parts of a year."""
    if column.label:
        return None
    words = set(vocabulary.words(column.heading))
    if not words <= _OF_A_YEAR:
        return None
    texts = {shown(cell).lower() for cell in column.sample}
    parts = [_PART.fullmatch(text) for text in texts if not vocabulary.is_summary(text)]
    found = [part for part in parts if part]
    if not found or len(found) < len(parts):
        return None
    lengths = {1 if part["name"] else _LETTERS.get(part["letter"]) for part in found} - {None}
    lengths = lengths or {length for length, names in _LENGTHS.items() if words & names}
    length = lengths.pop() if len(lengths) == 1 else None
    if length and all(part["name"] or 1 <= int(part["number"]) <= 12 // length for part in found):
        return length
    return None


def _its_years(table: Table, column: Column) -> Column | None:
    """The years with a like heading, as `Accident year` has for `Accident quarter`; else those beside it."""
    years = [each for each in table.columns if each is not column and _holds_years(each)]
    telling = set(vocabulary.words(column.heading)) - vocabulary.YEAR.union(*_LENGTHS.values())
    alike = [each for each in years if each.says(frozenset(telling))]
    if telling & (vocabulary.ORIGIN | vocabulary.VALUATION) and not alike:
        # A valuation month is no part of the accident year.
        years = [each for each in years if not each.says(vocabulary.ORIGIN | vocabulary.VALUATION)]
    beside = [each for each in years if abs(table.columns.index(each) - table.columns.index(column)) == 1]
    return next(iter(alike or beside or (years if len(years) == 1 else [])), None)


def _holds_years(column: Column) -> bool:
    if not column.labels or column.label or column.says(vocabulary.MEASURE - {"paid"}):
        return False
    if column.labels[0].is_year:
        return not any(each.month for each in column.labels)
    is_named = column.says(vocabulary.YEAR | {"ay", "py"}) and not column.says(vocabulary.AGE)
    return is_named and all(each.padded or 9 < each.value < 100 for each in column.labels)


def _joined(years: Column, parts: Column, length: int) -> Column:
    cells: list[Cell] = []
    labels: list[Label | None] = []
    above: Label | None = None
    for year_cell, year, part_cell in zip(years.cells, years.row_labels, parts.cells, strict=True):
        part = _PART.fullmatch(shown(part_cell).lower())
        # A pivot table names each year once.
        above = above if year_cell == "" else year
        cells.append(f"{shown(year_cell)} {shown(part_cell)}".strip())
        labels.append(_period(above, part, length) if above and part else None)
    return replace(years, cells=cells, given_labels=labels)


def _period(year: Label, part: re.Match[str], length: int) -> Label | None:
    number = month_named(part["name"]) if part["name"] else int(part["number"])
    if not 1 <= number <= 12 // length or (not year.is_year and year.value >= 100):
        return None
    words = year.words | {vocabulary.SPANNING} if year.spans_two_years else year.words
    value = year.value if year.is_year else full_year(int(year.value))
    return Label(value, True, length * (number - 1) + 1, length=length if length > 1 else None, words=words)
