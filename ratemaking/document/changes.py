"""What differs between two documents, place by place and in words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ratemaking.declarations.schema import switches_a_method
from ratemaking.document.class_changes import ManyClasses, many_classes
from ratemaking.document.labels import describe_path, describe_value, member_of
from ratemaking.document.paths import split_path
from ratemaking.document.phrases import extra_diagonal
from ratemaking.document.sentences import plain_sentence, sentence
from ratemaking.document.wording import Difference
from ratemaking.wording import joined

# A place by what its list items are, not by where they stand: ("data", "years", "2019", "premium").
Place = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Change:
    """`before` is None for something added, and `after` for something removed."""

    path: str
    label: str
    before: Any
    after: Any
    sentence: str = field(default="", compare=False)

    @property
    def before_text(self) -> str:
        return describe_value(self.path, self.before)

    @property
    def after_text(self) -> str:
        return describe_value(self.path, self.after)

    @property
    def text(self) -> str:
        return self.sentence or plain_sentence(Difference(self.path, self.before, self.after), self.label)


def is_triangle(place: Place) -> bool:
    if place[:2] == ("data", "claim_counts"):
        return len(place) == 3
    return len(place) == 5 and place[0] == "data" and place[3] in ("triangles", "link_ratios")


def is_triangle_row(place: Place) -> bool:
    return is_triangle(place[:-1])


def identity_of(place: Place) -> str | None:
    """The key by which the items of the list at a place are told apart."""
    member, depth = member_of(place)
    return member.declared.known_by[0] if member and member.declared.known_by and not depth else None


def members(place: Place, value: Any) -> dict[str, Any] | None:
    """The parts of a value by name, or None if it can only be taken whole."""
    if isinstance(value, dict):
        return value
    if not isinstance(value, list):
        return None
    if is_triangle_row(place):
        return {str(index): amount for index, amount in enumerate(value)}
    identity = identity_of(place)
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
    return changes_at((), old, new, new, old)


def changes_at(start: Place, old: Any, new: Any, *documents: Any) -> list[Change]:
    """Between two values of one place. The documents, newest first, give the paths and names."""
    changes = []
    in_list = identity_of(start[:-1]) is not None
    for place, before, after in _differences(start, old, new, in_list):
        path, label = path_and_label(place, *documents)
        if isinstance(after, ManyClasses):
            changes.append(Change(path, label, *after))
        elif isinstance(after, _Order):
            said = f"{label}: put in the order {joined(after)}"
            changes.append(Change(path, label, str(before), str(after), said))
        else:
            said = sentence(place, Difference(path, before, after), label, *documents)
            changes.append(Change(path, label, before, after, said))
    return changes


class _Order(tuple[str, ...]):
    """The names of a list's items, where only their order is at issue."""

    def __str__(self) -> str:
        return f"the order {', '.join(self)}"


def _differences(place: Place, old: Any, new: Any, in_list: bool) -> Iterator[tuple[Place, Any, Any]]:
    if old == new:
        return
    if place == ("data", "classes") and (many := many_classes(old, new)):
        yield place, old, many
        return
    old_parts = {} if old is None else members(place, old)
    new_parts = {} if new is None else members(place, new)
    comes_or_goes = (old is None or new is None) and (in_list or _comes_whole(place))
    if old_parts is None or new_parts is None or comes_or_goes or _is_record(place):
        if not (old in (None, []) and new in (None, [])):
            yield place, old, new
        return
    # Even when empty, this asks for the frequency exhibit.
    if not old_parts and not new_parts and place == ("selections", "frequency"):
        yield place, old, new
    if is_triangle(place) and isinstance(old, dict) and isinstance(new, dict):
        # A diagonal is one change. Any history that changed with it is still told cell by cell.
        old_parts = _without(old, extra_diagonal(new, old))
        new_parts = _without(new, extra_diagonal(old, new))
        if old_parts != old:
            yield place, old, old_parts
        if new_parts != new:
            yield place, new_parts, new
    listed = isinstance(old, list) or isinstance(new, list)
    for key in old_parts | new_parts:
        yield from _differences((*place, key), old_parts.get(key), new_parts.get(key), listed)
    if listed and [key for key in old_parts if key in new_parts] != [k for k in new_parts if k in old_parts]:
        yield place, _Order(old_parts), _Order(new_parts)


def _comes_whole(place: Place) -> bool:
    """Whether it reads better as one change when it is added or removed, as a list's item does."""
    member, depth = member_of(place)
    is_switched = member is not None and not depth and switches_a_method(member)
    return is_switched or place == ("data", "industry_total") or is_triangle(place) or is_triangle_row(place)


def _is_record(place: Place) -> bool:
    """Whether the product wrote it, so that its parts mean nothing to a reader."""
    return place == ("data", "loss_run") or place[:-1] == ("carried_over",)


def _without(triangle: dict[str, Any], last_cells: list[tuple[int, int]]) -> dict[str, Any]:
    rows = dict(triangle)
    for year, index in last_cells:
        kept = rows.pop(str(year), [])[:index]
        if kept:
            rows[str(year)] = kept
    return {year: rows[year] for year in triangle if year in rows}
