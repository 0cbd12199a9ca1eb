"""The selections that a document gives, each with its declaration."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import BaseModel

from ratemaking.declarations.declaration import Declaration
from ratemaking.declarations.schema import members_of
from ratemaking.declarations.selection import Selection


class Given(NamedTuple):
    """`place` is its path with list items called by name. `item` is such an item that it is in, with its list."""

    path: str
    place: str
    declared: Selection
    value: Any
    item: tuple[Declaration, str] | None


def given_selections(
    group: BaseModel, path: str = "selections", place: str = "selections", item: tuple[Declaration, str] | None = None
) -> Iterator[Given]:
    """A mapping of values gives one for each key."""
    for key, member in members_of(type(group)).items():
        value = getattr(group, member.field)
        if value is None or member.field not in group.model_fields_set:
            continue
        if member.levels[:1] == (dict,):
            parts = [(f"{key}.{name}", f"{key}.{name}", each, item) for name, each in value.items()]
        elif member.levels and member.group:
            known_by = members_of(member.group)[member.declared.known_by[0]].field
            names = [str(getattr(each, known_by)) for each in value]
            parts = [
                (f"{key}.{n}", f"{key}.{names[n]}", each, (member.declared, names[n])) for n, each in enumerate(value)
            ]
        else:
            parts = [(key, key, value, item)]
        for in_path, in_place, each, its_item in parts:
            if member.group:
                yield from given_selections(each, f"{path}.{in_path}", f"{place}.{in_place}", its_item)
            else:
                yield Given(f"{path}.{in_path}", f"{place}.{in_place}", member.selection, each, its_item)
