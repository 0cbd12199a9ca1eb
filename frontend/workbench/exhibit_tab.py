"""A tab that shows one of the engine's exhibits, with its charts."""

from html import escape
from typing import Any

from frontend.charts import plotly_figure, shows_saved
from frontend.tables import cell_html, table_html
from frontend.workbench.controls import Controls, edit_attribute, folded
from frontend.workbench.data_tab import year_name
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import GridColumn, typed_ultimates_grid
from frontend.workbench.structure import mapping_at
from ratemaking import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Chart, Section, Table
from ratemaking.studies.bands import BAND_NAME, trend_bands

_COLUMNS_BESIDE_A_CHART, _COLUMNS_IN_HALF_A_PAGE = 8, 4
_KEYS = {
    "actual": "● actual",
    "fitted": "— fitted",
    "projected": "- - projected",
    "selected": "◇ selected",
    "compared": "··· other forms",
}
_KEY = (
    '<p class="key"><span class="typed">typed</span><span class="fitted">fitted</span>'
    '<span class="assumed">assumed</span>{}Choose a figure to see how it was made.</p>'
)
_LINK_KEY = '<span class="excluded">excluded</span><span class="dropped">dropped</span>'
_LINK_HELP = "Click a link ratio, or press Space, to exclude or restore it. Right-click, or press Enter, to explain it."


def exhibit_html(
    slug: str, controls: Controls, calculation: Calculation, saved: Calculation | None
) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    exhibit, figures, sections = calculation.exhibits[slug], {}, []
    compared = exhibit.charts and saved and saved.exhibits.get(slug)
    before = {chart.id: chart for chart in compared.charts} if compared else {}
    bands = trend_bands(calculation) if slug in ("trend", "frequency", "loss-ratios") else {}
    for index, section in enumerate(exhibit.sections):
        tables = "".join(_links(table, controls) if table.selects else table_html(table) for table in section.tables)
        charts = ""
        for chart in section.charts:
            band = bands.get(chart.id, ())
            figure = figures[f"chart:{chart.id}"] = plotly_figure(chart, before.get(chart.id), band)
            charts += _chart(chart, bool(band), shows_saved(figure))
        heading = f"<h2>{escape(section.title)}</h2>" if section.title else ""
        beside = f'<div class="charts">{charts}</div>' if charts else ""
        body = f'{heading}<div class="tables">{tables}</div>{beside}'
        sections.append(
            f'<section class="sheet {_arrangement(slug, section)}" id="sheet:{slug}:{index}">{body}</section>'
        )
    if slug == "loss-ratios" and (grid := typed_ultimates_grid(controls.document)).columns:
        note = "A typed ultimate replaces the calculated one. Leave a cell empty to calculate it."
        sections.append(
            folded("typed-ultimates", "Type ultimates", [Cells(controls).grid(grid, year_name(controls), [note])])
        )
    return "".join(sections) + _KEY.format(_LINK_KEY if slug == "development" else ""), figures


def _arrangement(slug: str, section: Section) -> str:
    """Where a section's charts go. Deciding that in CSS, by `:has`, would restyle the page at each redrawing."""
    columns = max((len(table.columns) for table in section.tables), default=0)
    if not section.charts:
        return ""
    if slug == "page-1":
        return "beside even" if columns <= _COLUMNS_IN_HALF_A_PAGE else "beside"
    return "above" if slug == "on-level" or columns > _COLUMNS_BESIDE_A_CHART else "beside"


def _chart(chart: Chart, banded: bool, with_saved: bool) -> str:
    styles = {series.style for series in chart.series}
    keys = [text for style, text in _KEYS.items() if style in styles]
    keys += [f"shaded: {BAND_NAME}"] * banded + ["grey: as saved"] * (with_saved and bool(keys))
    return (
        f'<figure class="chart" id="figure:{escape(chart.id)}"><figcaption>{escape(chart.title)}</figcaption>'
        f'<div class="plot" id="chart:{escape(chart.id)}" data-keep></div>'
        f'<p class="key">{"".join(f"<span>{escape(key)}</span> " for key in keys)}</p></figure>'
    )


def _links(table: Table, controls: Controls) -> str:
    """Link ratios that a click excludes, and a row in which to type factors."""
    path, excluded = table.selects, mapping_at(controls.document, f"{table.selects}.excluded")
    diagonals = controls.value(f"{path}.excluded_diagonals")
    diagonals, prefix = diagonals if isinstance(diagonals, list) else [], table.id.removesuffix("s") + "."

    def cell(shown: Cell) -> str:
        if not isinstance(shown, Figure) or not shown.id.startswith(prefix):
            return cell_html(shown)
        year, step = map(int, shown.id.removeprefix(prefix).split("."))
        steps = excluded.get(str(year))
        own = isinstance(steps, list) and step in steps
        if year + step in diagonals and not own:
            return cell_html(
                shown,
                edit_attribute([{"action": "toggle", "path": f"{path}.excluded_diagonals", "value": year + step}]),
                "excluded",
            )
        # The mark follows the edit, even one that is refused, so that a second click is seen to undo it.
        mark = "excluded" if own else shown.mark.replace("excluded", "")
        return cell_html(shown, f' data-exclude="{year}.{step}"', mark)

    cells, steps = Cells(controls), range(1, len(table.columns))
    typed = [
        cells.cell(f"{path}.factors.{step}", GridColumn("", "ratio", ""), f"Typed factor, step {step}")
        for step in steps
    ]
    row = f'<tr class="typed-factors" data-no-copy><th scope="row">Type a factor</th>{"".join(typed)}<td></td></tr>'
    html = table_html(table, cell, row if typed else "")
    return (
        f'<div id="links:{escape(table.id)}" data-selects="{escape(path)}"><p class="key">{_LINK_HELP}</p>{html}</div>'
    )
