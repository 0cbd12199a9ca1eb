"""Typed loss ratios beside last year's, on one rate level."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from ratemaking.studies.last_year.rate_level import RateLevel


@dataclass(frozen=True, slots=True)
class RatioMove:
    """`restated` is `last_year`'s at the rate level of `this_year`'s."""

    last_year: float | None
    restated: float | None
    this_year: float | None

    @property
    def difference(self) -> float | None:
        return None if self.restated is None or self.this_year is None else self.this_year - self.restated

    @property
    def ratio(self) -> float | None:
        return self.this_year / self.restated if self.restated and self.this_year is not None else None


@dataclass(frozen=True, slots=True)
class CoverageRatios:
    id: str
    title: str
    years: dict[int, RatioMove]

    @property
    def average(self) -> RatioMove | None:
        """Of the years that both filings have."""
        both = [move for move in self.years.values() if move.difference is not None]
        if not both:
            return None
        return RatioMove(
            last_year=fmean(move.last_year or 0 for move in both),
            restated=fmean(move.restated or 0 for move in both),
            this_year=fmean(move.this_year or 0 for move in both),
        )


def ratio_moves(level: RateLevel) -> Iterator[CoverageRatios]:
    """Of each coverage whose loss ratios are typed in both filings."""
    restated = {typed.path: value for typed, value in level.restatements().items()}
    now = {coverage.id: coverage for coverage in level.later.data.coverages}
    for index, old in enumerate(level.earlier.data.coverages):
        new = now.get(old.id)
        if new is None or not old.loss_ratios or not new.loss_ratios:
            continue
        years = {}
        for year in sorted({*old.loss_ratios, *new.loss_ratios}):
            before = old.loss_ratios.get(year)
            at_level = restated.get(f"data.coverages.{index}.loss_ratios.{year}", before)
            years[year] = RatioMove(before, at_level, new.loss_ratios.get(year))
        yield CoverageRatios(old.id, new.title, years)
