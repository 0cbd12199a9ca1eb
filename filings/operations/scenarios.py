"""Named sets of other selections over a filing's latest data."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound, Stale
from filings.models import Action, Filing, Revision, Role, Scenario
from filings.operations import access, activity, results, revisions
from filings.operations.text import checked_text
from ratemaking import Calculation, calculate
from ratemaking.errors import Refusal

MOST_SCENARIOS = 50
# A reviewer may keep scenarios too, since they change nothing in the filing.
KEEPERS = (Role.ACTUARY, Role.REVIEWER)


@dataclass(frozen=True, slots=True)
class Column:
    """One Page 1 of several. A scenario that no longer fits the data has a `problem` and no calculation."""

    label: str
    scenario: Scenario | None
    calculation: Calculation | None
    problem: str = ""


def scenarios_of(filing: Filing) -> QuerySet[Scenario]:
    return filing.scenarios.select_related("author")


def get_scenario(filing: Filing, scenario_id: int) -> Scenario:
    if scenario := scenarios_of(filing).filter(pk=scenario_id).first():
        return scenario
    raise NotFound("This filing has no such scenario.")


def document_of(filing: Filing, scenario: Scenario) -> dict[str, Any]:
    return {**filing.latest.document, "selections": scenario.selections}


def column_of(filing: Filing, scenario: Scenario) -> Column:
    try:
        return Column(scenario.name, scenario, calculate(document_of(filing, scenario)))
    except Refusal as refusal:
        return Column(scenario.name, scenario, None, refusal.problems[0].message)


def side_by_side(filing: Filing) -> list[Column]:
    """The latest revision, then each scenario."""
    saved = Column(str(filing.latest), None, results.calculation_of(filing.latest))
    return [saved, *(column_of(filing, scenario) for scenario in scenarios_of(filing))]


def _save(user: User, filing: Filing, scenario: Scenario, name: str, selections: dict[str, Any]) -> Scenario:
    access.require_unarchived(filing)
    scenario.name, scenario.selections = checked_text(name, "name", 100, required=True), selections
    if filing.scenarios.filter(name=scenario.name).exclude(pk=scenario.pk).exists():
        raise Refusal.at("name", f"There is a scenario named “{scenario.name}” already.")
    calculate(document_of(filing, scenario))
    scenario.updated_at = timezone.now()
    scenario.save()
    activity.record(user, filing, Action.SCENARIO_SAVED, scenario.name)
    return scenario


def create_scenario(user: User, filing: Filing, name: str, selections: dict[str, Any]) -> Scenario:
    with access.locked(user, filing, *KEEPERS):
        if filing.scenarios.count() >= MOST_SCENARIOS:
            raise Conflict(f"A filing can have {MOST_SCENARIOS} scenarios. Delete one first.")
        return _save(user, filing, Scenario(filing=filing, author=user), name, selections)


def _changeable(user: User, filing: Filing, scenario_id: int, version: int | None) -> Scenario:
    scenario = get_scenario(filing, scenario_id)
    access.require_unarchived(filing)
    if scenario.author_id != user.pk and access.role_of(user, filing) != Role.ACTUARY:
        raise Forbidden("Only its author or an actuary may change this scenario.")
    if version not in (None, scenario.version):
        raise Stale("Someone has changed this scenario since you opened it.")
    return scenario


def update_scenario(
    user: User,
    filing: Filing,
    scenario_id: int,
    name: str | None = None,
    selections: dict[str, Any] | None = None,
    version: int | None = None,
) -> Scenario:
    """`version` is the scenario's, as the user last saw it."""
    with access.locked(user, filing, *KEEPERS):
        scenario = _changeable(user, filing, scenario_id, version)
        scenario.version += 1
        name = scenario.name if name is None else name
        return _save(user, filing, scenario, name, scenario.selections if selections is None else selections)


def delete_scenario(user: User, filing: Filing, scenario_id: int, version: int | None = None) -> None:
    with access.locked(user, filing, *KEEPERS):
        scenario = _changeable(user, filing, scenario_id, version)
        scenario.delete()
        activity.record(user, filing, Action.SCENARIO_DELETED, scenario.name)


def adopt_scenario(user: User, filing: Filing, scenario_id: int, base: int, note: str = "") -> Revision:
    """Save its selections as the filing's own."""
    with access.locked(user, filing, Role.ACTUARY):
        scenario = get_scenario(filing, scenario_id)
        note = note or f"Adopted the scenario “{scenario.name}”"
        revision = revisions.save_revision(user, filing, document_of(filing, scenario), base, note)
        activity.record(user, filing, Action.SCENARIO_ADOPTED, scenario.name)
    return revision
