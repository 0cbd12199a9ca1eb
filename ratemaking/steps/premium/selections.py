"""What the actuary may choose about premium."""

from typing import Any

from ratemaking.declarations.controls import Entry, Group
from ratemaking.declarations.moves import as_factor
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Cause,
    Roll,
    SelectionGroup,
    When,
    kept,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.steps.rates.selections import TypedRate

_OF_THE_TREND: dict[str, Any] = {"cause": ITS_GROUP, "backtest": kept}


class PremiumRate(TypedRate):
    latest_average: f.Positive | None = selection(
        None,
        label="latest average premium",
        noun="latest average written premium",
        help="Written premium for each exposure, at current rates. Each year is brought to it, and trended from there.",
        otherwise="One step: each year is trended from its own midpoint",
        control=Entry("amount", caption="Latest average written", hint="For two steps"),
        applies=ALWAYS,
        lever=as_factor(),
        roll=Roll.TO_CONFIRM,
        **_OF_THE_TREND,
    )
    latest_written: f.Day | None = selection(
        None,
        label="date of the latest average",
        help="The average date on which that premium was written.",
        otherwise="The middle of the latest year",
        control=Entry("date", caption="Written on average", blank="mid-year"),
        applies=When(lambda chosen: chosen["latest_average"] is not None, "without a latest average premium"),
        lever=not_moved,
        roll=Roll.A_YEAR_ON,
        **_OF_THE_TREND,
    )


class PremiumSelections(SelectionGroup):
    premium_trend: PremiumRate | None = selection(
        None,
        label="premium trend",
        help="Growth in wages or premium. It carries each year's premium to the trend date.",
        control=Group(fold="Premium or wage trend", owner="Premium", switched_by="annual"),
        applies=ALWAYS,
        lever=not_moved,
        cause=Cause("premium_trend", "Premium trend"),
        # It is the unit in which both a forecast and its outcome are measured.
        backtest=kept,
        roll=Roll.KEPT,
    )
