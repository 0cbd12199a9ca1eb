"""Bring the change that was just filed into next year's document, so that it is not indicated again."""

from datetime import date
from typing import Any

from ratemaking.document.filing import FilingDocument
from ratemaking.document.paths import set_path
from ratemaking.document.stale import at_a_rate_level, lacking_changes, restated
from ratemaking.errors import Refusal
from ratemaking.methods.on_level import Change, areas
from ratemaking.methods.time import position, short_date


def uses_rate_changes(filing: FilingDocument) -> bool:
    """Whether the change belongs in `data.rate_changes`.

    Beside typed on-level factors alone, it would pass for the whole rate history of every year that has no factor.
    """
    data = filing.data
    has_triangles = any(coverage.triangles for coverage in data.coverages)
    has_typed_factors = any(row.on_level_factor for row in data.years)
    return bool(data.rate_changes) or (has_triangles and not has_typed_factors)


def take_change(filing: FilingDocument, rolled: dict[str, Any], change: float, day: date, restate: bool) -> None:
    """Typed values are restated, or else marked as stale."""
    if any(known.date == day for known in filing.data.rate_changes):
        raise Refusal.at("date", f"The filing already has a rate change on {short_date(day)}.")
    if uses_rate_changes(filing):
        rolled["data"].setdefault("rate_changes", []).append({"date": day.isoformat(), "change": change})
    earlier = lacking_changes(filing)
    marks = {}
    for typed in at_a_rate_level(filing):
        # The part of a year that was already written at the new rates needs no restating.
        factor = (1 + change) / (1 + change * _share_at_new_rates(filing, typed.year, day))
        lacks = round(factor * (1 + earlier.get(typed, 0)) - 1, 10)
        if lacks and restate:
            set_path(rolled, typed.path, restated(filing, typed, lacks))
        elif lacks:
            marks[typed.key] = {"value": typed.value, "change": lacks}
    set_path(rolled, "carried_over.old_level", marks or None)


def _share_at_new_rates(filing: FilingDocument, year: int | None, day: date) -> float:
    if year is None:
        return 0.0
    data = filing.data
    start = year + (data.year_start_month - 1) / 12
    by_policy = data.basis == "policy_year"
    parts = areas([Change(position(day), False)], start, start + 1, by_policy, data.policy_term_months / 12)
    return sum(part.share for part in parts if part.carries)
