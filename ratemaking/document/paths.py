"""Places in a document, written as keys and list indexes joined by dots."""

import re
from typing import Any

from ratemaking.document.fields import KINDS
from ratemaking.errors import Refusal

# These hold paths as their keys, so what follows them is one key.
_KEYED_BY_PATH = ("selections.reasons.", "assumed.")
_TRIANGLE_CELL = re.compile(r"data\.(coverages\.[^.]+\.(triangles|link_ratios)|claim_counts)(\.[^.]+){3}")


def split_path(path: str) -> list[str]:
    if not path.startswith(_KEYED_BY_PATH):
        return path.split(".")
    prefix = next(prefix for prefix in _KEYED_BY_PATH if path.startswith(prefix))
    return [*prefix[:-1].split("."), path.removeprefix(prefix)]


def is_within(path: str, outer: str) -> bool:
    """Or is that place itself."""
    return path == outer or path.startswith(f"{outer}.")


def is_triangle_cell(path: str) -> bool:
    return bool(_TRIANGLE_CELL.fullmatch(path))


def _index(key: str, items: list[Any]) -> int | None:
    return int(key) if key.isascii() and key.isdigit() and len(key) < 6 and int(key) <= len(items) else None


def value_at(node: Any, key: str) -> Any:
    """One step along a path."""
    if isinstance(node, dict):
        return node.get(key)
    if isinstance(node, list) and (index := _index(key, node)) is not None and index < len(node):
        return node[index]
    return None


def get_path(document: Any, path: str) -> Any:
    """The value at a path, or None."""
    node = document
    for key in split_path(path):
        node = node.get(key) if isinstance(node, dict) else value_at(node, key)
    return node


def set_path(document: dict[str, Any], path: str, value: Any) -> None:
    """Set a value in place, making the objects above it. None removes a key or an item, or blanks a cell."""
    *parents, last = split_path(path)
    node: Any = document
    for key in parents:
        if isinstance(node, dict):
            if node.get(key) is None:
                if value is None:
                    return
                node[key] = {}
            node = node[key]
        elif isinstance(node, list) and (index := _index(key, node)) is not None and index < len(node):
            node = node[index]
        else:
            raise Refusal.at(path, "The filing has no such place.")
    if isinstance(node, dict):
        if value is None:
            node.pop(last, None)
        else:
            node[last] = value
    elif isinstance(node, list) and (index := _index(last, node)) is not None:
        removed = value is None and not is_triangle_cell(path)
        node[index : index + 1] = [] if removed else [value]
    else:
        raise Refusal.at(path, "The filing has no such place.")


def _coverages(document: Any) -> list[dict[str, Any]]:
    coverages = get_path(document, "data.coverages")
    return [each for each in coverages if isinstance(each, dict)] if isinstance(coverages, list) else []


def coverage_names(document: Any, path: str = "") -> dict[str, str]:
    """By id. They are the same wherever in the document they are wanted."""
    return {str(each.get("id")): str(each.get("name") or each.get("id")) for each in _coverages(document)}


def loss_coverage_names(document: Any) -> dict[str, str]:
    """Without those of allocated expense."""
    expense = {str(each.get("id")) for each in _coverages(document) if each.get("allocated_expense")}
    return {id: name for id, name in coverage_names(document).items() if id not in expense}


def coverage_of(document: Any, path: str) -> dict[str, Any]:
    """The data of the coverage whose selections a path is among."""
    coverage_id = split_path(path)[2]
    return next((each for each in _coverages(document) if str(each.get("id")) == coverage_id), {})


def series_behind(document: Any, path: str) -> Any:
    """The series, if there is one, of the trend whose selections a path is among."""
    owner = split_path(path)[1]
    if owner == "coverages":
        return coverage_of(document, path).get("trend_series")
    return get_path(document, "data.frequency_series" if owner == "frequency" else "data.premium_series")


def holds_losses(document: Any, path: str) -> bool:
    return not coverage_of(document, path).get("allocated_expense")


def kinds_to_develop(document: Any, path: str) -> dict[str, str]:
    """Factors to ultimate that are given leave nothing to select."""
    coverage = coverage_of(document, path)
    kinds = triangle_kinds(document, path)
    return {kind: title for kind, title in kinds.items() if get_path(coverage, f"to_ultimate.{kind}") is None}


def triangle_kinds(document: Any, path: str) -> dict[str, str]:
    """The titles of the triangles, by kind, of the coverage whose selections a path is among."""
    coverage = coverage_of(document, path)
    return {kind: kind.title() for kind in KINDS if get_path(coverage, f"triangles.{kind}") is not None}
