"""The charts of a tab: their places in the page, and their Plotly figures."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.charts import plotly_figure, shows_saved
from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.handles import Gestures, figures_at_points, gestures_on
from frontend.workbench.outcome import workings_of
from ratemaking import Calculation
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.layout import Chart
from ratemaking.steps.workings import Workings
from ratemaking.studies.bands import BAND_NAME, trend_bands

_KEYS = {
    "actual": "● actual",
    "fitted": "— fitted",
    "projected": "- - trend",
    "selected": "◇ used on Page 1",
    "compared": "··· other forms",
}

# There are so many colours and shapes.
_MOST_COVERAGES_TOGETHER = 6
_TOTAL_ALONE = "This is the total alone. Each coverage has its own graph, with its handles, on the Loss ratios tab."


class ExhibitCharts:
    """`figures` gathers the Plotly figure of each chart that was given an element, by that element's id.

    Beside its data and layout, a figure has the `handles` and `years` of its gestures, and the `rows` that it lights.
    """

    def __init__(self, slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None) -> None:
        as_saved = saved.exhibits.get(slug) if saved and calculation.exhibits[slug].charts else None
        self.controls = controls
        self.calculation = calculation
        self.before = {chart.id: _legible(chart) for chart in as_saved.charts} if as_saved else {}
        self.bands = trend_bands(calculation) if slug in ("trend", "frequency", "loss-ratios") else {}
        self.figures: dict[str, Any] = {}

    @kept_property
    def workings(self) -> Workings | None:
        """A frozen calculation has none, so they are made anew: a gesture's first move starts from them."""
        return workings_of(self.calculation, self.controls.document)

    def element(self, whole: Chart) -> Markup:
        chart = _legible(whole)
        band = self.bands.get(chart.id, ())
        gestures = gestures_on(chart, self.workings, self.controls) if self.workings else Gestures()
        figure = plotly_figure(
            chart,
            self.before.get(chart.id),
            band,
            hollow=gestures.left_out,
            room_x=gestures.room_x,
            room_y=gestures.room_y,
        )
        figure.update(handles=gestures.handles, years=gestures.years, rows=figures_at_points(chart))
        self.figures[f"chart:{chart.id}"] = figure
        return _chart(self.controls, chart, gestures, bool(band), shows_saved(figure), chart is not whole)


def _legible(chart: Chart) -> Chart:
    """Of many coverages' projections, only the last is kept: their total's."""
    groups = [series.group for series in chart.series if series.style == "projected"]
    if len(groups[:-1]) <= _MOST_COVERAGES_TOGETHER:
        return chart
    return replace(chart, series=[series for series in chart.series if series.group == groups[-1]])


def _chart(
    controls: Controls, chart: Chart, gestures: Gestures, banded: bool, with_saved: bool, total_alone: bool
) -> Markup:
    styles = {series.style for series in chart.series}
    keys = [text for style, text in _KEYS.items() if style in styles]
    if any(gestures.left_out.values()):
        keys.insert(1, "○ left out")
    if with_saved and keys:
        keys.append("grey: as saved")
    if banded:
        keys.append(f"shaded: {BAND_NAME}")
    help = _TOTAL_ALONE if total_alone else gestures.help
    switch = controls.tick(chart.log_switch, "Log axis", chart.title) if chart.log_switch else None
    return _figure(chart.id, chart.title, tuple(keys), help, switch)


@lru_cache(maxsize=256)
def _figure(id: str, title: str, keys: tuple[str, ...], help: str, switch: Markup | None) -> Markup:
    return elements.html(
        h.figure(class_="chart", id=f"figure:{id}")[
            h.figcaption[title],
            h.div(class_="plot", id=f"chart:{id}", data_keep=True),
            h.p(class_="key")[[[h.span[key], " "] for key in keys]],
            h.p(class_="key gestures")[help] if help else None,
            switch,
        ]
    )
