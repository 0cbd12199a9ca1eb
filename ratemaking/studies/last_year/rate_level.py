"""How the current rate level moved from one filing to a later one, and the earlier one's typed values at the new."""

from collections.abc import Iterable
from math import isclose, prod
from statistics import median
from typing import Literal

from ratemaking.document import FilingDocument
from ratemaking.document.data import LevelChange
from ratemaking.document.filed_change import changes_taken, level_factor
from ratemaking.document.stale import (
    FREQUENCIES,
    LOSS_RATIOS,
    ON_LEVEL,
    Typed,
    at_a_rate_level,
    lacking_changes,
    restated,
)
from ratemaking.figures.formats import display
from ratemaking.studies.last_year.valuation import valuation_of

# Restating rounds to four decimals, so two values this close are the same value.
_SAME_WHEN_ROUNDED = 1.01e-4
# Two loss ratios can develop in one proportion by chance.
_FEWEST_TOGETHER = 3

Pairs = list[tuple[Typed, Typed]]


class RateLevel:
    """`basis` says how the move is known.

    It is `recorded` in rate changes or on-level factors, or `inferred` from typed loss ratios that moved together.
    Where it is `unknown`, typed loss ratios moved and nothing tells rate level from development.
    """

    def __init__(self, earlier: FilingDocument, later: FilingDocument) -> None:
        self.earlier = earlier
        self.later = later
        self.basis: Literal["recorded", "inferred", "unknown"] = "recorded"
        self._now = {typed.key: typed for typed in at_a_rate_level(later)}
        self._pairs: dict[str, Pairs] = {}
        for typed in at_a_rate_level(earlier):
            if typed.key in self._now:
                self._pairs.setdefault(typed.kind, []).append((typed, self._now[typed.key]))
        self.has_loss_ratios = LOSS_RATIOS in self._pairs
        self._lacked = lacking_changes(earlier)
        self.lacking = lacking_changes(later)
        self._valued = valuation_of(earlier)
        self._added, self._removed = _changed_history(changes_taken(earlier), changes_taken(later))
        self._unrecorded = 1.0
        if not (self._added or self._removed) and self._valued.is_followed_by(valuation_of(later)):
            self._unrecorded = self._from_typed_values()

    def factor(self, year: int | None = None) -> float:
        """What a year's premium at current rates is multiplied by. With no year, the current rates themselves."""

        def compounded(changes: Iterable[LevelChange]) -> float:
            # A change in the old history alters some years' factors, but not what the current rates are.
            reaching = (each for each in changes if year or each.date.year >= self._valued.last_year)
            return prod(level_factor(self.later.data, each, year) for each in reaching)

        return self._unrecorded * compounded(self._added) / compounded(self._removed)

    @property
    def size(self) -> str:
        return display(self.factor() - 1, "change")

    def restatements(self) -> dict[Typed, float]:
        """The earlier filing's typed values that stand at another level in the later one, at that level."""
        left = {kind for kind, pairs in self._pairs.items() if all(old.value == new.value for old, new in pairs)}
        if not any(self._at_later_level(old) == new.value for old, new in self._pairs.get(FREQUENCIES, ())):
            # They are not per unit of premium, or are on a new scale. Either way no figure depends on it.
            left.add(FREQUENCIES)
        moved = {
            typed: self._at_later_level(typed) for typed in at_a_rate_level(self.earlier) if typed.kind not in left
        }
        return {typed: value for typed, value in moved.items() if value != typed.value}

    def lacks(self, typed: Typed) -> float:
        """The change that one of the earlier filing's values lacks, to be at the later one's current rates."""
        return self.factor(typed.year) * (1 + self._lacked.get(typed, 0)) - 1

    def _at_later_level(self, typed: Typed) -> float:
        now = self._now.get(typed.key)
        still_lacking = self.lacking.get(now, 0) if now else 0
        change = round((1 + self.lacks(typed)) / (1 + still_lacking) - 1, 9)
        if not change:
            return typed.value
        value = restated(self.later, typed, change)
        rounding = _SAME_WHEN_ROUNDED if self.later.selections.rounding == "exhibit" else 0
        return now.value if now and isclose(value, now.value, rel_tol=1e-7, abs_tol=rounding) else value

    def _from_typed_values(self) -> float:
        if factors := self._pairs.get(ON_LEVEL):
            return median(new.value / old.value / (1 + self._lacked.get(old, 0)) for old, new in factors)
        data = self.later.data
        ratios = [(old, new) for old, new in self._pairs.get(LOSS_RATIOS, ()) if old.value and new.value]
        if not ratios or data.rate_changes or any(coverage.triangles for coverage in data.coverages):
            return 1.0
        oldest = min(old.year or 0 for old, _ in ratios)
        if all(old.value == new.value for old, new in ratios if old.year == oldest):
            return 1.0
        usual = median(old.value / new.value for old, new in ratios)
        together = [(old, new) for old, new in ratios if abs(old.value / usual - new.value) <= _SAME_WHEN_ROUNDED]
        if len(together) < _FEWEST_TOGETHER or len(together) <= len(ratios) / 2:
            self.basis = "unknown"
            return 1.0
        if usual != 1:
            self.basis = "inferred"
        return usual / (1 + self._lacked.get(together[0][0], 0))


def _changed_history(
    earlier: list[LevelChange], later: list[LevelChange]
) -> tuple[list[LevelChange], list[LevelChange]]:
    """Those added, and those removed. A history that is only cut short at its old end has lost nothing."""
    added = [change for change in later if change not in earlier]
    removed = [old for old in earlier if old not in later and any(new.date <= old.date for new in later)]
    return added, removed
