"""The ways to average one step's link ratios."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ratemaking.figures.expression import BLANK, Constant, Expression, Figure, average, call, total
from ratemaking.methods.development import extremes


@dataclass(slots=True)
class Links:
    """A step's link ratios that are not excluded, oldest first, beside their earlier and later amounts.

    `defined` leaves out the ratios on a zero base. A ratio that is given, without amounts, is from a base of 1.
    """

    ratios: list[Figure]
    before: list[Expression]
    after: list[Figure]
    defined: list[Figure]


class Average(NamedTuple):
    """`years` of None is all of them."""

    kind: str
    years: int | None
    drop_high: int = 0
    drop_low: int = 0

    @property
    def key(self) -> str:
        return f"{'medial' if self.drop_high else self.kind}.{self.years or 'all'}"

    @property
    def title(self) -> str:
        ends = [f"{count} {end}" for count, end in ((self.drop_high, "high"), (self.drop_low, "low")) if count]
        without = f" without {' and '.join(ends)}" if ends else ""
        return f"{self.years or 'All'}-year {self.kind}{without}"

    @property
    def name(self) -> str:
        return self.title.lower()

    @property
    def without_volume(self) -> "Average":
        """What stands in for it where link ratios are given, with no amounts to weight them."""
        return self._replace(kind="simple") if self.kind == "volume" else self

    def window(self, links: Links) -> list[Figure]:
        """The latest ratios. One on a zero base counts among them only by volume, which uses its amounts."""
        ratios = links.ratios if self.kind == "volume" else links.defined
        return ratios[-self.years :] if self.years else ratios

    def dropped(self, window: list[Figure]) -> list[int]:
        """The places of the highs and lows."""
        return extremes([ratio.value for ratio in window], self.drop_high, self.drop_low)

    def of(self, steps: Mapping[int, Links]) -> dict[int, Expression]:
        """Σ later ÷ Σ earlier amounts, by volume; else the ratios' mean or geometric mean. Friedland, chapter 7."""
        if self.drop_high or self.drop_low:
            return {step: self._without_extremes(links) for step, links in steps.items()}
        latest = slice(-self.years if self.years else 0, None)
        if self.kind == "volume":
            return {
                step: total(links.after[latest]) / total(links.before[latest]) if links.ratios else BLANK
                for step, links in steps.items()
            }
        mean = average if self.kind == "simple" else _geometric_mean
        return {step: mean(links.defined[latest]) if links.defined else BLANK for step, links in steps.items()}

    def _without_extremes(self, links: Links) -> Expression:
        window = self.window(links)
        if not window:
            return BLANK
        if self.kind == "simple":
            return self._simple(window)
        dropped = self.dropped(window)
        if self.kind == "geometric":
            return _geometric_mean(_without(window, dropped))
        later = _without(links.after[-len(window) :], dropped)
        earlier = _without(links.before[-len(window) :], dropped)
        return total(later) / total(earlier)

    def _simple(self, ratios: list[Figure]) -> Expression:
        dropping = self.drop_high + self.drop_low
        if dropping >= len(ratios):
            return average(ratios)
        # Written by rank, so that the formula still holds when another ratio becomes the highest.
        remaining = total(ratios)
        for end, ranked, count in (("max", "large", self.drop_high), ("min", "small", self.drop_low)):
            for rank in range(1, count + 1):
                remaining -= call(end, *ratios) if rank == 1 else call(ranked, Constant(rank), *ratios)
        return remaining / (len(ratios) - dropping)


COMPARED = (
    *(Average("simple", years) for years in (3, 5, 7, None)),
    *(Average("volume", years) for years in (3, 5, None)),
    Average("geometric", None),
    Average("simple", 5, 1, 1),
)
# Documents store these names, so they must not change.
BY_NAME = {how.name: how for how in COMPARED}


def _geometric_mean(ratios: Sequence[Expression]) -> Expression:
    return call("geomean", *ratios)


def _without(figures: Sequence[Expression], places: list[int]) -> list[Expression]:
    return [figure for place, figure in enumerate(figures) if place not in places]
