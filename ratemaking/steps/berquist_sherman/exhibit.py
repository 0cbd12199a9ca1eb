"""The diagnostics with their charts, and the triangles as restated."""

from ratemaking.figures.layout import Chart, Column, Row, Section, Series, Table
from ratemaking.figures.tables import numbered_lines
from ratemaking.methods.calendar import Calendar
from ratemaking.steps.berquist_sherman import calculate as lines
from ratemaking.steps.berquist_sherman.calculate import Restatement
from ratemaking.steps.development.calculate import Cells
from ratemaking.steps.development.exhibit import triangle_table
from ratemaking.steps.workings import Workings
from ratemaking.wording import capitalized

# Later reports have too few years to show a drift, and crowd the chart.
REPORTS_CHARTED = 4

_DIAGNOSTICS = {
    lines.PAID_TO_INCURRED: (
        "Paid to Incurred",
        "A fall down a column points to stronger case reserves or to slower settlement.",
    ),
    lines.AVERAGE_CASE: (
        "Average Case Reserve",
        "(Incurred − paid) ÷ open claims. Growth beyond the severity trend points to stronger case reserves.",
    ),
    lines.CLOSURE: ("Closure Rate", "Closed ÷ reported claims. A drift down a column is a change in settlement."),
}
_RESTATED = {
    lines.CLOSED: ("Restated Closed Claims", "The year’s ultimate claims × the latest share closed at that report."),
    lines.PAID: (
        "Restated Paid Losses",
        "Read at that count from an exponential through the two nearest reports. "
        "A workbook keeps the same two when counts are retyped.",
    ),
    lines.RESTATED_CASE: (
        "Restated Average Case Reserve",
        "The latest diagonal’s, carried back at the severity trend.",
    ),
    lines.INCURRED: ("Restated Incurred Losses", "Paid losses + open claims × the restated average case reserve."),
}


def sections(workings: Workings) -> list[Section]:
    calendar = workings.context.calendar
    return [section for each in workings.restatements for section in _sections(calendar, each)]


def _sections(calendar: Calendar, restatement: Restatement) -> list[Section]:
    owner = restatement.figures.owner
    found = []
    restated = _selected(calendar, restatement)
    for line, (title, note) in (_DIAGNOSTICS | _RESTATED).items():
        if line not in restatement.tables:
            continue
        id = f"{owner.id}.{line.pattern.partition('.')[0]}"
        table = triangle_table(calendar, id, title, restatement.tables[line], [note])
        if line in _DIAGNOSTICS:
            chart = _chart(calendar, id, owner.name, title, restatement.tables[line])
            found.append(Section(f"{owner.name} {title.lower()}", [table], [chart]))
        else:
            restated.append(table)
    return [*found, Section(f"{owner.name}, restated", restated)] if restated else found


def _selected(calendar: Calendar, restatement: Restatement) -> list[Table]:
    figures = restatement.figures
    trend = [("Severity trend for case reserves", figures.get(lines.CASE_TREND))]
    tables = numbered_lines(f"{figures.owner.id}.selected", "Selected Trend", trend)
    reports = sorted({report for row in restatement.as_reported["paid"].values() for report in row})
    shares = figures.each(lines.DISPOSAL, reports)
    if shares:
        columns = [Column(str(calendar.age(report))) for report in shares]
        rows = [Row("Latest diagonal", list(shares.values()))]
        tables.append(Table(f"{figures.owner.id}.disposal", "Share of Ultimate Claims Closed", "", columns, rows))
    return tables


def _chart(calendar: Calendar, id: str, name: str, title: str, cells: Cells) -> Chart:
    series = []
    for report in sorted({report for row in cells.values() for report in row})[:REPORTS_CHARTED]:
        label = capitalized(calendar.report_label(report))
        series.append(
            Series(label, "actual", label, [(year, row[report]) for year, row in cells.items() if report in row])
        )
    return Chart(id, f"{name} {title}", calendar.year_heading, title.capitalize(), series, last_tick=max(cells))
