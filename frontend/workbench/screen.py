"""Everything on the workbench that follows from a document: the HTML of each region, and the charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string

from frontend.classes.tab import classes_html, classes_shown, data_section_html
from frontend.workbench.controls import Controls
from frontend.workbench.data_tab import data_tab_html
from frontend.workbench.exhibit_tab import exhibit_html
from frontend.workbench.last_year_tab import last_year_html
from frontend.workbench.panel import panel_html
from frontend.workbench.structure import Document, mapping_at
from frontend.workbench.subject import Subject
from frontend.workbench.tabs import TABS, tab_showing, tabs_of
from ratemaking import Calculation, Problem, Refusal, calculate
from ratemaking.declarations.selection import Spot
from ratemaking.document.labels import describe_path
from ratemaking.document.paths import get_path
from ratemaking.document.roll_forward import awaited
from ratemaking.examples.tie_out import tie_out
from ratemaking.pipeline import LiveCalculation, work_out
from ratemaking.steps.spots import spots


@dataclass(frozen=True, slots=True)
class Outcome:
    """With `problems`, the figures are those of `shown`: the last document that could be calculated."""

    document: Document
    shown: Document | None
    calculation: Calculation | None
    problems: Sequence[Problem] = ()


def outcome_of(subject: Subject, document: Document, fallbacks: Sequence[Document | None] = ()) -> Outcome:
    problems: Sequence[Problem] = ()
    saved = subject.saved
    for candidate in (document, *filter(None, fallbacks), *([saved.document] if saved else [])):
        if saved and saved.calculation and candidate == saved.document:
            return Outcome(document, candidate, saved.calculation, problems)
        try:
            return Outcome(document, candidate, calculate(candidate), problems)
        except Refusal as refusal:
            problems = problems or refusal.problems
    return Outcome(document, None, None, problems)


def awaited_cells(subject: Subject, document: Document) -> list[str]:
    return awaited(subject.earlier, document) if subject.draft and subject.earlier else []


def screen(
    subject: Subject, outcome: Outcome, tab: str, find: str = "", said: Sequence[Problem] = ()
) -> dict[str, Any]:
    """`said` is what to tell the user about the edits just made; one with a path was not carried out."""
    document, calculation, filing = outcome.document, outcome.calculation, subject.filing
    last_year = subject.last_year
    tabs = tabs_of(calculation, filing.example if filing else "", filing is not None, last_year)
    if calculation and find:
        tab = tab_showing(calculation, find, tab)
    tab = tab if tab in tabs else tabs[0]
    controls = Controls(document, calculation, outcome.problems, last_year)
    saved = subject.saved.calculation if subject.saved else None
    cells, url = awaited_cells(subject, document), subject.url
    context = {
        "subject": subject,
        "document": document,
        "tab": tab,
        "tabs": [(slug, TABS[slug], f"{url}{slug}/") for slug in tabs],
        "change": calculation and calculation.all["indication.change"],
        "factor": calculation and calculation.all["indication.factor"],
        "saved_change": saved and saved is not calculation and saved.all["indication.change"],
        "doubts": calculation.doubts if calculation else [],
        "problems": [(problem, _removable(document, problem.path)) for problem in outcome.problems],
        "awaited": cells,
        "said": said,
    }
    html = ""
    charts: dict[str, Any] = {}
    if tab == "data":
        html = data_tab_html(controls, subject.earlier, cells, guided=subject.draft is not None)
        html += data_section_html(document)
    elif calculation and tab == "classes" and (classes := classes_shown(calculation, outcome.shown or document)):
        html, charts = classes_html(classes, saved=filing is not None)
    elif calculation and last_year and tab == "last-year":
        html, charts = last_year_html(calculation, last_year)
    elif calculation and filing and tab == "tie-out":
        compared = tie_out(filing.example, calculation)
        different = [row for row in compared if row.difference]
        agreeing = [row for row in compared if not row.difference]
        html = render_to_string(
            "frontend/workbench/tie_out.html", {"different": different, "agreeing": agreeing, "compared": compared}
        )
    elif calculation and tab != "studies":
        html, charts = exhibit_html(tab, controls, calculation, saved)
    if tab in ("page-1", "selections", "tie-out"):
        reasons = [
            (describe_path(path, document), text) for path, text in mapping_at(document, "selections.reasons").items()
        ]
        html += render_to_string(
            "frontend/workbench/assumptions.html",
            {"document": document, "reasons": reasons if tab == "selections" else []},
        )
    regions = {
        name: render_to_string(f"frontend/workbench/{name}.html", context) for name in ("headline", "tabs", "status")
    }
    waiting = '<p class="empty">Selections appear here once there is data.</p>'
    has_data = calculation or any(problem.path.startswith("selections") for problem in outcome.problems)
    return {
        "document": document,
        "shown": outcome.shown if outcome.problems else None,
        "valid": not outcome.problems,
        "dirty": subject.draft is None and document != subject.start,
        "savable": subject.saved is None or document != subject.saved.document,
        "tab": tab,
        "title": f"{TABS[tab]} · {document.get('name', '')} · Ratemaking",
        "regions": {
            **regions,
            "panel": panel_html(controls, _spots(outcome)) if has_data else waiting,
            "exhibit": html,
        },
        "charts": charts,
    }


def _spots(outcome: Outcome) -> dict[str, Spot]:
    """A frozen calculation has no workings, so those are made anew: a control's first move starts from them."""
    if isinstance(outcome.calculation, LiveCalculation):
        return {spot.path: spot for spot in spots(outcome.calculation.workings)}
    try:
        return {spot.path: spot for spot in spots(work_out(outcome.shown))} if outcome.shown else {}
    except Refusal:
        return {}


def _removable(document: Document, path: str) -> bool:
    """Whether a problem can be mended by dropping the selection, which may have no control left."""
    return path.startswith("selections.") and get_path(document, path) is not None
