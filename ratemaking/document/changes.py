"""What differs between two documents, place by place and in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ratemaking.document.labels import describe_path, describe_value
from ratemaking.document.paths import split_path

# A place by what its list items are, not by where they stand: ("data", "years", "2019", "premium").
Place = tuple[str, ...]

_IDENTITY = {
    "years": "year",
    "coverages": "id",
    "industry_groups": "id",
    "adjustments": "name",
    "overall_adjustments": "name",
    "rate_changes": "date",
    "benefit_changes": "date",
    "changes": "from",
}


@dataclass(frozen=True, slots=True)
class Change:
    """`before` is None for something added, and `after` for something removed."""

    path: str
    label: str
    before: Any
    after: Any

    @property
    def before_text(self) -> str:
        return describe_value(self.path, self.before)

    @property
    def after_text(self) -> str:
        return describe_value(self.path, self.after)

    @property
    def text(self) -> str:
        if self.before is None:
            return f"{self.label}: set to {self.after_text}"
        if self.after is None:
            return f"{self.label}: removed (was {self.before_text})"
        return f"{self.label}: from {self.before_text} to {self.after_text}"


def is_triangle_row(place: Place) -> bool:
    return len(place) == 6 and place[3] == "triangles"


def members(place: Place, value: Any) -> dict[str, Any] | None:
    """The parts of a value by name, or None if it can only be taken whole."""
    if isinstance(value, dict):
        return value
    if not isinstance(value, list):
        return None
    if is_triangle_row(place):
        return {str(index): amount for index, amount in enumerate(value)}
    identity = _IDENTITY.get(place[-1]) if place else None
    if identity and all(isinstance(item, dict) and identity in item for item in value):
        named = {str(item[identity]): item for item in value}
        return named if len(named) == len(value) else None
    return None


def locate(document: Any, place: Place) -> str | None:
    """The dotted path, with list indexes, of a place that this document has."""
    keys, node = [], document
    for depth, key in enumerate(place):
        parts = members(place[:depth], node)
        if parts is None or key not in parts:
            return None
        keys.append(str(list(parts).index(key)) if isinstance(node, list) else key)
        node = parts[key]
    return ".".join(keys)


def place_of(document: Any, path: str) -> Place:
    """The reverse of `locate`. Keys that the document lacks are kept as they are."""
    place: Place = ()
    node = document
    for key in split_path(path):
        parts = members(place, node) or {}
        if isinstance(node, list):
            key = {str(index): name for index, name in enumerate(parts)}.get(key, key)
        place, node = (*place, key), parts.get(key)
    return place


def path_and_label(place: Place, *documents: Any) -> tuple[str, str]:
    """By the first of the documents that has the place."""
    for document in documents:
        if (path := locate(document, place)) is not None:
            return path, describe_path(path, document)
    return ".".join(place), describe_path(".".join(place), documents[0])


def changes_between(old: dict[str, Any], new: dict[str, Any]) -> list[Change]:
    return [
        Change(*path_and_label(place, new, old), before, after)
        for place, before, after in _differences((), old, new, in_list=False)
    ]


def _differences(place: Place, old: Any, new: Any, in_list: bool) -> Iterator[tuple[Place, Any, Any]]:
    if old == new:
        return
    old_parts = {} if old is None else members(place, old)
    new_parts = {} if new is None else members(place, new)
    # A whole year or adjustment that comes or goes reads better as one change.
    comes_or_goes = (old is None or new is None) and (in_list or is_triangle_row(place))
    if old_parts is None or new_parts is None or comes_or_goes:
        if not (old in (None, []) and new in (None, [])):
            yield place, old, new
        return
    # Even when empty, these switch a method on.
    if not old_parts and not new_parts and place[-1] in ("curve", "frequency", "credibility"):
        yield place, old, new
    listed = isinstance(old, list) or isinstance(new, list)
    for key in old_parts | new_parts:
        yield from _differences((*place, key), old_parts.get(key), new_parts.get(key), listed)
    if listed and [key for key in old_parts if key in new_parts] != [k for k in new_parts if k in old_parts]:
        yield place, f"the order {', '.join(old_parts)}", f"the order {', '.join(new_parts)}"
