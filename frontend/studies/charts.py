"""The studies' charts as Plotly figures."""

from html import escape
from textwrap import shorten
from typing import Any

from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Chart, Series

_INK, _MUTED, _ACCENT = "#1c2430", "#59636f", "#1d5a96"
_LINES = (_ACCENT, "#b0651c", "#3d7a52", "#7d4f93", "#a33d55")
_SYMBOLS = ("circle", "square", "triangle-up", "cross", "x")
_BARS = {
    "By another method": "#a9b8c8",
    "Raises it": "#b0651c",
    "Indicated change": _MUTED,
    "Other choices": "#a9b8c8",
    "Draws": "#7fa5cb",
}
_TICKS: dict[Format, str] = {"change": ".2~%", "percent": ".2~%", "count": ",d"}
_HOVERS: dict[Format, str] = {"change": "+.2%", "percent": ".2%", "count": ",d"}
_ROW_HEIGHT, _MOST_LETTERS = 24, 52


def _text(text: str) -> str:
    """Plotly reads tags in its captions."""
    return escape(text, quote=False)


def _trace(chart: Chart, series: Series, place: int) -> dict[str, Any]:
    along, up = ("y", "x") if chart.sideways else ("x", "y")
    xs, ys = [x for x, _ in series.values], [y for _, y in series.values]
    trace: dict[str, Any] = {"name": _text(series.name), along: xs, up: ys, "customdata": ys}
    trace["hovertemplate"] = f"%{{customdata:{_HOVERS.get(chart.y_format, '.4f')}}}"
    colour = _LINES[place % len(_LINES)]
    if series.style == "bar":
        lows = list(series.lows) or [0.0] * len(ys)
        trace[up] = [y - low for y, low in zip(ys, lows, strict=True)]
        trace.update(type="bar", base=lows, orientation="h" if chart.sideways else "v")
        return (
            trace
            | {"marker": {"color": _BARS.get(series.name, _ACCENT)}}
            | ({"width": 0.7} if chart.categories else {})
        )
    mode = {"fitted": "lines", "selected": "markers"}.get(series.style, "lines+markers")
    marker = {"color": colour, "size": 10 if mode == "markers" else 6, "symbol": _SYMBOLS[place % len(_SYMBOLS)]}
    return trace | {"type": "scatter", "mode": mode, "marker": marker, "line": {"color": colour, "width": 1.6}}


def _rule(axis: str, at: float, dash: str) -> dict[str, Any]:
    other = "y" if axis == "x" else "x"
    ends = {f"{axis}0": at, f"{axis}1": at, f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}
    return {"type": "line", "line": {"color": _INK, "width": 1, "dash": dash}, **ends}


def _axis(title: str, format: Format) -> dict[str, Any]:
    return {"title": {"text": _text(title)}, "automargin": True, "tickformat": _TICKS.get(format, "")}


def study_figure(chart: Chart) -> dict[str, Any]:
    along, up = _axis(chart.x_title, chart.x_format), _axis(chart.y_title, chart.y_format)
    if count := len(chart.categories):
        every = 1 if chart.sideways else (count - 1) // 12 + 1
        names = [_text(_short(name)) for name in chart.categories[::every]]
        ends = [count - 0.5, -0.5] if chart.sideways else [-0.5, count - 0.5]
        along.update(tickvals=list(range(0, count, every)), ticktext=names, range=ends, showgrid=False)
        along.update(ticklabelstandoff=6)
    caption = {"showarrow": False, "font": {"color": _INK, "size": 11}, "yref": "paper", "y": 1, "yanchor": "bottom"}
    shapes = [_rule("x", x, "dot") for x, _ in chart.markers]
    if chart.baseline is not None:
        shapes.append(_rule("x" if chart.sideways else "y", chart.baseline, "solid" if chart.sideways else "dot"))
    layout = {
        "xaxis": up if chart.sideways else along,
        "yaxis": along if chart.sideways else up,
        "height": 84 + _ROW_HEIGHT * max(count, 3) if chart.sideways else 300,
        "barmode": "overlay",
        "bargap": 0.06,
        "hovermode": "closest",
        "showlegend": len(chart.series) > 1,
        "shapes": shapes,
        "annotations": [{**caption, "x": x, "text": _text(text)} for x, text in chart.markers],
    }
    return {"data": [_trace(chart, series, place) for place, series in enumerate(chart.series)], "layout": layout}


def _short(name: str) -> str:
    """A waterfall's name ends with its figure, which must stay."""
    if len(name) <= _MOST_LETTERS:
        return name
    return f"{shorten(name[:-12], _MOST_LETTERS - 13, placeholder='') or name[:30]}…{name[-12:]}"
