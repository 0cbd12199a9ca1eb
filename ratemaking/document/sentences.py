"""The sentence about a change: its place's phrase, else what its selection declares, else its label."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ratemaking.declarations.schema import every_member
from ratemaking.declarations.selection import Selection
from ratemaking.document import wording as w
from ratemaking.document.filing import FilingDocument
from ratemaking.document.labels import describe_path, describe_value
from ratemaking.document.paths import get_path
from ratemaking.document.phrases import SECTIONS
from ratemaking.document.wording import Difference, Wording
from ratemaking.wording import capitalized


def _declared(section: str) -> dict[str, Wording]:
    """The selections under a section that are not in a list or a mapping."""
    start = re.sub(r"\{\w+\}", "*", section) + "."
    under = {path.removeprefix(start): each for path, each in every_member(FilingDocument) if path.startswith(start)}
    return {
        key: w.declared_wording(member)
        for key, member in under.items()
        if isinstance(member.declared, Selection) and "*" not in key and not member.group and dict not in member.levels
    }


_PLACES = [
    (tuple(f"{section}.{key}".strip(".").split(".")), subject, wording)
    for section, subject, wordings in SECTIONS
    for key, wording in (_declared(section) | wordings).items()
]


def sentence(place: tuple[str, ...], difference: Difference, label: str, *documents: Any) -> str:
    """Such as `Medical incurred: left out the 2012 link ratio from report 2 to 3`. The newer document comes first."""
    age = get_path(documents[0], "data.first_report_months")
    difference = replace(difference, first_age=age if type(age) is int else None)
    for pattern, subject, wording in _PLACES:
        blanks = _match(pattern, place)
        if blanks is None:
            continue
        names = _names(blanks, difference, documents)
        if done := wording(replace(difference, names=names)):
            said = f"{subject.format_map(names)}: {done}" if subject else done
            return capitalized(said)
    return plain_sentence(difference, label)


def plain_sentence(difference: Difference, label: str) -> str:
    before = difference.shown(difference.before)
    after = difference.shown(difference.after)
    if difference.before is None:
        return f"{label}: entered {after}"
    if difference.after is None:
        return f"{label}: removed {before}"
    return f"{label}: changed from {before} to {after}"


def _match(pattern: tuple[str, ...], place: tuple[str, ...]) -> dict[str, str] | None:
    if len(pattern) != len(place):
        return None
    blanks = {}
    for wanted, key in zip(pattern, place, strict=True):
        if wanted.startswith("{"):
            blanks[wanted[1:-1]] = key
        elif wanted != key:
            return None
    return blanks


def _names(blanks: Mapping[str, str], difference: Difference, documents: tuple[Any, ...]) -> dict[str, str]:
    """What a reader calls each key: a coverage by its name, and a cell by its report."""
    coverages = _titles("data.coverages", documents)
    names = {f"coverage {id}": title for id, title in coverages.items()}
    for blank, key in blanks.items():
        names[blank] = key
        is_number = key.isdecimal() and len(key) < 6
        match blank:
            case "coverage":
                names[blank] = coverages.get(key, key)
            case "group":
                names[blank] = _titles("data.industry_groups", documents).get(key, key)
            case "date":
                names[blank] = describe_value("date", key)
            case "path":
                names[blank] = describe_path(key, documents[0])
            case "step" if is_number:
                names[blank] = difference.spans([int(key)])
            case "index" if is_number:
                names[blank] = difference.age(int(key) + 1)
    return names


def _titles(path: str, documents: tuple[Any, ...]) -> dict[str, str]:
    titles = {}
    for document in reversed(documents):
        items = get_path(document, path)
        for item in items if isinstance(items, list) else ():
            id = str(get_path(item, "id"))
            titles[id] = str(get_path(item, "name") or id)
    return titles
