"""A table of figures as HTML.

Built as strings, since a preview writes thousands of cells and a template takes ten times as long.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from html import escape

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Table

_SAID = ("typed", "assumed", "excluded", "dropped")


def cell_html(cell: Cell, attributes: Mapping[str, str] | None = None, mark: str | None = None) -> str:
    if not isinstance(cell, Figure):
        return f"<td>{escape(cell)}</td>" if cell else "<td></td>"
    style = (cell.mark if mark is None else mark) or cell.origin
    text = cell.text or ("undefined" if cell.mark else "–")
    more = "".join([f' {name}="{escape(value)}"' for name, value in attributes.items()]) if attributes else ""
    if style in _SAID:
        more += f' aria-description="{style}"'
    return f'<td data-figure="{escape(cell.id)}" class="{style}"{more}>{text}</td>'


def block_html(id: str, title: str, head: str, body: str, notes: Iterable[str] = (), classes: str = "") -> str:
    """A table with its caption, buttons and notes. `head` and `body` are HTML already."""
    below = "".join(f'<p class="table-notes">{escape(note)}</p>' for note in notes)
    return (
        f'<div class="table-block" id="block:{escape(id)}">{_tools()}'
        f'<div class="table-scroll" role="group" aria-label="{escape(title)}" tabindex="0">'
        f'<table class="exhibit {classes}" id="{escape(id)}"><caption>{escape(title)}</caption>'
        f"{head}<tbody>{body}</tbody></table></div>{below}</div>"
    )


def table_html(table: Table, cell: Callable[[Cell], str] = cell_html, last_row: str = "") -> SafeString:
    numbered = any(row.line for row in table.rows)
    head = ""
    if any(column.heading for column in table.columns):
        stub = f'<th scope="col" class="stub"><span>{escape(table.stub)}</span></th>' if table.stub else "<td></td>"
        headings = "".join(
            f'<th scope="col"><span>{escape(c.heading)}</span>{_small(c.formula)}</th>' for c in table.columns
        )
        head = f"<thead><tr>{'<td></td>' * numbered}{stub}{headings}</tr></thead>"
    body = []
    for row in table.rows:
        line = f'<td class="line">{row.line and f"({escape(row.line)})"}</td>' if numbered else ""
        label = f'<th scope="row">{escape(row.label)}{_small(row.formula)}</th>'
        body.append(f'<tr class="{row.style}">{line}{label}{"".join(map(cell, row.cells))}</tr>')
    return mark_safe(block_html(table.id, table.title, head, "".join([*body, last_row]), table.notes))


def _small(text: str) -> str:
    return f" <small>{escape(text)}</small>" if text else ""


@cache
def _tools() -> str:
    return render_to_string("frontend/table_tools.html")
