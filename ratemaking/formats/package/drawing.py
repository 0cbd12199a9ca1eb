"""What the charts of the workbook and of the PDF share: colours, extents and ticks."""

from collections.abc import Iterable
from math import ceil, floor, inf, log10
from typing import NamedTuple

from ratemaking.figures.expression import Expression
from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Chart, Series

COLOURS = ("#1F4E79", "#B5541C", "#2E7D5B", "#6B4C9A", "#8A6D00", "#A23B5B", "#3F7F93", "#555555")


class Axis(NamedTuple):
    low: float
    high: float
    step: float
    last_tick: float = inf
    logarithmic: bool = False

    @property
    def ticks(self) -> list[float]:
        if self.logarithmic:
            return [10.0**power for power in range(round(log10(self.low)), round(log10(self.high)) + 1)]
        first = ceil(self.low / self.step - 1e-9)
        last = floor(min(self.high, self.last_tick) / self.step + 1e-9)
        return [n * self.step for n in range(first, last + 1)]

    def share(self, value: float) -> float:
        """How far along it a value lies, from 0 to 1."""
        if self.logarithmic:
            return log10(value / self.low) / log10(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def decimals(self, format: Format) -> int:
        return max(0, -floor(log10(self.step * (100 if is_percentage(format) else 1)) + 1e-9))

    def text(self, value: float, format: Format) -> str:
        if self.logarithmic:
            return f"{value:,.{max(0, -round(log10(value)))}f}"
        if is_percentage(format):
            return f"{value * 100:{'+' if format == 'change' and value else ''}.{self.decimals(format)}f}%"
        return f"{value:{',' if abs(value) >= 10_000 else ''}.{self.decimals(format)}f}"


def is_percentage(format: Format) -> bool:
    return format in ("percent", "change")


def groups_of(chart: Chart) -> dict[str, int]:
    return {group: n for n, group in enumerate(dict.fromkeys(series.group for series in chart.series))}


def colours_of(chart: Chart) -> dict[str, str]:
    return {group: COLOURS[n % len(COLOURS)] for group, n in groups_of(chart).items()}


def spans(series: Series) -> list[tuple[float, float, float]]:
    """Each x of a bar or a band, with its two ends."""
    tops = [y.value if isinstance(y, Expression) else y for _, y in series.points]
    ends = zip(series.points, series.lows or [0.0] * len(tops), tops, strict=True)
    return [(x, low, top) for (x, _), low, top in ends if low == low and top == top]


def axis_over(values: Iterable[float], ticks: int = 6, whole: bool = False) -> Axis:
    """From a round number at or below the values to one at or above them."""
    known = list(values) or [0.0]
    low, high = min(known), max(known)
    if high - low < 1e-9 * max(1, abs(high)):
        low, high = low - 0.05 * (abs(low) or 1), high + 0.05 * (abs(high) or 1)
    rough = (high - low) / ticks
    unit = 10.0 ** floor(log10(rough))
    step = max(next(unit * n for n in (1, 2, 5, 10) if unit * n >= rough * 0.999), 1 if whole else 0)
    return Axis(floor(low / step + 1e-9) * step, ceil(high / step - 1e-9) * step, step)


def y_axis(chart: Chart) -> Axis:
    values = [y for series in chart.series for _, y in series.values]
    if chart.log_y and values:
        lowest = floor(log10(min(values)) + 1e-9)
        return Axis(10.0**lowest, 10.0 ** max(ceil(log10(max(values)) - 1e-9), lowest + 1), 1, logarithmic=True)
    values += [low for series in chart.series if series.style in ("bar", "band") for _, low, _ in spans(series)]
    return axis_over(values + ([] if chart.baseline is None else [chart.baseline]), whole=chart.y_format == "count")


def x_axis(chart: Chart) -> Axis:
    if chart.categories:
        return Axis(-0.5, len(chart.categories) - 0.5, 1)
    xs = [x for series in chart.series for x, _ in series.values]
    # Years and steps take no fractional ticks.
    whole = chart.last_tick is not None or (chart.x_format == "number" and sum(x % 1 == 0 for x in xs) * 3 >= len(xs))
    xs += [x for x, _ in chart.markers]
    step = axis_over(xs, 12, whole).step
    low, high = min(xs, default=0), max(xs, default=1)
    margin = max((high - low) * 0.04, step / 2)
    return Axis(low - margin, high + margin, step, inf if chart.last_tick is None else chart.last_tick)
