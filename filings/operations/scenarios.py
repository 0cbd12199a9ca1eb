"""Named sets of other selections over a filing's latest data."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound, Stale
from filings.models import Action, Filing, Revision, Role, Scenario
from filings.operations import access, activity, results, revisions
from filings.operations.text import checked_note, checked_text
from ratemaking import Calculation, calculate
from ratemaking.document import validate
from ratemaking.document.weight import megabytes_of
from ratemaking.errors import Refusal

MOST_SCENARIOS = 50
# Their page calculates each one, so a very large filing has as many as these megabytes allow, but never under eight.
SCENARIO_MEGABYTES = 3000
FEWEST_ALLOWED = 8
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
    return _column(filing, scenario, calculate)


def page_one_of(filing: Filing, scenario: Scenario) -> Column:
    """Its calculation has Page 1 alone, so that many can be held at once."""
    return _column(filing, scenario, results.page_one_of)


def _column(filing: Filing, scenario: Scenario, make: Callable[[dict[str, Any]], Calculation]) -> Column:
    try:
        return Column(scenario.name, scenario, make(document_of(filing, scenario)))
    except Refusal as refusal:
        return Column(scenario.name, scenario, None, refusal.problems[0].message)


def side_by_side(filing: Filing) -> list[Column]:
    """The latest revision, then each scenario's Page 1."""
    saved = Column(str(filing.latest), None, results.calculation_of(filing.latest))
    return [saved, *(page_one_of(filing, scenario) for scenario in scenarios_of(filing))]


def _most_scenarios(document: dict[str, Any]) -> int:
    affordable = int(SCENARIO_MEGABYTES / max(megabytes_of(validate(document)), 1))
    return min(max(affordable, FEWEST_ALLOWED), MOST_SCENARIOS)


def _named(filing: Filing, scenario: Scenario, name: str) -> None:
    access.require_unarchived(filing)
    scenario.name = checked_text(name, "name", 100, required=True)
    if filing.scenarios.filter(name=scenario.name).exclude(pk=scenario.pk).exists():
        raise Refusal.at("name", f"There is a scenario named “{scenario.name}” already.")


def _save(user: User, filing: Filing, scenario: Scenario) -> Scenario:
    """It was calculated before the lock. If the data has changed since, its column says whether it still fits."""
    scenario.updated_at = timezone.now()
    scenario.save()
    activity.record(user, filing, Action.SCENARIO_SAVED, scenario.name)
    return scenario


def create_scenario(user: User, filing: Filing, name: str, selections: dict[str, Any]) -> Scenario:
    scenario = Scenario(filing=filing, author=user, selections=selections)
    with access.locked(user, filing, *KEEPERS):
        _named(filing, scenario, name)
    most = _most_scenarios(document_of(filing, scenario))
    _require_room(filing, most)
    results.page_one_of(document_of(filing, scenario))
    with access.locked(user, filing, *KEEPERS):
        _require_room(filing, most)
        _named(filing, scenario, name)
        return _save(user, filing, scenario)


def _require_room(filing: Filing, most: int) -> None:
    if filing.scenarios.count() >= most:
        which = "A filing" if most == MOST_SCENARIOS else "A filing of this size"
        raise Conflict(f"{which} can have {most} scenarios. Delete one first.")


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

    def changed() -> Scenario:
        scenario = _changeable(user, filing, scenario_id, version)
        scenario.version += 1
        scenario.selections = scenario.selections if selections is None else selections
        _named(filing, scenario, scenario.name if name is None else name)
        return scenario

    with access.locked(user, filing, *KEEPERS):
        tried = changed()
    results.page_one_of(document_of(filing, tried))
    with access.locked(user, filing, *KEEPERS):
        return _save(user, filing, changed())


def delete_scenario(user: User, filing: Filing, scenario_id: int, version: int | None = None) -> None:
    with access.locked(user, filing, *KEEPERS):
        scenario = _changeable(user, filing, scenario_id, version)
        scenario.delete()
        activity.record(user, filing, Action.SCENARIO_DELETED, scenario.name)


def adopt_scenario(user: User, filing: Filing, scenario_id: int, base: int, note: str = "") -> Revision:
    """Save its selections as the filing's own."""
    with access.locked(user, filing, Role.ACTUARY):
        scenario = get_scenario(filing, scenario_id)
        access.require_editable(filing)
        revisions.require_latest(filing, base)
    note = checked_note(note or f"Adopted the scenario “{scenario.name}”")
    new = revisions.checked(document_of(filing, scenario))
    with access.locked(user, filing, Role.ACTUARY):
        _changeable(user, filing, scenario_id, scenario.version)
        revision = revisions.save_checked(user, filing, new, base, note)
        activity.record(user, filing, Action.SCENARIO_ADOPTED, scenario.name)
    return revision
