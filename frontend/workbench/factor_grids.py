"""Named factors by year: a grid with a column for each, which a pasted table's headings name."""

import re
from typing import Any

from frontend.workbench.entries import read_entry
from frontend.workbench.grids import Grid, GridColumn, coverage_name
from frontend.workbench.structure import Document, all_years, mapping_at, rows_at, years_in
from ratemaking.declarations.controls import Unit
from ratemaking.document.factors import FORMS, MOST_FACTORS
from ratemaking.document.paths import get_path, set_path
from ratemaking.errors import Refusal
from ratemaking.formats.reading.numbers import is_blank
from ratemaking.steps.factors.calculate import PROJECTED
from ratemaking.wording import joined

_PROJECTED = re.compile(r"proj|expect|future|prospective", re.IGNORECASE)
_SHARE = re.compile(r"share|portion|weight|subject to", re.IGNORECASE)
_CHANGE = re.compile(r"change|trend", re.IGNORECASE)
_LEVEL = re.compile(r"level|index|\bmod(ification)?\b", re.IGNORECASE)


def factor_tables(document: Document) -> dict[str, str]:
    """Whose each table is, by its path."""
    coverages = enumerate(rows_at(document, "data.coverages"))
    names = {f"data.coverages.{index}.factors": coverage_name(coverage) for index, coverage in coverages}
    return {"data.premium_factors": "Premium", **names}


def new_factor(document: Document, path: str) -> dict[str, Any]:
    taken = [factor.get("name") for factor in rows_at(document, path)]
    return {"name": next(name for n in range(1, len(taken) + 2) if (name := f"Factor {n}") not in taken)}


def _unit(form: object) -> Unit:
    return "ratio" if form in ("factors", "levels") else "percent"


def factor_grids(document: Document) -> list[Grid]:
    tables = factor_tables(document)
    return [_grid(document, path, name) for path, name in tables.items() if get_path(document, path)]


def _grid(document: Document, path: str, name: str) -> Grid:
    columns = []
    years = set(all_years(document))
    for index, factor in enumerate(rows_at(document, path)):
        unit = _unit(factor.get("form"))
        heading = f"{factor.get('name')}{', %' if unit == 'percent' else ''}"
        projected = {PROJECTED: f"{path}.{index}.projected"}
        columns.append(GridColumn(heading, unit, f"{path}.{index}.values.{{}}", elsewhere=projected))
        years |= years_in(mapping_at(factor, "values"))
    rows = [*range(min(years), max(years) + 1), PROJECTED] if years else [PROJECTED]
    return Grid(path, f"{name} Factors by Year", "factors", rows, columns, labels={PROJECTED: "Projected"})


def factor_rows(grid: Grid, row: int, lines: list[list[str]]) -> tuple[list[int], list[list[str]]]:
    """The row that each line is for, and the lines without any column that says so."""
    labels = [line[0].strip() for line in lines]
    if max(map(len, lines)) > 1 and all(years_in([label]) or _PROJECTED.search(label) for label in labels):
        rows = [int(label) if years_in([label]) else PROJECTED for label in labels]
        if len(set(rows)) < len(rows):
            raise Refusal.at(grid.path, "Nothing was pasted: a year, or the projected period, is there twice.")
        return rows, [line[1:] for line in lines]
    rows = [each for each in grid.rows if each >= row]
    if len(lines) > len(rows):
        raise Refusal.at(grid.path, "Nothing was pasted: the block has more rows than the grid. Copy its years too.")
    return rows[: len(lines)], lines


def take_table(document: Document, grid: Grid, row: int, headings: list[str], body: list[list[str]]) -> str:
    """Each heading names a factor. It replaces one of that name, and any that is still empty."""
    rows, lines = factor_rows(grid, row, body)
    width = max(map(len, lines))
    has_years = width < max(map(len, body))
    names = [name.strip() for name in headings[1 if has_years and len(headings) > width else 0 :]][:width]
    if len(names) < width or not all(names) or len(set(names)) < width:
        raise Refusal.at(grid.path, "Nothing was pasted: each column needs a heading of its own, to name its factor.")
    kept = [each for each in rows_at(document, grid.path) if each.get("values") or each.get("projected") is not None]
    factors = {each.get("name"): each for each in kept}
    taken = []
    for place, name in enumerate(names):
        entries = {key: line[place].strip() for key, line in zip(rows, lines, strict=True) if place < len(line)}
        factor = _factor(name, {key: entry for key, entry in entries.items() if not is_blank(entry)})
        factors[factor["name"]] = factor
        taken.append(f"“{factor['name']}” as {FORMS.words(factor['form'])}")
    if len(factors) > MOST_FACTORS:
        raise Refusal.at(grid.path, f"Nothing was pasted: a table can have {MOST_FACTORS} factors.")
    set_path(document, grid.path, list(factors.values()))
    return f"Pasted {joined(taken)}. Each one’s form can be changed under the grid."


def _factor(name: str, entries: dict[int, str]) -> dict[str, Any]:
    form = _form(name, entries)
    values = {row: read_entry(_unit(form), entry) for row, entry in entries.items()}
    name = name.removesuffix(", %") or name
    factor = {"name": name, "form": form, "values": {str(row): values[row] for row in values if row != PROJECTED}}
    return factor | ({"projected": values[PROJECTED]} if PROJECTED in values else {})


def _form(name: str, entries: dict[int, str]) -> str:
    """By the heading, and by whether the cells are percentages."""
    are_percentages = "%" in name or any("%" in entry for entry in entries.values())
    if _SHARE.search(name) and not _CHANGE.search(name):
        return "share"
    if are_percentages:
        return "changes"
    if PROJECTED not in entries and "factor" in name.lower():
        return "factors"
    if _CHANGE.search(name):
        return "changes"
    return "levels" if PROJECTED in entries or _LEVEL.search(name) else "factors"
