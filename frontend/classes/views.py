"""One class's page, and the workings that all classes share, for the document on the screen."""

from typing import Any

import htpy as h
from django.http import HttpRequest, HttpResponse
from pydantic import BaseModel, Field

from frontend.classes.tab import classes_shown
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.tables import table_html
from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.outcome import outcome_of
from frontend.workbench.structure import rows_at
from frontend.workbench.subject import open_owner, subject_of
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.derivation import derivation
from ratemaking.steps.classes.selections import PATH
from ratemaking.steps.classes.table import ClassTable
from ratemaking.steps.classes.working_tables import shared_sections

_BY_CLASS = f"{PATH}.by_class"


class Asked(BaseModel):
    """Without a `code`, it is the shared workings. `shown` is as in a preview."""

    document: dict[str, Any]
    shown: dict[str, Any] | None = None
    revision: int | None = None
    code: str | None = Field(None, max_length=200)


@json_view
def page(request: HttpRequest, filing_id: int | None = None, draft_id: int | None = None) -> HttpResponse:
    user = user_of(request)
    opened = open_owner(user, filing_id, draft_id)
    asked = body_of(request, Asked)
    outcome = outcome_of(subject_of(user, opened, asked.revision), asked.document, [asked.shown])
    classes = outcome.calculation and outcome.shown and classes_shown(outcome.calculation, outcome.shown)
    content: h.Node
    if not isinstance(classes, ClassTable) or asked.code not in (None, *classes.codes):
        content = h.p(class_="empty")["The filing on the screen has no such class."]
    elif asked.code is None:
        content = _workings(classes)
    else:
        content = _class_page(classes, asked.code, Controls(outcome.document, outcome.calculation, outcome.problems))
    return json_response({"html": str(elements.html(content))})


def _workings(classes: ClassTable) -> h.Node:
    tables = [table for section in shared_sections(classes) for table in section.tables]
    return h.div(class_="class-tables", id="class-workings")[[table_html(table) for table in tables]]


def _class_page(classes: ClassTable, code: str, controls: Controls) -> h.Node:
    row = classes.row_of(code)
    exhibit = derivation(classes, code)
    *earlier, loss_cost = [table_html(table) for table in exhibit.tables]
    standing = classes.standings[row]
    about = [classes.groups[row], f"at its {standing}" if "limit" in standing else standing]
    heading = h.h2(id="class-title", tabindex="-1")[exhibit.title, " ", h.small[" · ".join(filter(None, about))]]
    return [
        heading,
        h.div(class_="class-tables")[h.div[earlier], h.div[loss_cost, _selections(classes, row, controls)]],
    ]


def _selections(classes: ClassTable, row: int, controls: Controls) -> h.Element:
    code = classes.codes[row]
    typed = [one.get("code") for one in rows_at(controls.document, _BY_CLASS)]
    if code not in typed:
        return h.div(id="class-selections")[controls.adder(_BY_CLASS, "Type a loss cost or a loading", {"code": code})]
    path = f"{_BY_CLASS}.{typed.index(code)}"
    owner = f"Class {code}"
    return h.div(id="class-selections")[
        controls.entry(
            f"{path}.loss_cost", "Typed loss cost", "ratio", classes.at(lines.LOSS_COST).at(row).text, "", owner
        ),
        controls.entry(f"{path}.loading", "Flat loading", "ratio", "0", "", owner),
        controls.own_error(path),
        elements.remover(path, f"the selections of class {code}"),
    ]
