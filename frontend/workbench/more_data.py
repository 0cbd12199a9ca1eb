"""Data that few filings have. Each table is out of sight until it is added, from one list on the Data tab."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import htpy as h
from markupsafe import Markup

from frontend.workbench import elements, grids
from frontend.workbench.controls import Controls
from frontend.workbench.elements import Edits, Option
from frontend.workbench.factor_grids import factor_grids, factor_tables, new_factor
from frontend.workbench.grids import Grid, GridColumn, coverage_name
from frontend.workbench.structure import CLAIM_STATUSES, Document, rows_at
from ratemaking.document.factors import FORMS
from ratemaking.document.fields import KINDS
from ratemaking.document.paths import get_path

_PATTERNS = {"link_ratios": "link ratios", "to_ultimate": "factors to ultimate"}


class _List(NamedTuple):
    path: str
    title: str
    columns: tuple[GridColumn, ...]
    note: str = ""


def _lists(document: Document) -> Iterator[_List]:
    year = GridColumn("Year", "whole", "year")
    paid = (
        year,
        GridColumn("Paid Losses", "amount", "losses"),
        GridColumn("Paid Unallocated", "amount", "unallocated"),
        GridColumn("Paid Allocated", "amount", "allocated"),
    )
    note = "Leave allocated expense empty if it is in the losses, or is not wanted in the base."
    yield _List("data.paid_expense", "Unallocated Expense, Paid to Paid", paid, note)


def _list_grid(document: Document, table: _List) -> Grid:
    grid = grids.list_grid(document, table.path, table.title, *table.columns)
    grid.rows.append(len(grid.rows))
    grid.spare = True
    return grid


def more_lists(document: Document) -> list[tuple[Grid, str]]:
    """Each with its note."""
    tables = [table for table in _lists(document) if get_path(document, table.path) is not None]
    return [(_list_grid(document, table), table.note) for table in tables]


def grid_at(document: Document, path: str) -> Grid | None:
    found = [
        grids.experience_grid(document),
        *grids.triangle_grids(document),
        *grids.claim_count_grids(document),
        *grids.list_grids(document),
        *factor_grids(document),
        *(grid for grid, _ in more_lists(document)),
        grids.typed_ultimates_grid(document),
    ]
    return next((grid for grid in found if grid.path == path), None)


def _setting(path: str, value: Any) -> Edits:
    return [{"path": path, "value": value}]


def _additions(document: Document) -> Iterator[tuple[str, Edits]]:
    coverages = rows_at(document, "data.coverages")
    of_expense = [f"data.coverages.{n}.factors" for n, each in enumerate(coverages) if each.get("allocated_expense")]
    tables = [path for path in factor_tables(document) if not get_path(document, path) and path not in of_expense]
    if tables:
        yield "Factors by year", [{"path": path, "value": [new_factor(document, path)]} for path in tables]
    for index, coverage in enumerate(coverages):
        name = coverage_name(coverage)
        for kind in (kind for kind in KINDS if get_path(coverage, f"triangles.{kind}") is not None):
            for key, words in _PATTERNS.items():
                if get_path(coverage, f"{key}.{kind}") is None:
                    edit = {"action": "pattern", "row": index, "path": kind, "text": key}
                    yield f"{name} {kind}: given {words}", [edit]
        if len(coverages) > 1 and not coverage.get("allocated_expense"):
            yield f"{name}: take it as allocated expense", [{"action": "allocated", "row": index}]
    for status in CLAIM_STATUSES:
        if get_path(document, f"data.claim_counts.{status}") is None:
            yield f"{status.title()} claim counts", _setting(f"data.claim_counts.{status}", {})
    for table in _lists(document):
        if get_path(document, table.path) is None:
            yield table.title.capitalize(), _setting(table.path, [])


def adder_html(document: Document) -> Markup:
    options = [Option(title, title, json.dumps(edits)) for title, edits in _additions(document)]
    choices = elements.options([Option("", "Choose…", "[]"), *options], "")
    return elements.html(h.select(id="more-data", aria_label="Add other data")[choices])


def factor_controls(controls: Controls, path: str, owner: str) -> Markup:
    """The name and form of each column of a grid of factors."""
    rows = []
    for index in range(len(rows_at(controls.document, path))):
        at = f"{path}.{index}"
        what = f"{owner} factor {index + 1}"
        forms = [Option(form, title) for form, title in FORMS.options.items()]
        name = controls.entry_in(controls.field(f"{at}.name", "Name", what), "text", "", Markup())
        form = controls.choice(f"{at}.form", "Form", forms, "changes", what)
        remove = elements.button("Remove", elements.removal(at), f"Remove {what}")
        rows.append(h.div(class_="coverage factor", id=f"row:{at}")[name, form, remove])
    return elements.html([rows, controls.adder(path, "Add a factor", new_factor(controls.document, path))])
