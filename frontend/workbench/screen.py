"""Everything on the workbench that follows from a document: the HTML of each region, and the charts."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.template.loader import render_to_string

from frontend.classes.tab import classes_html, classes_shown, data_section_html
from frontend.markup import around
from frontend.workbench.controls import Controls
from frontend.workbench.data_tab import data_switch, data_tab_html
from frontend.workbench.exhibit_tab import exhibit_html, exhibit_switch
from frontend.workbench.frame import headline_html, remembered, status_html, tabs_html
from frontend.workbench.last_year_tab import last_year_html, last_year_switch
from frontend.workbench.outcome import Outcome, workings_of
from frontend.workbench.panel import panel_html
from frontend.workbench.parts import Switch, coverage_names, folded_coverages, part_at
from frontend.workbench.sight import Looking, Sight
from frontend.workbench.structure import Document, mapping_at
from frontend.workbench.subject import Subject
from frontend.workbench.tabs import TABS, tab_showing, tabs_of
from ratemaking import Problem
from ratemaking.declarations.selection import Spot
from ratemaking.document.labels import describe_path
from ratemaking.document.roll_forward import awaited
from ratemaking.examples.tie_out import tie_out
from ratemaking.steps.context import TOTAL
from ratemaking.steps.spots import spots

# Which of a coverage's selections each tab shows at work.
_KEY_SHOWN = {"development": "development", "tail": "development", "trend": "trend", "loss-ratios": "ultimate"}
_WAITING = around("p", "Selections appear here once there is data.", class_="empty")


def awaited_cells(subject: Subject, document: Document) -> list[str]:
    return awaited(subject.earlier, document) if subject.draft and subject.earlier else []


def screen(subject: Subject, outcome: Outcome, looking: Looking, said: Sequence[Problem] = ()) -> dict[str, Any]:
    """`said` is what to tell the user about the edits just made; one with a path was not carried out."""
    document, calculation, filing = outcome.document, outcome.calculation, subject.filing
    last_year = subject.last_year
    tabs = tabs_of(calculation, filing.example if filing else "", filing is not None, last_year)
    tab = tab_showing(calculation, looking.find, looking.tab) if calculation and looking.find else looking.tab
    tab = tab if tab in tabs else tabs[0]
    sight = looking.sight(outcome, tab)
    switch = _switch(tab, outcome, sight)
    controls = Controls(document, calculation, outcome.problems, last_year)
    cells = awaited_cells(subject, document)
    html, charts = _tab(tab, subject, outcome, controls, cells, sight, switch)
    regions = {"exhibit": html}
    if not looking.exhibit_only:
        url = subject.url
        regions["headline"] = headline_html(subject, outcome)
        regions["tabs"] = tabs_html(tabs, tab, url, looking.query_for(switch.wanted))
        regions["status"] = status_html(subject, outcome, tabs, cells, said)
        has_data = calculation or any(problem.path.startswith("selections") for problem in outcome.problems)
        address = partial(looking.address, url, tab)
        folded = folded_coverages(document, switch, (problem.path for problem in outcome.problems), address)
        regions["panel"] = panel_html(controls, _spots(outcome), folded) if has_data else _WAITING
        names = coverage_names(outcome.shown or document) | coverage_names(document) | {TOTAL.id: TOTAL.name}
        regions["parts"] = switch.html(names, address)
    return {
        "document": document,
        "shown": outcome.shown if outcome.problems else None,
        "valid": not outcome.problems,
        "warnings": len(calculation.doubts) if calculation else 0,
        "dirty": subject.draft is None and document != subject.start,
        "savable": subject.saved is None or document != subject.saved.document,
        "tab": tab,
        "part": switch.wanted._asdict(),
        "title": f"{TABS[tab]} · {document.get('name', '')} · Ratemaking",
        "regions": regions,
        "charts": charts,
    }


def _switch(tab: str, outcome: Outcome, sight: Sight) -> Switch:
    """Marked with the problems and warnings that concern what the tab shows."""
    document, calculation = outcome.document, outcome.calculation
    if tab == "data":
        switch = data_switch(document, sight.part)
    elif calculation and tab in calculation.exhibits and tab != "classes":
        switch = exhibit_switch(tab, calculation, outcome.shown or document, sight)
    elif calculation and tab == "last-year":
        switch = last_year_switch(outcome.shown or document, sight.part)
    else:
        return Switch((), sight.part)
    problems = [problem.path for problem in outcome.problems if tab != "data" or problem.path.startswith("data.")]
    warnings = [doubt.path for doubt in calculation.doubts if _concerns(tab, doubt.path)] if calculation else []
    switch.mark((part_at(document, path) for path in problems), "problem")
    switch.mark((part_at(document, path) for path in warnings), "warning")
    return switch


def _concerns(tab: str, path: str) -> bool:
    return path.startswith("data.") if tab == "data" else _KEY_SHOWN.get(tab) in path.split(".")[3:4]


def _tab(
    tab: str, subject: Subject, outcome: Outcome, controls: Controls, cells: list[str], sight: Sight, switch: Switch
) -> tuple[str, dict[str, Any]]:
    """Its HTML and its charts. `cells` are those awaited."""
    document, calculation, filing = outcome.document, outcome.calculation, subject.filing
    last_year = controls.last_year
    saved = subject.saved.calculation if subject.saved else None
    html = ""
    charts: dict[str, Any] = {}
    if tab == "data":
        html = data_tab_html(controls, subject.earlier, cells, subject.draft is not None, sight, switch)
        html += data_section_html(document)
    elif calculation and tab == "classes" and (classes := classes_shown(calculation, outcome.shown or document)):
        html, charts = classes_html(classes, saved=filing is not None)
    elif calculation and last_year and tab == "last-year":
        html, charts = last_year_html(calculation, last_year, outcome.shown or document, subject, switch)
    elif calculation and filing and tab == "tie-out":
        compared = tie_out(filing.example, calculation)
        different = [row for row in compared if row.difference]
        agreeing = [row for row in compared if not row.difference]
        html = render_to_string(
            "frontend/workbench/tie_out.html", {"different": different, "agreeing": agreeing, "compared": compared}
        )
    elif calculation and tab != "studies":
        html, charts = exhibit_html(tab, controls, calculation, saved, sight, switch)
    if tab in ("page-1", "selections", "tie-out"):
        given = mapping_at(document, "selections.reasons") if tab == "selections" else {}
        reasons = [(describe_path(path, document), text) for path, text in given.items()]
        said = {key: document.get(key) for key in ("source", "assumptions")}
        html += remembered("assumptions", document=said, reasons=reasons)
    return html, charts


def _spots(outcome: Outcome) -> dict[str, Spot]:
    workings = workings_of(outcome.calculation, outcome.shown)
    return {spot.path: spot for spot in spots(workings)} if workings else {}
