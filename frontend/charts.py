"""The engine's charts as Plotly figures."""

from collections.abc import Collection, Mapping, Sequence
from html import escape
from math import ceil, gcd
from typing import Any

from ratemaking.figures.layout import Chart, Series

Band = Sequence[tuple[float, float, float]]

SAVED = "Saved revision"
_COLOURS = ("#1d5a96", "#b0651c", "#3d7a52", "#7d4f93", "#a33d55", "#2a7f86")
_SYMBOLS = ("circle", "square", "triangle-up", "cross", "x", "star")
_SHADES = ("#f3f7fb", "#dbe7f3", "#c2d7eb", "#e9eef3")
# Told these, Plotly need not measure each label at each edit.
_PLAIN_AXIS = {"type": "linear", "tickangle": 0, "ticklabeloverflow": "allow"}
_LOG_AXIS = {"type": "log", "dtick": 1, "exponentformat": "none"}
_INK, _MUTED = "#1c2430", "#59636f"
# Edged and tinted, so that it is taken neither for the confidence band nor for the saved revision.
_FAN_SHADE = "rgba(42, 127, 134, 0.14)"
_FAN_EDGE = {"color": "#6aa5aa", "width": 0.6, "simplify": False}


def _text(text: str) -> str:
    """Plotly reads tags in its captions."""
    return escape(text, quote=False)


def _hover(chart: Chart, style: str) -> str:
    """Between and beyond the years, x is no year, and is not told."""
    if chart.last_tick is not None and style not in ("actual", "fitted"):
        return "%{y:.4f}"
    return "%{x:.6~f}: %{y:.4f}"


def legend_group(chart: Chart, group: str) -> str:
    """A number, so that no user's text is among Plotly's keys."""
    return str(list(dict.fromkeys(series.group for series in chart.series)).index(group))


def _trace(chart: Chart, series: Series, place: int, in_legend: bool, hollow: Collection[int]) -> dict[str, Any]:
    values = series.values
    colour = _INK if series.group == "Total" else _COLOURS[place % len(_COLOURS)]
    trace: dict[str, Any] = {
        "type": "scatter",
        "name": _text(series.name),
        "legendgroup": str(place),
        "showlegend": in_legend,
        "x": [x for x, _ in values],
        "y": [y for _, y in values],
        "hovertemplate": _hover(chart, series.style),
        "cliponaxis": False,
    }
    match series.style:
        case "actual":
            symbol = _SYMBOLS[place % len(_SYMBOLS)]
            trace.update(mode="markers", marker={"color": colour, "size": 7, "symbol": symbol})
            if hollow:
                trace["marker"]["symbol"] = [f"{symbol}-open" if x in hollow else symbol for x, _ in values]
                trace["marker"]["line"] = {"width": [1.5 if x in hollow else 0 for x, _ in values]}
        case "selected":
            trace.update(mode="markers", marker={"color": colour, "size": 10, "symbol": "diamond-open"})
        case "area":
            trace.update(mode="lines", fill="toself", fillcolor=_SHADES[place % len(_SHADES)], showlegend=False)
            trace.update(line={"color": _MUTED, "width": 0.8}, hoverinfo="name", hovertemplate=None)
        case _:
            dash = {"projected": "dash", "compared": "dot"}.get(series.style, "solid")
            trace.update(mode="lines", line={"color": colour, "width": 1.6, "dash": dash, "simplify": False})
    return trace


def _saved(chart: Chart, saved: Chart) -> list[dict[str, Any]]:
    """What has moved since the saved revision, as two faint traces: its points and its lines.

    What has not moved keeps its place, blank, so that the chart has the same traces before an edit and after it.
    """
    now = {series.name: series.values for series in chart.series}
    traces = []
    for mode, styles in (("markers", ("actual", "selected")), ("lines", ("fitted", "projected"))):
        points: list[tuple[float | None, float | None]] = []
        for series in saved.series:
            if series.style in styles:
                values = series.values
                points += values if values != now.get(series.name) else [(x, None) for x, _ in values]
                points.append((None, None))
        if points:
            traces.append(
                {
                    "type": "scatter",
                    "name": SAVED,
                    "showlegend": False,
                    "mode": mode,
                    "x": [x for x, _ in points],
                    "y": [y for _, y in points],
                    "marker": {"color": "#c3c9d0", "size": 6},
                    "line": {"color": "#c3c9d0", "width": 1.4, "simplify": False},
                    # It lies under the new point, and Plotly would write its name too faintly to tell them apart.
                    "hovertemplate": f"As saved, {_hover(chart, 'saved')}<extra></extra>",
                }
            )
    return traces


def shows_saved(figure: dict[str, Any]) -> bool:
    return any(y is not None for trace in figure["data"] if trace["name"] == SAVED for y in trace["y"])


def _band(band: Band) -> dict[str, Any]:
    outline = [(x, low) for x, low, _ in band] + [(x, high) for x, _, high in reversed(band)]
    return {
        "type": "scatter",
        "name": "Confidence band",
        "showlegend": False,
        "mode": "none",
        "fill": "toself",
        "fillcolor": "rgba(29, 90, 150, 0.1)",
        "hoverinfo": "skip",
        "x": [x for x, _ in outline],
        "y": [y for _, y in outline],
    }


def fan_traces(bands: Mapping[int, Band]) -> list[dict[str, Any]]:
    """The simulated range about a projection. `bands` are by the percentage of draws that each holds."""
    name = f"{' and '.join(f'{share}%' for share in sorted(bands))} range"
    look = {"name": name, "legendgroup": "fan", "legendrank": 2000, "mode": "lines", "line": _FAN_EDGE}
    return [
        _band(band) | look | {"uid": f"fan{share}", "fillcolor": _FAN_SHADE, "showlegend": share == max(bands)}
        for share, band in bands.items()
    ]


def _ticks(chart: Chart, xs: Sequence[float]) -> dict[str, Any]:
    """Years and steps are whole, so a short axis must not be given ticks between them."""
    first = min(xs, default=0)
    span = int(max(xs, default=0) - first)
    if chart.last_tick is None:
        # Ages in months are twelve apart, and the ticks must fall on them.
        gap = gcd(*(int(x - first) for x in xs)) if all(x == int(x) for x in xs) else 1
        if gap > 1:
            return {"tickformat": "d", "dtick": gap * (span // gap // 8 + 1), "tick0": first}
        return {"tickformat": "d", "dtick": span // 8 + 1}
    every = span // 8 + 1
    years = list(range(int(chart.last_tick), ceil(first) - 1, -every))
    return {"tickformat": "d", "tickmode": "array", "tickvals": years[::-1]}


def _reaching(values: Sequence[float]) -> dict[str, Any]:
    return {"autorangeoptions": {"include": list(values)}} if values else {}


def plotly_figure(
    chart: Chart,
    saved: Chart | None = None,
    band: Band = (),
    *,
    hollow: Mapping[str, Collection[int]] | None = None,
    room_x: Sequence[float] = (),
    room_y: Sequence[float] = (),
) -> dict[str, Any]:
    """`hollow` has the years that are left out, by group. The axes reach `room_x` and `room_y` as well as the data."""
    groups = list(dict.fromkeys(series.group for series in chart.series))
    first = {series.group: series for series in reversed(chart.series)}
    data = [_band(band)] if band else []
    data += _saved(chart, saved) if saved and saved.log_y == chart.log_y else []
    for series in chart.series:
        in_legend = len(groups) > 1 and first[series.group] is series
        data.append(_trace(chart, series, groups.index(series.group), in_legend, (hollow or {}).get(series.group, ())))
    upright = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": _MUTED, "width": 1, "dash": "dot"}}
    caption = {"showarrow": False, "font": {"color": _MUTED, "size": 11}}
    # A chart of steps falls to its foot, so there the caption goes at the top.
    height = {"y": 1, "yanchor": "top"} if chart.last_tick is None else {"y": 0, "yanchor": "bottom"}
    beside = {**caption, "yref": "paper", "xanchor": "right", **height}
    xs = [x for trace in data for x in trace["x"] if x is not None]
    layout = {
        "xaxis": {
            **_PLAIN_AXIS,
            "title": {"text": chart.x_title},
            **_ticks(chart, [*xs, *room_x]),
            **_reaching(room_x),
        },
        "yaxis": {**_PLAIN_AXIS, "title": {"text": chart.y_title}, **(_LOG_AXIS if chart.log_y else _reaching(room_y))},
        "shapes": [{**upright, "x0": x, "x1": x} for x, _ in chart.markers],
        "annotations": [
            *({**beside, "x": x, "text": _text(text)} for x, text in chart.markers),
            *({**caption, "x": x, "y": y, "text": _text(text), "textangle": -65} for x, y, text in chart.labels),
        ],
        "uirevision": f"{chart.id}:{chart.log_y}",
    }
    return {"data": data, "layout": layout}
