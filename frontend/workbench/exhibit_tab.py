"""A tab that shows one of the engine's exhibits, with its charts."""

from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.data_tab import year_name
from frontend.workbench.exhibit_charts import ExhibitCharts
from frontend.workbench.exhibit_tables import table_element
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import typed_ultimates_grid
from ratemaking import Calculation
from ratemaking.figures.layout import Section

_COLUMNS_BESIDE_A_CHART = 8
_COLUMNS_IN_HALF_A_PAGE = 4


def exhibit_html(
    slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None
) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    exhibit = calculation.exhibits[slug]
    figures: dict[str, Any] = {}
    parts: list[h.Node] = []
    charts_shown = ExhibitCharts(slug, controls, calculation, saved)
    for index, section in enumerate(exhibit.sections):
        charts = [charts_shown.element(chart) for chart in section.charts]
        tables = [table_element(table, controls, calculation, figures) for table in section.tables]
        parts.append(
            h.section(class_=["sheet", _arrangement(slug, section)], id=f"sheet:{slug}:{index}")[
                h.h2[section.title] if section.title else None,
                h.div(class_="tables")[tables],
                h.div(class_="charts")[charts] if charts else None,
            ]
        )
    if slug == "loss-ratios":
        parts.append(_typed_ultimates(controls))
    return elements.html([parts, _key(slug)]), figures | charts_shown.figures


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
