"""A list of selections as a small table in the panel. It takes a paste, as the Data tab's grids do."""

import htpy as h
from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.entries import entry_text
from frontend.workbench.grids import Grid, GridColumn, list_grid
from frontend.workbench.panel_controls import PanelControls
from frontend.workbench.panel_slots import caption_of
from frontend.workbench.structure import Document
from ratemaking.declarations.controls import Entry
from ratemaking.declarations.schema import Member, members_of
from ratemaking.wording import capitalized


def panel_grid(document: Document, path: str, member: Member) -> Grid:
    assert member.group is not None
    columns = []
    for key, part in members_of(member.group).items():
        control = part.selection.control
        assert isinstance(control, Entry)
        columns.append(GridColumn(caption_of(part), control.unit, key))
    return list_grid(document, path, capitalized(member.declared.label), *columns)


def _unless_same(field: elements.Field) -> elements.Field:
    return field._replace(last_year=None) if field.last_year and field.last_year.tone == "same" else field


def table_html(controls: PanelControls, member: Member, path: str, owner: str, noun: str) -> list[Markup]:
    """With each row's reasons, problems and changes since last year under the table."""
    grid = panel_grid(controls.document, path, member)
    rows = []
    below: list[h.Node] = []
    for index in grid.rows:
        what = f"{noun} {index + 1}"
        named = capitalized(f"{owner} {what}".strip())
        fields = [controls.field(column.at(index), column.heading, named) for column in grid.columns]
        # A cell has no room to say that it is as last year.
        fields = [_unless_same(field) for field in fields]
        cells = [
            elements.table_entry(field, column.kind, entry_text(column.kind, controls.value(field.path)))
            for field, column in zip(fields, grid.columns, strict=True)
        ]
        # A reason is given for the value that the row sets, which is its last.
        given = next((field for field in reversed(fields) if controls.value(field.path) is not None), fields[0])
        remove = elements.button("×", elements.removal(f"{path}.{index}"), f"Remove {what}", "link remove")
        row = h.tr(data_row=str(index), id=f"row:{path}.{index}")
        rows.append(row[h.th(scope="row")[str(index + 1)], cells, h.td[elements.note_button(given), remove]])
        for field in fields:
            if field.last_year:
                name = f"{what} {field.label.lower()}"
                below.append(elements.last_year_line(name, field.last_year, f"was:{field.path}"))
        below += [h.q(class_="reason")[field.reason] for field in fields if field.reason]
        below += [*(elements.error(field.path, field.error) for field in fields), controls.own_error(f"{path}.{index}")]
    headings = [h.th(scope="col")[column.heading, ", %" if column.kind == "percent" else ""] for column in grid.columns]
    table = h.table(class_="grid small", id=path, aria_label=f"{owner} {member.declared.label}".strip())
    return [elements.html([table[h.thead[h.tr[h.td, headings, h.td]], h.tbody[rows]], below])]
