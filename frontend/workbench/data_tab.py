"""The Data tab: the filing's facts, in grids."""

import json
from calendar import month_name
from itertools import starmap

import htpy as h
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from frontend.importing.kept_run import kept_run
from frontend.workbench import elements, grids, more_data
from frontend.workbench.controls import Controls
from frontend.workbench.data_checks import checks_of, filing_of
from frontend.workbench.elements import Option, button, removal
from frontend.workbench.factor_grids import factor_grids, factor_tables
from frontend.workbench.grid_html import Cells
from frontend.workbench.parts import Part, Switch, coverage_names, is_crowded, part_at
from frontend.workbench.sight import Sight
from frontend.workbench.structure import Document, all_years, rows_at, source_of
from ratemaking import Problem
from ratemaking.document import stale
from ratemaking.document.data import BASES

SOURCES = {
    "incurred": "Incurred triangle",
    "paid": "Paid triangle",
    "both": "Incurred and paid",
    "loss_ratios": "Loss ratios",
}
MOST_CHECKS_LISTED = 60
# Triangles with no more rows than this between them are shown together.
_MOST_ROWS_TOGETHER = 24


def year_name(controls: Controls) -> str:
    return "Accident Year" if controls.value("data.basis") == "accident_year" else "Policy Year"


def _history(last_year: Document) -> Document:
    """What should not change from one year's filing to the next. On-level factors should."""
    years = [{**row, "on_level_factor": None} for row in rows_at(last_year, "data.years")]
    return {**last_year, "data": {**last_year["data"], "years": years}}


def _remedies(finding: stale.Finding) -> str:
    buttons = []
    for remedy in finding.remedies:
        edits = [{"path": path, "value": value} for path, value in remedy.values.items()]
        buttons.append(button(remedy.label, edits, style="small"))
    return mark_safe(" ".join(buttons))


def _first_month(controls: Controls) -> str:
    path = "data.year_start_month"
    edits = {month: [{"path": path, "value": month if month > 1 else None}] for month in range(1, 13)}
    options = [Option(str(month), month_name[month], json.dumps(edit)) for month, edit in edits.items()]
    return controls.choice(path, "Each year starts in", options, "1")


def _pattern_of(grid: grids.Grid) -> str:
    """The path of the link ratios or factors to ultimate that a grid holds, if it does."""
    if grid.of_steps or grid.shape == "reports":
        return grid.path
    return grid.columns[-1].path if grid.shape == "latest" else ""


def data_switch(document: Document, wanted: Part) -> Switch:
    """Between the triangles. In a crowded filing, each coverage's other tables go with them."""
    parts = [part_at(document, f"{path}.triangles.{kind}") for path, kind in grids.triangles_of(document)]
    if is_crowded(document):
        kinds = {id: [part for part in parts if part.coverage == id] for id in coverage_names(document)}
        parts = [part for id, own in kinds.items() for part in own or [Part(id)]]
    elif len(parts) * len(all_years(document)) <= _MOST_ROWS_TOGETHER:
        parts = []
    return Switch(parts, wanted)


def data_tab_html(
    controls: Controls, earlier: Document | None, awaited: list[str], guided: bool, sight: Sight, switch: Switch
) -> str:
    document, stub = controls.document, year_name(controls)
    filing = filing_of(controls)
    checks = checks_of(filing, document["data"], _history(earlier) if guided and earlier else earlier) if filing else []
    findings = stale.findings(filing) if filing and document.get("carried_over") else []
    stale_cells = [Problem(path, finding.message) for finding in findings for path in finding.paths]
    cells = Cells(controls, [*checks, *stale_cells], awaited)
    triangles = [f"{path}.triangles.{kind}" for path, kind in grids.triangles_of(document)]
    switch.mark((part_at(document, path) for path in triangles if not controls.value(path)), "empty")
    switch.mark((part_at(document, path) for path in awaited), "to fill")
    switch.mark((part_at(document, doubt.path) for doubt in (*checks, *stale_cells)), "check")
    crowded = is_crowded(document)
    experience = grids.experience_grid(document)
    coverages = rows_at(document, "data.coverages")
    typed = [{"id": c.get("id"), "name": grids.coverage_name(c)} for c in coverages if source_of(c) == "loss_ratios"]

    def is_chosen(path: str) -> bool:
        part = part_at(document, path)
        return switch.shows(part) or not (part.kind or crowded)

    def shown(grid: grids.Grid, note: str = "") -> dict[str, object]:
        pattern = _pattern_of(grid)
        is_a_triangle = grid.shape == "triangle" and not grid.of_steps
        is_removable = grid.spare or grid.path.startswith("data.claim_counts")
        removed = pattern or (grid.path if is_removable else "")
        name = grid.title.partition(",")[0]
        words = "Develop its own triangle instead" if pattern else "Remove the table"
        return {
            "path": grid.path,
            "part": part_at(document, grid.path),
            "title": grid.title,
            "name": name,
            "html": mark_safe(cells.grid(grid, stub, [note] if note else [], sight)) if grid.rows else "",
            "has_amounts": any(grid.amounts.values()),
            "is_a_triangle": is_a_triangle,
            "remover": button(words, removal(removed), f"{words}: {name}") if removed else "",
        }

    details = [
        controls.entry("name", "Name", "text"),
        controls.entry("effective_date", "Effective date", "date", "M/D/YYYY"),
        controls.choice("data.basis", "Basis", starmap(Option, BASES.options.items())),
        controls.entry("data.policy_term_months", "Policy term, months", "whole", "12"),
        _first_month(controls),
        controls.entry("data.first_report_months", "First report, months", "whole"),
        controls.entry("source", "Source", "text"),
        controls.entry("assumptions", "Assumptions", "lines", hint="One on each line"),
    ]
    totals = [
        controls.entry(f"data.industry_total.{key}", f"All groups, {key}", "ratio")
        for key in ("current", "anticipated")
    ]
    context = {
        "guided": guided,
        "rolled": guided and earlier is not None,
        "findings": [(finding, _remedies(finding)) for finding in findings],
        "checks": checks[:MOST_CHECKS_LISTED],
        "check_count": len(checks),
        "kept_run": kept_run(controls),
        "experience": shown(experience),
        "typed_coverages": typed,
        "triangles": [
            shown(grid) for grid in (*grids.triangle_grids(document, is_chosen), *grids.claim_count_grids(document))
        ],
        "lists": [
            {**shown(grid), "adder": mark_safe(controls.adder(grid.path, "Add a row", {}))}
            for grid in grids.list_grids(document)
            if is_chosen(grid.path)
        ],
        "factors": [
            {
                **shown(grid),
                "controls": more_data.factor_controls(controls, grid.path, factor_tables(document)[grid.path]),
            }
            for grid in factor_grids(document)
            if is_chosen(grid.path)
        ],
        "more_lists": [shown(grid, note) for grid, note in more_data.more_lists(document) if is_chosen(grid.path)],
        "more_data": more_data.adder_html(document),
        "group_totals": mark_safe("".join(totals))
        if controls.value("data.industry_groups") or controls.value("data.industry_total")
        else "",
        "details": mark_safe("".join(details)),
        "coverages": mark_safe("".join(_coverage(controls, index, len(coverages)) for index in range(len(coverages)))),
    }
    return render_to_string("frontend/workbench/data.html", context)


def _coverage(controls: Controls, index: int, count: int) -> str:
    path = f"data.coverages.{index}"
    coverage = rows_at(controls.document, "data.coverages")[index]
    name = grids.coverage_name(coverage)
    expense = f"{path}.allocated_expense"
    options = [
        Option(source, title, json.dumps([{"action": "source", "row": index, "text": source}]))
        for source, title in SOURCES.items()
    ]
    return elements.html(
        h.div(class_="coverage", id=f"row:{path}")[
            controls.entry(f"{path}.name", f"Coverage {index + 1}", "text", name),
            h.select(id=f"source:{index}", aria_label=f"{name} takes")[elements.options(options, source_of(coverage))],
            controls.tick(expense, "Allocated expense", name) if controls.value(expense) else None,
            button("Remove", removal(path), f"Remove {name}") if count > 1 else None,
        ]
    )
