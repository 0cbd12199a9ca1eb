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
from frontend.workbench.panel_table import panel_grid
from frontend.workbench.structure import CLAIM_STATUSES, Document, rows_at
from ratemaking.document.factors import FORMS
from ratemaking.document.fields import KINDS
from ratemaking.document.labels import member_of
from ratemaking.document.paths import get_path, split_path

_PATTERNS = {"link_ratios": "link ratios", "to_ultimate": "factors to ultimate"}
_SERIES = (GridColumn("Period Ending", "period", "date"), GridColumn("Value", "amount", "value"))
_SERIES_NOTE = "A period is a date, a year, a quarter such as 2015-Q3, or a month such as Mar 2015."
_LARGE = (
    GridColumn("Reported Losses", "amount", "reported"),
    GridColumn("Large Claims", "amount", "claims"),
    GridColumn("Their Losses", "amount", "ground_up"),
    GridColumn("Or the Excess", "amount", "excess"),
)
_LARGE_NOTE = (
    "The triangles must be of limited losses. Reported losses are before the limit; a triangle’s year needs none."
)
_TERMS = (
    GridColumn("Date", "date", "date"),
    GridColumn("Rate, %", "percent", "rate"),
    GridColumn("Minimum", "amount", "minimum"),
    GridColumn("Maximum", "amount", "maximum"),
    GridColumn("New Rate, %", "percent", "new_rate"),
    GridColumn("New Minimum", "amount", "new_minimum"),
    GridColumn("New Maximum", "amount", "new_maximum"),
    GridColumn("Share of Losses, %", "percent", "share"),
    GridColumn("Wage Factor", "ratio", "wage_factor"),
    GridColumn("Applies To", "text", "applies", dict(reversed(grids.APPLIES.items()))),
)
_TERMS_NOTE = "A new term that is left empty is unchanged. Limits are for the same period as the wages, such as a week."


class _List(NamedTuple):
    path: str
    title: str
    columns: tuple[GridColumn, ...]
    note: str = ""
    # What else adding it sets, where that is not set yet.
    brings: tuple[tuple[str, Any], ...] = ()
    offered: bool = True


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
    yield _List("data.premium_series", "Premium Trend Series", _SERIES, _SERIES_NOTE)
    yield _List("data.frequency_series", "Frequency Trend Series", _SERIES, _SERIES_NOTE)
    bands = (GridColumn("Workers", "amount", "workers"), GridColumn("Their Total Wages", "amount", "wages"))
    yield _List("data.wage_distribution", "Wage Distribution", bands, "A row for each band of wages.", offered=False)
    for index, coverage in enumerate(rows_at(document, "data.coverages")):
        path = f"data.coverages.{index}"
        name = coverage_name(coverage)
        of_losses = not coverage.get("allocated_expense")
        yield _List(f"{path}.trend_series", f"{name} Trend Series", _SERIES, _SERIES_NOTE, offered=of_losses)
        loading: tuple[str, Any] = (f"selections.coverages.{coverage.get('id')}.excess", {})
        yield _List(f"{path}.large_losses", f"{name} Large Losses", (year, *_LARGE), _LARGE_NOTE, (loading,))
        wages: tuple[str, Any] = ("data.wage_distribution", [])
        yield _List(
            f"{path}.priced_changes", f"{name} Benefit Changes to Price", _TERMS, _TERMS_NOTE, (wages,), of_losses
        )


def _list_grid(document: Document, table: _List) -> Grid:
    grid = grids.list_grid(document, table.path, table.title, *table.columns)
    grid.rows.append(len(grid.rows))
    grid.spare = True
    return grid


def _is_shown(document: Document, path: str) -> bool:
    """Changes to price always have the wages that they need beside them."""
    if path == "data.wage_distribution" and any(
        "priced_changes" in each for each in rows_at(document, "data.coverages")
    ):
        return True
    return get_path(document, path) is not None


def more_lists(document: Document) -> list[tuple[Grid, str]]:
    """Each with its note."""
    tables = [table for table in _lists(document) if _is_shown(document, table.path)]
    return [(_list_grid(document, table), table.note) for table in tables]


def grid_at(document: Document, path: str) -> Grid | None:
    member, depth = member_of(split_path(path))
    if member and not depth and getattr(member.declared.control, "as_table", False):
        return panel_grid(document, path, member)
    found = [
        grids.experience_grid(document),
        *grids.triangle_grids(document, lambda each: each.split(".")[:3] == path.split(".")[:3]),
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
        if table.offered and get_path(document, table.path) is None:
            wanted = [(table.path, []), *table.brings]
            yield table.title, [{"path": at, "value": value} for at, value in wanted if get_path(document, at) is None]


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
        name = controls.entry(f"{at}.name", "Name", "text", owner=what)
        form = controls.choice(f"{at}.form", "Form", forms, "changes", what)
        remove = elements.button("Remove", elements.removal(at), f"Remove {what}")
        rows.append(h.div(class_="coverage factor", id=f"row:{at}")[name, form, remove])
    return elements.html([rows, controls.adder(path, "Add a factor", new_factor(controls.document, path))])
