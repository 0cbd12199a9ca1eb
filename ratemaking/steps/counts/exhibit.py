"""Claim counts, their development, and the average claim."""

from ratemaking.figures.layout import Section, Table
from ratemaking.steps.counts.calculate import AVERAGE_CLAIM, CLAIMS, STATUSES, ULTIMATE_COUNT, Counts
from ratemaking.steps.development.exhibit import link_ratio_table, triangle_table
from ratemaking.steps.tail.exhibit import tail_section
from ratemaking.steps.ultimates.estimates import to_ultimate
from ratemaking.steps.workings import Workings


def sections(workings: Workings) -> list[Section]:
    counts = workings.counts
    assert counts is not None
    calendar = workings.context.calendar
    developed = {triangle.status: triangle for triangle in counts.developed}
    found = [Section("Ultimate claims", _ultimates(workings, counts))] if developed else []
    for status, cells in counts.cells.items():
        owner = STATUSES[status]
        found.append(Section(owner.name, [triangle_table(calendar, f"{owner.id}.counts", owner.name.title(), cells)]))
        triangle = developed.get(status)
        if triangle:
            found[-1].tables.append(link_ratio_table(calendar, triangle))
        if triangle and (triangle.curve or triangle.selections.bondy is not None):
            found.append(tail_section(calendar, triangle))
    return found


def _ultimates(workings: Workings, counts: Counts) -> list[Table]:
    table = workings.context.year_table(counts.ultimates)
    for triangle in counts.developed:
        years = triangle.amounts
        table.add(triangle.title, {year: triangle.latest(year)[1] for year in years})
        table.add("Factor to Ultimate", {year: to_ultimate(triangle, year) for year in years})
        table.add(f"From {triangle.status.title()}", triangle.figures.each(ULTIMATE_COUNT, years))
    table.add("Ultimate Claims", counts.ultimates)
    notes = [] if counts.for_frequency else ["These serve the settlement rate alone, and do not feed frequency."]
    tables = [table.table(CLAIMS.id, "Ultimate Claim Counts", notes)]

    severity = workings.context.year_table(counts.ultimates, after=table)
    for experience in workings.experiences:
        severity.add(f"{experience.name} Ultimate Losses", experience.ultimates)
        severity.add("For Each Claim", experience.coverage.figures.each(AVERAGE_CLAIM, counts.ultimates))
    return [*tables, severity.table(f"{CLAIMS.id}.severity", "Severity")] if severity.columns else tables
