"""Telling a list of claims or payments from a triangle that is laid out as a list."""

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.mapping import ColumnMap, guess_columns, holds_days
from ratemaking.formats.loss_runs.options import NOT_FOR_RUNS, LossRunOptions
from ratemaking.formats.loss_runs.tables import RunFile, open_tables
from ratemaking.formats.reading.findings import Findings

_IDENTIFIES = frozenset({"id", "ref", "reference", "key", "identifier"})


def is_loss_run(file: RunFile, options: LossRunOptions) -> bool:
    if options.need_a_run:
        return True
    if any(getattr(options, name) for name in NOT_FOR_RUNS):
        return False
    try:
        table = open_tables([file], options, Findings())[0]
        found = guess_columns(table, options)
    except Refusal:
        return False
    if found.is_wide or found.one("age"):
        return found.origin is not None and _has_any_days(found)
    if found.origin and _dates_payments(found):
        return True
    if _numbers_claims(found):
        return any(column.is_dated for column in table.columns) and (found.time is not None or _has_any_days(found))
    return _has_any_days(found) and (found.time is not None or sum(c.is_dated for c in table.columns) > 1)


def _dates_payments(found: ColumnMap) -> bool:
    """By the day or the month. A month with no payment has no row, where a triangle would have a cell."""
    paid_on = found.one("payment_date")
    if paid_on is None or paid_on is not found.time or not paid_on.periods:
        return False
    return all((period.last - period.first).days < 31 for period in paid_on.periods)


def _numbers_claims(found: ColumnMap) -> bool:
    """A triangle's "Claim no." may be a count. A claim's number comes again, and always in the same year."""
    claim = found.one("claim")
    if claim is None or headings.claim_rank(claim.heading) < 2:
        return False
    if not claim.is_numeric or found.origin is None or _has_any_days(found):
        return True
    pairs = [(row[claim.index], row[found.origin.index]) for row in found.table.first_rows]
    numbers = {number for number, _ in pairs}
    is_one_year_each = len(set(pairs)) <= 1.1 * len(numbers)
    return is_one_year_each and (claim.says(_IDENTIFIES) or len(numbers) <= 0.75 * len(pairs))


def _has_any_days(found: ColumnMap) -> bool:
    """Whether accidents or payments are dated. Years that all run from April 6 are still a triangle's."""
    unnamed = [] if found.origin else [column for column in found.free if column.is_dated]
    for column in (found.origin, found.one("payment_date"), *unnamed):
        if column and holds_days(column):
            days = {(period.first.month, period.first.day) for period in column.periods}
            if len(days) > 1 or found.one("claim"):
                return True
    return False
