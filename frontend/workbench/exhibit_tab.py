"""A tab that shows one of the engine's exhibits, with its charts."""

from collections.abc import Collection
from functools import cache
from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.markup import around
from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.data_tab import year_name
from frontend.workbench.exhibit_charts import ExhibitCharts
from frontend.workbench.exhibit_tables import table_element
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import typed_ultimates_grid
from frontend.workbench.parts import Part, Switch, coverage_names, is_crowded, part_of
from frontend.workbench.sight import Sight
from frontend.workbench.structure import Document, mapping_at
from ratemaking import Calculation
from ratemaking.figures.layout import Section
from ratemaking.pipeline import LiveCalculation
from ratemaking.steps.context import TOTAL
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.tail.exhibit import with_a_tail

_BY_TRIANGLE = ("development", "tail")
# Each part of these fills a screen. Other tabs are switched only in a crowded filing.
_ALWAYS_SWITCHED = (*_BY_TRIANGLE, "trend", "loss-ratios")
_COLUMNS_BESIDE_A_CHART = 8
_COLUMNS_IN_HALF_A_PAGE = 4


def exhibit_switch(slug: str, calculation: Calculation, document: Document, sight: Sight) -> Switch:
    """`document` is the one that was calculated."""
    if slug not in _ALWAYS_SWITCHED and not is_crowded(document):
        return Switch((), sight.part)
    if triangles := _triangles(slug, calculation, sight):
        return Switch(triangles, sight.part)
    if by_coverage := _loss_coverages(slug, calculation, sight):
        return Switch(by_coverage, sight.part)
    tables = calculation.exhibits[slug].tables
    parts = _parts(slug, calculation, coverage_names(document))
    switch = Switch(parts.values(), sight.part)
    # A figure may be in several parts, as premium is. Then the one in sight will do.
    holding = [parts[table.id] for table in tables if sight.cell_in(table)]
    if holding and not any(map(switch.shows, holding)):
        return Switch(parts.values(), sight.part.turned_to(holding[0]))
    return switch


def _triangles(slug: str, calculation: Calculation, sight: Sight) -> dict[Part, Triangle]:
    """The tab's, if the chosen one can be laid out alone. A frozen exhibit is whole, and a search needs them all."""
    if slug not in _BY_TRIANGLE or sight.figure or not isinstance(calculation, LiveCalculation):
        return {}
    triangles = with_a_tail(calculation.workings) if slug == "tail" else calculation.workings.triangles
    return {Part(triangle.figures.owner.coverage, triangle.kind): triangle for triangle in triangles}


def _loss_coverages(slug: str, calculation: Calculation, sight: Sight) -> list[Part]:
    """Likewise for the Loss ratios tab."""
    if slug != "loss-ratios" or sight.figure or not isinstance(calculation, LiveCalculation):
        return []
    parts = [Part(experience.coverage.id) for experience in calculation.workings.experiences]
    return [*parts, Part(TOTAL.id)] if len(parts) > 1 else parts


def _narrowed(slug: str, calculation: Calculation, sight: Sight, chosen: Part) -> Calculation:
    """One that lays out only the chosen part, if that can be done."""
    if not isinstance(calculation, LiveCalculation):
        return calculation
    if triangle := _triangles(slug, calculation, sight).get(chosen):
        return LiveCalculation(calculation.workings.of_one_triangle(triangle))
    if chosen in _loss_coverages(slug, calculation, sight):
        return LiveCalculation(calculation.workings.of_one_coverage(chosen.coverage))
    return calculation


def _parts(slug: str, calculation: Calculation, coverages: Collection[str]) -> dict[str, Part]:
    """By each table's id. Among the loss ratios the total is a part too, and a section is never divided."""
    parts = {}
    for section in calculation.exhibits[slug].sections:
        for table in section.tables:
            if slug == "loss-ratios":
                part = part_of(section.tables[0], {*coverages, TOTAL.id})
            else:
                part = part_of(table, coverages)
            parts[table.id] = part if slug in _BY_TRIANGLE else Part(part.coverage)
    return parts


def exhibit_html(
    slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None, sight: Sight, switch: Switch
) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    calculation = _narrowed(slug, calculation, sight, switch.chosen)
    parts = _parts(slug, calculation, {*coverage_names(controls.document), *switch.coverages})
    figures: dict[str, Any] = {}
    sheets = []
    charts_shown = ExhibitCharts(slug, controls, calculation, saved)
    for index, section in enumerate(calculation.exhibits[slug].sections):
        shown = [table for table in section.tables if switch.shows(parts[table.id])]
        if not shown and (section.tables or not section.charts):
            continue
        charts = [charts_shown.element(chart) for chart in section.charts]
        tables = [table_element(table, controls, calculation, figures, sight.window_of(table)) for table in shown]
        # A triangle's sheet is the same one, whether or not the others were laid out.
        id = f"sheet:{slug}" if slug in _BY_TRIANGLE else f"sheet:{slug}:{index}"
        spread = elements.spread(tables, charts, _arrangement(slug, section))
        title = section.title and around("h2", section.title)
        sheets.append(around("section", title, spread, class_="sheet", id=id))
    if slug == "loss-ratios":
        sheets.append(_typed_ultimates(controls, sight))
    return Markup().join([*sheets, _key(slug)]), figures | charts_shown.figures


@cache
def _key(slug: str) -> Markup:
    looks = ["typed", "fitted", "assumed", *(["excluded", "dropped"] if slug == "development" else [])]
    samples = [h.span(class_=look)[look] for look in looks]
    return elements.html(h.p(class_="key")[samples, "Choose a figure to see how it was made."])


def _typed_ultimates(controls: Controls, sight: Sight) -> Markup:
    grid = typed_ultimates_grid(controls.document)
    if not grid.columns:
        return Markup()
    note = "A typed ultimate replaces the calculated one. Leave a cell empty to calculate it."
    cells = Markup(Cells(controls).grid(grid, year_name(controls), [note], sight))
    typed = sum(len(mapping_at(controls.document, column.path.removesuffix(".{}"))) for column in grid.columns)
    return around("details", _typed_summary(typed), cells, id="fold:typed-ultimates")


@cache
def _typed_summary(count: int) -> Markup:
    return elements.html(h.summary["Type ultimates", elements.count_in_use(count)])


def _arrangement(slug: str, section: Section) -> str:
    """Where a section's charts go. Deciding that in CSS, by `:has`, would restyle the page at each redrawing."""
    columns = max((len(table.columns) for table in section.tables), default=0)
    if not section.charts:
        return ""
    if slug == "page-1" and columns > _COLUMNS_BESIDE_A_CHART:
        return "below"
    if slug == "page-1" and columns <= _COLUMNS_IN_HALF_A_PAGE:
        return "beside even"
    return "above" if slug == "on-level" or columns > _COLUMNS_BESIDE_A_CHART else "beside"
