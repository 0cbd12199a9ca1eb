"""The trend summary."""

from ratemaking.exhibits.summary import CURVES, POINTS
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Column, Row, Section, Table

_LINES = {
    "trended": ("Trended Loss Ratio", ""),
    "factor": ("Trend Factor", "({trended}) ÷ (1)"),
    "annual_as_filed": ("Annual Factor, as Filed", "({factor}) ^ [1 ÷ [n + t]]"),
    "annual": ("Annual Factor, True Period", "({factor}) ^ [1 ÷ [[n − 1] ÷ 2 + t]]"),
    "r2": ("R²", ""),
}
_NOTE = (
    "n is the number of points, and t the years from the latest midpoint to the trend date. The period as filed, "
    "n + t, is longer than the true period, from the average date, and so understates the rate."
)


def has_summary(workings: Workings) -> bool:
    context = workings.context
    return any(context.sheet.get(f"{coverage.id}.summary.average.{POINTS[0]}") for coverage in context.coverages)


def summary_exhibit(workings: Workings) -> list[Section]:
    context = workings.context
    tables: list[Table] = []
    get = context.sheet.get
    for id, name in (*((coverage.id, coverage.name) for coverage in context.coverages), ("total", "Total")):
        if not (counts := [n for n in POINTS if get(f"{id}.summary.average.{n}")]):
            continue
        rows = [Row("Average Loss Ratio", [get(f"{id}.summary.average.{n}") for n in counts], line="1")]
        for curve in CURVES:
            numbers: dict[str, str] = {}
            for key, (label, formula) in _LINES.items():
                if any(cells := [get(f"{id}.summary.{curve}.{key}.{n}") for n in counts]):
                    numbers[key], style = str(len(rows) + 1), "break" if key == "trended" else ""
                    rows.append(Row(f"{curve.title()}: {label}", cells, style, numbers[key], formula.format(**numbers)))
        columns = [Column(f"{n} points") for n in counts]
        title = f"{name} Loss Ratios Trended to {context.to}"
        tables.append(Table(f"{id}.summary", title, "", columns, rows, [] if tables else [_NOTE]))
    return [Section("", tables)]
