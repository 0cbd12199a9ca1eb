"""What a filing took from an earlier one, and still has to look at.

Each mark holds the value that it was made for, so it lapses when that value is edited.
"""

from pydantic import Field

from ratemaking.document import fields as f
from ratemaking.document.fields import Part


class OldLevel(Part):
    """A typed value, and the change in rates that it lacks."""

    value: f.Number
    change: f.Change


class CarriedOver(Part):
    """Places are named by year, id and name, so that a mark survives the removal of a row above it."""

    old_level: dict[f.Text, OldLevel] = Field(default_factory=dict, max_length=2500)
    unconfirmed: dict[f.Text, f.Number] = Field(default_factory=dict, max_length=600)
    weights: dict[f.YearKey, f.Quantity] = Field(default_factory=dict, max_length=f.MOST_YEARS)
