"""The charts of a tab: their places in the page, and their Plotly figures."""

from typing import Any

import htpy as h

from frontend.charts import plotly_figure, shows_saved
from frontend.workbench.controls import Controls
from ratemaking import Calculation
from ratemaking.figures.layout import Chart
from ratemaking.studies.bands import BAND_NAME, trend_bands

_KEYS = {
    "actual": "● actual",
    "fitted": "— fitted",
    "projected": "- - trend",
    "selected": "◇ used on Page 1",
    "compared": "··· other forms",
}


class ExhibitCharts:
    """`figures` gathers the Plotly figure of each chart that was given an element, by that element's id."""

    def __init__(self, slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None) -> None:
        as_saved = saved.exhibits.get(slug) if saved and calculation.exhibits[slug].charts else None
        self.controls = controls
        self.before = {chart.id: chart for chart in as_saved.charts} if as_saved else {}
        self.bands = trend_bands(calculation) if slug in ("trend", "frequency", "loss-ratios") else {}
        self.figures: dict[str, Any] = {}

    def element(self, chart: Chart) -> h.Element:
        band = self.bands.get(chart.id, ())
        figure = plotly_figure(chart, self.before.get(chart.id), band)
        self.figures[f"chart:{chart.id}"] = figure
        return _chart(self.controls, chart, bool(band), shows_saved(figure))


def _chart(controls: Controls, chart: Chart, banded: bool, with_saved: bool) -> h.Element:
    styles = {series.style for series in chart.series}
    keys = [text for style, text in _KEYS.items() if style in styles]
    if with_saved and keys:
        keys.append("grey: as saved")
    if banded:
        keys.append(f"shaded: {BAND_NAME}")
    return h.figure(class_="chart", id=f"figure:{chart.id}")[
        h.figcaption[chart.title],
        h.div(class_="plot", id=f"chart:{chart.id}", data_keep=True),
        h.p(class_="key")[[[h.span[key], " "] for key in keys]],
        controls.tick(chart.log_switch, "Log axis", chart.title) if chart.log_switch else None,
    ]
