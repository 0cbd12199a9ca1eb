"""What a thread is about, and where that is in a later revision."""

from functools import cache
from typing import Any

from filings.models import Anchor, Revision, Thread
from filings.operations import results, revisions
from filings.operations.text import checked_text
from ratemaking import Calculation
from ratemaking.document import FilingDocument
from ratemaking.document.changes import locate, place_of
from ratemaking.document.labels import describe_path, describe_value
from ratemaking.document.paths import get_path, split_path
from ratemaking.errors import Refusal


def figure_value(calculation: Calculation, figure_id: str) -> tuple[Any, str]:
    figure = calculation.all.get(figure_id)
    if figure is None:
        return None, "no longer shown"
    value = figure.text if figure.format == "date" else calculation.figures.get(figure_id)
    return value, figure.text or "blank"


def selection_value(document: dict[str, Any], path: str | None) -> tuple[Any, str]:
    value = get_path(document, path) if path else None
    return value, describe_value(path, value) if path and value is not None else "not set"


def target_in(revision: Revision, thread: Thread) -> str | None:
    """Where a thread's subject is now: an adjustment moves when those before it come or go."""
    if thread.anchor != Anchor.SELECTION or thread.revision_id == revision.pk:
        return thread.target
    if not any(key.isdecimal() for key in split_path(thread.target)):
        return thread.target
    place = place_of(revisions.document_in_passing(thread.revision), thread.target)
    moves = [depth for depth, key in enumerate(split_path(thread.target), start=1) if key != place[depth - 1]]
    if not moves:
        return thread.target
    item = locate(revision.document, place[: moves[-1]])
    return item and ".".join([item, *place[moves[-1] :]])


@cache
def _document_schema() -> dict[str, Any]:
    return FilingDocument.model_json_schema()


def _is_selection(path: str) -> bool:
    """By the document's schema, since a selection left at its default is not in the document."""
    schema = node = _document_schema()
    for key in split_path(path):
        node = node["anyOf"][0] if "anyOf" in node else node
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        inner = node.get("items") if key.isdigit() and "items" in node else node.get("additionalProperties")
        if not isinstance(node := node.get("properties", {}).get(key, inner), dict):
            return False
    return path.startswith("selections.")


def subject(revision: Revision, anchor: str, target: str) -> dict[str, Any]:
    """A new thread's target, label and value."""
    if anchor not in Anchor.values:
        raise Refusal.at("anchor", "A thread is on a filing, an exhibit, a selection or a figure.")
    if anchor == Anchor.FILING:
        if target:
            raise Refusal.at("anchor", "A thread with a target is on an exhibit, a selection or a figure.")
        return {"label": "The whole filing"}
    target = checked_text(target, "target", 300, required=True)
    if anchor == Anchor.SELECTION:
        if not _is_selection(target):
            raise Refusal.at("target", f"“{target}” is not a selection, such as selections.frequency.annual.")
        label, (value, text) = describe_path(target, revision.document), selection_value(revision.document, target)
        return {"target": target, "label": label, "value": value, "value_text": text}
    calculation = results.calculation_of(revision)
    if target not in (calculation.exhibits if anchor == Anchor.EXHIBIT else calculation.all):
        raise Refusal.at("target", f"Revision {revision.number} has no {anchor} “{target}”.")
    if anchor == Anchor.EXHIBIT:
        return {"target": target, "label": calculation.exhibits[target].title}
    value, text = figure_value(calculation, target)
    return {"target": target, "label": calculation.all[target].label, "value": value, "value_text": text}
