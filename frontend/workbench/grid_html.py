"""An editable grid as HTML."""

import json
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from frontend.markup import Attribute, around, opening
from frontend.tables import blanks_html, block_html
from frontend.windows import Window
from frontend.workbench.controls import Controls
from frontend.workbench.elements import button, removal
from frontend.workbench.entries import entry_text
from frontend.workbench.grids import Grid, GridColumn, place_of, year_rows
from frontend.workbench.sight import Sight
from ratemaking import Problem
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.outline import Outline

_STUBS = {"list": "Row", "reports": "Report"}
_MOST_LETTERS = 16


class _Entry(NamedTuple):
    """A cell to type in. It is bound to its `address`, and a `message` is about its `path` in the document."""

    address: str
    path: str
    name: str
    kind: str
    style: str
    message: str
    figure_id: str | None
    is_assumed: bool


class Cells:
    """Inputs that point out what is refused, doubted or still awaited in them."""

    def __init__(self, controls: Controls, doubts: Sequence[Problem] = (), awaited: Collection[str] = ()) -> None:
        self.controls = controls
        warnings = controls.calculation.doubts if controls.calculation else ()
        self.marks = {warning.path: ("doubted", warning.message) for warning in warnings}
        self.marks |= dict.fromkeys(awaited, ("awaited", "Enter this year’s figure."))
        self.marks |= {doubt.path: ("doubted", doubt.message) for doubt in doubts}
        self.marks |= {problem.path: ("refused", problem.message) for problem in controls.problems}
        self.year_rows = year_rows(controls.document)

    @kept_property
    def id_at(self) -> Callable[[str], str | None]:
        """Gives the id of the figure at a path."""
        calculation = self.controls.calculation
        if isinstance(calculation, Outline):
            return calculation.id_at
        figures = calculation.at_hand.values() if calculation else ()
        return {figure.path: figure.id for figure in figures if figure.path}.get

    def place(self, address: str) -> str:
        return place_of(address, self.year_rows)

    def decimals(self, grid: Grid, column: GridColumn) -> int:
        """How many a column of ratios is padded to, so that its points line up."""
        if column.kind not in ("ratio", "percent"):
            return 0
        values = (self.controls.value(self.place(column.at(key))) for key in grid.rows)
        texts = [entry_text(column.kind, value) for value in values if isinstance(value, float)]
        return min(max((len(text.partition(".")[2]) for text in texts), default=0), 4)

    def cell(self, address: str, column: GridColumn, name: str, decimals: int = 0) -> Markup:
        path = self.place(address)
        value = self.controls.value(path)
        style, message = self.marks.get(path, ("", ""))
        figure_id = self.id_at(path) if path.startswith("data.") else None
        is_assumed = value is not None and self.controls.assumed.get(path) == value
        entry = _Entry(address, path, name, column.kind, style, message, figure_id, is_assumed)
        if not column.choices:
            return _typed_cell(entry, entry_text(column.kind, value, decimals))
        options = [around("option", title, value=key, selected=key == value) for key, title in column.choices.items()]
        return _cell(entry, around("select", *options, **_bound(entry)))

    def grid(self, grid: Grid, stub: str, notes: Sequence[str], sight: Sight) -> str:
        window = None
        # The browser can stand in for an input that is not yet sent, but not for a list of choices.
        if not any(column.choices for column in grid.columns):
            size = len(grid.rows) * len(grid.columns)
            window = sight.window(grid.path, size, lambda: self._cell_at(grid, sight.place))
        corner = around("th", _STUBS.get(grid.shape, stub), scope="col", class_="stub")
        headings = [_heading(column, window) for column in grid.columns]
        end = around("td") if _has_removable_rows(grid) else None
        head = around("thead", around("tr", corner, *headings, end))
        padding = [self.decimals(grid, column) for column in grid.columns]
        rows = [self._row(grid, place, padding, window) for place in range(len(grid.rows))]
        attributes = window.attributes(_longest(grid)) if window else ""
        return block_html(grid.path, grid.title, head, rows, notes, "grid", attributes=attributes)

    def _row(self, grid: Grid, place: int, padding: Sequence[int], window: Window | None) -> Markup:
        key = grid.rows[place]
        listed = grid.shape == "list"
        label = grid.labels.get(key, key + 1 if listed else key)
        # Other grids share their rows' and columns' names, so a cell's name starts with its grid's.
        is_shared = grid.of_steps or grid.spare or grid.shape in ("latest", "factors", "reports")
        owner = f"{grid.title}, " if is_shared else ""
        prefix = "" if grid.shape != "triangle" else "month " if grid.first_age else "report "
        name = f"{owner}{'Row ' * listed}{label} {prefix}"

        def cell(index: int) -> Markup:
            column = grid.columns[index]
            return self.cell(column.at(key), column, name + column.heading, padding[index])

        width = grid.width(key)
        cells = window.cells_html(place, width, cell) if window else "".join(map(cell, range(width)))
        cells += blanks_html(len(grid.columns) - width)
        end = None
        if grid.spare and key == grid.rows[-1]:
            end = around("td")
        elif _has_removable_rows(grid):
            edits = removal(f"{grid.path}.{key}") if listed else [{"action": "remove_year", "row": key}]
            words = f"Remove row {label} of {grid.title}" if listed else f"Remove {key} from all the data"
            end = around("td", button("×", edits, words, "link remove"))
        return around("tr", around("th", str(label), scope="row"), Markup(cells), end, data_row=key)

    def _cell_at(self, grid: Grid, path: str) -> tuple[int, int] | None:
        """The row and column of a place in the document, or else of the first cell under it or beside it."""
        if not path:
            return None
        cells = {
            f"{self.place(column.at(key))}.": (place, index)
            for place, key in enumerate(grid.rows)
            for index, column in enumerate(grid.columns[: grid.width(key)])
        }
        for start in (f"{path}.", f"{path.rpartition('.')[0]}."):
            if found := next((cell for at, cell in cells.items() if at.startswith(start)), None):
                return found
        return None


# An edit changes few of a grid's cells.
@lru_cache(maxsize=8192)
def _typed_cell(entry: _Entry, text: str) -> Markup:
    return _cell(entry, opening("input", **_bound(entry), data_kind=entry.kind, value=text, autocomplete="off"))


def _cell(entry: _Entry, control: Markup) -> Markup:
    looks = ["entry", entry.kind, entry.style, "assumed" if entry.is_assumed else ""]
    return around("td", control, class_=" ".join(filter(None, looks)), data_figure=entry.figure_id)


def _bound(entry: _Entry) -> dict[str, Attribute]:
    attributes: dict[str, Attribute] = {"id": entry.address, "data_path": entry.address, "aria_label": entry.name}
    if entry.message:
        invalid = "true" if entry.style == "refused" else None
        attributes |= {"title": entry.message, "aria_invalid": invalid, "data_place": entry.path}
    return attributes


def _has_removable_rows(grid: Grid) -> bool:
    return grid.shape == "list" or grid.path == "data.years"


def _heading(column: GridColumn, window: Window | None) -> Markup:
    """In a window it says where its cells are in the document, so that one can be typed in before it arrives."""
    cells = {"kind": column.kind, "path": column.path, "elsewhere": column.elsewhere}
    described = json.dumps(cells) if window else None
    return around("th", column.heading, scope="col", class_=column.kind, data_cells=described)


def _longest(grid: Grid) -> int:
    largest = max((max(amounts.values(), default=0) for amounts in grid.amounts.values()), default=0)
    return min(len(entry_text("amount", largest)), _MOST_LETTERS)
