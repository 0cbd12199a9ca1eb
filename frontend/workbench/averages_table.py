"""The averages compared: a row's name selects it for the triangle, and a cell for its step alone."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import htpy as h
from markupsafe import Markup

from frontend.markup import around
from frontend.tables import cell_html, table_html
from frontend.windows import Window
from frontend.workbench.controls import Controls
from frontend.workbench.structure import mapping_at
from ratemaking import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Row, Table
from ratemaking.steps.development.averages import BY_NAME, Average
from ratemaking.steps.development.selections import Averaging

_KEYS = ("average", "years", "drop_high", "drop_low")
_DEFAULTS = {key: Averaging.model_fields[key].default for key in _KEYS}
_HELP = Markup(
    h.p(class_="key how")[
        "Click an average’s name to use it at every step. Click a cell, or press Space, to use it at that step alone, "
        "and again to take it back.",
        h.br,
        h.b(data_in_use="true")["In use"],
        " A typed factor comes first, then the curve if it gives the step, then the average. The curve is fitted to "
        "the averages in use.",
    ]
)
_SOURCES = {"calculated": "average", "fitted": "curve"}


def links_above(table: Table, calculation: Calculation) -> Table | None:
    """The link ratios that a table compares the averages of, if it does."""
    if not table.rows or table.rows[-1].label.lower() not in BY_NAME or "development" not in calculation.exhibits:
        return None
    sections = calculation.exhibits["development"].sections
    return next((each.tables[0] for each in sections if each.tables[-1].id == table.id), None)


def averages_element(table: Table, links: Table, controls: Controls, window: Window | None) -> Markup:
    """Marks follow the document, even one that is refused, so that a second click is seen to undo the first."""
    path = links.selects
    chosen = _DEFAULTS | {key: value for key, value in mapping_at(controls.document, path).items() if value is not None}
    offered = [row.label.lower() for row in table.rows]
    usual = _offered_as(Average(*(chosen[key] for key in _KEYS)), offered)
    own = {
        step: _offered_as(BY_NAME[name], offered)
        for step, name in mapping_at(controls.document, f"{path}.step_averages").items()
        if isinstance(name, str) and name in BY_NAME
    }
    places = {
        shown: (name, str(step))
        for name, row in zip(offered, table.rows, strict=True)
        for step, shown in enumerate(row.cells, 1)
    }

    def cell(shown: Cell) -> str:
        if not isinstance(shown, Figure):
            return cell_html(shown)
        name, step = places[shown]
        attributes = {"data-step": step, "data-choose": name}
        if name == own.get(step, usual):
            attributes |= {"data-in-use": "true", "aria-description": "in use"}
        return cell_html(shown, attributes)

    def row_heading(row: Row) -> Markup:
        name = row.label.lower()
        return around(
            "button",
            row.label,
            type="button",
            class_="label average",
            data_choose=name,
            tabindex=0 if row is table.rows[0] else -1,
            aria_pressed=json.dumps(name == usual),
        )

    if not usual:
        note = "The triangle’s own average is not among these. It is under the link ratios."
        table = replace(table, notes=[*table.notes, note])
    return around(
        "div",
        _HELP,
        table_html(table, cell, _sources(links), row_heading=row_heading, window=window),
        id=f"averages:{table.id}",
        data_averages=f"{path}.step_averages",
        data_choices=_choices(path, *offered),
    )


@lru_cache(maxsize=64)
def _choices(path: str, *offered: str) -> str:
    return json.dumps({name: _edits(path, BY_NAME[name]) for name in offered if name in BY_NAME})


def _offered_as(how: Average, offered: list[str]) -> str:
    """The row that shows an average, if any does. Link ratios that are given have no rows by volume."""
    if not any(BY_NAME[name].kind == "volume" for name in offered if name in BY_NAME):
        how = how.without_volume
    return next((name for name in offered if BY_NAME.get(name) == how), "")


def _edits(path: str, how: Average) -> list[dict[str, Any]]:
    values = {key: None if value == _DEFAULTS[key] else value for key, value in zip(_KEYS, how, strict=True)}
    return [{"path": f"{path}.{key}", "value": value} for key, value in (values | {"step_averages": None}).items()]


def _sources(links: Table) -> Markup:
    """Whether each step's average is its selected factor, or something comes before it."""
    selected = [each for each in links.rows[-1].cells[:-1] if isinstance(each, Figure)]
    cells = [around("td", _SOURCES.get(each.origin, "typed")) for each in selected]
    heading = around("th", "The selected factor is from", scope="row")
    return around("tr", heading, *cells, class_="total sources", data_no_copy=True)
