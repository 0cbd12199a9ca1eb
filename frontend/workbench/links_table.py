"""A triangle's link ratios: shaded, excluded by a click, and charted a step at a time."""

import json

import htpy as h
import orjson
from markupsafe import Markup

from frontend.markup import around
from frontend.tables import cell_html, table_html
from frontend.windows import Window
from frontend.workbench.controls import Controls
from frontend.workbench.elements import spread
from frontend.workbench.grid_html import Cells
from frontend.workbench.grids import GridColumn
from frontend.workbench.structure import mapping_at
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Column, Row, Table
from ratemaking.steps.development.calculate import LINK_RATIO
from ratemaking.steps.development.scatter import SHADES, Scatter, scatter_of

_HELP = Markup(
    h.p(class_="key how")[
        "Click a link ratio, or press Space, to exclude or restore it; ↗ does so for a whole diagonal. "
        "Right-click, or press Enter, to explain it."
    ]
)
_KEY = Markup(
    h.p(class_="key shades")[
        "A shade is a ratio’s distance from its step’s average, in multiples of the step’s mean distance.",
        h.br,
        [
            h.span[side, " ", [h.b(data_shade=str(sign * shade))[f"{size:g}×"] for shade, size in enumerate(SHADES, 1)]]
            for side, sign in (("Above", 1), ("Below", -1))
        ],
    ]
)
_STEP_CHART = Markup(
    h.fragment[
        h.figcaption["Link ratios by year"],
        h.div(class_="step-plot"),
        h.p(class_="key")["Choose another step by its heading, or by any of its cells."],
    ]
)
_FAR = {len(SHADES): "far above the average", -len(SHADES): "far below the average"}


def links_element(table: Table, controls: Controls, window: Window | None) -> Markup:
    """With a row in which to type factors."""
    scatter = scatter_of(table)
    if not scatter.years or not scatter.averages:
        return around("div", table_html(table, last_row=_typed_factors(table, controls)), id=f"links:{table.id}")
    links = _Links(table, controls, scatter)
    html = table_html(
        table,
        links.cell,
        _typed_factors(table, controls),
        row_heading=links.row_heading,
        column_heading=links.column_heading,
        window=window,
    )
    chart = around("figure", _STEP_CHART, class_="chart", id=f"steps:{table.id}", data_keep=True)
    beside = spread([html, links.other_diagonals()], [chart, _KEY], "beside")
    frame = h.div(id=f"links:{table.id}", data_selects=table.selects, data_steps=_steps(table, scatter))
    return Markup(frame[_HELP + beside])


class _Links:
    """Marks follow the document, even one that is refused, so that a second click is seen to undo the first."""

    def __init__(self, table: Table, controls: Controls, scatter: Scatter) -> None:
        self.path = table.selects
        self.scatter = scatter
        self.shades = dict(zip(scatter.years, scatter.shades, strict=True))
        self.excluded = mapping_at(controls.document, f"{self.path}.excluded")
        diagonals = controls.value(f"{self.path}.excluded_diagonals")
        self.excluded_diagonals = diagonals if isinstance(diagonals, list) else []
        # A diagonal starts at a year's first step, and runs up and to the right.
        self.starts = {str(year): year + 1 for year in scatter.years if year + 1 in scatter.diagonals}
        self.first_start = next(iter(self.starts.values()), None)

    def cell(self, shown: Cell) -> str:
        if not isinstance(shown, Figure) or "step" not in shown.line.by:
            return cell_html(shown)
        if shown.line is not LINK_RATIO:
            return cell_html(shown, {"data-step": shown.key("step")})
        year, step = map(int, shown.keys)
        attributes: dict[str, str | int] = {
            "data-step": step,
            "data-diagonal": year + step,
            "data-exclude": f"{year}.{step}",
        }
        steps = self.excluded.get(str(year))
        if (isinstance(steps, list) and step in steps) or year + step in self.excluded_diagonals:
            return cell_html(shown, attributes, "excluded")
        mark = shown.mark.replace("excluded", "")
        shade = self.shades[year][step - 1]
        if shade:
            attributes["data-shade"] = shade
        if shade in _FAR and not mark and shown.origin != "assumed":
            attributes["aria-description"] = _FAR[shade]
        return cell_html(shown, attributes, mark)

    def row_heading(self, row: Row) -> str:
        diagonal = self.starts.get(row.label)
        # Text that is joined to an element is escaped.
        return row.label + self._marker(diagonal, diagonal == self.first_start) if diagonal else row.label

    def column_heading(self, place: int, column: Column) -> Markup:
        if place >= len(self.scatter.averages):
            return around("span", column.heading)
        return around(
            "button",
            column.heading,
            type="button",
            class_="label step",
            data_step=place + 1,
            tabindex=-1 if place else 0,
            title="Chart this step",
        )

    def other_diagonals(self) -> Markup | None:
        """Those that start at no row: the triangle has no first step in their year."""
        others = sorted(set(self.scatter.diagonals) - set(self.starts.values()))
        markers = [self._marker(diagonal, diagonal == others[0]) for diagonal in others]
        return around("p", "Other diagonals:", *markers, class_="key how diagonals") if others else None

    def _marker(self, diagonal: int, is_a_stop: bool) -> Markup:
        """The Tab key stops at one of a group, and the arrow keys lead to the others."""
        is_excluded = diagonal in self.excluded_diagonals
        action = "Restore" if is_excluded else "Exclude"
        sign = "×" if is_excluded else "↗"
        return around(
            "button",
            f"{diagonal} {sign}",
            type="button",
            class_="diagonal",
            data_diagonal=diagonal,
            tabindex=0 if is_a_stop else -1,
            aria_pressed=json.dumps(is_excluded),
            title=f"{action} the {diagonal} diagonal",
            aria_label=f"Exclude the {diagonal} diagonal",
        )


def _typed_factors(table: Table, controls: Controls) -> str:
    cells = Cells(controls)
    column = GridColumn("", "ratio", "")
    steps = range(1, len(table.columns))
    path = f"{table.selects}.factors"
    typed = [cells.cell(f"{path}.{step}", column, f"Typed factor, step {step}") for step in steps]
    heading = around("th", "Type a factor", scope="row")
    return around("tr", heading, *typed, around("td"), class_="typed-factors", data_no_copy=True) if typed else ""


def _steps(table: Table, scatter: Scatter) -> str:
    """What the browser needs to chart any step, so that choosing one asks nothing of the server."""
    steps = [
        {
            "heading": column.heading,
            "ratios": ratios,
            "marks": {year: mark for year, mark in zip(scatter.years, marks, strict=True) if mark},
            "average": [average.value, average.text],
            "selected": [selected.value, selected.text],
        }
        for column, ratios, marks, average, selected in zip(
            table.columns,
            scatter.ratios.T.tolist(),
            zip(*scatter.marks, strict=True),
            scatter.averages,
            scatter.selected,
            strict=False,
        )
    ]
    whole = {"yearName": table.stub, "years": scatter.years, "steps": steps}
    return orjson.dumps(whole, option=orjson.OPT_NON_STR_KEYS).decode()
