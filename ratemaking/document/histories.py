"""Tables of history that stand beside the experience."""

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
