"""Premium or payroll that a triangle's file carries beside its losses."""

from ratemaking.errors import Refusal
from ratemaking.formats.reading.ages import Ages
from ratemaking.formats.reading.amounts import read_amounts, times
from ratemaking.formats.reading.fields import CARRIED, FIELDS, IGNORE, field_of, offer_field, told_fields
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.layouts import Layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.origins import part_years
from ratemaking.formats.reading.tables import Column
from ratemaking.formats.reading.yearly import Place, added_up, pick, year_rows


def carried_years(
    layout: Layout, ages: Ages, scale: int, options: TriangleOptions, findings: Findings
) -> list[dict[str, float]]:
    table = layout.table
    if table.claims:
        # A policy's premium stands beside each of its claims, and a policy without claims is not there.
        return []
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


def _figures(
    layout: Layout, ages: Ages, column: Column, options: TriangleOptions, findings: Findings
) -> dict[int, float]:
    # A wide table has one row for all ages.
    places = {
        entry.row: Place(entry.period, layout.groups[entry.row], 0 if layout.table.axis else ages.of(entry))
        for entry in layout.entries
        if options.as_of is None or ages.valuation_year(entry.period.year, max(ages.of(entry), 1)) <= options.as_of
    }
    # Trouble in a column that nobody asked for must not hold up the triangle.
    aside = Findings()
    try:
        amounts = read_amounts(layout.table, ((row, column) for row in places), options, aside)
    except Refusal as refusal:
        findings.warn(f"{column.title} was not taken. At {refusal.problems[0]}")
        return {}
    if aside.questions:
        findings.warn(f"{column.title} was not taken, since its decimal mark is in doubt.")
        return {}
    short = part_years((place.period, place.group) for place in places.values())
    if short:
        findings.warn(f"{column.title} was not taken for {listed(short)}, of which the file has only a part.")
    return added_up(column, pick(column, places, short, amounts, findings), amounts)
