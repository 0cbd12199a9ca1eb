"""A tab that shows one of the engine's exhibits, with its charts."""

import json
from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.charts import plotly_figure, shows_saved
from frontend.tables import cell_html, table_html
from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.data_tab import year_name
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import GridColumn, typed_ultimates_grid
from frontend.workbench.structure import mapping_at
from ratemaking import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Chart, Section, Table
from ratemaking.steps.development.calculate import LINK_RATIO
from ratemaking.studies.bands import BAND_NAME, trend_bands

_COLUMNS_BESIDE_A_CHART = 8
_COLUMNS_IN_HALF_A_PAGE = 4
_KEYS = {
    "actual": "● actual",
    "fitted": "— fitted",
    "projected": "- - trend",
    "selected": "◇ used on Page 1",
    "compared": "··· other forms",
}
_LINK_HELP = "Click a link ratio, or press Space, to exclude or restore it. Right-click, or press Enter, to explain it."


def exhibit_html(
    slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None
) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    exhibit = calculation.exhibits[slug]
    as_saved = saved.exhibits.get(slug) if saved and exhibit.charts else None
    before = {chart.id: chart for chart in as_saved.charts} if as_saved else {}
    bands = trend_bands(calculation) if slug in ("trend", "frequency", "loss-ratios") else {}
    figures = {}
    parts: list[h.Node] = []
    for index, section in enumerate(exhibit.sections):
        charts = []
        for chart in section.charts:
            band = bands.get(chart.id, ())
            figure = figures[f"chart:{chart.id}"] = plotly_figure(chart, before.get(chart.id), band)
            charts.append(_chart(controls, chart, bool(band), shows_saved(figure)))
        tables = [_links(table, controls) if table.selects else table_html(table) for table in section.tables]
        parts.append(
            h.section(class_=["sheet", _arrangement(slug, section)], id=f"sheet:{slug}:{index}")[
                h.h2[section.title] if section.title else None,
                h.div(class_="tables")[tables],
                h.div(class_="charts")[charts] if charts else None,
            ]
        )
    if slug == "loss-ratios":
        parts.append(_typed_ultimates(controls))
    return elements.html([parts, _key(slug)]), figures


def _key(slug: str) -> h.Element:
    looks = ["typed", "fitted", "assumed", *(["excluded", "dropped"] if slug == "development" else [])]
    return h.p(class_="key")[[h.span(class_=look)[look] for look in looks], "Choose a figure to see how it was made."]


def _typed_ultimates(controls: Controls) -> Markup | None:
    grid = typed_ultimates_grid(controls.document)
    if not grid.columns:
        return None
    note = "A typed ultimate replaces the calculated one. Leave a cell empty to calculate it."
    cells = Markup(Cells(controls).grid(grid, year_name(controls), [note]))
    return elements.html(h.details(id="fold:typed-ultimates")[h.summary["Type ultimates"], cells])


def _arrangement(slug: str, section: Section) -> str:
    """Where a section's charts go. Deciding that in CSS, by `:has`, would restyle the page at each redrawing."""
    columns = max((len(table.columns) for table in section.tables), default=0)
    if not section.charts:
        return ""
    if slug == "page-1":
        return "beside even" if columns <= _COLUMNS_IN_HALF_A_PAGE else "beside"
    return "above" if slug == "on-level" or columns > _COLUMNS_BESIDE_A_CHART else "beside"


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


def _links(table: Table, controls: Controls) -> h.Element:
    """Link ratios that a click excludes, and a row in which to type factors."""
    path = table.selects
    excluded = mapping_at(controls.document, f"{path}.excluded")
    diagonals = controls.value(f"{path}.excluded_diagonals")

    def cell(shown: Cell) -> str:
        if not isinstance(shown, Figure) or shown.line is not LINK_RATIO:
            return cell_html(shown)
        year = shown.key("year")
        step = shown.key("step")
        steps = excluded.get(str(year))
        if isinstance(steps, list) and step in steps:
            return cell_html(shown, {"data-exclude": f"{year}.{step}"}, "excluded")
        if isinstance(diagonals, list) and year + step in diagonals:
            toggle = [{"action": "toggle", "path": f"{path}.excluded_diagonals", "value": year + step}]
            return cell_html(shown, {"data-edit": json.dumps(toggle)}, "excluded")
        # The mark follows the edit, even one that is refused, so that a second click is seen to undo it.
        return cell_html(shown, {"data-exclude": f"{year}.{step}"}, shown.mark.replace("excluded", ""))

    cells = Cells(controls)
    column = GridColumn("", "ratio", "")
    steps = range(1, len(table.columns))
    typed = [Markup(cells.cell(f"{path}.factors.{step}", column, f"Typed factor, step {step}")) for step in steps]
    row = h.tr(class_="typed-factors", data_no_copy=True)[h.th(scope="row")["Type a factor"], typed, h.td]
    return h.div(id=f"links:{table.id}", data_selects=path)[
        h.p(class_="key")[_LINK_HELP], table_html(table, cell, str(row) if typed else "")
    ]
