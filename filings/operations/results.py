"""A revision's figures: stored by a worker, calculated on the spot until then, and frozen at sign-off."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from filings.models import Result, Revision
from filings.models.joined import JoinedRow
from ratemaking import Calculation, calculate, version

_STORED = JoinedRow(Result, deferred=("snapshot",), source="filings_result WHERE revision_id = %s")


@dataclass(frozen=True, slots=True)
class Indication:
    factor: float
    change: float
    change_text: str
    lines: list[dict[str, Any]]
    figures: dict[str, float]
    warnings: list[str]
    engine_version: str


def headline(calculation: Calculation) -> dict[str, Any]:
    # Not from `figures`, which would calculate every side exhibit while a save holds its lock.
    change = calculation.all["indication.change"]
    return {
        "factor": calculation.all["indication.factor"].value,
        "change": change.value,
        "change_text": change.text,
        "engine_version": version.VERSION,
    }


def _output(calculation: Calculation) -> dict[str, Any]:
    figures = calculation.overall_figures
    return {"lines": calculation.page_one_lines(), "figures": figures, "warnings": calculation.warnings}


def indication_from(calculation: Calculation) -> Indication:
    return Indication(**headline(calculation), **_output(calculation))


def calculation_of(revision: Revision) -> Calculation:
    """What pages and exports show for a revision. For an approved or filed one, nothing is calculated."""
    snapshot = Result.objects.filter(pk=revision.pk).values_list("snapshot", flat=True).get()
    return calculate(revision.document, stored=True) if snapshot is None else Calculation.from_snapshot(snapshot)


def indication_of(revision: Revision) -> Indication:
    found = _STORED.read(revision.pk)
    assert found is not None
    result: Result = found[0]
    if result.output is None or not (result.frozen or result.engine_version == version.VERSION):
        return indication_from(calculate(revision.document, stored=True))
    return Indication(
        result.factor, result.change, result.change_text, engine_version=result.engine_version, **result.output
    )


def _unfrozen(revision: Revision) -> QuerySet[Result]:
    return Result.objects.filter(pk=revision.pk, frozen=False)


def _to_store(calculation: Calculation) -> dict[str, Any]:
    return {**headline(calculation), "output": _output(calculation), "computed_at": timezone.now()}


def store(revision: Revision) -> None:
    """Calculate a revision and keep its figures, unless they are frozen already."""
    if _unfrozen(revision).exists():
        _unfrozen(revision).update(**_to_store(calculate(revision.document, stored=True)))


def ready_to_freeze(revision: Revision) -> Callable[[], object]:
    """Calculates now, and gives what freezes the figures, so that a caller need hold its lock only for that."""
    if not _unfrozen(revision).exists():
        return lambda: None
    calculation = calculate(revision.document)  # What is refused cannot be signed off.
    return partial(_unfrozen(revision).update, **_to_store(calculation), frozen=True, snapshot=calculation.snapshot())
