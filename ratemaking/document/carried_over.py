"""What a filing took from an earlier one, and still has to look at.

Each mark holds the value that it was made for, so it lapses when that value is edited.
"""

from ratemaking.declarations.controls import Entry
from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.data import LevelChange
from ratemaking.document.fields import Part


class OldLevel(Part):
    """A typed value, and the change in rates that it lacks."""

    value: f.Number = fact(REQUIRED, "value", "The value that the mark was made for.")
    change: f.Change = fact(REQUIRED, "change", "The change in rates that it lacks.", Entry("percent"))


class CarriedOver(Part):
    """Places are named by year, id and name, so that a mark survives the removal of a row above it."""

    old_level: dict[f.Text, OldLevel] = fact(
        dict, "old level", "Typed values that are still at last year's rate level, by place.", max_length=2500
    )
    old_frequencies: dict[f.Text, OldLevel] = fact(
        dict,
        "old frequencies",
        "Typed claim frequencies, by place. If they are per unit of premium, they are still at last year's rate level.",
        max_length=f.MOST_YEARS,
    )
    unconfirmed: dict[f.Text, f.Number] = fact(
        dict, "unconfirmed", "Selections that may have been meant for last year alone, by place.", max_length=600
    )
    weights: dict[f.YearKey, f.Quantity] = fact(
        dict, "weights", "The years that the experience weights were chosen for.", max_length=f.MOST_YEARS
    )
    rate_changes: list[LevelChange] = fact(
        list,
        "rate changes taken",
        "Those that rolling forward took through typed values alone. They change no figure, and let a comparison "
        "tell rate level from development.",
        naming=("rate change taken {name}",),
        known_by=("date",),
        max_length=200,
    )
