"""The valuation date of a loss run, and the yearly reports that lead up to it."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
from dateutil.relativedelta import relativedelta
from numpy.typing import ArrayLike

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.cells import Integers
from ratemaking.formats.loss_runs.dates import month_end, year_end, year_of
from ratemaking.formats.loss_runs.dating import day_at, day_number, in_words, typed_date
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.reading.findings import Findings, Unanswered, listed

# A snapshot this near to the end of a month stands for it. So does a last payment this near to the end of a year.
_NEAR_DAYS = 7
_ROWS_IN_A_SNAPSHOT = 20


@dataclass(frozen=True, slots=True)
class Calendar:
    """A diagonal is named for the latest year that is whole on it, and is that year's first report."""

    valuation_date: date
    year_start: int

    @property
    def last_year(self) -> int:
        return year_of(self.valuation_date + timedelta(days=1), self.year_start) - 1

    @property
    def first_report_months(self) -> int:
        valued = _nearest_month_end(self.valuation_date)
        return 12 * (valued.year - self.last_year) + valued.month - self.year_start + 1

    def valued(self, diagonal: int) -> date:
        following = self.valuation_date + timedelta(days=1)
        anniversary: date = following - relativedelta(years=self.last_year - diagonal)
        return anniversary - timedelta(days=1)

    def diagonals(self, days: ArrayLike, first_year: int) -> Integers:
        """The first diagonal that each day has reached, from `first_year` on."""
        valued = [day_number(self.valued(year)) for year in range(first_year, self.last_year + 1)]
        return first_year + np.searchsorted(valued, days)


def align_snapshots(run: Run, is_cumulative: bool, options: LossRunOptions, findings: Findings) -> bool:
    """Whether the rows share a few dates, as snapshots do. If so, each is moved to the end of its month."""
    days = run.days()
    is_labelled = all(day.day == 1 for day in days) and days[-1].month % 12 + 1 == (options.year_start or 1)
    ends = {day: month_end(day.year, day.month) if is_labelled else _nearest_month_end(day) for day in days}
    astray = [day for day, end in ends.items() if abs((end - day).days) > _NEAR_DAYS and not is_labelled]
    is_yearly = len({(day.month, day.day) for day in days}) == 1
    is_crowded = len(run.rows) >= _ROWS_IN_A_SNAPSHOT * len(days) and len(set(ends.values())) == len(days)
    if run.map.time and run.map.time is run.map.one("payment_date"):
        is_periodic = is_cumulative and all(day == end for day, end in ends.items())
    elif is_cumulative:
        is_periodic = not astray or is_yearly or is_crowded
    else:
        # Each year's movements.
        is_periodic = is_yearly and not astray
    if not is_periodic:
        return False
    moved = [day for day, end in ends.items() if abs((end - day).days) > 1]
    if moved:
        remark = findings.warn if astray else findings.note
        remark(f"The valuation of {in_words(moved[-1])} stands for that of {in_words(ends[moved[-1]])}.")
    if any(day != end for day, end in ends.items()):
        run.rows["when"] = run.rows["when"].map({day_number(day): day_number(end) for day, end in ends.items()})
    return True


def _nearest_month_end(day: date) -> date:
    return day - timedelta(days=day.day) if day.day <= 15 else month_end(day.year, day.month)


def snapshot_calendar(run: Run, options: LossRunOptions, findings: Findings) -> Calendar:
    year_start = options.year_start or 1
    days = run.days()
    possible = [day for day in days if options.as_of is None or day <= year_end(options.as_of, year_start)]
    possible = [day for day in possible if options.valuation_month in (None, day.month)]
    known = f"The snapshots are of {listed(map(in_words, reversed(days)))}."
    if options.valuation_date:
        typed = typed_date("valuation_date", options.valuation_date, options)
        possible = [day for day in days if day in (_nearest_month_end(typed), month_end(typed.year, typed.month))][:1]
    if not possible:
        option = "valuation_date" if options.valuation_date else "as_of" if options.as_of else "valuation_month"
        raise Refusal.at(option, f"No snapshot is of that date. {known}")
    latest = possible[-1]
    year_ends = [day for day in possible if _is_year_end(day, year_start)]
    if len({day.month for day in possible}) > 1 and not _is_year_end(latest, year_start):
        # Of each month, its latest snapshot.
        answers = [*year_ends[-1:], *reversed({day.month: day for day in possible}.values())]
        question = (
            f"The latest snapshot, of {in_words(latest)}, is not at the end of a year. A triangle's reports are a "
            "year apart. Which valuation is to be its latest?"
        )
        findings.ask("valuation_date", "Valuation date", question, _described(answers, year_start))
        raise Unanswered
    among = {day.isoformat(): in_words(day) for day in reversed(days)}
    findings.chose("valuation_date", "Valuation date", latest.isoformat(), among if len(among) > 1 else None)
    return Calendar(latest, year_start)


def transaction_calendar(run: Run, options: LossRunOptions, findings: Findings) -> Calendar:
    """A list of transactions does not say how far it goes. Its last one may fall well before that."""
    year_start = options.year_start or 1
    days = sorted({*run.days(), *run.other_days})
    latest = days[-1]
    closing = year_end(year_of(latest, year_start), year_start)
    usual_gap = max(((b - a).days for a, b in pairwise(days) if (latest - b).days < 730), default=365)
    stated = run.stated_valuation if run.stated_valuation and run.stated_valuation >= latest else None
    if options.valuation_date:
        valued = typed_date("valuation_date", options.valuation_date, options)
    elif options.valuation_month and options.valuation_month != closing.month:
        bound = year_end(options.as_of, year_start) if options.as_of else closing
        bound = min(bound, stated or month_end(latest.year, latest.month))
        valued = month_end(bound.year - (bound.month < options.valuation_month), options.valuation_month)
    elif options.as_of is not None and year_end(options.as_of, year_start) < closing:
        valued = year_end(options.as_of, year_start)
    elif stated:
        valued = stated
    else:
        _check_year_is_whole(run, latest, closing, usual_gap, options, findings)
        valued = closing
    if (month_end(valued.year, valued.month) - valued).days <= 3:
        # The month's last working day.
        valued = month_end(valued.year, valued.month)
    if options.valuation_date and (valued - latest).days > max(2 * usual_gap, 31):
        findings.warn(
            f"The last transaction is of {in_words(latest)}, long before the valuation date. If the run stops "
            "there, the latest diagonal is too low."
        )
    findings.chose("valuation_date", "Valuation date", valued.isoformat())
    return Calendar(valued, year_start)


def _check_year_is_whole(
    run: Run, latest: date, closing: date, usual_gap: int, options: LossRunOptions, findings: Findings
) -> None:
    """The quiet at the end of the year must be no longer than the run has had before."""
    year_start = options.year_start or 1
    quiet = (closing - latest).days
    said = f"The last transaction is of {in_words(latest)}"
    is_likely = quiet < 2 * usual_gap if options.as_of else quiet < usual_gap and quiet < 92
    rows = run.rows
    year_before = year_end(year_of(closing, year_start) - 1, year_start)
    is_recent = rows["when"] > day_number(year_before)
    # A mistyped year would otherwise set the valuation date for the whole run.
    is_stray = 0 < is_recent.sum() * 1000 < len(rows) and not options.as_of
    if quiet <= _NEAR_DAYS and not is_stray:
        findings.note(f"{said}, so the run was taken as valued at {in_words(closing)}.")
    elif is_likely and not is_stray:
        findings.warn(
            f"{said}. The run was taken as complete to {in_words(closing)}; if it stops sooner, give its valuation "
            "date."
        )
    else:
        if is_stray:
            year_before = year_end(year_of(day_at(rows.loc[~is_recent, "when"].max()), year_start), year_start)
        answers = [closing, month_end(latest.year, latest.month), year_before]
        place = run.ledger.places(rows[rows["when"] == day_number(latest)].head(1))
        question = f"{said}{f' ({place})' if place else ''}. To what date is the run complete?"
        findings.ask("valuation_date", "Valuation date", question, _described(answers, year_start))
        raise Unanswered


def _is_year_end(day: date, year_start: int) -> bool:
    return day == year_end(year_of(day, year_start), year_start)


def _described(days: list[date], year_start: int) -> dict[str, str]:
    calendars = (Calendar(day, year_start) for day in days)
    return {
        each.valuation_date.isoformat(): (
            f"{in_words(each.valuation_date)}: years to {each.last_year}, from {each.first_report_months} months"
        )
        for each in calendars
    }
