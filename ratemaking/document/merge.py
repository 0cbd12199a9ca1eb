"""Put one person's edits on top of another's, and find where they really clash."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from ratemaking.document.changes import Place, changes_at, identity_of, is_triangle_row, members, path_and_label
from ratemaking.document.labels import describe_value, member_of
from ratemaking.document.sentences import plain_sentence
from ratemaking.document.wording import Difference
from ratemaking.errors import Refusal

MINE, THEIRS = "mine", "theirs"
_MOST_TOLD = 3


@dataclass(frozen=True, slots=True)
class Clash:
    """One place that both changed, in different ways. A choice names it by `key`."""

    key: str
    path: str
    label: str
    base: Any
    mine: Any
    theirs: Any
    mine_sentence: str = field(default="", compare=False)
    theirs_sentence: str = field(default="", compare=False)

    @property
    def mine_text(self) -> str:
        return describe_value(self.path, self.mine)

    @property
    def theirs_text(self) -> str:
        return describe_value(self.path, self.theirs)

    @property
    def text(self) -> str:
        theirs = self.theirs_sentence or plain_sentence(Difference(self.path, self.base, self.theirs), self.label)
        mine = self.mine_sentence or plain_sentence(Difference(self.path, self.base, self.mine), self.label)
        return f"{theirs}. This edit instead: {mine}."


@dataclass(frozen=True, slots=True)
class Merged:
    """Where a clash has no choice yet, `document` holds mine."""

    document: dict[str, Any]
    clashes: list[Clash]


def merge(
    base: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any], choices: Mapping[str, str] | None = None
) -> Merged:
    for key, choice in (choices or {}).items():
        if choice not in (MINE, THEIRS):
            raise Refusal.at(f"choices.{key}", "A choice is “mine” or “theirs”.")
    merger = _Merger((mine, theirs, base), choices or {})
    return Merged(deepcopy(merger.value((), base, mine, theirs)), merger.clashes)


def overlay(original: Any, changes: Any) -> Any:
    """A JSON merge patch (RFC 7396): objects merge, null removes, and anything else replaces."""
    if not isinstance(changes, dict):
        return changes
    result = dict(original) if isinstance(original, dict) else {}
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        else:
            result[key] = overlay(result.get(key), value)
    return result


@dataclass
class _Merger:
    documents: tuple[dict[str, Any], ...]
    choices: Mapping[str, str]
    clashes: list[Clash] = field(default_factory=list)

    def value(self, place: Place, base: Any, mine: Any, theirs: Any) -> Any:
        if mine in (base, theirs):
            return theirs
        if theirs == base:
            return mine
        sides = (base, mine, theirs)
        if _is_set(place) and all(side is None or isinstance(side, list) for side in sides):
            return _merged_set(base or [], mine or [], theirs or []) or None
        parts = [{} if side is None else members(place, side) for side in sides]
        listed = isinstance(mine, list) or isinstance(theirs, list)
        may_vanish = (listed and not is_triangle_row(place)) or _is_collection(place)
        alike = type(mine) is type(theirs) or (may_vanish and None in (mine, theirs))
        if not alike or parts[0] is None or parts[1] is None or parts[2] is None:
            return self._choose(place, base, mine, theirs)
        merged = self._members(place, parts[0], parts[1], parts[2])
        if not listed:
            return merged
        if is_triangle_row(place):
            return [merged.get(str(index)) for index in range(max(map(int, merged), default=-1) + 1)]
        dated = identity_of(place) in ("year", "date", "from")
        in_order = dated and all(list(side or ()) == sorted(side or ()) for side in parts)
        return [merged[key] for key in (sorted(merged) if in_order else merged)]

    def _members(
        self, place: Place, base: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any]
    ) -> dict[str, Any]:
        reordered = [key for key in mine if key in base] != [key for key in base if key in mine]
        merged = {}
        for key in mine | theirs if reordered else theirs | mine:
            value = self.value((*place, key), base.get(key), mine.get(key), theirs.get(key))
            # A null that both hold is a blank cell, and stays.
            if value is not None or all(key in side and side[key] is None for side in (mine, theirs)):
                merged[key] = value
        return merged

    def _choose(self, place: Place, base: Any, mine: Any, theirs: Any) -> Any:
        key = ".".join(place)
        if key not in self.choices:
            path, label = path_and_label(place, *self.documents)
            said = [self._said(place, base, side) for side in (mine, theirs)]
            self.clashes.append(Clash(key, path, label, base, mine, theirs, *said))
        return theirs if self.choices.get(key) == THEIRS else mine

    def _said(self, place: Place, before: Any, after: Any) -> str:
        """One side may have edited several parts of what the other removed."""
        said = [change.text for change in changes_at(place, before, after, *self.documents)]
        if len(said) > _MOST_TOLD:
            said[_MOST_TOLD:] = [f"and {len(said) - _MOST_TOLD} more"]
        return "; ".join(said)


def _is_set(place: Place) -> bool:
    member, depth = member_of(place)
    return member is not None and member.declared.a_set and depth == len(member.levels) - 1


def _is_collection(place: Place) -> bool:
    """Absent and empty mean the same for it, so removing the last entry does not clash with adding another."""
    member, depth = member_of(place)
    return member is not None and not depth and not member.group and member.default == {}


def _merged_set(base: list[Any], mine: list[Any], theirs: list[Any]) -> list[Any]:
    kept = [item for item in theirs if item in mine or item not in base]
    items = kept + [item for item in mine if item not in base and item not in theirs]
    return sorted(items) if all(isinstance(item, int) for item in items) else items
