"""Where a graph's projection would end at other rates of trend, so that the end can be dragged to choose one."""

from collections.abc import Mapping, Sequence
from math import fsum, prod
from operator import add
from typing import NamedTuple

from ratemaking.figures.expression import Expression, Figure
from ratemaking.steps.frequency.calculate import Frequency
from ratemaking.steps.rates.calculate import TYPED_RATE, is_shift
from ratemaking.steps.trend.calculate import Trend
from ratemaking.steps.workings import Workings


class Ends(NamedTuple):
    """The rate at `path` rests at `rate`. It applies `since` a date, or from the first.

    The end is the sum over the years of `amounts` × Π (1 + rate + shift) ^ length. There is a shift for each stretch
    that follows the rate, and a row of `lengths` for each year. Other stretches' growth is in the amounts already.
    """

    path: str
    rate: float
    since: Figure | None
    amounts: list[float]
    shifts: list[float]
    lengths: list[list[float]]

    def at(self, rates: Sequence[float]) -> list[float]:
        """Not by numpy, whose overhead is most of the time with so few numbers."""
        ends = [0.0] * len(rates)
        for amount, lengths in zip(self.amounts, self.lengths, strict=True):
            grown = [amount] * len(rates)
            for shift, length in zip(self.shifts, lengths, strict=True):
                grown = [each * (1 + rate + shift) ** length for each, rate in zip(grown, rates, strict=True)]
            ends = [*map(add, ends, grown)]
        return ends


def ends_of_loss_ratio(workings: Workings, trend: Trend) -> Ends | None:
    """Where the trend is of severity, frequency's stays as it is."""
    amounts = _shares(workings, trend.experience.ratios)
    if trend.of == "severity":
        amounts = {year: amount * trend.frequency.factors[year].value for year, amount in amounts.items()}
    return _ends(workings, trend, amounts)


def ends_of_severity(workings: Workings, trend: Trend) -> Ends | None:
    return _ends(workings, trend, _shares(workings, trend.series))


def ends_of_frequency(workings: Workings, frequency: Frequency) -> Ends | None:
    if frequency.selections.history == "actual":
        latest = max(frequency.series)
        return _ends(workings, frequency, {latest: frequency.series[latest].value})
    return _ends(workings, frequency, _shares(workings, frequency.series))


def _shares(workings: Workings, series: Mapping[int, Expression]) -> dict[int, float]:
    """Each experience year's part of the average. Nothing, if a year is lacking."""
    period = workings.period
    if not all(year in series for year in period.years):
        return {}
    weights = [weight.value for weight in period.weights] if period.weights else [1.0] * len(period.years)
    whole = fsum(weights)
    return {year: series[year].value * weight / whole for year, weight in zip(period.years, weights, strict=True)}


def _ends(workings: Workings, trended: Trend | Frequency, by_year: Mapping[int, float]) -> Ends | None:
    """Of the rate that is in force at the trend date: the latest dated one, or else the first."""
    if not by_year:
        return None
    context = workings.context
    midpoints = [context.midpoint(year) for year in by_year]
    amounts = list(by_year.values())
    path = f"{trended.path}.annual"
    rate = trended.selections.annual
    if rate is None:
        rate = trended.equivalent_rate()
    if rate is None:
        return None
    stretches = trended.stretches
    if not stretches:
        # A typed rate would replace the projection or the fitted ratio.
        whole_way = [[context.target.value - midpoint.value] for midpoint in midpoints]
        return Ends(path, rate, None, amounts, [0.0], whole_way)

    lengths = [[each.years_between(time, context.target).value for each in stretches] for time in midpoints]
    factors = [stretch.annual.value for stretch in stretches]
    in_force = [place for place in range(len(stretches)) if any(row[place] for row in lengths)]
    if not in_force:
        return None
    first = 0
    for place in range(1, in_force[-1] + 1):
        typed = trended.figures.at(TYPED_RATE, place + 1)
        if not is_shift(typed):
            first = place
            path = typed.path
            rate = typed.value
    following = slice(first, in_force[-1] + 1)
    settled = [amount * prod(map(pow, factors[:first], row)) for amount, row in zip(amounts, lengths, strict=True)]
    shifts = [factor - factors[first] for factor in factors[following]]
    return Ends(path, rate, stretches[first].start, settled, shifts, [row[following] for row in lengths])
