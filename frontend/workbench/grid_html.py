"""An editable grid as HTML."""

from collections.abc import Collection, Sequence
from html import escape

from frontend.tables import block_html
from frontend.workbench.controls import Controls
from frontend.workbench.elements import button, removal
from frontend.workbench.entries import entry_text
from frontend.workbench.grids import Grid, GridColumn
from frontend.workbench.structure import rows_at
from ratemaking import Problem

_STUBS = {"list": "Row", "reports": "Report"}


class Cells:
    """Inputs that point out what is refused, doubted or still awaited in them."""

    def __init__(self, controls: Controls, doubts: Sequence[Problem] = (), awaited: Collection[str] = ()) -> None:
        self.controls = controls
        self.marks = dict.fromkeys(awaited, ("awaited", "Enter this year’s figure."))
        self.marks |= {doubt.path: ("doubted", doubt.message) for doubt in doubts}
        self.marks |= {problem.path: ("refused", problem.message) for problem in controls.problems}
        self.year_rows = {str(row.get("year")): i for i, row in enumerate(rows_at(controls.document, "data.years"))}
        figures = controls.calculation.at_hand.values() if controls.calculation else ()
        self.figures = {figure.path: figure.id for figure in figures if figure.path}

    def place(self, address: str) -> str:
        if not address.startswith("data.years.@"):
            return address
        year, _, key = address.removeprefix("data.years.@").partition(".")
        return f"data.years.{self.year_rows.get(year)}.{key}"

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
        figure = f' data-figure="{escape(self.figures[path])}"' if path in self.figures and path[0] == "d" else ""
        assumed = " assumed" if value is not None and self.controls.assumed.get(path) == value else ""
        return f'<td class="entry {column.kind} {style}{assumed}"{figure}>{control}</td>'

    def grid(self, grid: Grid, stub: str, notes: Sequence[str] = ()) -> str:
        listed, removable = grid.shape == "list", grid.shape == "list" or grid.path == "data.years"
        headings = [escape(column.heading) for column in grid.columns]
        head = f'<th scope="col" class="stub">{_STUBS.get(grid.shape, stub)}</th>'
        for column, heading in zip(grid.columns, headings, strict=True):
            head += f'<th scope="col" class="{column.kind}">{heading}</th>'
        head += "<td></td>" * removable
        padding = [self.decimals(grid, column) for column in grid.columns]
        rows = []
        prefix = "" if grid.shape != "triangle" else "month " if grid.first_age else "report "
        # Other grids share their rows' and columns' names, so a cell's name starts with its grid's.
        is_shared = grid.of_steps or grid.spare or grid.shape in ("latest", "factors", "reports")
        owner = f"{escape(grid.title)}, " if is_shared else ""
        for key in grid.rows:
            label = grid.labels.get(key, key + 1 if listed else key)
            width = grid.widths.get(key, len(grid.columns))
            cells = [
                self.cell(column.at(key), column, f"{owner}{'Row ' * listed}{label} {prefix}{heading}", decimals)
                for column, heading, decimals in zip(grid.columns[:width], headings, padding, strict=False)
            ]
            if width < len(grid.columns):
                cells.append(f'<td colspan="{len(grid.columns) - width}"></td>')
            if grid.spare and key == grid.rows[-1]:
                cells.append("<td></td>")
            elif removable:
                edits = removal(f"{grid.path}.{key}") if listed else [{"action": "remove_year", "row": key}]
                name = f"Remove row {label} of {grid.title}" if listed else f"Remove {key} from all the data"
                cells.append(f"<td>{button('×', edits, name, 'link remove')}</td>")
            rows.append(f'<tr data-row="{key}"><th scope="row">{label}</th>{"".join(cells)}</tr>')
        return block_html(grid.path, grid.title, f"<thead><tr>{head}</tr></thead>", rows, notes, "grid")
