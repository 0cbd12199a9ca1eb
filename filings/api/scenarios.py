from datetime import datetime
from typing import Any

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.filings import FilingDetail, detail
from filings.api.schema import documented
from filings.models import Filing, Scenario
from filings.operations import results, scenarios


class NewScenario(shapes.OtherSelections):
    name: str = Field(min_length=1, max_length=100)


class ScenarioChanges(shapes.OtherSelections):
    name: str | None = Field(None, min_length=1, max_length=100)
    selections: dict[str, Any] = Field({}, description="A JSON merge patch of the scenario's selections.")


class ScenarioSummary(shapes.Output):
    id: int
    name: str
    author: shapes.Username
    updated_at: datetime
    selections: shapes.WholeSelections
    indication: shapes.Headline | None = Field(description="Over the latest revision's data.")
    problem: str | None = Field(description="Why the selections no longer fit the data.")


class ScenarioDetail(ScenarioSummary):
    indication: shapes.Calculated | None = Field(description="Over the latest revision's data.")


def _fields(column: scenarios.Column, indication: object) -> dict[str, Any]:
    named = {name: getattr(column.scenario, name) for name in ("id", "name", "author", "updated_at", "selections")}
    return named | {"indication": indication, "problem": column.problem or None}


def _summary(filing: Filing, scenario: Scenario) -> ScenarioSummary:
    column = scenarios.page_one_of(filing, scenario)
    return ScenarioSummary(**_fields(column, column.calculation and results.indication_from(column.calculation)))


def _detail(filing: Filing, scenario: Scenario) -> ScenarioDetail:
    column = scenarios.column_of(filing, scenario)
    return ScenarioDetail(**_fields(column, column.calculation and results.indication_from(column.calculation)))


def _state(scenario: Scenario) -> str:
    return f"scenario.{scenario.pk}.{scenario.version}"


class ScenarioListView(FilingView):
    writers = scenarios.KEEPERS

    @documented("Scenarios", "List scenarios", query=shapes.PageQuery, returns=shapes.Page[ScenarioSummary])
    def get(self, request: Request, filing_id: int) -> Response:
        found = scenarios.scenarios_of(self.filing)
        return self.page(found, lambda rows: (_summary(self.filing, row) for row in rows))

    @documented(
        "Scenarios", "Keep other selections as a scenario", body=NewScenario, returns=ScenarioDetail, status=201
    )
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewScenario)
        scenario = scenarios.create_scenario(self.user, self.filing, body.name, body.over(self.filing.latest.document))
        self.created_state = _state(scenario)
        return Response(_detail(self.filing, scenario), 201)


class ScenarioView(FilingView):
    writers = scenarios.KEEPERS

    def load(self) -> None:
        super().load()
        self.scenario = scenarios.get_scenario(self.filing, self.kwargs["scenario_id"])

    def state(self) -> str:
        return _state(self.scenario)

    @documented("Scenarios", "Read a scenario, with its Page 1", returns=ScenarioDetail)
    def get(self, request: Request, filing_id: int, scenario_id: int) -> Response:
        return Response(_detail(self.filing, self.scenario))

    @documented("Scenarios", "Rename or change a scenario", body=ScenarioChanges, returns=ScenarioDetail)
    def patch(self, request: Request, filing_id: int, scenario_id: int) -> Response:
        body = self.body(ScenarioChanges)
        selections = body.over({"selections": self.scenario.selections})
        self.scenario = scenarios.update_scenario(
            self.user, self.filing, scenario_id, body.name, selections, self.scenario.version
        )
        return self.get(request, filing_id, scenario_id)

    @documented("Scenarios", "Delete a scenario")
    def delete(self, request: Request, filing_id: int, scenario_id: int) -> Response:
        scenarios.delete_scenario(self.user, self.filing, scenario_id, self.scenario.version)
        return Response(status=204)


class AdoptScenarioView(FilingView):
    @documented("Scenarios", "Adopt a scenario's selections", body=shapes.WithNote, returns=FilingDetail, replaces=True)
    def post(self, request: Request, filing_id: int, scenario_id: int) -> Response:
        """If-Match takes the filing's ETag, not the scenario's."""
        base = self.base_revision()
        scenarios.adopt_scenario(self.user, self.filing, scenario_id, base, self.body(shapes.WithNote).note)
        return detail(self.filing)


urlpatterns = [
    path("filings/<int:filing_id>/scenarios/", ScenarioListView.as_view(), name="scenarios"),
    path("filings/<int:filing_id>/scenarios/<int:scenario_id>/", ScenarioView.as_view(), name="scenario"),
    path("filings/<int:filing_id>/scenarios/<int:scenario_id>/adopt/", AdoptScenarioView.as_view(), name="adopt"),
]
