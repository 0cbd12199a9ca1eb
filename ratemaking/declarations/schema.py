"""Finding declarations: those of a group, and those along a path."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ratemaking.declarations.controls import Choice, Group
from ratemaking.declarations.declaration import Declaration, declaration_of
from ratemaking.declarations.selection import ALWAYS, Selection


class Member(NamedTuple):
    """A key of a group. `levels` are the lists and mappings around its value, and `group` is that value's kind."""

    key: str
    field: str
    declared: Declaration
    levels: tuple[type, ...]
    group: type[BaseModel] | None
    info: FieldInfo

    @property
    def default(self) -> Any:
        # Pydantic's `get_default` inspects a factory's signature at every call.
        factory: Any = self.info.default_factory
        if factory:
            return factory()
        return None if self.info.is_required() else self.info.default

    @property
    def selection(self) -> Selection:
        assert isinstance(self.declared, Selection)
        return self.declared


@cache
def members_of(group: type[BaseModel]) -> dict[str, Member]:
    """By their keys in the document."""
    members = {}
    for field, info in group.model_fields.items():
        declared = declaration_of(info)
        assert declared is not None, f"{group.__name__}.{field} is not declared."
        levels, inner = _unwrapped(info.annotation)
        members[info.alias or field] = Member(info.alias or field, field, declared, levels, inner, info)
    return members


def _unwrapped(kind: Any) -> tuple[tuple[type, ...], type[BaseModel] | None]:
    origin = get_origin(kind)
    if origin in (Annotated, Union, UnionType):
        return _unwrapped(next(part for part in get_args(kind) if part is not NoneType))
    if origin in (list, dict):
        levels, inner = _unwrapped(get_args(kind)[-1])
        return (origin, *levels), inner
    return (), kind if isinstance(kind, type) and issubclass(kind, BaseModel) else None


def switches_a_method(member: Member) -> bool:
    """Whether a group says something even when it is empty, as a default curve does."""
    control = member.declared.control
    return isinstance(control, Group) and bool(control.invitation or control.off)


def along(root: type[BaseModel], keys: Sequence[str]) -> Iterator[tuple[Member | None, int]]:
    """For each key of a path, the member that it is or is within, and how many levels within. None, if unknown."""
    group: type[BaseModel] | None = root
    member = None
    depth = 0
    for key in keys:
        if member and depth < len(member.levels):
            depth += 1
        else:
            member = members_of(group).get(key) if group else None
            group = member.group if member else None
            depth = 0
        yield member, depth


def every_member(group: type[BaseModel], path: str = "") -> Iterator[tuple[str, Member]]:
    """Each with its path, which has `*` for the keys and indexes of its lists and mappings."""
    for key, member in members_of(group).items():
        yield path + key, member
        if member.group:
            yield from every_member(member.group, path + key + ".*" * len(member.levels) + ".")


@cache
def _defaults(group: type[BaseModel]) -> dict[str, Any]:
    return {member.field: member.default for member in members_of(group).values()}


def applies(member: Member, group: type[BaseModel], chosen: Mapping[str, Any]) -> bool:
    """`chosen` is the group as plain data, which need not be valid."""
    if member.selection.applies is ALWAYS:
        return True
    given = {key: value for key, value in chosen.items() if value is not None}
    try:
        return bool(member.selection.applies.test(_defaults(group) | given))
    except (KeyError, TypeError):  # What is beside it is refused, and is shown as such.
        return True


@cache
def _conditional(group: type[BaseModel]) -> list[Member]:
    return [member for member in members_of(group).values() if member.selection.applies is not ALWAYS]


def conditional_in(group: type[BaseModel], chosen: Mapping[str, Any]) -> list[Member]:
    """The selections that are given, and that another could leave with no effect."""
    return [member for member in _conditional(group) if chosen.get(member.key) not in (None, False, [], {})]


def cleared_by(group: type[BaseModel], chosen: Mapping[str, Any], key: str, value: Any) -> list[str]:
    """The keys that go when a choice is made, because they would linger with no effect or be refused with it."""
    members = members_of(group)
    after = {**chosen, key: value}
    given = conditional_in(group, chosen)
    cleared = [member.key for member in given if member.key != key and not applies(member, group, after)]
    control = members[key].declared.control
    if isinstance(control, Choice) and value in control.clashes:
        other, clashing = control.clashes[value]
        if chosen.get(other) == clashing:
            cleared.append(other)
    return cleared
