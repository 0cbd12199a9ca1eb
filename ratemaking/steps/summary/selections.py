"""What the trend summary prints."""

from ratemaking.declarations.controls import Tick
from ratemaking.declarations.selection import ALWAYS, NO_CAUSE, Roll, SelectionGroup, dropped, not_moved, selection
from ratemaking.document import fields as f
from ratemaking.steps.period.selections import MORE


class SummarySelections(SelectionGroup):
    annual_as_filed: f.Flag = selection(
        False,
        label="bureau’s annual factor in the trend summary",
        help="Also prints the annual factor as the Pennsylvania bureau files it, over a period that understates it.",
        control=Tick(caption="Print the bureau’s annual factor", fold=MORE),
        applies=ALWAYS,
        lever=not_moved,
        cause=NO_CAUSE,
        backtest=dropped,
        roll=Roll.KEPT,
    )
