"""A triangle's amounts by age, apart for each company, claim or quarter that is to be added up."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from ratemaking.errors import Refusal
from ratemaking.formats.reading.ages import Ages
from ratemaking.formats.reading.amounts import read_amounts, total
from ratemaking.formats.reading.control import PART_YEARS, Ledger
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.layouts import Entry, Layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.origins import Period, part_years, report_part_years

# A period and a group.
Part: TypeAlias = tuple[Period, tuple[str, ...]]


@dataclass(frozen=True)
class Series:
    # Ages are months from the start of the year.
    by_part: dict[Part, dict[int, float]]
    are_claims: bool

    @cached_property
    def cells(self) -> dict[tuple[int, int], list[float]]:
        """The parts' amounts at each year and age."""
        cells: dict[tuple[int, int], list[float]] = {}
        for (period, _), by_age in self.by_part.items():
            for age, amount in by_age.items():
                cells.setdefault((period.year, age), []).append(amount)
        return dict(sorted(cells.items()))

    @cached_property
    def diagonal(self) -> int:
        """The latest valuation, in months from the start of year 0."""
        return max(12 * year + age for year, age in self.cells)

    @cached_property
    def first_valuation(self) -> int:
        return min(12 * year + age for year, age in self.cells)

    @cached_property
    def are_parts(self) -> bool:
        return any(period.length < 12 for period, _ in self.by_part)

    @cached_property
    def rows(self) -> list[list[float]]:
        """Each period's amounts in order of age, at the ages that none of its groups lacks."""
        by_period: dict[Period, list[dict[int, float]]] = {}
        for (period, _), by_age in self.by_part.items():
            by_period.setdefault(period, []).append(by_age)
        rows = []
        for _, groups in sorted(by_period.items()):
            ages = [set(by_age) for by_age in groups]
            shared = set.union(*ages) if self.are_claims else set.intersection(*ages)
            rows.append([math.fsum(by_age.get(age, 0) for by_age in groups) for age in sorted(shared)])
        return rows


def gather(
    layout: Layout, ages: Ages, as_of: int | None, options: TriangleOptions, findings: Findings, ledger: Ledger
) -> Series:
    wanted: list[Entry] = []
    later: list[Entry] = []
    for entry in layout.entries:
        is_later = as_of is not None and ages.valuation_year(entry.period.year, ages.of(entry)) > as_of
        (later if is_later else wanted).append(entry)
    amounts = read_amounts(layout.table, ((entry.row, entry.column) for entry in wanted), options, findings)
    ledger.leave_out_cells(f"Valued after {as_of}", (entry.column.cells[entry.row] for entry in later))

    by_part: dict[Part, dict[int, float]] = {}
    for entry in wanted:
        amount = amounts.get((entry.row, entry.column))
        age = ages.of(entry)
        if amount and age <= entry.period.offset:
            place = layout.table.place(entry.row, entry.column)
            raise Refusal.at(place, f"This amount of {entry.period.year} is valued before that year began.")
        if amount is not None and age > entry.period.offset:
            by_age = by_part.setdefault((entry.period, layout.groups[entry.row]), {})
            by_age[age] = total([by_age[age], amount]) if age in by_age else amount
    if not by_part:
        if later:
            raise Refusal.at("as_of", f"No amount is valued by {as_of}.")
        raise Refusal.at("", "The triangle has no amounts.")

    by_part = _without_future_zeros(by_part, findings)
    empty = {entry.period.year for entry in wanted} - {period.year for period, _ in by_part}
    if empty and not findings.questions:
        findings.note(f"Left out, with no amounts: {listed(sorted(empty))}.")
    series = Series(by_part, are_claims=layout.table.claims is not None or _belong_to_one_year(by_part))
    if layout.origins.are_claims or not layout.origins.are_parts:
        return series
    return _without_part_years(series, findings, ledger)


def _belong_to_one_year(by_part: dict[Part, dict[int, float]]) -> bool:
    """A company has every year. A claim has one, whatever its column is called."""
    pairs = {(period.year, group) for period, group in by_part}
    years = {year for year, _ in pairs}
    return len({group for _, group in pairs}) == len(pairs) > len(years) > 1


def _without_future_zeros(by_part: dict[Part, dict[int, float]], findings: Findings) -> dict[Part, dict[int, float]]:
    filled = (12 * period.year + age for (period, _), by_age in by_part.items() for age in by_age if by_age[age])
    diagonal = max(filled, default=math.inf)
    kept = {
        part: {age: amount for age, amount in by_age.items() if 12 * part[0].year + age <= diagonal}
        for part, by_age in by_part.items()
    }
    count = sum(map(len, by_part.values())) - sum(map(len, kept.values()))
    if count:
        findings.note(f"Zeros beyond the latest diagonal were read as cells not yet known: {count:,} in all.")
    return {part: by_age for part, by_age in kept.items() if by_age}


def _without_part_years(series: Series, findings: Findings, ledger: Ledger) -> Series:
    """Quarters that begin after the latest valuation are not missing. A short last year has no more to come."""
    is_annual = any(period.length == 12 for period, _ in series.by_part)
    short = part_years(series.by_part, math.inf if is_annual else series.diagonal)
    years = sorted({year for year, _ in series.cells})
    if 12 * years[0] + 12 > series.diagonal:
        short[years[0]] = series.diagonal - 12 * years[0]
    report_part_years(short, years, findings)
    ledger.leave_out(PART_YEARS, (each for (year, _), cell in series.cells.items() if year in short for each in cell))
    kept = {part: by_age for part, by_age in series.by_part.items() if part[0].year not in short}
    return Series(kept, series.are_claims)
