"""A chart as lines, shapes and captions in points, which the template draws as vectors."""

from itertools import pairwise
from math import ceil, cos, sin, tau
from typing import Any

from ratemaking.figures.layout import Chart, Series
from ratemaking.formats.package import drawing
from ratemaking.formats.pdf.measure import PAGE_WIDTH, breakable, lines_of, shortened, width_of

Point = tuple[float, float]
Shape = dict[str, Any]

TEXT = 7.5
# In points: the narrowest that a chart is drawn, and the height of its plot.
_NARROWEST = 235.0
_USUAL_PLOT = 105.0
_LOWEST_PLOT = 70.0
_GREY, _GRID = "#555555", "#DDDDDD"
_LINES = {"actual": (0.5, "solid"), "fitted": (1.4, "solid"), "projected": (1.2, "dashed"), "compared": (0.9, "dotted")}
# Corners and the angle of the first, so that series differ on a black and white copy too.
_MARKS = ((16, 0), (4, 0.125), (3, 0.75), (3, 0.25), (5, 0.75))


def _line(points: list[Point], colour: str, width: float = 0.5, dash: str = "solid") -> Shape:
    return {"kind": "line", "points": points, "colour": colour, "width": width, "dash": dash}


def _patch(points: list[Point], colour: str, opacity: float = 1, edge: str | None = None) -> Shape:
    return {"kind": "patch", "points": points, "colour": colour, "opacity": opacity, "edge": edge}


def _text(at: Point, text: str, align: str = "center", width: float = 200, turned: bool = False) -> Shape:
    return {"kind": "text", "at": at, "text": text, "align": align, "width": width, "turned": turned}


def _mark(at: Point, style: str, colour: str, group: int) -> Shape:
    corners, start = (4, 0) if style == "selected" else _MARKS[group % len(_MARKS)]
    radius = 4.2 if style == "selected" else 2.1 if corners > 5 else 2.7
    angles = (tau * (start + n / corners) for n in range(corners))
    outline = [(at[0] + radius * cos(angle), at[1] + radius * sin(angle)) for angle in angles]
    return _patch(outline, "#FFFFFF" if style == "selected" else colour, edge=colour)


def _stroke(points: list[Point], style: str, colour: str, group: int) -> list[Shape]:
    line = [_line(points, colour, *_LINES[style])] if style in _LINES and len(points) > 1 else []
    return line + [_mark(at, style, colour, group) for at in points if style in ("actual", "selected")]


def _sample(style: str, colour: str, group: int) -> list[Shape]:
    if style in ("bar", "band"):
        return [_patch([(2, 0), (16, 0), (16, 6), (2, 6)], colour, 1 if style == "bar" else 0.15)]
    line = [_line([(0, 3), (18, 3)], colour, *_LINES[style])] if style in _LINES else []
    return line + _stroke([(9, 3)], style, colour, group)


class _Plot:
    def __init__(self, chart: Chart, width: float, depth: float) -> None:
        self.chart = chart
        self.width = width
        self.xs = drawing.x_axis(chart)
        self.ys = drawing.y_axis(chart)
        self.colours = drawing.colours_of(chart)
        self.groups = drawing.groups_of(chart)
        ticks = max((width_of(self.ys.text(y, chart.y_format), TEXT) for y in self.ys.ticks), default=0)
        names = max((width_of(name, TEXT) for name in chart.categories), default=0)
        self.left = min(names + 30, 190) if chart.sideways else 21 + ticks
        self.right = width - 8
        self.top = 12.0
        rows = min(len(chart.categories) * (18 if names > 160 else 13), 520)
        self.bottom = self.top + (max(rows, 60) if chart.sideways else depth)
        wraps = any(width_of(name, TEXT) * len(chart.categories) > self.right - self.left for name in chart.categories)
        self.height = self.bottom + (56 if wraps and not chart.sideways else 26)

    def at(self, x: float, y: float) -> Point:
        along = self.xs.share(x)
        up = self.ys.share(y)
        across, down = (up, along) if self.chart.sideways else (along, 1 - up)
        return self.left + across * (self.right - self.left), self.top + down * (self.bottom - self.top)

    def _tick(self, at: Point, text: str, below: bool, width: float = 60) -> Shape:
        if below:
            return _text((at[0], self.bottom + 4), text, "below", width)
        return _text((self.left - 4, at[1]), text, "right", self.left - 16)

    def axes(self) -> list[Shape]:
        chart, xs, ys, shapes = self.chart, self.xs, self.ys, []
        for y in ys.ticks:
            shapes.append(_line([self.at(xs.low, y), self.at(xs.high, y)], _GRID, 0.4))
            shapes.append(self._tick(self.at(xs.low, y), ys.text(y, chart.y_format), chart.sideways))
        slot = (self.right - self.left) * xs.step / (xs.high - xs.low)
        numbers = [] if chart.categories else [width_of(xs.text(x, chart.x_format), TEXT) + 5 for x in xs.ticks]
        every = 1 if chart.sideways else ceil(max(numbers, default=25) / slot)
        for x in xs.ticks[::every]:
            text = chart.categories[round(x)] if chart.categories else xs.text(x, chart.x_format)
            text = shortened(text, 1.8 * (self.left - 16) if chart.sideways else 3.5 * slot * every, TEXT)
            shapes.append(self._tick(self.at(x, ys.low), breakable(text, 14), not chart.sideways, slot * every - 3))
        shapes.append(_line([(self.left, self.top), (self.left, self.bottom), (self.right, self.bottom)], _GREY))
        below, beside = (chart.y_title, chart.x_title) if chart.sideways else (chart.x_title, chart.y_title)
        shapes.append(_text(((self.left + self.right) / 2, self.height - 6), below, width=self.width))
        return [*shapes, _text((4, (self.top + self.bottom) / 2), beside, turned=True)]

    def series(self, series: Series) -> list[Shape]:
        colour, spans = self.colours[series.group], drawing.spans(series)
        points = [self.at(x, y) for x, y in series.values]
        if series.style == "area":
            return [_patch(points, colour, 0.16, _GREY)] if points else []
        if series.style == "band":
            edge = [self.at(x, low) for x, low, _ in spans] + [self.at(x, top) for x, _, top in reversed(spans)]
            return [_patch(edge, colour, 0.15)] if edge else []
        if series.style == "bar":
            gap = min((b[0] - a[0] for a, b in pairwise(sorted(spans))), default=self.xs.step)
            half = 0.33 if self.chart.categories else 0.47 * gap
            boxes = (((x - half, a), (x + half, a), (x + half, b), (x - half, b)) for x, a, b in spans)
            return [_patch([self.at(*corner) for corner in box], colour) for box in boxes]
        return _stroke(points, series.style, colour, self.groups[series.group])

    def captions(self) -> list[Shape]:
        chart, xs, ys, shapes, taken = self.chart, self.xs, self.ys, [], -self.width
        if chart.baseline is not None:
            shapes.append(_line([self.at(xs.low, chart.baseline), self.at(xs.high, chart.baseline)], "#000000", 0.7))
        for x, caption in sorted(chart.markers):
            foot, head = self.at(x, ys.low), self.at(x, ys.high)
            half = width_of(caption, TEXT) / 2
            middle = min(head[0], self.width - half)
            # A caption that would run into the one before it drops a line.
            crowded = middle - half < taken
            taken = taken if crowded else middle + half
            shapes += [
                _line([foot, head], _GREY, 0.5, "dashed"),
                _text((middle, head[1] + (5 if crowded else -7)), caption),
            ]
        # Where there are too many to read, the table beside the chart has them.
        if len(chart.labels) <= 45:
            shapes += [_text(self.at(x, y), text, turned=not chart.categories) for x, y, text in chart.labels]
        return shapes

    def legend(self) -> list[dict[str, Any]]:
        """With many series, each colour is named once, and each kind of line once in grey."""
        drawn = [series for series in self.chart.series if series.values and series.style != "area"]
        named: dict[str, list[Shape]] = {}
        kinds: dict[str, list[Shape]] = {}
        for series in drawn:
            if len(drawn) > 8 and series.name.startswith(f"{series.group}, "):
                kind = "used on Page 1" if series.style == "selected" else series.name.removeprefix(f"{series.group}, ")
                kinds[kind[0].upper() + kind[1:]] = _sample(series.style, _GREY, 0)
            else:
                named[series.name] = _sample(series.style, self.colours[series.group], self.groups[series.group])
        entries = [
            {"name": shortened(name, self.width - 30, TEXT), "shapes": shapes}
            for name, shapes in (named | kinds).items()
        ]
        return entries if len(entries) > 1 else []


class ChartPart:
    """A chart, to be drawn at the size that its place on the page allows."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        # Names along an axis, and captions inside the plot, need the page's width.
        crowded = chart.categories or len(chart.labels) > 12
        self.least_width = PAGE_WIDTH if crowded else _NARROWEST
        self._heights: dict[float, float] = {}

    def height(self, width: float) -> float:
        if width not in self._heights:
            plot = _Plot(self.chart, width, _USUAL_PLOT)
            legend = sum(width_of(entry["name"], TEXT) + 32 for entry in plot.legend())
            self._heights[width] = 14 + plot.height + 10 * lines_of(legend, width)
        return self._heights[width]

    def content(self, width: float, spare: float) -> dict[str, Any]:
        """`spare` is the height that it may add, or must give up."""
        depth = min(_USUAL_PLOT + spare, 0.6 * width)
        plot = _Plot(self.chart, width, depth if depth >= _LOWEST_PLOT else _USUAL_PLOT)
        beneath_first = sorted(self.chart.series, key=lambda series: series.style not in ("band", "area"))
        drawn = [shape for series in beneath_first for shape in plot.series(series)]
        return {
            "kind": "chart",
            "title": breakable(self.chart.title),
            "long": False,
            "height": plot.height,
            "shapes": [*plot.axes(), *drawn, *plot.captions()],
            "legend": plot.legend(),
        }
