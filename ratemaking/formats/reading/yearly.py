"""One figure a year from a column, whose rows may be of several groups, valuations or parts of the year."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ratemaking.formats.reading.amounts import Spot, plain, total
from ratemaking.formats.reading.control import PART_YEARS
from ratemaking.formats.reading.fields import FIELDS
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.origins import Period
from ratemaking.formats.reading.tables import Column


@dataclass(frozen=True, slots=True)
class Place:
    """What a row is of."""

    period: Period
    group: tuple[str, ...]
    age: float


@dataclass(slots=True)
class Picked:
    # The rows that make up each year.
    rows: dict[int, list[int]] = field(default_factory=dict)
    # The reason for each other row that has a figure.
    left_out: dict[int, str] = field(default_factory=dict)


def pick(
    column: Column,
    places: Mapping[int, Place],
    part_years: Collection[int],
    amounts: Mapping[Spot, float],
    findings: Findings,
) -> Picked:
    """A year is made up of the latest figure of each of its parts and groups, and needs them all."""
    parts: dict[int, dict[tuple[Period, tuple[str, ...]], dict[float, list[int]]]] = {}
    for row, place in places.items():
        by_age = parts.setdefault(place.period.year, {}).setdefault((place.period, place.group), {})
        if (row, column) in amounts:
            by_age.setdefault(place.age, []).append(row)
    picked = Picked()
    incomplete = []
    for year in sorted(parts):
        by_ages = list(parts[year].values())
        filled = [row for by_age in by_ages for rows in by_age.values() for row in rows]
        if year in part_years:
            picked.left_out |= dict.fromkeys(filled, PART_YEARS)
        elif all(by_ages):
            picked.rows[year] = [row for by_age in by_ages for row in by_age[max(by_age)]]
            picked.left_out |= dict.fromkeys(set(filled) - set(picked.rows[year]), "Earlier valuations")
        elif filled:
            picked.left_out |= dict.fromkeys(filled, "In sums that lack a part")
            incomplete.append(year)
        for by_age in by_ages:
            if len({total(amounts[row, column] for row in rows) for rows in by_age.values()}) > 1:
                findings.warn(f"{column.title} changes from one valuation to the next. The latest was taken.")
    if incomplete:
        findings.warn(f"{column.title} was left blank for {listed(incomplete)}, where only some of the rows have it.")
    return picked


def added_up(column: Column, picked: Picked, amounts: Mapping[Spot, float]) -> dict[int, float]:
    return {year: total(amounts[row, column] for row in rows) for year, rows in picked.rows.items()}


def averaged(
    column: Column, weights: Column | None, picked: Picked, amounts: Mapping[Spot, float], findings: Findings
) -> dict[int, float]:
    """A ratio or a factor is never summed. A year has one only if its parts agree, or can be weighted."""
    figures = {}
    lacking = []
    for year, rows in picked.rows.items():
        values = [amounts[row, column] for row in rows]
        shares = [amounts[row, weights] for row in rows if weights and (row, weights) in amounts]
        if len(set(values)) == 1:
            figures[year] = values[0]
        elif weights and len(shares) == len(values) and total(shares) > 0:
            weighted = total(value * share for value, share in zip(values, shares, strict=True))
            figures[year] = round(weighted / total(shares), 12)
            findings.note(f"{column.title} was averaged over each year, weighted by {weights.title}.")
        else:
            lacking.append(year)
    if lacking:
        findings.warn(
            f"{column.title} was left out for {listed(lacking)}. It differs within the year, and ratios "
            "cannot be added up: give it by year."
        )
    return figures


def year_rows(figures: Mapping[str, Mapping[int, float]]) -> list[dict[str, float]]:
    years = sorted({year for by_year in figures.values() for year in by_year})
    return [
        {"year": year, **{name: plain(figures[name][year]) for name in FIELDS if year in figures.get(name, {})}}
        for year in years
    ]
