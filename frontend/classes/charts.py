"""The Classes tab's charts as Plotly figures."""

from html import escape
from typing import Any

import numpy as np

from ratemaking.steps.classes import lines
from ratemaking.steps.classes.graphs import bands_of
from ratemaking.steps.classes.table import ClassTable

_ACCENT = "#1d5a96"
_MARGIN = {"l": 50, "r": 10, "t": 8, "b": 38}
# In pixels across. A mark's area follows its payroll.
_LARGEST_MARK = 26
# One large claim may take a small class far beyond this, and would squeeze the rest.
_MOST_INDICATED = 2.0
# Under this, Plotly would mark halves of a class.
_FEW_CLASSES = 6


def _axis(title: str, tickformat: str) -> dict[str, Any]:
    return {"title": {"text": title}, "type": "linear", "tickformat": tickformat, "tickangle": 0}


def changes_figure(classes: ClassTable) -> dict[str, Any]:
    bands = bands_of(classes.at(lines.CHANGE).values)
    bars = {
        "type": "bar",
        "x": bands.starts,
        "y": bands.counts,
        "offset": 0,
        "width": bands.width * 0.94,
        "customdata": bands.names,
        "marker": {"color": _ACCENT},
        "hovertemplate": "%{customdata}: %{y}<extra></extra>",
    }
    counted = _axis("Classes", ",~f")
    if max(bands.counts, default=0) < _FEW_CLASSES:
        counted["dtick"] = 1
    layout = {"xaxis": _axis("Change", "+.1~%"), "yaxis": counted, "margin": _MARGIN}
    return {"data": [bars], "layout": layout}


def indicated_figure(classes: ClassTable) -> dict[str, Any]:
    payroll = classes.at(lines.TOTAL_PAYROLL).values
    rows = np.flatnonzero(payroll > 0)
    indicated = classes.at(lines.INDICATED_CHANGE).values[rows]
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": indicated.round(4).tolist(),
        "y": classes.at(lines.CHANGE).values[rows].round(4).tolist(),
        # Plotly reads tags in its captions.
        "text": [escape(classes.codes[row], quote=False) for row in rows.tolist()],
        "marker": {
            "color": "rgba(29, 90, 150, 0.35)",
            "line": {"width": 0},
            "size": np.maximum(3, _LARGEST_MARK * np.sqrt(payroll[rows] / max(payroll.max(), 1))).round().tolist(),
        },
        "hovertemplate": "%{text}: indicated %{x:+.1%}, proposed %{y:+.1%}<extra></extra>",
    }
    across = _axis("Indicated by its own experience", "+.0%")
    if (indicated > _MOST_INDICATED).any():
        across |= {"range": [-1.05, _MOST_INDICATED]}
        across["title"] = {"text": f"Indicated; {(indicated > _MOST_INDICATED).sum()} more lie to the right"}
    return {"data": [points], "layout": {"xaxis": across, "yaxis": _axis("Proposed", "+.1~%"), "margin": _MARGIN}}
