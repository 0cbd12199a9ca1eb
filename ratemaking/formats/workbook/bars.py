"""Bars that need not start at zero. A spreadsheet has none, so each is stacked on a clear one."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from ratemaking.figures.layout import Chart
from ratemaking.formats.package import drawing
from ratemaking.formats.workbook.chart_data import ChartData
from ratemaking.formats.workbook.styles import FONT

CLEAR = -1
# Its place in the stack, counted outward from zero; its side of zero; and whose it is.
Layer = tuple[int, int, int]


def layers(chart: Chart, xs: list[float]) -> dict[Layer, list[float]]:
    """Each layer's length at each x. Where bars overlap, the later series shows."""
    at: dict[float, list[tuple[int, float, float]]] = defaultdict(list)
    for owner, series in enumerate(chart.series):
        for x, one, other in drawing.spans(series) if series.style == "bar" else ():
            at[x].append((owner, min(one, other), max(one, other)))
    found: dict[Layer, list[float]] = defaultdict(lambda: [0.0] * len(xs))
    for n, x in enumerate(xs):
        for side in (1, -1):
            edges = sorted({0.0, *(side * end for _, *ends in at[x] for end in ends if side * end > 0)})
            for depth, (near, far) in enumerate(pairwise(edges)):
                middle = side * (near + far) / 2
                owner = max((owner for owner, low, high in at[x] if low <= middle <= high), default=CLEAR)
                found[depth, side, owner][n] = side * (far - near)
    return dict(sorted(found.items())) or {(0, 1, CLEAR): [0.0] * len(xs)}


def add_bars(drawn: Any, chart: Chart, data: ChartData) -> tuple[list[int], int]:
    """Gives the series that the legend should leave out, and how many it has left to name."""
    if chart.categories:
        xs, names = [float(x) for x in range(len(chart.categories))], chart.categories
    else:
        xs = sorted({x for series in chart.series for x, _ in series.values})
        fine = drawing.axis_over(xs, 10 * len(xs))
        names = [fine.text(x, chart.x_format) for x in xs]
    categories, colours, stack = data.values(names), drawing.colours_of(chart), layers(chart, xs)
    unnamed, seen = [], set()
    for n, ((_, _, owner), lengths) in enumerate(stack.items()):
        series = chart.series[owner]
        fill = {"none": True} if owner == CLEAR else {"color": colours[series.group]}
        cells = {
            "name": data.name("" if owner == CLEAR else series.name),
            "categories": categories,
            "values": data.values(lengths),
        }
        captions = _captions(chart, xs) if n == len(stack) - 1 and chart.markers else {}
        drawn.add_series({**cells, "fill": fill, "gap": 50 if chart.categories else 5, **captions})
        unnamed += [n] if owner in seen else []
        seen.add(owner)
    return unnamed, len(seen - {CLEAR})


def _captions(chart: Chart, xs: list[float]) -> dict[str, Any]:
    """A bar chart has no upright lines, so each marker captions the nearest bar."""
    custom: list[dict[str, Any]] = [{"delete": True}] * len(xs)
    for x, caption in chart.markers:
        custom[min((abs(centre - x), n) for n, centre in enumerate(xs))[1]] = {"value": caption}
    font = {"name": FONT, "size": 7, "rotation": -90}
    look = {"position": "inside_base", "font": font, "fill": {"color": "#FFFFFF"}}
    return {"data_labels": {"value": True, "custom": custom, **look}}
