"""A filing's selections as a list, each with its reason."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ratemaking.document.labels import describe_path, describe_value
from ratemaking.document.paths import get_path
from ratemaking.document.wording import Difference


class SelectionLine(NamedTuple):
    """`value` is empty where a reason is given for a whole group of selections."""

    path: str
    label: str
    value: str
    reason: str


def selection_lines(document: dict[str, Any]) -> list[SelectionLine]:
    """In the document's order. A reason for anything else, such as a default or a piece of data, comes last."""
    selections = dict(document.get("selections") or {})
    reasons: dict[str, str] = {path: text for path, text in (selections.pop("reasons", None) or {}).items() if text}
    first_age = get_path(document, "data.first_report_months")
    values = dict(_values("selections", selections, reasons, int(first_age) if first_age else None))
    for path in reasons:
        if path not in values:
            value = get_path(document, path)
            values[path] = "default" if value is None else "" if _is_group(value) else describe_value(path, value)
    return [
        SelectionLine(path, describe_path(path, document), value, reasons.get(path, ""))
        for path, value in values.items()
    ]


def _is_group(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and any(isinstance(item, dict) for item in value))


def _values(path: str, value: Any, reasons: dict[str, str], first_age: int | None) -> Iterator[tuple[str, str]]:
    *parents, key = path.split(".")
    if key == "excluded" and parents[-2:-1] == ["development"]:
        spans = Difference(path, None, value, first_age=first_age).spans
        years = [f"{year} from {spans(sorted(steps))}" for year, steps in sorted(value.items(), key=str) if steps]
        if years:
            yield path, "; ".join(years)
    elif _is_group(value):
        if not value and key in ("curve", "credibility"):
            yield path, "defaults"
        elif path in reasons:
            yield path, ""
        for name, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _values(f"{path}.{name}", part, reasons, first_age)
    # An adjustment's name, a change's date and a class's code are in the labels of their other lines.
    elif value is not None and value != [] and (key not in ("name", "from", "code") or path in reasons):
        yield path, describe_value(path, value)
