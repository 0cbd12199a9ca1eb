"""Scenarios: side by side, adopted, renamed and deleted here, and saved from the workbench."""

from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from pydantic import BaseModel, Field

from filings.models import Filing, Role, Scenario
from filings.operations import access, scenarios
from filings.operations.scenarios import Column
from frontend.form_pages import Context, number_in
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.review.filing_pages import filing_page
from frontend.review.side_by_side import spreads_of
from ratemaking.document.changes import changes_between


class Saving(BaseModel):
    """With `scenario` and `version`, the selections replace that scenario's."""

    name: str
    selections: dict[str, Any]
    scenario: int | None = Field(None, ge=1, lt=10**18)
    version: int | None = None


def may_change(user: User, filing: Filing, scenario: Scenario) -> bool:
    return access.can_comment(filing) and (filing.role == Role.ACTUARY or scenario.author_id == user.pk)


def _row(request: HttpRequest, user: User, filing: Filing, column: Column, scenario: Scenario) -> Context:
    return {
        "scenario": scenario,
        "problem": column.problem,
        "change": column.calculation and column.calculation.all["indication.change"].text,
        "changes": changes_between(filing.latest.document, scenarios.document_of(filing, scenario)),
        "may_change": may_change(user, filing, scenario),
        "renaming": (request.POST.get("action"), request.POST.get("scenario")) == ("rename", str(scenario.pk)),
    }


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    columns = scenarios.side_by_side(filing)
    return {
        "rows": [_row(request, user, filing, column, column.scenario) for column in columns if column.scenario],
        "spreads": spreads_of(columns),
        "can_keep": access.can_comment(filing),
    }


def _adopt(request: HttpRequest, user: User, filing: Filing) -> str:
    scenario_id, base = number_in(request.POST, "scenario"), number_in(request.POST, "base")
    revision = scenarios.adopt_scenario(user, filing, scenario_id, base)
    return f"{revision.note} as revision {revision.number}."


def _rename(request: HttpRequest, user: User, filing: Filing) -> str:
    scenario_id, name = number_in(request.POST, "scenario"), request.POST.get("name", "")
    return f"Renamed the scenario to “{scenarios.update_scenario(user, filing, scenario_id, name)}”."


def _delete(request: HttpRequest, user: User, filing: Filing) -> str:
    scenarios.delete_scenario(user, filing, number_in(request.POST, "scenario"), number_in(request.POST, "version"))
    return "Deleted the scenario."


page = filing_page("scenarios", _context, {"adopt": _adopt, "rename": _rename, "delete": _delete})


@json_view
def save(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    access.require_role(user, filing, *scenarios.KEEPERS)
    body = body_of(request, Saving)
    if body.scenario:
        saved = scenarios.update_scenario(user, filing, body.scenario, body.name, body.selections, body.version)
    else:
        saved = scenarios.create_scenario(user, filing, body.name, body.selections)
    start = {"document": scenarios.document_of(filing, saved), "revision": filing.latest.number}
    return json_response({"id": saved.pk, "name": saved.name, "version": saved.version, **start})
