"""Link ratios, their averages, and factors to ultimate."""

from collections.abc import Iterable, Mapping

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Column, Row, Section, Table
from ratemaking.methods.calendar import Calendar
from ratemaking.steps.development.calculate import Cells, Triangle
from ratemaking.steps.development.compared import COMPARED_AVERAGE, average_owner, compare_averages, compared_for
from ratemaking.steps.tail.calculate import BY_THE_AVERAGE, TAIL, compound_averages
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

MARKS = {
    "excluded": "A ratio marked as excluded is in no average.",
    "dropped": "A ratio marked as dropped is the high or low of the chosen average.",
    "undefined": "A ratio on a zero base is undefined; its amounts count in volume averages.",
}


def sections(workings: Workings) -> list[Section]:
    found = []
    for triangle in workings.triangles:
        if triangle.given == "to_ultimate":
            found.append(Section(triangle.title, [_as_given(workings.context.calendar, triangle)]))
            continue
        tables = [link_ratio_table(workings.context.calendar, triangle), _to_ultimate(workings, triangle)]
        if triangle.links:
            tables.append(_compared(workings, triangle))
        found.append(Section(triangle.title, tables))
    return found


def triangle_table(calendar: Calendar, id: str, title: str, cells: Cells, notes: Iterable[str] = ()) -> Table:
    """A row for each year, and a column for each report."""
    reports = range(1, max((max(row, default=0) for row in cells.values()), default=0) + 1)
    columns = [Column(str(calendar.age(report))) for report in reports]
    rows = [Row(str(year), _across(row, reports)) for year, row in cells.items()]
    return Table(id, f"{title} by {calendar.age_name}", calendar.year_heading, columns, rows, list(notes))


def _across(figures: Mapping[int, Figure], keys: Iterable[int]) -> list[Cell]:
    return [figures.get(key) for key in keys]


def _step_columns(calendar: Calendar, triangle: Triangle) -> list[Column]:
    return [Column(calendar.step_label(step)) for step in triangle.links]


def link_ratio_table(calendar: Calendar, triangle: Triangle) -> Table:
    steps = triangle.links
    rows = [Row(str(year), [*_across(ratios, steps), None]) for year, ratios in triangle.ratios.items() if ratios]
    rows.append(Row(triangle.average_title, [*_across(triangle.averages, steps), None], "total"))
    rows.append(Row("Selected", [*_across(triangle.selected, steps), triangle.figures.at(TAIL)], "result"))
    marks = {ratio.mark for ratios in triangle.ratios.values() for ratio in ratios.values()}
    notes = [note for mark, note in MARKS.items() if mark in marks]
    if triangle.step_averages:
        notes.append(triangle.average_note)
    if triangle.selections.excluded_diagonals:
        notes.append(f"Whole diagonals excluded: {listed(triangle.selections.excluded_diagonals)}.")
    columns = [*_step_columns(calendar, triangle), Column(f"{calendar.age(triangle.reports)}-Ult")]
    title = "Age-to-Age Development Factors"
    return Table(f"{triangle.id}.links", title, calendar.year_heading, columns, rows, notes, triangle.path)


def _as_given(calendar: Calendar, triangle: Triangle) -> Table:
    reports = sorted(triangle.to_ultimate)
    rows = [
        Row("As given", _across(triangle.to_ultimate, reports), "result"),
        Row("Implied to the next report", _across(triangle.selected, reports)),
    ]
    columns = [Column(f"{calendar.age(report)}-Ult") for report in reports]
    return Table(f"{triangle.id}.to_ultimate", "Factors to Ultimate", "", columns, rows)


def _to_ultimate(workings: Workings, triangle: Triangle) -> Table:
    reports = range(1, triangle.reports + 1)
    by_the_average = workings.aside(compound_averages, triangle.figures.owner).each(BY_THE_AVERAGE, reports)
    rows = [
        Row(triangle.average_title, _across(by_the_average, reports)),
        Row("Selected", _across(triangle.to_ultimate, reports), "result"),
    ]
    columns = [Column(f"{workings.context.calendar.age(report)}-Ult") for report in reports]
    return Table(
        f"{triangle.id}.to_ultimate", "Factors to Ultimate", "", columns, rows, ["Both use the selected tail."]
    )


def _compared(workings: Workings, triangle: Triangle) -> Table:
    rows = []
    for how in compared_for(triangle):
        averages = workings.aside(compare_averages, average_owner(triangle, how)).each(COMPARED_AVERAGE, triangle.links)
        rows.append(Row(how.title, _across(averages, triangle.links)))
    columns = _step_columns(workings.context.calendar, triangle)
    note = "Each takes the latest ratios that are not excluded, or all of them where there are fewer."
    return Table(f"{triangle.id}.averages", "Averages Compared", "Average", columns, rows, [note])
