"""The trend summary."""

from ratemaking.figures.expression import Expression
from ratemaking.figures.layout import Column, Row, Section, Table
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.figures.symbols import printed_formula
from ratemaking.steps.summary.calculate import AVERAGE, CURVES, POINTS, TOTAL_AVERAGE, YEARS_AHEAD, summarize
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

_LETTERS = "n is the number of points, and t the years from the latest midpoint to the trend date."
_AS_FILED = (
    "The period as filed, n + t, is longer than the true period, from the average date, and so understates the rate."
)
_UNEVEN = "A year without business keeps its place; x̄ is then the average x of the others."

# A row's label, its line, and its style.
Wanted = list[tuple[str, Line, str]]


def sections(workings: Workings) -> list[Section]:
    context = workings.context
    as_filed = context.selections.annual_as_filed
    tables = []
    for coverage in context.coverages:
        tables += _table(workings, workings.aside(summarize, coverage.figures.owner), _coverage_rows(as_filed))
    in_total: Wanted = [("Average Loss Ratio", TOTAL_AVERAGE, "")]
    in_total += [(f"{curve.title()}: Trended Loss Ratio", lines.total, "break") for curve, lines in CURVES.items()]
    tables += _table(workings, workings.aside(summarize, context.total.owner), in_total)
    notes = [_LETTERS, *([_AS_FILED] if as_filed else [])]
    if any("x̄" in row.formula for table in tables for row in table.rows):
        notes.append(_UNEVEN)
    tables[0].notes.append(" ".join(notes))
    return [Section("", tables)]


def _coverage_rows(as_filed: bool) -> Wanted:
    wanted: Wanted = [("Average Loss Ratio", AVERAGE, "")]
    for curve, lines in CURVES.items():
        named = f"{curve.title()}:"
        wanted += [(f"{named} Trended Loss Ratio", lines.trended, "break"), (f"{named} Trend Factor", lines.factor, "")]
        if as_filed:
            wanted.append((f"{named} Annual Factor, as Filed", lines.as_filed, ""))
        wanted.append((f"{named} Annual Factor{', True Period' if as_filed else ''}", lines.annual, ""))
        wanted.append((f"{named} R²", lines.r2, ""))
    return wanted


def _table(workings: Workings, figures: Ledger, wanted: Wanted) -> list[Table]:
    """The formulas are those of the most points."""
    counts = list(figures.each(wanted[0][1], POINTS))
    if not counts:
        return []
    ahead = workings.aside(summarize, workings.context.total.owner).at(YEARS_AHEAD)
    numbers: dict[Expression, str] = {ahead: "t"}
    rows = []
    for number, (label, line, style) in enumerate(wanted, 1):
        cells = [figures.at(line, points) for points in counts]
        rows.append(Row(label, cells, style, str(number), printed_formula(cells[-1], numbers)))
        numbers[cells[-1]] = f"({number})"
    columns = [Column(f"{points} points") for points in counts]
    title = f"{figures.owner.name} Loss Ratios Trended to {workings.context.to}"
    on_the_line = figures.each(CURVES["linear"].trended, counts)
    falling = [points for points, trended in on_the_line.items() if trended.value < 0]
    notes = (
        [f"With {listed(falling)} points the line falls to zero, so its annual factors are blank."] if falling else []
    )
    return [Table(f"{figures.owner.id}.summary", title, "", columns, rows, notes)]
