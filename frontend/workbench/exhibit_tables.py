"""The tables of a tab, and the selections that can be made in them."""

import json
from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.tables import cell_html, table_html
from frontend.windows import Window
from frontend.workbench.controls import Controls
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import GridColumn
from frontend.workbench.structure import mapping_at
from ratemaking import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Table
from ratemaking.steps.development.calculate import LINK_RATIO

_LINK_HELP = "Click a link ratio, or press Space, to exclude or restore it. Right-click, or press Enter, to explain it."


def table_element(
    table: Table, controls: Controls, calculation: Calculation, figures: dict[str, Any], window: Window | None = None
) -> h.Node:
    """A table that brings a chart of its own adds it to `figures`."""
    return _links(table, controls, window) if table.selects else table_html(table, window=window)


def _links(table: Table, controls: Controls, window: Window | None) -> h.Element:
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
        h.p(class_="key")[_LINK_HELP], table_html(table, cell, str(row) if typed else "", window=window)
    ]
