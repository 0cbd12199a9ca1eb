"""What the browser asks to change in the unsaved document. The result need not be valid."""

import re
from typing import Any, Literal

from pydantic import BaseModel, Field

from frontend.workbench import structure
from frontend.workbench.entries import read_entry
from frontend.workbench.factor_grids import take_table
from frontend.workbench.filling import Filling, Span
from frontend.workbench.more_data import grid_at
from frontend.workbench.paste import is_heading, pasted_cells, pasted_lines
from frontend.workbench.structure import Document, mapping_at, rows_at
from ratemaking.declarations.controls import Unit
from ratemaking.declarations.schema import switches_a_method
from ratemaking.document.fields import MOST_YEARS
from ratemaking.document.labels import member_of
from ratemaking.document.paths import get_path, is_triangle_cell, set_path, split_path
from ratemaking.errors import Refusal
from ratemaking.wording import counted

# Empty, these still say something: data yet to be entered.
_KEPT_EMPTY = ("loss_ratios", "triangles", "selections", "data")


class Edit(BaseModel):
    action: Literal[
        "set",
        "type",
        "toggle",
        "append",
        "paste",
        "fill",
        "fill_down",
        "fill_right",
        "import",
        "years",
        "remove_year",
        "coverage",
        "source",
        "pattern",
        "allocated",
    ] = "set"
    path: str = Field("", max_length=500)
    value: Any = None
    kind: Unit = "text"
    text: str = ""
    # A grid's row is named by its year, or else by its index.
    row: int = Field(0, ge=0, le=9999)
    column: int = Field(0, ge=0, le=9999)
    # A range's size. It is filled with `text`, or else with a `block` that was copied from a grid.
    height: int = Field(1, ge=1, le=9999)
    width: int = Field(1, ge=1, le=9999)
    block: list[list[str]] | None = None


def apply_edit(document: Document, edit: Edit) -> str:
    """Change the document in place. Gives a sentence where the user should know how it was understood."""
    path, value = edit.path, edit.value
    match edit.action:
        case "set":
            put(document, path, value)
        case "type":
            put(document, path, read_entry(edit.kind, edit.text))
        case "toggle":
            items = get_path(document, path)
            numbers = {item for item in items if isinstance(item, int)} if isinstance(items, list) else set()
            put(document, path, sorted(numbers ^ ({value} if isinstance(value, int) else set())) or None)
        case "append":
            _append(document, path, value if isinstance(value, dict) else {})
        case "paste":
            return _paste(document, edit)
        case "fill" | "fill_down" | "fill_right":
            return _fill(document, edit)
        case "import":
            structure.take_import(document, path, value if isinstance(value, dict) else {})
            return "Imported. Undo puts back what was there."
        case "years":
            _add_years(document, edit.text)
        case "remove_year":
            structure.remove_year(document, edit.row)
            return f"Removed {edit.row} from all the data. Undo puts it back."
        case "coverage":
            if not edit.text.strip():
                raise Refusal.at("data.coverages", "Type the new coverage’s name first.")
            source = structure.source_of(mapping_at(document, "data.coverages.0"))
            structure.add_coverage(document, edit.text.strip(), source)
        case "source":
            structure.set_source(document, edit.row, edit.text)
            return "Changed what the coverage takes. Undo puts back any data that this removed."
        case "pattern":
            structure.set_pattern(document, edit.row, path, edit.text)
            return "Changed how the amounts are developed. Undo puts back anything that this removed."
        case "allocated":
            structure.take_as_allocated(document, edit.row)
    return ""


def put(document: Document, path: str, value: Any) -> None:
    if by_year := re.fullmatch(r"data\.years\.@([0-9]{1,4})\.(\w+)", path):
        path = f"data.years.{structure.year_row(document, int(by_year[1]))}.{by_year[2]}"
    keys = split_path(path)
    if is_triangle_cell(path):
        structure.set_amount(document, path, value)
    elif value is not None:
        _make_room(document, keys[:-1])
        set_path(document, path, value)
        # A change of trend has a new rate or a shift, so typing one clears the other.
        if keys[-3:-2] == ["changes"] and (other := {"annual": "shift", "shift": "annual"}.get(keys[-1])):
            set_path(document, ".".join([*keys[:-1], other]), None)
    elif not _is_spare_row(document, keys[:-1]):
        listed = isinstance(get_path(document, ".".join(keys[:-1])), list)
        if listed and keys[:2] == ["data", "coverages"] and len(keys) == 3 and keys[2].isdecimal():
            structure.remove_coverage(document, int(keys[2]))
        else:
            set_path(document, path, None)
        if listed:
            _renumber(document, ".".join(keys[:-1]), int(keys[-1]))
        _prune(document, keys[:-1])


def _make_room(document: Document, row: list[str]) -> None:
    """Typing in a list's spare row adds that row."""
    if _is_spare_row(document, row):
        _append(document, ".".join(row[:-1]), {})


def _is_spare_row(document: Document, row: list[str]) -> bool:
    if not (row and row[-1].isdecimal()):
        return False
    member, depth = member_of(row[:-1])
    is_a_list = member is not None and not depth and member.levels == (list,) and member.group is not None
    return is_a_list and row[-1] == str(len(rows_at(document, ".".join(row[:-1]))))


def _prune(document: Document, keys: list[str]) -> None:
    """Remove what a removal left empty, so that putting a selection back leaves no trace."""
    while keys and get_path(document, ".".join(keys)) in ({}, []) and not _stands_empty(keys):
        if isinstance(get_path(document, ".".join(keys[:-1])), list):
            return
        set_path(document, ".".join(keys), None)
        keys = keys[:-1]


def _stands_empty(keys: list[str]) -> bool:
    member, _ = member_of(keys)
    is_a_pattern = keys[-2:-1] == ["to_ultimate"]
    return is_a_pattern or keys[-1] in _KEPT_EMPTY or (member is not None and switches_a_method(member))


def _renumber(document: Document, path: str, removed: int) -> None:
    """Reasons and marks are kept by path, so those of later rows move up with their rows."""
    for key in ("selections.reasons", "assumed"):
        moved = {}
        for at, note in mapping_at(document, key).items():
            row = re.fullmatch(rf"{re.escape(path)}\.([0-9]{{1,4}})(\..*)?", at)
            if not row or int(row[1]) < removed:
                moved[at] = note
            elif int(row[1]) > removed:
                moved[f"{path}.{int(row[1]) - 1}{row[2] or ''}"] = note
        if mapping_at(document, key):
            set_path(document, key, moved or None)


def _append(document: Document, path: str, row: dict[str, Any]) -> None:
    rows = rows_at(document, path)
    if path == "data.industry_groups":
        row = {"id": structure.new_id("group", (other.get("id") for other in rows)), **row}
    set_path(document, path, [*rows, row])


def _add_years(document: Document, text: str) -> None:
    years = read_entry("wholes", text)
    if not isinstance(years, list) or not years:
        raise Refusal.at("data.years", "Type a year, or a range such as 2015-2024.")
    known = [*structure.all_years(document), *years]
    for year in years:
        structure.year_row(document, year)
    if max(known) - min(known) >= MOST_YEARS:
        raise Refusal.at("data.years", f"A filing can span {MOST_YEARS} years.")


def _paste(document: Document, edit: Edit) -> str:
    grid = grid_at(document, edit.path)
    if grid is None:
        raise Refusal.at(edit.path, "Nothing was pasted: the filing has no such grid.")
    lines = pasted_lines(grid, edit.text)
    if grid.shape == "factors" and len(lines) > 1 and is_heading(lines[0], grid):
        return take_table(document, grid, edit.row, lines[0], lines[1:])
    cells, understood = pasted_cells(grid, edit.row, edit.column, edit.text)
    for path, value in cells:
        if grid.shape == "list" and get_path(document, path.rpartition(".")[0]) is None:
            _append(document, grid.path, {})
        put(document, path, value)
    return understood


def _fill(document: Document, edit: Edit) -> str:
    grid = grid_at(document, edit.path)
    if grid is None:
        raise Refusal.at(edit.path, "Nothing was changed: the filing has no such grid.")
    filling = Filling(document, grid, Span(edit.row, edit.column, edit.height, edit.width))
    if edit.action == "fill_down":
        changes = filling.down()
    elif edit.action == "fill_right":
        changes = filling.right()
    else:
        changes = filling.with_block(edit.block) if edit.block else filling.with_text(edit.text)
    for path, value in changes:
        put(document, path, value)
    if not changes:
        return "No cell was changed."
    done = "Cleared" if all(value is None for _, value in changes) else "Changed"
    return f"{done} {counted(len(changes), 'cell')}. Undo puts back what was there."
