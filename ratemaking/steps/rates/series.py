"""A rate of trend from a separate series. Werner and Modlin, chapter 6."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from ratemaking.document.histories import SeriesPoint
from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Constant, Figure, Fit
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.methods.time import position, short_date
from ratemaking.steps.context import Context
from ratemaking.steps.rates.fit import POOR_FIT
from ratemaking.steps.rates.selections import TypedRate

# The counts of latest points that are compared, besides all of them and the one selected.
COMPARED = (4, 6, 8, 12, 16, 20, 24)
LONG_AGO = 4
# A series below this, such as one of frequencies, is shown to four decimals.
SMALL = 10
_OF_THE_RATE = ("curve", "apply", "points", "exclude_years")

VALUE = Line("rate", "series.value.{point}", "{name} series, {day}", "number")
FITTED = Line("rate", "series.fitted.{point}", "{name} series, fitted, {day}", "number", rounded=False, origin="fitted")
_FIT = "{name} series, {points}-point fit"
GROWTH = Line("rate", "series.b.{points}", _FIT + ", annual factor", "coefficient", rounded=False, origin="fitted")
ANNUAL = Line("rate", "series.annual.{points}", _FIT + ", annual rate", "change", rounded=False, origin="fitted")
R2 = Line("rate", "series.r2.{points}", _FIT + ", R²", rounded=False, origin="fitted")


class SeriesFit(NamedTuple):
    """Points are numbered from 1 in date order, and `times` are their places on the line of years.

    The fit in use is to the latest `points`. `counts` are those of every fit that was made.
    """

    days: dict[int, date]
    times: dict[int, float]
    points: int
    counts: list[int]
    b: Figure
    annual: Figure


def fit_series(
    context: Context, figures: Ledger, rate: TypedRate, series: Sequence[SeriesPoint], path: str
) -> SeriesFit:
    """Least squares of y = a × b ^ x on logarithms, with x in years, so that b is the annual factor."""
    name = figures.owner.name
    in_order = dict(enumerate(sorted(enumerate(series), key=lambda pair: pair[1].date), 1))
    days = {number: point.date for number, (_, point) in in_order.items()}
    times = {number: round(position(day + timedelta(days=1)) * 12) / 12 for number, day in days.items()}
    for earlier, later in pairwise(times):
        if times[earlier] == times[later]:
            message = (
                f"{name} series: {short_date(days[earlier])} and {short_date(days[later])} are the same month’s end."
            )
            raise Refusal.at(f"{path}.{in_order[later][0]}.date", message)
    points = rate.series_points or len(series)
    if len(series) < 2:
        raise Refusal.at(path, f"{name} series: a fit needs two points.")
    if points > len(series):
        said = f"{points} points are selected, but the series has {len(series)}."
        raise Refusal.at(f"{figures.owner.path}.series_points", f"{name} trend: {said}")

    values = {
        number: figures.given(VALUE, point.value, f"{path}.{index}.value", number, day=short_date(point.date))
        for number, (index, point) in in_order.items()
    }
    counts = sorted({len(series), points, *(count for count in COMPARED if count < len(series))}, reverse=True)
    for count in counts:
        xs = {number: times[number] - times[1] for number in list(times)[-count:]}
        fit = Fit("exponential", list(xs.values()), [values[number] for number in xs])
        figures.put(ANNUAL, figures.put(GROWTH, fit.b, count) - ONE, count)
        figures.put(R2, fit.r2, count)
        for number, x in xs.items() if count == points else ():
            figures.put(FITTED, fit.at(Constant(x)), number, day=short_date(days[number]))
    if min(point.value for point in series) < SMALL:
        for figure in (*values.values(), *figures.each(FITTED, values).values()):
            figure.format = "ratio"
    _doubt(figures, rate, points)
    if rate.annual is None and context.target.value - max(times.values()) > LONG_AGO:
        said = f"it ends on {short_date(max(days.values()))}, over {LONG_AGO} years before the trend date."
        context.warn(path, f"{name} series: {said}")
    return SeriesFit(days, times, points, counts, figures.at(GROWTH, points), figures.at(ANNUAL, points))


def _doubt(figures: Ledger, rate: TypedRate, points: int) -> None:
    name = figures.owner.name
    path = figures.owner.path
    r2 = figures.at(R2, points)
    if rate.annual is None and r2.value < POOR_FIT:
        figures.sheet.warn(f"{path}.series_points", f"{name} series: {points} points are a poor fit (R² {r2.text}).")
    for key in _OF_THE_RATE:
        if key in rate.model_fields_set and getattr(rate, key):
            said = "the rate is fitted to its series, so selections for a fit to the years have no effect."
            figures.sheet.warn(f"{path}.{key}", f"{name} trend: {said}")
