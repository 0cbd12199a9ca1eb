"""A revision's figures: stored by a worker, calculated on the spot until then, and frozen at sign-off."""

import hashlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import orjson
from django.db.models import QuerySet, TextField, Value
from django.utils import timezone

from filings.models import Result, Revision, snapshots
from filings.models.joined import JoinedRow
from filings.operations.kept import Kept
from ratemaking import Calculation, calculate, turns, version
from ratemaking.document import validate
from ratemaking.document.weight import BYTES_A_FIGURE, megabytes_of
from ratemaking.figures import snapshot_text
from ratemaking.figures.outline import Outline, page_one_alone

_STORED = JoinedRow(Result, deferred=("snapshot",), source="filings_result WHERE revision_id = %s")
# A calculation with more is kept, and set beside another, only as an outline.
MOST_WHOLE_FIGURES = 60_000
# Opened, a snapshot takes about this many times its length.
_SNAPSHOT_GROWTH = 2.5
_FIGURES_AT_ONCE = 20_000


class Shown(NamedTuple):
    document: dict[str, Any]
    calculation: Calculation


_shown: Kept[Shown] = Kept(most_megabytes=120, most_values=8)
_pages_one: Kept[Calculation] = Kept(most_megabytes=20, most_values=100)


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
    # Not from `figures`, which would calculate every side exhibit.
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


def whole_calculation_of(revision: Revision) -> Calculation:
    """With every formula, to explain or export. For an approved or filed revision, nothing is calculated."""
    return _whole(revision, _is_frozen(revision))


def calculation_of(revision: Revision) -> Calculation:
    """What pages show for a revision: of a very large one, the outline."""
    frozen = _is_frozen(revision)
    kept = _shown.get(_key(revision, frozen))
    if kept and isinstance(kept.calculation, Outline):
        return kept.calculation
    return shown_of(revision, frozen).calculation if _is_heavy(revision, frozen) else _whole(revision, frozen)


def shown_of(revision: Revision, frozen: bool) -> Shown:
    """Kept, since a revision never changes and every preview is shown against it."""
    key = _key(revision, frozen)
    if not _shown.get(key) and _is_heavy(revision, frozen):
        # Whoever has the turn may be making this very one.
        turns.take()
    if kept := _shown.get(key):
        return kept
    calculation = to_look_at(_whole(revision, frozen))
    return _shown.put(key, Shown(revision.document, calculation), _megabytes_held(calculation))


def to_look_at(calculation: Calculation) -> Calculation:
    """Itself or, if it is very large, its outline. Use only what this returns."""
    return Outline(calculation) if len(calculation.at_hand) > MOST_WHOLE_FIGURES else calculation


def page_one_of(document: dict[str, Any]) -> Calculation:
    """Page 1 alone, for a page that sets many documents side by side. Those that were slow to make are kept."""
    filing = validate(document)
    if megabytes_of(filing) <= turns.HEAVY_MEGABYTES:
        return page_one_alone(calculate(document))
    key = (hashlib.sha256(orjson.dumps(document)).digest(), version.VERSION)
    if not _pages_one.get(key):
        turns.give_way()
        turns.take()
    if kept := _pages_one.get(key):
        return kept
    page = page_one_alone(calculate(filing))
    return _pages_one.put(key, page, _megabytes_held(page))


def _is_frozen(revision: Revision) -> bool:
    return not _unfrozen(revision).exists()


def _key(revision: Revision, frozen: bool) -> Hashable:
    # A restored backup may give an id to another revision.
    return revision.pk, revision.created_at, frozen or version.VERSION


def _is_heavy(revision: Revision, frozen: bool) -> bool:
    if frozen:
        return snapshots.size_of(revision.pk) * _SNAPSHOT_GROWTH / 1e6 > turns.HEAVY_MEGABYTES
    return megabytes_of(validate(revision.document)) > turns.HEAVY_MEGABYTES


def _whole(revision: Revision, frozen: bool) -> Calculation:
    if not frozen:
        return calculate(revision.document, stored=True)
    if _is_heavy(revision, frozen):
        turns.take()
    with snapshots.opened(revision.pk) as text:
        return snapshot_text.calculation_in(text)


def _megabytes_held(calculation: Calculation) -> float:
    """About: a row of a column, or a cell of an outline, is a tenth of a figure."""
    figures = calculation.whole_figures if isinstance(calculation, Outline) else len(calculation.at_hand)
    in_rows = len(calculation.at_hand) - figures + sum(map(len, calculation.columns))
    return (figures + in_rows / 10) * BYTES_A_FIGURE / 1e6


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


def _to_store(calculation: Calculation) -> Callable[[], dict[str, Any]]:
    """Gives the fields. Call it once the calculation is let go, and before any lock: it joins megabytes of text."""
    fields = headline(calculation) | {"computed_at": timezone.now()}
    pieces = list(_output_text(calculation))
    return lambda: fields | {"output": Value("".join(pieces), TextField())}


def _output_text(calculation: Calculation) -> Iterator[str]:
    """`_output` as orjson spells it. All at once, that would take three times its length."""
    yield f'{{"lines":{orjson.dumps(calculation.page_one_lines()).decode()},"figures":{{'
    figures = iter(calculation.overall_figures.items())
    comma = ""
    while some := dict(islice(figures, _FIGURES_AT_ONCE)):
        yield comma + orjson.dumps(some).decode()[1:-1]
        comma = ","
    yield f'}},"warnings":{orjson.dumps(calculation.warnings).decode()}}}'


def store(revision: Revision) -> None:
    """Calculate a revision and keep its figures, unless they are frozen already."""
    if _unfrozen(revision).exists():
        fields = _to_store(calculate(revision.document, stored=True))
        _unfrozen(revision).update(**fields())


@contextmanager
def ready_to_freeze(revision: Revision) -> Iterator[Callable[[], None]]:
    """Calculates now, and gives what freezes the figures, so that a caller need hold its lock only for that."""
    if _is_frozen(revision):
        yield lambda: None
        return
    calculation = calculate(revision.document)  # What is refused cannot be signed off.
    with snapshots.spooled(snapshot_text.text_of(calculation)) as text:
        to_store = _to_store(calculation)
        del calculation
        fields = to_store()

        def freeze() -> None:
            if _unfrozen(revision).update(**fields, frozen=True):
                snapshots.write(revision.pk, text)

        yield freeze
