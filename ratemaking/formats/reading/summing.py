"""From the parts' amounts to each year's cumulative amounts at the annual ages."""

from bisect import bisect_right
from itertools import pairwise
from typing import TypeAlias

from ratemaking.formats.reading.ages import Ages
from ratemaking.formats.reading.amounts import total
from ratemaking.formats.reading.control import Ledger
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.series import Series

# By year and age. None is an amount that is not known.
Cumulative: TypeAlias = dict[int, dict[int, float | None]]

_BLANKS = {"unknown": "Unknown", "zero": "Zero"}
_OTHER_MONTHS = "Valued in other months"


def add_cumulative(
    series: Series, kept: range, options: TriangleOptions, findings: Findings, ledger: Ledger
) -> Cumulative:
    """A sum is unknown where one of its parts is. A claim is worth nothing until it is reported."""
    blanks = options.blanks or ("zero" if series.are_claims else "unknown")
    begun = _ages_due(series, from_first_amount=False)
    reported = _ages_due(series, from_first_amount=True)
    due = reported if blanks == "zero" else begun
    sums: Cumulative = {}
    has_late_parts = False
    for (year, age), amounts in series.cells.items():
        if age not in kept:
            ledger.leave_out(_OTHER_MONTHS, amounts)
            continue
        has_late_parts |= bisect_right(reported[year], age) < bisect_right(begun[year], age)
        is_known = len(amounts) == bisect_right(due[year], age)
        sums.setdefault(year, {})[age] = total(amounts) if is_known else None
        if not is_known:
            ledger.leave_out("In sums that lack a part", amounts)
            findings.warn(_lacking(series))
    if has_late_parts:
        findings.chose("blanks", "A blank before the first amount is", blanks, _BLANKS)
    if has_late_parts and blanks == "zero":
        findings.note("Each of the rows that were added up counts as zero until its first amount.")
    if series.are_claims and blanks == "zero":
        for year, by_age in sums.items():
            unreported = [age for age in kept if age < reported[year][0] and 12 * year + age >= series.first_valuation]
            by_age.update(dict.fromkeys(unreported, 0.0))
    return sums


def _lacking(series: Series) -> str:
    if series.are_claims:
        return "Where a claim has an amount and then none, the sum is unknown. Closed claims must stay in the list."
    if series.are_parts:
        return "Where a part of a year has no amount at the year's valuation, the sum is unknown."
    return "Where one of the groups that were added up lacks an amount, the sum is unknown."


def _ages_due(series: Series, from_first_amount: bool) -> dict[int, list[int]]:
    """For each year, in order, the age from which each of its parts must have an amount."""
    due: dict[int, list[int]] = {}
    for (period, _), by_age in series.by_part.items():
        due.setdefault(period.year, []).append(min(by_age) if from_first_amount else period.offset + 1)
    return {year: sorted(ages) for year, ages in due.items()}


def add_increments(
    series: Series, ages: Ages, kept: range, options: TriangleOptions, findings: Findings, ledger: Ledger
) -> Cumulative:
    """Every increment up to an annual age counts towards it."""
    blanks = options.blanks or ("zero" if series.are_claims else "unknown")
    by_year: dict[int, dict[int, list[float]]] = {}
    for (year, age), amounts in series.cells.items():
        by_year.setdefault(year, {})[age] = amounts
    gaps = _first_blanks(series, ages, kept)
    unknown_from = gaps if blanks == "unknown" else {}
    if series.are_claims and not options.blanks:
        # What was paid before the list begins is not nothing.
        unknown_from = {year: age for year, age in gaps.items() if 12 * year + age < series.first_valuation - 11}

    sums: Cumulative = {}
    for year, by_age in by_year.items():
        valued = [age for age in kept if 12 * year + age <= series.diagonal]
        known = [age for age in valued if year not in unknown_from or age < unknown_from[year]]
        row: dict[int, float | None] = {age: None for age in valued if age in by_age}
        running = 0.0
        for earlier, age in pairwise([0, *known]):
            running = total([running, *(each for at in by_age if earlier < at <= age for each in by_age[at])])
            row[age] = running
        for age, amounts in by_age.items():
            if age > max(valued, default=0):
                ledger.leave_out("Valued after the last annual report", amounts)
            elif age > max(known, default=0):
                ledger.leave_out("After a blank increment", amounts)
        if row:
            sums[year] = row
    if gaps:
        findings.chose("blanks", "A blank increment is", "unknown" if unknown_from else "zero", _BLANKS)
    if unknown_from:
        findings.warn(
            f"An increment is blank in {listed(unknown_from)}, so the cumulative amounts from there on are "
            "unknown. If a blank means that nothing changed, read blanks as zero."
        )
    return sums


def _first_blanks(series: Series, ages: Ages, kept: range) -> dict[int, int]:
    """For each year that lacks an increment, the age at which it first does."""
    present = sorted({age for _, age in series.cells})
    step = min([12, *(later - earlier for earlier, later in pairwise(present))])
    valuations = {12 * year + age for year, age in series.cells}
    gaps = {}
    for year, due in sorted(_ages_due(series, from_first_amount=False).items()):
        if ages.dated:
            expected = {valuation - 12 * year for valuation in valuations}
            expected |= {age for age in present if 12 * year + age < series.first_valuation}
        else:
            expected = {*present, *range(present[0], present[-1], step)}
        for age in sorted(expected.union(kept)):
            is_valued = present[0] <= age <= kept[-1] and 12 * year + age <= series.diagonal
            if is_valued and len(series.cells.get((year, age), [])) < bisect_right(due, age):
                gaps[year] = age
                break
    return gaps
