"""Charts over time. A year stands at its name, so a date is drawn on that same scale."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ratemaking.figures.expression import Constant, Expression, Figure
from ratemaking.figures.layout import Chart, Series
from ratemaking.steps.context import Context

# Straight pieces in a projection: enough for it to read as a curve.
PIECES = 8


class Projection(NamedTuple):
    """What is trended, `start` at the time `since`, and where it `end`s. `growth` takes it to any later time."""

    since: Expression
    start: Expression
    end: Expression
    growth: Callable[[Expression], Expression]


def times_between(since: Expression, until: Expression) -> list[Expression]:
    """Evenly spaced, without the two ends."""
    length = until - since
    return [since + Constant(piece / PIECES) * length for piece in range(1, PIECES)]


def heights(context: Context, projection: Projection) -> list[Expression]:
    """From the start to the end.

    Trending each year and then averaging is not quite trending the average. The gap is spread evenly along the way.
    """
    since, start, end, growth = projection
    gap = end - start * growth(context.target)
    times = times_between(since, context.target)
    between = [start * growth(time) + Constant(piece / PIECES) * gap for piece, time in enumerate(times, 1)]
    return [start, *between, end]


def curve_series(context: Context, name: str, since: Expression, along: list[Expression]) -> list[Series]:
    """The dashed curve through `along`, and a mark at each end."""
    first = context.calendar.year_at(since.value)
    last = context.calendar.year_at(context.target.value)
    xs = [first + (last - first) * piece / PIECES for piece in range(PIECES)] + [last]
    return [
        Series(f"{name}, projected", "projected", name, list(zip(xs, along, strict=True))),
        Series(f"{name}, before trend", "selected", name, [(first, along[0])]),
        Series(f"{name}, trended average", "selected", name, [(last, along[-1])]),
    ]


def projected_series(context: Context, name: str, projection: Projection) -> list[Series]:
    return curve_series(context, name, projection.since, heights(context, projection))


def trend_series(name: str, actual: Mapping[int, Figure], fitted: Mapping[int, Figure]) -> list[Series]:
    series = [
        Series(name, "actual", name, list(actual.items())),
        Series(f"{name}, fitted", "fitted", name, list(fitted.items())),
    ]
    return [each for each in series if each.points]


def time_chart(context: Context, id: str, title: str, y_title: str, series: list[Series]) -> Chart:
    calendar = context.calendar
    years = [x for each in series if each.style == "actual" for x, _ in each.points]
    marker = (calendar.year_at(context.target.value), context.to)
    x_title = f"{calendar.year_heading}, at its midpoint"
    return Chart(id, title, x_title, y_title, series, [marker], last_tick=max(years, default=None))
