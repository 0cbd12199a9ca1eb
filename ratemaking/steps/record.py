"""What an account of the method is written from. The figures may be frozen ones, which have no workings."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ratemaking.figures.calculation import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.ledger import Reading
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import INDICATION, TOTAL, TREND_DATE, TREND_TO
from ratemaking.wording import numbered

if TYPE_CHECKING:
    from ratemaking.document.filing import FilingDocument


class Record:
    def __init__(self, filing: "FilingDocument", calculation: Calculation) -> None:
        self.filing = filing
        self.data = filing.data
        self.selections = filing.selections
        self.calendar = filing.data.calendar
        self.calculation = calculation
        self.total = self.of(TOTAL)
        self.indication = self.of(INDICATION)
        self.trend_date = self.of(TREND_TO).at(TREND_DATE)
        self.to = self.trend_date.text

    def of(self, owner: Owner) -> Reading:
        return Reading(self.calculation.at_hand.get, owner)

    def all(self, line: Line, owner: Owner) -> list[Figure]:
        return self.calculation.of_line(line, owner.id)

    def keys(self, line: Line, owner: Owner) -> list[int]:
        """The years or steps that have a figure of a line."""
        return [int(figure.keys[-1]) for figure in self.all(line, owner)]

    def years(self, years: Iterable[int]) -> str:
        """Such as `policy years 2003-2005`."""
        return numbered(self.calendar.year_name.lower(), years)
