"""What the actuary may propose."""

from ratemaking.declarations.controls import Entry
from ratemaking.declarations.selection import ALWAYS, NO_CAUSE, Roll, SelectionGroup, dropped, not_moved, selection
from ratemaking.document import fields as f
from ratemaking.steps.period.selections import MORE


class GroupsSelections(SelectionGroup):
    proposed_change: f.Change | None = selection(
        None,
        label="proposed change",
        help="The change that is filed, where it is not the indicated one. It does not alter the indication.",
        control=Entry("percent", fold=MORE),
        applies=ALWAYS,
        lever=not_moved,
        cause=NO_CAUSE,
        backtest=dropped,
        roll=Roll.TO_CONFIRM,
    )
