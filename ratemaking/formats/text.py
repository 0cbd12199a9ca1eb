"""A table as plain text."""

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Table


def table_text(table: Table) -> str:
    lines = [["", table.stub, *(column.heading for column in table.columns)]]
    for row in table.rows:
        cells = [cell.text if isinstance(cell, Figure) else cell or "" for cell in row.cells]
        lines.append([f"({row.line})" if row.line else "", f"{row.label}  {row.formula}".rstrip(), *cells])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = (
        "  ".join(text.ljust(widths[i]) if i == 1 else text.rjust(widths[i]) for i, text in enumerate(line)).rstrip()
        for line in lines
    )
    return "\n".join([table.title.upper(), *aligned, *table.notes])
