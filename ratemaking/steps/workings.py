"""What the steps have worked out so far."""

from copy import copy
from threading import RLock
from typing import TYPE_CHECKING, Protocol

from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Owner
from ratemaking.figures.side import SideSheet
from ratemaking.steps.context import Context
from ratemaking.steps.kept import Keeper

if TYPE_CHECKING:
    from ratemaking.declarations.step import Side
    from ratemaking.steps.berquist_sherman.calculate import Restatement
    from ratemaking.steps.counts.calculate import Counts
    from ratemaking.steps.development.calculate import Triangle
    from ratemaking.steps.frequency.calculate import Frequency
    from ratemaking.steps.period.calculate import Period
    from ratemaking.steps.premium.calculate import Premium
    from ratemaking.steps.premium.levels import Levels
    from ratemaking.steps.trend.calculate import Trend
    from ratemaking.steps.ultimates.calculate import Experience


class Worked(Protocol):
    """What a step made of one group of selections."""

    @property
    def name(self) -> str: ...

    @property
    def selections(self) -> object: ...

    @property
    def reaches_page_one(self) -> bool: ...


class Workings:
    """Each step sets its own result here, and enters in `worked` what it made of each group of selections.

    Only a recalculation has a `keeper`.
    """

    premium: "Premium"
    counts: "Counts | None"
    restatements: "list[Restatement]"
    triangles: "list[Triangle]"
    experiences: "list[Experience]"
    allocated: "list[Experience]"
    period: "Period"
    frequency: "Frequency"
    trends: "list[Trend]"
    only_coverage = ""

    def __init__(self, context: Context, keeper: Keeper | None = None) -> None:
        self.context = context
        self.keeper = keeper
        self.worked: dict[str, Worked] = {}
        self._sides: dict[Side, SideSheet] = {}
        # A saved revision's calculation is shared between requests.
        self._one_at_a_time = RLock()

    @property
    def all_experiences(self) -> "list[Experience]":
        """Of losses, and then of allocated expense."""
        return [*self.experiences, *self.allocated]

    @property
    def levels(self) -> "list[Levels]":
        """The histories of rate and benefit changes."""
        histories = (self.premium.levels, *(experience.benefits for experience in self.all_experiences))
        return [levels for levels in histories if levels]

    @property
    def uses_frequency(self) -> bool:
        return self.frequency.reaches_page_one

    def of_one_triangle(self, triangle: "Triangle") -> "Workings":
        """For laying out that triangle's development and tail, without the side exhibits of the others."""
        narrowed = copy(self)
        narrowed.triangles = [triangle]
        narrowed._sides = {}
        return narrowed

    def of_one_coverage(self, coverage_id: str) -> "Workings":
        """For laying out the loss ratios of that coverage alone, or of the total."""
        narrowed = copy(self)
        narrowed.only_coverage = coverage_id
        return narrowed

    def lays_out(self, coverage_id: str) -> bool:
        return self.only_coverage in ("", coverage_id)

    def side(self, make: "Side") -> SideSheet:
        """The figures of a side exhibit, made when first asked for."""
        with self._one_at_a_time:
            if make not in self._sides:
                sheet = SideSheet(self.context.sheet)
                make(self, sheet)
                self._sides[make] = sheet
            return self._sides[make]

    def aside(self, make: "Side", owner: Owner) -> Ledger:
        """One owner's figures in a side exhibit."""
        return Ledger(self.side(make).with_results, owner)
