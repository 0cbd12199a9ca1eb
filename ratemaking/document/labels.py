"""Places and values of a document in an actuary's words, from their declarations. The document need not be valid."""

import re
from calendar import month_name
from collections.abc import Sequence
from functools import cache
from typing import Any

from ratemaking.declarations.controls import Choice
from ratemaking.declarations.declaration import Declaration
from ratemaking.declarations.schema import Member, along, every_member
from ratemaking.document.filing import FilingDocument
from ratemaking.document.paths import coverage_names, get_path, split_path
from ratemaking.wording import capitalized

# Of a name or a key that a user wrote.
LONGEST = 60


def member_of(keys: Sequence[str]) -> tuple[Member | None, int]:
    """The declared key that a path's keys name or are within, and how many levels of it they go into."""
    found = list(along(FilingDocument, keys))
    return found[-1] if found else (None, 0)


@cache
def _ending_with(ending: str) -> list[Declaration]:
    return [member.declared for path, member in every_member(FilingDocument) if f".{path}".endswith(f".{ending}")]


def _declared(path: str) -> list[Declaration]:
    """For the end of a path alone, every declaration that it could mean."""
    member, _ = member_of(split_path(path))
    if member:
        return [member.declared]
    return _ending_with(path) if len(path) < LONGEST and re.fullmatch(r"[a-z_.]+", path) else []


def label_at(path: str) -> str:
    """The label of a path's last key."""
    member, depth = member_of(split_path(path))
    return member.declared.label if member and not depth else words(split_path(path)[-1])


def words(key: str) -> str:
    """A key's label if it has only one, wherever it stands. Otherwise just the key, with spaces."""
    labels = {declared.label for declared in _declared(key)}
    if len(labels) == 1:
        return labels.pop()
    choices = (member.declared.control for _, member in every_member(FilingDocument))
    names = (choice.spoken[key] for choice in choices if isinstance(choice, Choice) and key in choice.spoken)
    return next((name for name in names if name[0].isupper()), key.replace("_", " "))


def _has_unit(path: str, unit: str) -> bool:
    units = {getattr(declared.control, "unit", None) for declared in _declared(path)}
    return units == {unit}


def is_percentage(path: str) -> bool:
    """Whether people say the value at this path as a percentage."""
    return _has_unit(path, "percent")


def describe_path(path: str, document: Any) -> str:
    """Such as `Medical, incurred development, curve, cutoff` or `Experience 2011, premium`."""
    keys = split_path(path)
    if keys[:2] == ["selections", "reasons"] and len(keys) == 3:
        return f"Reason for: {describe_path(keys[2], document)}"
    parts: list[str] = []
    for place, (member, depth) in enumerate(along(FilingDocument, keys)):
        if member is None:
            parts.append(keys[place][:LONGEST].replace("_", " "))
        elif depth:
            parts[-1] = _within(member, depth, parts[-1], keys[: place + 1], document)
        else:
            parts.append(member.declared.label)
    if len(parts) > 1 and keys[0] in ("data", "selections"):
        del parts[0]
    return capitalized(", ".join(parts) or "the filing")


def _within(member: Member, depth: int, label: str, keys: list[str], document: Any) -> str:
    """An item of a list, or an entry of a mapping."""
    key = keys[-1][:LONGEST]
    listed = member.levels[depth - 1] is list
    if listed and not key.isdecimal():
        return f"{label}, {key}"
    templates = member.declared.naming
    usual = "{label}, item {number}" if listed else "{label}, {key}"
    template = templates[depth - 1] if depth <= len(templates) else usual
    number = int(key) + 1 if listed else key
    name = _name_of(get_path(document, ".".join(keys)), member.declared.known_by) if listed else ""
    if listed:
        coverage = name or f"coverage {number}"
    else:
        coverage = coverage_names(document).get(key, key)[:LONGEST]
    return template.format(label=label, key=key, number=number, name=name or number, coverage=coverage)


def _name_of(item: Any, known_by: tuple[str, ...]) -> str:
    for key in ("name", *known_by) if isinstance(item, dict) else ():
        name = item.get(key)
        if type(name) is int and 0 < name < 10**6:
            return str(name)
        if isinstance(name, str) and name.strip():
            return name[:LONGEST]
    return ""


def describe_value(path: str, value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(path, value)
    if isinstance(value, list):
        separator = "; " if any(isinstance(item, dict) for item in value) else ", "
        return separator.join(describe_value(f"{path}.0", item) for item in value) or "none"
    if isinstance(value, dict):
        paths = {f"{path}.{key}": item for key, item in value.items()}
        return ", ".join(f"{label_at(at)} ({describe_value(at, item)})" for at, item in paths.items()) or "defaults"
    return _text(path, str(value))


def _number(path: str, value: float) -> str:
    if path.endswith("year_start_month") and value in range(1, 13):
        return month_name[int(value)]
    if is_percentage(path):
        return f"{value * 100:.10g}%"
    return f"{value:,.15g}" if abs(value) >= 10000 else f"{value:.15g}"


def _text(path: str, text: str) -> str:
    day = re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text)
    if day and _has_unit(path, "date"):
        return f"{int(day[2])}/{int(day[3])}/{day[1]}"
    choices = [declared.control for declared in _declared(path) if isinstance(declared.control, Choice)]
    return choices[0].words(text) if choices else text
