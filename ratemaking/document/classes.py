"""The facts about classes."""

from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.fields import Part
from ratemaking.document.paths import coverage_names, get_path
from ratemaking.wording import capitalized

MOST_CLASSES = 2000
MOST_PARTS = 10
MOST_CLASS_YEARS = 30

Code = Annotated[f.Name, Field(max_length=40)]
# Hundreds of classes repeat the same few years and parts, so the step checks each of those once.
_Key = Annotated[str, Field(max_length=60, coerce_numbers_to_str=True)]
_ByKey = dict[_Key, f.Quantity]


class RatedClass(Part):
    code: Code = fact(REQUIRED, "code", "Text, so that 0005 keeps its zeros.")
    name: f.Name | None = fact(None, "name", "What the class covers.")
    group: _Key | None = fact(None, "group", "The id of its industry group.", otherwise="It takes Page 1's change")
    current: f.Factor = fact(REQUIRED, "current loss cost", "For each 100 of payroll. A new class needs one too.")
    payroll: _ByKey = fact(dict, "payroll", "By year.")
    losses: dict[_Key, _ByKey] = fact(
        dict, "losses", "Reported amounts, by part and year.", naming=("{key} losses", "{label}, {key}")
    )
    underlying: _ByKey | None = fact(
        None,
        "underlying pure premium",
        "The parts of the current loss cost.",
        otherwise="Shared as its group's adjusted losses are",
    )
    national: _ByKey | None = fact(None, "national pure premium", "An outside complement, by part.")


class ClassesData(Part):
    classes: list[RatedClass] = fact(
        list,
        "classes",
        "The classes among which the change is shared.",
        naming=("class {name}",),
        known_by=("code",),
        max_length=MOST_CLASSES,
    )
    class_diagonal: f.Year | None = fact(
        None,
        "diagonal of the class losses",
        "When the classes' losses were valued: the year that was then at its first report.",
        otherwise="The latest diagonal",
    )


def class_rows(document: Any) -> list[dict[str, Any]]:
    """Of a document that need not be valid."""
    rows = get_path(document, "data.classes")
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def without_classes(document: dict[str, Any]) -> dict[str, Any]:
    """For many trials of the indication, each of which would otherwise check every class."""
    return document | {"data": document["data"] | {"classes": []}} if class_rows(document) else document


def _keys_under(document: Any, key: str) -> set[str]:
    return set().union(*(row[key] for row in class_rows(document) if isinstance(row.get(key), dict)))


def part_titles(parts: set[str], coverages: dict[str, str]) -> dict[str, str]:
    """By id: those that are coverages first, and then the rest."""
    titles = {id: name for id, name in coverages.items() if id in parts}
    return titles | {id: capitalized(id.replace("_", " ")) for id in sorted(parts - set(titles))}


def part_names(document: Any, path: str = "") -> dict[str, str]:
    parts = _keys_under(document, "losses")
    return part_titles(parts, coverage_names(document)) if len(parts) <= MOST_PARTS else {}


def class_years(document: Any, path: str = "") -> dict[str, str]:
    return {year: year for year in sorted(_keys_under(document, "payroll"))[-MOST_CLASS_YEARS:]}
