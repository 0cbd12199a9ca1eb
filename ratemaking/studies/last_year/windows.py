"""The experience period and the fits: each spans the latest years, and so moves on when a year is added."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ratemaking.document.paths import get_path, set_path
from ratemaking.steps.period.selections import DEFAULT_EXPERIENCE_YEARS
from ratemaking.steps.rates.selections import DEFAULT_POINTS
from ratemaking.steps.workings import Workings

PERIOD = "selections.experience_years"
_WEIGHTS = "selections.experience_weights"


class Window(NamedTuple):
    """`path` is that of the selected number of years. `years` are those spanned, and `known` those that could be."""

    path: str
    name: str
    years: range
    known: range

    @property
    def usual(self) -> int:
        return DEFAULT_EXPERIENCE_YEARS if self.path == PERIOD else DEFAULT_POINTS


class Move(NamedTuple):
    before: Window
    after: Window

    @property
    def drops_a_year(self) -> bool:
        return self.after.years.start > self.before.years.start

    @property
    def adds_a_year(self) -> bool:
        return self.after.known.stop > self.before.known.stop

    def hold_open(self, document: dict[str, Any]) -> None:
        """Select enough years to reach the new one from where the window started before that year came."""
        path = self.after.path
        weights = get_path(document, _WEIGHTS) if path == PERIOD else None
        count = get_path(document, path) or len(weights or ()) or min(self.after.usual, len(self.before.known))
        added = self.after.known.stop - self.before.known.stop
        set_path(document, path, count + added)
        if weights:
            # The weights move on with the period. A year that is about to go keeps the one that it had.
            set_path(document, _WEIGHTS, [*(weights + [0] * added)[:added], *weights])


def _windows(workings: Workings) -> Iterator[Window]:
    span = workings.period.span
    first = max(min(experience.ratios) for experience in workings.experiences)
    yield Window(PERIOD, "Experience period", span, range(first, span.stop))
    for trend in [workings.frequency, *workings.trends]:
        if trend.series and not trend.series_fit:
            known = range(min(trend.series), max(trend.series) + 1)
            # A fit that is not made has no window, unless a mixture of the selections makes it.
            years = trend.regression.years if trend.regression else range(0)
            yield Window(f"{trend.path}.points", trend.name, years, known)


def moves(earlier: Workings, later: Workings) -> list[Move]:
    before = {window.path: window for window in _windows(earlier)}
    added = later.period.span.stop - earlier.period.span.stop
    found = []
    for window in _windows(later):
        # A coverage that is new is first taken back to the earlier valuation.
        as_it_was = window._replace(years=range(0), known=range(window.known.start, window.known.stop - added))
        move = Move(before.get(window.path, as_it_was), window)
        if move.before.years or move.after.years:
            found.append(move)
    return found
