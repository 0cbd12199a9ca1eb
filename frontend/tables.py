"""A table of figures as HTML.

Built as strings, since a preview writes thousands of cells and a template takes ten times as long.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe
from markupsafe import Markup, escape

from frontend.markup import around
from frontend.windows import Window
from ratemaking.figures.expression import Figure
from ratemaking.figures.formats import Format, display
from ratemaking.figures.layout import Cell, Column, Row, Table

_SAID = ("typed", "assumed", "excluded", "dropped")
# A longer table keeps its headings and its foot in sight.
_ROWS_AT_A_GLANCE = 7
_MOST_ROWS_IN_A_FOOT = 3
_LETTERS_ON_ONE_LINE = 24


def cell_html(cell: Cell, attributes: Mapping[str, str | int] | None = None, mark: str | None = None) -> str:
    if not isinstance(cell, Figure):
        return f"<td>{escape(cell)}</td>" if cell else "<td></td>"
    style = (cell.mark if mark is None else mark) or cell.origin
    more = attributes.items() if attributes else ()
    return _figure_html(cell.id, cell.value, cell.format, cell.formula is None, cell.mark, style, *more)


def text_cell_html(cell: Cell) -> Markup:
    """For figures that are not the filing's own, and so have no explanation to open."""
    return around("td", cell.text if isinstance(cell, Figure) else cell)


# An edit changes few of a table's cells.
@lru_cache(maxsize=8192)
def _figure_html(
    id: str, value: float, format: Format, is_input: bool, mark: str, style: str, *attributes: tuple[str, object]
) -> str:
    text = display(value, format, whole=is_input) or ("undefined" if mark else "–")
    more = "".join([f' {name}="{escape(said)}"' for name, said in attributes])
    if style in _SAID:
        more += f' aria-description="{style}"'
    return f'<td data-figure="{escape(id)}" class="{style}"{more}>{text}</td>'


def block_html(
    id: str,
    title: str,
    head: str,
    rows: Sequence[str],
    notes: Iterable[str] = (),
    classes: str = "",
    foot: str = "",
    attributes: str = "",
) -> str:
    """A table with its caption, buttons and notes. `head`, `rows`, `foot` and `attributes` are HTML already."""
    below = "".join(f'<p class="table-notes">{escape(note)}</p>' for note in notes)
    if len(rows) > _ROWS_AT_A_GLANCE:
        classes = f"{classes} long".strip()
    if foot:
        foot = f'<tbody class="results">{foot}</tbody>'
    return (
        f'<div class="table-block" id="block:{escape(id)}">{_tools()}'
        f'<div class="table-scroll" role="group" aria-label="{escape(title)}" tabindex="0">'
        f'<table class="exhibit {classes}" id="{escape(id)}"{attributes}>'
        f"<caption><span>{escape(title)}</span></caption>"
        f"{head}<tbody>{''.join(rows)}</tbody>{foot}</table></div>{below}</div>"
    )


def _plain_row_heading(row: Row) -> str:
    return row.label


def _plain_column_heading(place: int, column: Column) -> Markup:
    return around("span", column.heading)


def table_html(
    table: Table,
    cell: Callable[[Cell], str] = cell_html,
    last_row: str = "",
    *,
    row_heading: Callable[[Row], str] = _plain_row_heading,
    column_heading: Callable[[int, Column], str] = _plain_column_heading,
    window: Window | None = None,
) -> SafeString:
    """The headings' functions give what is inside each heading: text, or an element.

    The closing totals and results, and `last_row`, are the table's foot. It stays in sight, and is always sent whole.
    """
    rows = list(table.rows)
    numbered = any(row.line for row in rows)
    head = ""
    if any(column.heading for column in table.columns):
        stub = f'<th scope="col" class="stub"><span>{escape(table.stub)}</span></th>'
        corner = '<td class="line"></td>' * numbered + (stub if table.stub else '<td class="stub"></td>')
        headings = "".join(
            f'<th scope="col">{escape(column_heading(place, column))}{_small(column.formula)}</th>'
            for place, column in enumerate(table.columns)
        )
        head = f"<thead><tr>{corner}{headings}</tr></thead>"
    foot = _start_of_foot(rows)

    def row_html(place: int, row: Row) -> str:
        line = f'<td class="line">{row.line and f"({escape(row.line)})"}</td>' if numbered else ""
        if window and place < foot:
            width = _filled(row)
            cells = window.cells_html(place, width, lambda column: cell(row.cells[column]))
            cells += blanks_html(len(row.cells) - width)
        else:
            cells = "".join(map(cell, row.cells))
        wraps = ' class="wraps"' if len(row.label) + len(row.formula) > _LETTERS_ON_ONE_LINE else ""
        label = f'<th scope="row"{wraps}>{escape(row_heading(row))}{_small(row.formula)}</th>'
        return f'<tr class="{row.style}">{line}{label}{cells}</tr>'

    written = [row_html(place, row) for place, row in enumerate(rows)]
    longest = max((len(each.text) for each in rows[0].cells if isinstance(each, Figure)), default=0) if window else 0
    return mark_safe(
        block_html(
            table.id,
            table.title,
            head,
            written[:foot],
            table.notes,
            "figures numbered" if numbered else "figures",
            "".join([*written[foot:], last_row]),
            window.attributes(longest) if window else "",
        )
    )


def blanks_html(count: int) -> str:
    return f'<td colspan="{count}"></td>' if count > 0 else ""


def _filled(row: Row) -> int:
    """How many cells a row has before the blanks that end it."""
    width = len(row.cells)
    while width and not row.cells[width - 1]:
        width -= 1
    return width


def _start_of_foot(rows: Sequence[Row]) -> int:
    start = len(rows)
    while start > max(len(rows) - _MOST_ROWS_IN_A_FOOT, 1) and rows[start - 1].style in ("total", "result"):
        start -= 1
    return start


def _small(text: str) -> str:
    return f" <small>{escape(text)}</small>" if text else ""


@cache
def _tools() -> str:
    return render_to_string("frontend/table_tools.html")
