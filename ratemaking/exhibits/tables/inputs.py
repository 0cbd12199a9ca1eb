"""The data as reported, and the figures that no other exhibit shows."""

from collections.abc import Iterable
from functools import partial

from ratemaking.exhibits.tables.columns import YearTable
from ratemaking.exhibits.tables.development import title_of
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Column, Exhibit, Row, Section, Table

_EXPERIENCE = {
    "Premium": "premium.earned",
    "On-Level Factor": "premium.on_level",
    "Claim Count": "frequency.count",
    "Exposure": "frequency.exposure",
    "Claim Frequency": "frequency.claims",
    "Normalized Frequency": "frequency.normalized",
}


def data_exhibit(workings: Workings) -> list[Section]:
    context, tables = workings.context, []

    def reported(prefixes: list[str], year: int) -> Cell:
        ids = (f"{prefix}.{year}{ending}" for prefix in prefixes for ending in (".entered", ""))
        return next((f for id in ids if (f := context.sheet.get(id)) and f.path and f.origin == "data"), None)

    sources = [(heading, [prefix]) for heading, prefix in _EXPERIENCE.items()]
    sources += [(f"{c.name} Loss Ratio", [f"{c.id}.unadjusted", f"{c.id}.loss_ratio"]) for c in context.coverages]
    years = {row.year for row in context.data.years} | {y for c in context.data.coverages for y in c.loss_ratios or ()}
    experience = YearTable(context, sorted(years))
    for heading, prefixes in sources:
        experience.add(heading, partial(reported, prefixes))
    if experience.columns:
        tables.append(experience.table("experience", "Experience"))
    for triangle in workings.triangles:
        reports = range(1, triangle.reports + 1)
        rows = [Row(str(year), [cells.get(report) for report in reports]) for year, cells in triangle.amounts.items()]
        title = f"{title_of(triangle)} Losses by Report"
        tables.append(
            Table(f"{triangle.id}.amounts", title, context.year_name, [Column(str(r)) for r in reports], rows)
        )
    return [Section("", tables)]


def remaining(workings: Workings, others: Iterable[Exhibit]) -> list[Section]:
    """So that every figure has a cell: the trend date, defaults, and lines that a short Page 1 omits."""
    shown: set[Figure] = {figure for exhibit in others for table in exhibit.tables for figure in table.figures}
    rows = [Row(figure.label, [figure]) for figure in workings.context.sheet.figures.values() if figure not in shown]
    return [Section("", [Table("remaining", "Trend Date and Other Inputs", "", [Column("")], rows)])]
