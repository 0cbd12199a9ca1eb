"""What the actuary may choose about premium."""

from ratemaking.declarations.controls import Group
from ratemaking.declarations.selection import ALWAYS, Cause, Roll, SelectionGroup, kept, not_moved, selection
from ratemaking.steps.rates.selections import TypedRate


class PremiumSelections(SelectionGroup):
    premium_trend: TypedRate | None = selection(
        None,
        label="premium trend",
        help="Growth in wages or premium. It carries each year's premium to the trend date, at a typed rate.",
        control=Group(fold="Premium or wage trend", owner="Premium", switched_by="annual"),
        applies=ALWAYS,
        lever=not_moved,
        cause=Cause("premium_trend", "Premium trend"),
        # It is the unit in which both a forecast and its outcome are measured.
        backtest=kept,
        roll=Roll.KEPT,
    )
