"""Premium or payroll that a triangle's file carries beside its losses."""

from collections.abc import Mapping

from ratemaking.errors import Refusal
from ratemaking.formats.reading.ages import Ages
from ratemaking.formats.reading.amounts import plain, read_amounts, times
from ratemaking.formats.reading.fields import CARRIED, FIELDS, IGNORE, field_of, offer_field, told_fields, yearly
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.layouts import Layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.tables import Column


def carried_years(
    layout: Layout, ages: Ages, scale: int, options: TriangleOptions, findings: Findings
) -> list[dict[str, float]]:
    table = layout.table
    allowed = {name: FIELDS[name] for name in CARRIED}
    fields = told_fields(table, allowed, options)
    for name in CARRIED:
        likely = [column for column in layout.spare if field_of(column.heading) == name and column not in fields]
        taken = name in fields.values()
        if len(likely) > 1 and not taken:
            findings.note(f"No {name} was taken, since {listed(column.title for column in likely)} could each be it.")
        fields |= dict.fromkeys(likely, name if len(likely) == 1 and not taken else IGNORE)
    figures = {}
    for column in sorted(fields, key=lambda each: each.index):
        offer_field(table, column, fields[column], allowed, findings)
        if fields[column] != IGNORE:
            figures[fields[column]] = _figures(layout, ages, column, options, findings)
    return year_rows({name: {y: times(v, scale) for y, v in each.items()} for name, each in figures.items()})


def year_rows(figures: Mapping[str, Mapping[int, float]]) -> list[dict[str, float]]:
    years = sorted({year for by_year in figures.values() for year in by_year})
    return [
        {"year": year, **{name: plain(figures[name][year]) for name in FIELDS if year in figures.get(name, {})}}
        for year in years
    ]


def _figures(
    layout: Layout, ages: Ages, column: Column, options: TriangleOptions, findings: Findings
) -> dict[int, float]:
    youngest: dict[int, int] = {}
    for entry in layout.entries:
        age = ages.months[entry.year, entry.age]
        youngest[entry.row] = min(age, youngest.get(entry.row, age))
    rows = [
        (row, layout.years[row], age if not layout.table.axis else 0)
        for row, age in youngest.items()
        if options.as_of is None or layout.years[row] + max(age - 1, 0) // 12 <= options.as_of
    ]
    # Trouble in a column that nobody asked for must not hold up the triangle.
    aside = Findings()
    try:
        amounts = read_amounts(layout.table, ((row, column) for row, _, _ in rows), options, aside)
    except Refusal as refusal:
        findings.warn(f"{column.title} was not taken. At {refusal.problems[0]}")
        return {}
    if aside.questions:
        findings.warn(f"{column.title} was not taken, since its decimal mark is in doubt.")
        return {}
    return yearly(column, rows, layout.groups, amounts, findings)
