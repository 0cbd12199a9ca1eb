"""Each selection of a calculated filing, beside what was made of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pydantic import BaseModel

from ratemaking.declarations.schema import Member, members_of
from ratemaking.declarations.selection import ALWAYS, Spot
from ratemaking.errors import Problem
from ratemaking.steps.workings import Worked, Workings
from ratemaking.wording import capitalized


@dataclass(frozen=True, slots=True)
class _Whole:
    """Stands for what was worked out, where no step has entered anything."""

    name: str
    selections: object
    reaches_page_one: bool = True


def spots(workings: Workings, may_be_idle: bool = False) -> list[Spot]:
    """In the order of their declarations. With `may_be_idle`, only those that are given and could have no effect."""
    chosen = workings.context.selections
    return _within(workings, chosen, "selections", "selections", _Whole("", chosen), may_be_idle)


@lru_cache(maxsize=256)
def _that_may_be_idle(group: type[BaseModel], given: frozenset[str]) -> list[Member]:
    """Of the `given` fields; with the groups that hold one."""
    return [
        member
        for member in members_of(group).values()
        if member.field in given and (member.selection.idle or member.selection.applies is not ALWAYS or member.group)
    ]


def _within(workings: Workings, group: Any, path: str, pattern: str, worked: Worked, may_be_idle: bool) -> list[Spot]:
    kind = group.__class__
    members = _that_may_be_idle(kind, frozenset(group.model_fields_set)) if may_be_idle else members_of(kind).values()
    found = []
    for member in members:
        key = member.key
        spot = Spot(f"{path}.{key}", f"{pattern}.{key}", member.selection, group, member.field, worked, workings)
        found.append(spot)
        if member.group:
            for inner_path, inner_pattern, inner, its_worked in _groups(spot, member):
                found += _within(workings, inner, inner_path, inner_pattern, its_worked, may_be_idle)
    return found


def _groups(spot: Spot, member: Member) -> Iterator[tuple[str, str, object, Worked]]:
    """The groups that a selection holds. Those that a step has entered count even if the document leaves them out."""
    entered = spot.workings.worked
    if member.levels == (list,):
        for index, item in enumerate(spot.value):
            yield f"{spot.path}.{index}", f"{spot.pattern}.{index}", item, spot.worked
    elif member.levels == (dict,):
        for path, worked in entered.items():
            if path.rpartition(".")[0] == spot.path:
                yield path, f"{spot.pattern}.*", worked.selections, worked
    elif spot.path in entered:
        yield spot.path, spot.pattern, entered[spot.path].selections, entered[spot.path]
    elif spot.value is not None:
        yield spot.path, spot.pattern, spot.value, spot.worked


def idle_selections(workings: Workings) -> Iterator[Problem]:
    """Selections that are valid but change nothing. Each gets a warning, so that none is ignored in silence."""
    for spot in spots(workings, may_be_idle=True):
        declared = spot.declared
        if declared.applies is ALWAYS and not declared.idle:
            continue
        if not spot.value and type(spot.value) not in (int, float):
            continue
        if declared.applies is not ALWAYS and not spot.applies:
            said = f"the {declared.label} has no effect {declared.applies.otherwise}."
            yield Problem(spot.path, f"{spot.name}: {said}" if spot.name else capitalized(said))
        elif declared.idle:
            yield from declared.idle(spot)
