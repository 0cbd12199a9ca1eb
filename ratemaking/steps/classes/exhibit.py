"""The classes' exhibit: the balance of each group, the factors, and the table of loss costs and rates."""

from collections.abc import Sequence

from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.layout import Cell, Column, LongRows, Row, Section, Table
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.graphs import changes_chart
from ratemaking.steps.classes.table import AT_LOWER, AT_UPPER, TYPED, ClassTable, table_from
from ratemaking.steps.workings import Workings

RATE_TABLE = "classes.rates"


def has_classes(workings: Workings) -> bool:
    return bool(workings.context.data.classes)


def sections(workings: Workings) -> list[Section]:
    classes = table_from(workings)
    chart = changes_chart("classes.changes", "Classes by Change", "Classes", classes.at(lines.CHANGE).values)
    return [Section("", [balance_table(classes)], [chart]), Section("", [rate_table(classes)])]


def balance_table(classes: ClassTable) -> Table:
    roster = classes.roster
    wholes = [(figures, pool.rows, "") for figures, pool in zip(classes.pools, roster.pools, strict=True)]
    if len(wholes) > 1:
        wholes.append((classes.overall, range(len(classes.codes)), "total"))
    rows = []
    for figures, members, style in wholes:
        standings = classes.standings[members.start : members.stop]
        counts = [len(members), *map(standings.count, (AT_LOWER, AT_UPPER, TYPED))]
        shown = [figures.get(line) for line in (lines.CORRECTION, lines.TARGET_CHANGE, lines.ACHIEVED_CHANGE)]
        cells: list[Cell] = [*(f"{count:,}" for count in counts), *shown]
        rows.append(Row(figures.owner.name, cells, style))
    headings = ("Classes", "At Lower Limit", "At Upper Limit", "Typed", "Test Correction", "Target", "Achieved")
    notes = []
    if roster.years:
        notes.append(
            f"Changes are weighted by the payroll of {roster.years[-1]} at current loss costs. "
            "The change achieved is after rounding to cents, and after any flat loadings."
        )
    return Table("classes.balance", "Balance by Group", "Group", [*map(Column, headings)], rows, notes)


def rate_table(classes: ClassTable) -> Table:
    """A column that would be empty is left out, and so are rates that are the loss costs."""
    has_rates = classes.overall.at(lines.MULTIPLIER).value != 1
    offered: list[tuple[str, str, FigureColumn | Sequence[str] | None]] = [
        ("name", "Name", classes.names if any(classes.names) else None),
        ("group", "Group", classes.groups if any(classes.groups) else None),
        ("current", "Current", classes.at(lines.CURRENT)),
        ("loss_cost", "Loss Cost", classes.at(lines.LOSS_COST)),
        ("change", "Change", classes.at(lines.CHANGE)),
        ("rate", "Rate", classes.at(lines.RATE) if has_rates else None),
        ("minimum_premium", "Minimum Premium", classes.get(lines.MINIMUM_PREMIUM)),
        ("set_by", "Set By", classes.standings if any(classes.standings) else None),
    ]
    columns = [Column(heading, id=id) for id, heading, source in offered if source]
    rows = LongRows(classes.codes, [source for _, _, source in offered if source], classes.by_code)
    notes = ["Loss costs and rates are for each 100 of payroll."]
    return Table(RATE_TABLE, "Loss Costs by Class", "Class", columns, rows, notes)
