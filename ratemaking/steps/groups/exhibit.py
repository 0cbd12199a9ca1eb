"""The industry groups, at the foot of Page 1."""

from typing import TYPE_CHECKING

from ratemaking.figures.layout import Cell, Column, Row, Table
from ratemaking.steps.context import Context
from ratemaking.steps.groups.calculate import (
    ALL_GROUPS,
    ANTICIPATED,
    CURRENT,
    INDICATED_FOR_GROUP,
    PROPOSED_FOR_GROUP,
    WEIGHT,
    group_figures,
)

if TYPE_CHECKING:
    from ratemaking.steps.page_one.numbering import Numbering

_NO_TOTAL = "The total is not available: it needs weights, or collectible premium ratios for all groups."


def groups_table(context: Context, page: "Numbering") -> Table:
    groups = context.data.industry_groups
    columns = [*(group_figures(context, group) for group in groups), context.ledger(ALL_GROUPS)]
    level = "Rate" if context.selections.is_of_rates else "Loss Cost"
    for label, line in (("Current", CURRENT), ("Anticipated", ANTICIPATED)):
        page.add(f"{label} Collectible Premium Ratio", [each.get(line) for each in columns])
    for label, line in (("Indicated", INDICATED_FOR_GROUP), ("Proposed", PROPOSED_FOR_GROUP)):
        changes: list[Cell] = [each.get(line) or "n/a" for each in columns]
        if columns[0].get(line):
            page.add(f"{label} Change in Manual {level} Level", changes, "result", columns[0].at(line))
    if any(group.weight is not None for group in groups):
        page.rows.append(Row("Weight in the total", [each.get(WEIGHT) for each in columns]))
    headings = [*(Column(group.title, id=group.id) for group in groups), Column("Total", id="total")]
    notes = [] if columns[-1].get(INDICATED_FOR_GROUP) else [_NO_TOTAL]
    return Table("groups", f"Changes in Manual {level} Level by Industry Group", "", headings, page.take_rows(), notes)
