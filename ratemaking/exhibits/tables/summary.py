"""The trend summary."""

from ratemaking.exhibits.summary import CURVES, POINTS
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Column, Row, Section, Table

_LINES = {
    "trended": "Trended Loss Ratio",
    "factor": "Trend Factor",
    "annual_as_filed": "Annual Factor, as Filed",
    "annual": "Annual Factor, True Period",
    "r2": "R²",
}
_NOTE = (
    "As filed, the annual factor is the root of the trend factor over the number of points plus the years from the "
    "latest midpoint. That is longer than the true period, from the average date, and so understates the rate."
)


def has_summary(workings: Workings) -> bool:
    context = workings.context
    return any(context.sheet.get(f"{coverage.id}.summary.average.{POINTS[0]}") for coverage in context.coverages)


def summary_exhibit(workings: Workings) -> list[Section]:
    context, tables = workings.context, []
    get = context.sheet.get
    for id, name in (*((coverage.id, coverage.name) for coverage in context.coverages), ("total", "Total")):
        if not (counts := [n for n in POINTS if get(f"{id}.summary.average.{n}")]):
            continue
        rows = [Row("Average Loss Ratio", [get(f"{id}.summary.average.{n}") for n in counts])]
        for curve in CURVES:
            for key, label in _LINES.items():
                if any(cells := [get(f"{id}.summary.{curve}.{key}.{n}") for n in counts]):
                    rows.append(Row(f"{curve.title()}: {label}", cells, "break" if key == "trended" else ""))
        columns = [Column(f"{n} points") for n in counts]
        title = f"{name} Loss Ratios Trended to {context.to}"
        tables.append(Table(f"{id}.summary", title, "", columns, rows, [] if tables else [_NOTE]))
    return [Section("", tables)]
