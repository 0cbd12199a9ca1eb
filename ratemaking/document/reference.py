"""The manual's table of keys, from their declarations.

python -m ratemaking.document.reference > docs/keys.md
"""

import sys
from collections.abc import Iterator
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, TypeAdapter

from ratemaking.declarations.schema import Member, every_member, members_of
from ratemaking.document import fields as f
from ratemaking.document.filing import FilingDocument

_OPENING = """\
# Keys of the filing document

Every key, with its value and its default. [The filing document](rest/document.md) explains the kinds of value. In a
path, `*` stands for an item of a list or a key of a mapping. This page is made from the declarations, by
`python -m ratemaking.document.reference`.
"""
_KINDS = (
    (f.Year, "year"),
    (f.YearKey, "year"),
    (f.Day, "date"),
    (f.Step, "step"),
    (f.StepKey, "step"),
    (f.Factor, "factor"),
    (f.Change, "change"),
    (f.Number, "amount"),
    (f.Quantity, "amount, 0 or more"),
    (f.Positive, "amount above 0"),
    (f.Id, "id"),
    (f.Name, "name"),
    (f.Text, "text"),
)


def keys_page() -> str:
    paths: dict[type[BaseModel], list[str]] = {FilingDocument: []}
    for path, member in every_member(FilingDocument):
        if member.group:
            paths.setdefault(member.group, []).append(path + ".*" * len(member.levels))
    return "\n".join([_OPENING, *(line for group in paths for line in _table(group, paths[group]))])


def _table(group: type[BaseModel], paths: list[str]) -> Iterator[str]:
    yield f"## `{paths[0]}`\n" if paths else "## Top level\n"
    if paths[1:]:
        yield f"Also {', '.join(f'`{path}`' for path in paths[1:])}.\n"
    yield "| Key | Value | Meaning | Default |\n|---|---|---|---|"
    for key, member in members_of(group).items():
        yield f"| `{key}` | {_value(member)} | {member.declared.help} | {_default(member)} |"
    yield ""


def _value(member: Member) -> str:
    info = member.info
    limits = [each for each in info.metadata if each is not member.declared]
    whole = Annotated[(info.annotation, *limits)] if limits else info.annotation
    kind = _kind(whole)
    if member.levels:
        schema = _schema(whole)
        most = schema.get("maxItems") or schema.get("maxProperties")
        return f"{kind}, up to {most:,}" if most else kind
    return kind


def _schema(kind: Any) -> dict[str, Any]:
    schema = TypeAdapter(kind).json_schema()
    first: dict[str, Any] = schema.get("anyOf", [schema])[0]
    return first


def _kind(kind: Any) -> str:
    origin = get_origin(kind)
    parts = get_args(kind)
    if origin in (Union, UnionType):
        return " or ".join(_kind(part) for part in parts if part is not NoneType)
    if origin is Annotated and get_origin(parts[0]) in (list, dict, Union, UnionType, Literal):
        return _kind(parts[0])
    if origin is list:
        return f"[{_kind(parts[0])}]"
    if origin is dict:
        return f"{{{_kind(parts[0])}: {_kind(parts[1])}}}"
    if origin is Literal:
        return " or ".join(f"`{choice}`" for choice in parts)
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return "below"
    schema = _schema(kind)
    return next((name for known, name in _KINDS if _schema(known) == schema), None) or _by_its_limits(schema)


def _by_its_limits(schema: dict[str, Any]) -> str:
    if schema["type"] == "boolean":
        return "`true` or `false`"
    if "exclusiveMinimum" in schema:
        highest = schema.get("maximum", schema.get("exclusiveMaximum"))
        return f"between {schema['exclusiveMinimum']:g} and {highest:g}"
    if "minimum" in schema:
        return f"{schema['minimum']:g} to {schema['maximum']:g}"
    return str(schema["type"])


def _default(member: Member) -> str:
    if member.info.is_required():
        return "Required"
    default = member.default
    if member.declared.otherwise:
        return member.declared.otherwise
    if isinstance(default, BaseModel):
        return "All defaults"
    if default is None or default in ([], {}):
        return "None"
    return f"`{str(default).lower() if isinstance(default, bool) else default}`"


if __name__ == "__main__":
    sys.stdout.buffer.write(keys_page().encode())
