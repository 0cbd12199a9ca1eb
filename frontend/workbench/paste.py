"""A block pasted from a spreadsheet into a grid."""

import csv
import io
import re
from typing import Any

from frontend.workbench.diagonal import diagonal_of
from frontend.workbench.entries import read_entry, scaled
from frontend.workbench.factor_grids import factor_rows
from frontend.workbench.grids import Grid, GridColumn, latest_grid
from frontend.workbench.structure import years_in
from ratemaking.document.fields import MOST_POINTS, MOST_YEARS
from ratemaking.errors import Refusal
from ratemaking.formats.reading.numbers import is_blank, parse_numbers, spell

NUMERIC = ("percent", "ratio", "amount")
_STEP = re.compile(r"[0-9]+\s*(-|–|:|to)\s*([0-9]+|ult\w*\.?)", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{2}")


def pasted_lines(grid: Grid, text: str) -> list[list[str]]:
    try:
        return [line or [""] for line in csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t")]
    except csv.Error:
        raise Refusal.at(grid.path, "Nothing was pasted: that is not a block of cells.") from None


def pasted_cells(grid: Grid, row: int, column: int, text: str) -> tuple[list[tuple[str, Any]], str]:
    """The path and value of each cell of a block whose corner is at a row's key, and what was understood."""
    lines = pasted_lines(grid, text)
    said, corner = "", grid.column(column)
    if len(lines) > 1 and corner and corner.kind != "text" and is_heading(lines[0], grid):
        lines, said = lines[1:], " The first line was taken as headings, and not pasted."
    most = MOST_POINTS if grid.spare else MOST_YEARS
    if len(lines) > 1 and grid.shape == "latest" and lines[-1][0].strip().lower() == "total":
        lines = lines[:-1]
    if not lines or len(lines) > most:
        raise Refusal.at(grid.path, f"Nothing was pasted: a block has from 1 to {most} rows.")
    keys = list(range(row, row + len(lines)))
    if grid.shape == "factors":
        keys, lines = factor_rows(grid, row, lines)
    elif grid.shape != "list" and (years := _year_column(lines)):
        if grid.shape == "reports":
            raise Refusal.at(grid.path, "Nothing was pasted: these go by report, the first at the top, without years.")
        keys, lines = years, [line[1:] for line in lines]
        said += " Its first column was taken as the years."
    elif grid.shape != "list" and not row:
        raise Refusal.at(grid.path, "Nothing was pasted: copy the years too, as the first column.")
    if grid.shape == "latest":
        grid = _with_years(grid, keys)

    cells: list[tuple[int, GridColumn, str]] = []
    for key, line in zip(keys, lines, strict=True):
        for offset, entry in enumerate(line):
            if target := grid.column(column + offset):
                cells.append((key, target, entry.strip()))
            elif entry.strip():
                raise Refusal.at(grid.path, "Nothing was pasted: the block is wider than the grid from this cell on.")
    values = _values([(target, entry) for _, target, entry in cells])
    if grid.shape == "triangle" and len(cells) == len(keys):
        amounts = dict(zip(keys, values, strict=True))
        if diagonal := diagonal_of(grid, row, column, amounts):
            placed, understood = _along_diagonal(grid, diagonal, amounts)
            return placed, understood + said
    placed = [(target.at(key), value) for (key, target, _), value in zip(cells, values, strict=True)]
    if grid.path == "data.years" and max(keys) > max(grid.rows, default=0):
        # The year is added first, as it is by hand, so that the experience weights are held to their years.
        placed.insert(0, (f"data.years.@{max(keys)}.year", max(keys)))
    where = f"{len(keys)} rows" if grid.shape in ("list", "factors") else f"{min(keys)} to {max(keys)}"
    return placed, f"Pasted {len(cells)} cells, for {where}.{said}"


def _with_years(grid: Grid, years: list[int]) -> Grid:
    """The latest diagonal is that of the last year, which the block may bring."""
    known = [*grid.rows, *years]
    factors = grid.columns[1].path if len(grid.columns) > 1 else ""
    return latest_grid(grid.path, grid.title, list(range(min(known), max(known) + 1)), factors)


def _along_diagonal(grid: Grid, diagonal: int, amounts: dict[int, Any]) -> tuple[list[tuple[str, Any]], str]:
    years = [year for year, amount in amounts.items() if amount is not None]
    placed = [(grid.report(diagonal - year).at(year), amounts[year]) for year in years]
    said = f"Pasted {len(years)} cells along the {diagonal} diagonal, for {min(years)} to {max(years)}."
    if replaced := sum(diagonal - year in grid.amounts.get(year, {}) for year in years):
        said += f" That replaced {replaced} already there."
    return placed, said


def is_heading(line: list[str], grid: Grid) -> bool:
    """Words alone; or, over a triangle, a corner that is no year and then ages in even steps."""
    entries = [entry.strip() for entry in line]
    if grid.of_steps and any(_STEP.fullmatch(entry) for entry in entries):
        return True
    if grid.spare or grid.shape in ("latest", "factors"):
        # Such a heading may name a date, as "Paid at 12/31/2016" does.
        return all(is_blank(entry) or _WORD.search(entry) for entry in entries) and not is_blank(entries[-1])
    if grid.shape == "triangle" and len(entries) > 2 and not spell(entries[0]):
        starts = ((1, 1), (12, 12), (grid.first_age or 12, 12))
        return any(entries[1:] == [str(first + step * n) for n in range(len(entries) - 1)] for first, step in starts)
    return any(not is_blank(entry) for entry in entries) and not any(map(str.isdigit, "".join(entries)))


def _year_column(lines: list[list[str]]) -> list[int]:
    labels = [line[0].strip() for line in lines]
    years = years_in(labels)
    consecutive = len(years) == len(labels) and max(years) - min(years) < len(years) + 3
    return [int(label) for label in labels] if consecutive and max(map(len, lines)) > 1 else []


def _values(cells: list[tuple[GridColumn, str]]) -> list[Any]:
    """Amounts share one decimal mark, which any cell of the block may settle. Other cells stand alone."""
    numeric = [
        i for i, (target, entry) in enumerate(cells) if target.kind in NUMERIC and not is_blank(entry) and spell(entry)
    ]
    try:
        read = dict(zip(numeric, parse_numbers(cells[i][1] for i in numeric), strict=True))
    except ValueError as error:
        raise Refusal.at("", f"Nothing was pasted. {error}") from None
    values: list[Any] = []
    for index, (target, entry) in enumerate(cells):
        if target.choices:
            values.append(target.chosen_by(entry))
        elif index in read and target.kind == "amount":
            values.append(scaled(target.kind, entry, read[index]))
        else:
            values.append(read_entry(target.kind, entry))
    return values
