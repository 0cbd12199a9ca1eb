"""What a company chooses in turning loss costs into its rates."""

from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations.controls import Entry, Group
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    NO_CAUSE,
    Roll,
    SelectionGroup,
    dropped,
    not_moved,
    selection,
)
from ratemaking.document import fields as f

# The studies are of the indicated change, which comes before all of these.
_AFTER_PAGE_ONE: dict[str, Any] = {"applies": ALWAYS, "lever": not_moved, "backtest": dropped}


class Company(SelectionGroup):
    expense_and_profit: Annotated[float, Field(strict=True, gt=-1, lt=1)] | None = selection(
        None,
        label="expense and profit",
        noun="company’s expense and profit",
        help="All that the company's rates provide for besides the loss costs, as a ratio to premium.",
        otherwise="Required",
        control=Entry("percent", caption="Company expense and profit", hint="For a loss cost multiplier"),
        cause=ITS_GROUP,
        roll=Roll.KEPT,
        **_AFTER_PAGE_ONE,
    )
    loss_cost_difference: f.Change | None = selection(
        None,
        label="loss cost difference",
        noun="company’s expected difference from the loss costs",
        help="How far the company expects its losses to be above or below the loss costs.",
        otherwise="0",
        control=Entry("percent", caption="Expected loss difference", blank="0"),
        cause=ITS_GROUP,
        roll=Roll.KEPT,
        **_AFTER_PAGE_ONE,
    )
    current_multiplier: f.Factor | None = selection(
        None,
        label="current multiplier",
        noun="company’s current multiplier",
        help="The loss cost multiplier, or deviation, in the company's current rates.",
        otherwise="No change in the company's rates is shown",
        control=Entry("ratio", hint="Or deviation"),
        cause=ITS_GROUP,
        roll=Roll.TO_CONFIRM,
        **_AFTER_PAGE_ONE,
    )


class CompanySelections(SelectionGroup):
    company: Company | None = selection(
        None,
        label="company",
        help="Turns the change in loss costs into a company's multiplier and its change in rates.",
        control=Group(fold="Expenses", switched_by="expense_and_profit"),
        cause=NO_CAUSE,
        roll=Roll.KEPT,
        **_AFTER_PAGE_ONE,
    )
