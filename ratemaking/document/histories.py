"""Tables of history that stand beside the experience."""

from typing import Any

from ratemaking.declarations.controls import Entry
from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.fields import Part


class PaidYear(Part):
    """What was paid in one calendar year."""

    year: f.Year = fact(REQUIRED, "year", "The calendar year.")
    losses: f.Positive = fact(REQUIRED, "paid losses", "Losses paid in it.")
    allocated: f.Quantity | None = fact(
        None, "paid allocated expense", "Allocated expense paid in it, unless the losses include that."
    )
    unallocated: f.Quantity = fact(REQUIRED, "paid unallocated expense", "Unallocated expense paid in it.")


class SeriesPoint(Part):
    date: f.Day = fact(REQUIRED, "date", "When its period ends. It is taken to the nearest month's end.", Entry("date"))
    value: f.Positive = fact(REQUIRED, "value", "On any scale.")


def series_of(label: str, of: str) -> Any:
    help = f"A series, such as twelve-month figures by quarter or an index, whose fit gives the trend of {of}."
    return fact(list, label, help, naming=("{label} {name}",), known_by=("date",), max_length=f.MOST_POINTS)


class LargeLossYear(Part):
    """Its excess is typed, or follows from its large claims and the limit."""

    year: f.Year = fact(REQUIRED, "year", "The policy year or accident year.")
    reported: f.Positive | None = fact(
        None, "reported losses", "All its losses, before the limit.", otherwise="The triangle's latest, plus the excess"
    )
    claims: f.Quantity | None = fact(None, "number of large claims", "The claims that are over the limit.")
    ground_up: f.Quantity | None = fact(None, "losses of large claims", "Their whole amounts, from the first dollar.")
    excess: f.Quantity | None = fact(None, "excess losses", "The part above the limit.")


class WageBand(Part):
    workers: f.Positive = fact(REQUIRED, "workers", "How many are in the band, on any scale.")
    wages: f.Positive = fact(REQUIRED, "wages", "Their total wages, for the period that benefit limits are stated for.")
