"""Edits that change the shape of a document's data: years, coverages, groups and imported tables."""

import re
from collections.abc import Iterable
from typing import Any

from django.utils.text import slugify

from ratemaking.document import stale, validate
from ratemaking.document.fields import FIRST_YEAR, KINDS, LAST_YEAR, MOST_REPORTS
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.validation import RESERVED_IDS
from ratemaking.errors import Refusal

Document = dict[str, Any]

CLAIM_STATUSES = ("reported", "closed", "open")
PATTERNS = ("link_ratios", "to_ultimate")
_ALLOCATED = re.compile(r"ALAE|DCCE?|allocated (loss adjustment )?expenses?", re.IGNORECASE)


def rows_at(document: Document, path: str) -> list[dict[str, Any]]:
    """The objects of a list, in a document that need not be valid."""
    rows = get_path(document, path)
    return [row if isinstance(row, dict) else {} for row in rows] if isinstance(rows, list) else []


def mapping_at(document: Document, path: str) -> dict[str, Any]:
    mapping = get_path(document, path)
    return mapping if isinstance(mapping, dict) else {}


def years_in(keys: Iterable[Any]) -> set[int]:
    years = {int(key) for key in map(str, keys) if key.isascii() and key.isdigit() and len(key) == 4}
    return {year for year in years if FIRST_YEAR <= year <= LAST_YEAR}


def by_year(document: Document) -> list[dict[str, Any]]:
    """Every coverage's loss ratios and triangles, and the claim counts."""
    tables = [mapping_at(document, f"data.claim_counts.{status}") for status in CLAIM_STATUSES]
    for index in range(len(rows_at(document, "data.coverages"))):
        for key in ("loss_ratios", *(f"triangles.{kind}" for kind in KINDS)):
            tables.append(mapping_at(document, f"data.coverages.{index}.{key}"))
    return tables


def all_years(document: Document) -> list[int]:
    """From the first year to the last, so that a missing one has a row to fill."""
    years = years_in(row.get("year") for row in rows_at(document, "data.years"))
    years.update(*map(years_in, by_year(document)))
    return list(range(min(years), max(years) + 1)) if years else []


def hold_weights(document: Document, year: int, removing: bool = False) -> None:
    """Weights go by position. Before an edit to a year can move them, note which years they are for."""
    if not get_path(document, "selections.experience_weights"):
        return
    try:
        filing = validate(document)
    except Refusal:
        return
    last = stale.latest_experience_year(filing.data) or LAST_YEAR
    if year > last or (removing and year == last):
        set_path(document, "carried_over.weights", stale.weights_mark(stale.chosen_weights(filing)))


def year_row(document: Document, year: int) -> int:
    """The index of a year's experience, added in its place if need be."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise Refusal.at("data.years", f"{year} is not a year from {FIRST_YEAR} to {LAST_YEAR}.")
    hold_weights(document, year)
    rows = rows_at(document, "data.years")
    if all(row.get("year") != year for row in rows):
        place = next((i for i, row in enumerate(rows) if str(row.get("year")) > str(year)), len(rows))
        rows.insert(place, {"year": year})
        set_path(document, "data.years", rows)
    return [row.get("year") for row in rows].index(year)


def remove_year(document: Document, year: int) -> None:
    """With the selections that name it, which could not be honoured without it."""
    hold_weights(document, year, removing=True)
    set_path(document, "data.years", [row for row in rows_at(document, "data.years") if row.get("year") != year])
    for table in by_year(document):
        table.pop(str(year), None)
    for status in CLAIM_STATUSES:
        set_path(document, f"selections.claim_counts.{status}.excluded.{year}", None)
    for factors in _tables_of_factors(document):
        for factor in factors:
            set_path(factor, f"values.{year}", None)
    for id in mapping_at(document, "selections.coverages"):
        for key in ("ultimate.typed", *(f"development.{kind}.excluded" for kind in KINDS)):
            set_path(document, f"selections.coverages.{id}.{key}.{year}", None)


def _tables_of_factors(document: Document) -> list[list[dict[str, Any]]]:
    of_losses = [rows_at(coverage, "factors") for coverage in rows_at(document, "data.coverages")]
    return [rows_at(document, "data.premium_factors"), *of_losses]


def set_amount(document: Document, path: str, value: Any) -> None:
    """One cell of a triangle. The row grows to reach it, and never ends in blanks."""
    row_path, _, place = path.rpartition(".")
    if not (place.isdecimal() and len(place) < 4 and int(place) < MOST_REPORTS):
        raise Refusal.at(path, f"A triangle can have {MOST_REPORTS} reports.")
    before = get_path(document, row_path)
    row = list(before) if isinstance(before, list) else []
    row += [None] * (int(place) + 1 - len(row))
    row[int(place)] = value
    while row and row[-1] is None:
        row.pop()
    # Only a year that comes or goes can move the weights, and asking is too slow for each cell of a range.
    if not (before and row):
        for year in years_in([row_path.rpartition(".")[2]]):
            hold_weights(document, year, removing=value is None)
    set_path(document, row_path, row or None)


def new_id(name: str, taken: Iterable[Any]) -> str:
    stem, unavailable = slugify(name)[:50].replace("-", "_") or "item", [*taken, *RESERVED_IDS]
    return next(
        id for n in range(1, len(unavailable) + 2) if (id := stem + (f"_{n}" if n > 1 else "")) not in unavailable
    )


def add_coverage(document: Document, name: str, source: str) -> None:
    coverages = rows_at(document, "data.coverages")
    coverages.append({"id": new_id(name, (coverage.get("id") for coverage in coverages)), "name": name})
    set_path(document, "data.coverages", coverages)
    set_source(document, len(coverages) - 1, source)
    if len(coverages) > 1 and _ALLOCATED.fullmatch(name):
        take_as_allocated(document, len(coverages) - 1)


def take_as_allocated(document: Document, index: int) -> None:
    """It then follows the losses' trend and adjustments, and so loses its own."""
    id = get_path(document, f"data.coverages.{index}.id")
    set_path(document, f"data.coverages.{index}.allocated_expense", True)
    set_path(document, f"selections.coverages.{id}.trend", None)
    for adjustment in rows_at(document, "selections.adjustments"):
        set_path(adjustment, f"factors.{id}", None)


def set_pattern(document: Document, index: int, kind: str, pattern: str) -> None:
    """Develop a triangle by given `link_ratios`, or by given factors `to_ultimate`."""
    if kind not in KINDS or pattern not in PATTERNS:
        raise Refusal.at("data.coverages", "The filing has no such place.")
    coverage = mapping_at(document, f"data.coverages.{index}")
    _drop_patterns(coverage, kind)
    set_path(coverage, f"{pattern}.{kind}", {})
    # What was selected for the triangle's own link ratios does not hold for others.
    chosen = {"average": "simple"} if pattern == "link_ratios" else None
    set_path(document, f"selections.coverages.{coverage.get('id')}.development.{kind}", chosen)


def _drop_patterns(coverage: dict[str, Any], kind: str) -> None:
    for pattern in PATTERNS:
        set_path(coverage, f"{pattern}.{kind}", None)
        if not coverage.get(pattern):
            coverage.pop(pattern, None)


def source_of(coverage: dict[str, Any]) -> str:
    kinds = [kind for kind in KINDS if get_path(coverage, f"triangles.{kind}") is not None]
    return "both" if len(kinds) > 1 else kinds[0] if kinds else "loss_ratios"


def set_source(document: Document, index: int, source: str) -> None:
    """Make a coverage take `loss_ratios`, or triangles: `incurred`, `paid` or `both`."""
    coverage = mapping_at(document, f"data.coverages.{index}")
    chosen, kinds = f"selections.coverages.{coverage.get('id')}", [kind for kind in KINDS if source in (kind, "both")]
    triangles, ratios = mapping_at(coverage, "triangles"), mapping_at(coverage, "loss_ratios")
    set_path(coverage, "triangles", {kind: triangles.get(kind) or {} for kind in kinds} or None)
    set_path(coverage, "loss_ratios", None if kinds else ratios)
    patterns = [pattern for pattern in PATTERNS if coverage.get(pattern)]
    for kind in kinds if patterns else ():
        if kind not in triangles:
            set_pattern(document, index, kind, patterns[0])
    if "paid" not in kinds:
        set_path(document, f"{chosen}.berquist_sherman", None)
    for kind in set(KINDS) - set(kinds):
        _drop_patterns(coverage, kind)
        set_path(document, f"{chosen}.development.{kind}", None)
        set_path(document, f"{chosen}.ultimate" + (".weights" if kinds else ""), None)


def remove_coverage(document: Document, index: int) -> None:
    id = get_path(document, f"data.coverages.{index}.id")
    set_path(document, f"data.coverages.{index}", None)
    set_path(document, f"selections.coverages.{id}", None)
    for adjustment in rows_at(document, "selections.adjustments"):
        set_path(adjustment, f"factors.{id}", None)
    reasons = mapping_at(document, "selections.reasons")
    for path in [path for path in reasons if f"{path}.".startswith(f"selections.coverages.{id}.")]:
        del reasons[path]


def take_import(document: Document, path: str, imported: dict[str, Any]) -> None:
    """A triangle replaces the one at `path`. Experience fills the cells it has, and leaves the others.

    A loss run gives the whole of `data`.
    """
    if data := mapping_at(imported, "data"):
        for year in set(all_years(document)) ^ set(all_years(imported)):
            hold_weights(document, year, removing=year in all_years(document))
        document["data"] = data
    if triangle := mapping_at(imported, "triangle"):
        before = years_in(mapping_at(document, path))
        for year in before ^ years_in(triangle):
            hold_weights(document, year, removing=year in before)
        set_path(document, path, triangle)
    for row in rows_at(imported, "years"):
        for year in years_in([row.get("year")]):
            entry = mapping_at(document, f"data.years.{year_row(document, year)}")
            entry.update({key: value for key, value in row.items() if value is not None})
    for coverage in rows_at(document, "data.coverages"):
        for label, ratio in mapping_at(imported, f"loss_ratios.{coverage.get('id')}").items():
            if ratio is not None:
                for year in years_in([label]):
                    hold_weights(document, year)
                set_path(coverage, f"loss_ratios.{label}", ratio)
