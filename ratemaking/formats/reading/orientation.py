"""Whether a wide triangle has its years down the side or across the top."""

from contextlib import suppress

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.dates import full_year
from ratemaking.formats.reading.labels import Label, is_regular, steps
from ratemaking.formats.reading.options import Options
from ratemaking.formats.reading.tables import Column, Table
from ratemaking.formats.reading.years import year_columns

ORIENTATIONS = {"rows": "Each year is a row", "columns": "Each year is a column"}


def orientation_of(table: Table, options: Options) -> str:
    if options.orientation:
        return options.orientation
    with suppress(Refusal):
        # In a table that is to be turned, the option names a row instead.
        if options.year_column and not table.column("year_column", options.year_column).label:
            return "rows"
    return "columns" if years_run_across(table) else "rows"


def side_column(table: Table) -> Column | None:
    """The column that labels the rows: with years if any does, and with row numbers only if no other does."""
    others = [column for column in table.columns if not column.label and column is not table.claims]
    years = [column for column in year_columns(others) if column.labels[0].is_year]
    if years:
        return years[0]
    if table.header is None:
        others = [column for column in others[:1] if len(set(steps(each.order for each in column.labels))) == 1]
    sides = [column for column in others if column.labels and is_regular(column.labels)]
    return min(sides, key=lambda column: _side_rank(table, column), default=None)


def _side_rank(table: Table, column: Column) -> int:
    if column.says(vocabulary.AGE):
        return 0
    if column.says(vocabulary.ORIGIN | vocabulary.YEAR):
        return 1
    if table.axis and column.index > table.axis[0].index:
        return 4
    return 3 if column.numbers_rows else 2


def years_run_across(table: Table) -> bool:
    side = side_column(table)
    across = [column.label for column in table.columns if column.label]
    if side is None:
        has_only_numbers = all(column.is_numeric for column in table.columns if column.sample)
        return bool(across) and across[0].is_year and has_only_numbers and not table.claims
    down = side.labels
    if not across:
        return _are_months(down) and down[0].value % 3 == 0 and down[0].value <= 24
    if across[0].is_year and down[0].is_year:
        return _valuations_run_down(table, side)
    if across[0].is_year:
        return _are_months(down) or not _are_short_years(side, across)
    if down[0].is_year:
        return False
    return _short_years_run_across(side, across)


def _are_months(labels: list[Label]) -> bool:
    return not labels[0].is_year and 3 <= min(steps(each.value for each in labels), default=0) < 90


def _are_short_years(side: Column, valuations: list[Label]) -> bool:
    if side.labels[0].padded or (side.says(vocabulary.ORIGIN) and not side.says(vocabulary.AGE)):
        return True
    oldest = min(full_year(int(each.value)) for each in side.labels)
    return 0 <= min(each.value for each in valuations) - oldest <= 1 and oldest % 100 > 1


def _short_years_run_across(side: Column, across: list[Label]) -> bool:
    """With small numbers on both sides, their words and their steps tell the ages from the years."""
    down = side.labels
    if down[0].words & vocabulary.ORIGIN:
        return False
    if across[0].words & vocabulary.ORIGIN or down[0].words & (vocabulary.AGE | {"th"}):
        return True
    if across[0].words or min(steps(each.value for each in across), default=3) >= 3:
        return False
    if _are_months(down) or (side.says(vocabulary.AGE) and not side.says(vocabulary.ORIGIN)):
        return True
    starts_late = across[0].padded or (across[0].value > 1 and across[-1].value != 1)
    return starts_late and min(each.value for each in down) <= 1


def _valuations_run_down(table: Table, side: Column) -> bool:
    """With years on both sides, amounts lie where the valuation is the later one."""
    balance = 0
    for row, down in enumerate(side.row_labels[:500]):
        for column in table.axis:
            if down and column.label and column.is_nonzero(row):
                balance += _is_later(down, column.label) - _is_later(column.label, down)
    return balance > 0


def _is_later(first: Label, second: Label) -> bool:
    return first.order > second.order if first.month and second.month else first.value > second.value
