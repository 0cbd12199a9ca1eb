"""The selections of a filing that reach its indication, each as it now stands. Each declares its own lever."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ratemaking.declarations.lever import Lever
from ratemaking.errors import Refusal
from ratemaking.steps.spots import spots
from ratemaking.steps.workings import Workings


def levers_of(workings: Workings) -> dict[str, Lever]:
    """By id. Those that move every coverage or triangle at once come first."""
    found = []
    alike: dict[str, list[Lever]] = defaultdict(list)
    for spot in spots(workings):
        if spot.worked.reaches_page_one and spot.applies:
            for lever in spot.declared.lever(spot):
                if lever.together and "*" in spot.pattern:
                    lever = replace(lever, pattern=spot.pattern)
                    alike[spot.pattern].append(lever)
                found.append(lever)
    together = [_as_one(members) for members in alike.values() if len(members) > 1]
    return {lever.id: lever for lever in (*together, *found)}


def _as_one(members: Sequence[Lever]) -> Lever:
    first = members[0]
    return Lever(
        id=first.pattern,
        label=first.together,
        kind=first.kind,
        current=first.current if all(member.current == first.current for member in members) else None,
        trials=(),
        values=first.values,
        bounds=first.bounds,
        members=members,
        note=next((member.note for member in members if member.note), ""),
        spoken=first.spoken,
    )


def lever_named(levers: dict[str, Lever], id: str, path: str) -> Lever:
    """An id with `*` also serves a filing that has only one such selection."""
    lever = levers.get(id) or next((each for each in levers.values() if id and each.pattern == id), None)
    if lever is None:
        shown = "".join(letter for letter in id[:200] if letter.isprintable())
        raise Refusal.at(path, f"“{shown}” is not a selection of this filing that a study can move.")
    return lever
