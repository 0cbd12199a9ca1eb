"""One figure with a row for each year and a column for each quarter or month, turned into a list."""

from dataclasses import replace

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.fields import field_of
from ratemaking.formats.reading.sheets import Cell
from ratemaking.formats.reading.subperiods import names_parts
from ratemaking.formats.reading.tables import Column, Table


def melted(table: Table) -> Table:
    """The table with a row for each year and part of it; the same table if it has no such columns."""
    parts = [column for column in table.columns if names_parts(column.heading)]
    others = [column for column in table.columns if column not in parts]
    totals = [column for column in others if column.says(vocabulary.TOTAL)]
    if len(parts) < 2 or any(column.is_numeric and column.holds_amounts and column not in totals for column in others):
        return table
    rows = [row for row in range(len(table.rows)) for _ in parts]
    columns = [column.only(rows, is_filter=False) for column in others if column not in totals]
    names: list[Cell] = [part.heading for _ in table.rows for part in parts]
    columns.append(Column(-1, "", "", names))
    title = next((text for text in [*table.titles[::-1], table.sheet.name] if field_of(text)), "")
    cells = [part.cells[row] for row in range(len(table.rows)) for part in parts]
    indexes = [part.index for _ in table.rows for part in parts]
    columns.append(Column(parts[0].index, parts[0].key, title, cells, indexes=indexes))
    for column in totals:
        # Each total stands once, so that the control total counts it once.
        once = [cell if part is parts[0] else "" for cell in column.cells for part in parts]
        columns.append(replace(column, cells=once))
    return replace(
        table, rows=[table.rows[row] for row in rows], columns=columns, sections=[table.sections[row] for row in rows]
    )
