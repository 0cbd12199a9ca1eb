"""Turn plain data into a typed document, or refuse it in plain words."""

import re
from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ratemaking.document.data import Coverage, Data
from ratemaking.document.filing import FORMAT, FilingDocument
from ratemaking.document.labels import describe_path, describe_value
from ratemaking.errors import Problem, Refusal
from ratemaking.steps import STEPS

# These begin the ids of figures that belong to no coverage.
RESERVED_IDS = tuple(id for step in STEPS for id in step.reserves)
MOST_PROBLEMS = 50

_CAUSES = {
    "missing": "it is missing",
    "float_type": "{value} is not a number",
    "int_type": "{value} is not a whole number",
    "finite_number": "{value} is not a finite number",
    "bool_type": "{value} is not true or false",
    "string_type": "{value} is not text",
    "string_unicode": "it has a character that is not valid text",
    "string_too_short": "it is empty",
    "string_too_long": "it is longer than {max_length} characters",
    "list_type": "a list is expected here",
    "dict_type": "keys and values are expected here",
    "model_type": "keys and values are expected here",
    "too_short": "at least {min_length} is needed",
    "too_long": "there are more than the limit of {max_length}",
    "greater_than": "{value} is too low; it must be above {gt}",
    "greater_than_equal": "{value} is too low; it must be at least {ge}",
    "less_than": "{value} is too high; it must be below {lt}",
    "less_than_equal": "{value} is too high; it must be at most {le}",
    "literal_error": "{value} is not one of {expected}",
    "value_error": "{error}",
}


def validate(document: Any, *, valid_data: Data | None = None) -> FilingDocument:
    """`valid_data` is what an earlier call made of the very same `data`, which then is not read again."""
    if not isinstance(document, dict):
        raise Refusal.at("", "A filing document is a JSON object, with keys such as effective_date and data.")
    version = document.get("format")
    if isinstance(version, int) and FORMAT < version < 10**9:
        message = f"This document has format {version}, and this version reads format {FORMAT}. Upgrade to open it."
        raise Refusal.at("format", message)
    try:
        filing = FilingDocument.model_validate(document if valid_data is None else document | {"data": valid_data})
    except ValidationError as error:
        details = error.errors(include_url=False)[:MOST_PROBLEMS]
        raise Refusal(*(_problem(detail, document) for detail in details)) from None
    if conflicts := [*_data_conflicts(filing), *_selection_conflicts(filing)]:
        raise Refusal(*(Problem(at, f"{describe_path(at, document)}: {cause}.") for at, cause in conflicts))
    return filing


def _safe(text: str) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in text)


def _shown(path: str, value: Any) -> str:
    if isinstance(value, str):
        return f"“{value[:40]}”"
    if isinstance(value, float) and not isfinite(value):
        return "NaN" if value != value else "infinity"
    if isinstance(value, int) and abs(value) > 1e30:
        return "that value"
    return describe_value(path, value) if isinstance(value, int | float) else "a blank" if value is None else "this"


def _is_quoted_number(value: Any) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"-?[0-9]{1,20}(\.[0-9]{1,20})?", value))


def _problem(detail: ErrorDetails, document: dict[str, Any]) -> Problem:
    keys = [str(key)[:200] for key in detail["loc"] if key != "[key]"]
    path = ".".join(keys)
    if detail["type"] == "extra_forbidden":
        message = f"{describe_path('.'.join(keys[:-1]), document)}: “{keys[-1]}” is not a known key."
    else:
        context = detail.get("ctx", {})
        limits = {key: _shown(path, context[key]) for key in ("gt", "ge", "lt", "le") if key in context}
        known = _CAUSES.get(detail["type"])
        if detail["type"] in ("float_type", "int_type") and _is_quoted_number(detail["input"]):
            known = "{value} is text; write the number without quotes"
        cause = known.format(**context | limits, value=_shown(path, detail["input"])) if known else detail["msg"]
        message = f"{describe_path(path, document)}: {cause}."
    return Problem(_safe(path), _safe(message))


def _repeats(values: Sequence[object]) -> list[int]:
    if len(set(values)) == len(values):
        return []
    return [index for index, value in enumerate(values) if value in values[:index]]


def _data_conflicts(filing: FilingDocument) -> Iterator[tuple[str, str]]:
    data = filing.data
    for index in _repeats([row.year for row in data.years]):
        yield f"data.years.{index}.year", f"{data.years[index].year} is a duplicate year"
    for key, items, reserved in (
        ("coverages", data.coverages, RESERVED_IDS),
        ("industry_groups", data.industry_groups, ("total",)),
    ):
        ids = [item.id for item in items]
        for index in _repeats(ids):
            yield f"data.{key}.{index}.id", f"“{ids[index]}” is used twice"
        for index, id in enumerate(ids):
            if id in reserved:
                yield f"data.{key}.{index}.id", f"“{id}” is reserved; choose another id"
    for index, coverage in enumerate(data.coverages):
        if coverage.loss_ratios and coverage.triangles:
            yield f"data.coverages.{index}", "it has both loss ratios and triangles; keep one of them"
        for row in _repeats([each.year for each in coverage.large_losses]):
            yield f"data.coverages.{index}.large_losses.{row}.year", "that year is there twice"
        if coverage.allocated_expense and coverage.trend_series:
            yield f"data.coverages.{index}.trend_series", "allocated expense takes the trend of the losses"
        if coverage.link_ratios or coverage.to_ultimate:
            yield from _pattern_conflicts(coverage, f"data.coverages.{index}")
    for index in _repeats([row.year for row in data.paid_expense]):
        yield f"data.paid_expense.{index}.year", f"{data.paid_expense[index].year} is a duplicate year"
    if not data.loss_coverages:
        yield "data.coverages.0.allocated_expense", "it is a ratio to losses, so another coverage must hold those"


def _pattern_conflicts(coverage: Coverage, path: str) -> Iterator[tuple[str, str]]:
    for key, kinds in (("link_ratios", list(coverage.link_ratios)), ("to_ultimate", list(coverage.to_ultimate))):
        for kind in kinds:
            if kind not in (coverage.triangles or {}):
                yield f"{path}.{key}.{kind}", f"this coverage has no {kind} amounts to develop"
    for kind in sorted(coverage.link_ratios.keys() & coverage.to_ultimate.keys()):
        yield f"{path}.to_ultimate.{kind}", "link ratios are given too; keep one of them"


def _selection_conflicts(filing: FilingDocument) -> Iterator[tuple[str, str]]:
    coverages = {coverage.id: coverage for coverage in filing.data.coverages}
    unknown = f"the data has no such coverage, only {', '.join(coverages)}"
    for id, chosen in filing.selections.coverages.items():
        path = f"selections.coverages.{id}"
        if id not in coverages:
            yield path, unknown
            continue
        kinds = coverages[id].triangles or {}
        for key, named in (("development", chosen.development), ("ultimate.weights", chosen.ultimate.weights)):
            for kind in named or ():
                if kind not in kinds:
                    yield f"{path}.{key}.{kind}", f"this coverage has no {kind} triangle"
        for kind in coverages[id].to_ultimate:
            if chosen.of_triangle(kind).model_fields_set:
                yield f"{path}.development.{kind}", "factors to ultimate are given, so there is nothing to select"
        if coverages[id].allocated_expense and chosen.trend.model_fields_set:
            yield f"{path}.trend", "allocated expense is a ratio to losses, and so takes their trend"
        if not kinds and chosen.ultimate.model_fields_set:
            yield f"{path}.ultimate", "this coverage has typed loss ratios, so there are no ultimates to select"
    for index, adjustment in enumerate(filing.selections.adjustments):
        for id in adjustment.factors:
            if id not in coverages:
                yield f"selections.adjustments.{index}.factors.{id}", unknown
            elif coverages[id].allocated_expense:
                yield f"selections.adjustments.{index}.factors.{id}", "allocated expense follows the adjusted losses"
