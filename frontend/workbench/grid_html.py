"""An editable grid as HTML."""

import json
from collections.abc import Callable, Collection, Sequence
from html import escape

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

    def cell(self, address: str, column: GridColumn, name: str, decimals: int = 0) -> str:
        path = self.place(address)
        value, at = self.controls.value(path), escape(address)
        style, message = self.marks.get(path, ("", ""))
        attributes = f'id="{at}" data-path="{at}" aria-label="{name}"'
        if message:
            attributes += f' title="{escape(message)}"' + ' aria-invalid="true"' * (style == "refused")
            attributes += f' data-place="{escape(path)}"'
        if column.choices:
            options = (
                f'<option value="{k}"{" selected" * (k == value)}>{title}</option>'
                for k, title in column.choices.items()
            )
            control = f"<select {attributes}>{''.join(options)}</select>"
        else:
            text = escape(entry_text(column.kind, value, decimals))
            control = f'<input {attributes} data-kind="{column.kind}" value="{text}" autocomplete="off">'
        figure_id = self.id_at(path) if path.startswith("data.") else None
        figure = f' data-figure="{escape(figure_id)}"' if figure_id else ""
        assumed = " assumed" if value is not None and self.controls.assumed.get(path) == value else ""
        return f'<td class="entry {column.kind} {style}{assumed}"{figure}>{control}</td>'

    def grid(self, grid: Grid, stub: str, notes: Sequence[str], sight: Sight) -> str:
        window = None
        # The browser can stand in for an input that is not yet sent, but not for a list of choices.
        if not any(column.choices for column in grid.columns):
            size = len(grid.rows) * len(grid.columns)
            window = sight.window(grid.path, size, lambda: self._cell_at(grid, sight.place))
        headings = "".join(_heading(column, window) for column in grid.columns)
        corner = f'<th scope="col" class="stub">{_STUBS.get(grid.shape, stub)}</th>'
        head = f"<thead><tr>{corner}{headings}{'<td></td>' * _has_removable_rows(grid)}</tr></thead>"
        padding = [self.decimals(grid, column) for column in grid.columns]
        rows = [self._row(grid, place, padding, window) for place in range(len(grid.rows))]
        attributes = window.attributes(_longest(grid)) if window else ""
        return block_html(grid.path, grid.title, head, rows, notes, "grid", attributes=attributes)

    def _row(self, grid: Grid, place: int, padding: Sequence[int], window: Window | None) -> str:
        key = grid.rows[place]
        listed = grid.shape == "list"
        label = grid.labels.get(key, key + 1 if listed else key)
        # Other grids share their rows' and columns' names, so a cell's name starts with its grid's.
        is_shared = grid.of_steps or grid.spare or grid.shape in ("latest", "factors", "reports")
        owner = f"{escape(grid.title)}, " if is_shared else ""
        prefix = "" if grid.shape != "triangle" else "month " if grid.first_age else "report "
        name = f"{owner}{'Row ' * listed}{label} {prefix}"

        def cell(index: int) -> str:
            column = grid.columns[index]
            return self.cell(column.at(key), column, name + escape(column.heading), padding[index])

        width = grid.width(key)
        cells = window.cells_html(place, width, cell) if window else "".join(map(cell, range(width)))
        cells += blanks_html(len(grid.columns) - width)
        if grid.spare and key == grid.rows[-1]:
            cells += "<td></td>"
        elif _has_removable_rows(grid):
            edits = removal(f"{grid.path}.{key}") if listed else [{"action": "remove_year", "row": key}]
            words = f"Remove row {label} of {grid.title}" if listed else f"Remove {key} from all the data"
            cells += f"<td>{button('×', edits, words, 'link remove')}</td>"
        return f'<tr data-row="{key}"><th scope="row">{label}</th>{cells}</tr>'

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


def _has_removable_rows(grid: Grid) -> bool:
    return grid.shape == "list" or grid.path == "data.years"


def _heading(column: GridColumn, window: Window | None) -> str:
    """In a window it says where its cells are in the document, so that one can be typed in before it arrives."""
    cells = {"kind": column.kind, "path": column.path, "elsewhere": column.elsewhere}
    described = f' data-cells="{escape(json.dumps(cells))}"' if window else ""
    return f'<th scope="col" class="{column.kind}"{described}>{escape(column.heading)}</th>'


def _longest(grid: Grid) -> int:
    largest = max((max(amounts.values(), default=0) for amounts in grid.amounts.values()), default=0)
    return min(len(entry_text("amount", largest)), _MOST_LETTERS)
