"""Bring the change that was just filed into next year's document, so that it is not indicated again."""

from datetime import date
from typing import Any, Literal

from ratemaking.document.data import Data, LevelChange
from ratemaking.document.filing import FilingDocument
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.stale import (
    FREQUENCIES,
    OLD_FREQUENCIES,
    OLD_LEVEL,
    at_a_rate_level,
    lacking_changes,
    restated,
)
from ratemaking.errors import Refusal
from ratemaking.methods.on_level import Change, areas
from ratemaking.methods.time import position, short_date

# Typed claim frequencies are restated if they are per unit of premium, and kept if not. Only the actuary knows.
Frequencies = Literal["ask", "restate", "keep"]


def uses_rate_changes(filing: FilingDocument) -> bool:
    """Whether the change belongs in `data.rate_changes`.

    Beside typed on-level factors alone, it would pass for the whole rate history of every year that has no factor.
    """
    data = filing.data
    has_triangles = any(coverage.triangles for coverage in data.coverages)
    has_typed_factors = any(row.on_level_factor for row in data.years)
    return bool(data.rate_changes) or (has_triangles and not has_typed_factors)


def take_change(
    filing: FilingDocument,
    rolled: dict[str, Any],
    change: float,
    day: date,
    restate: bool,
    frequencies: Frequencies = "ask",
) -> None:
    """Typed values are restated, or else marked as stale."""
    if any(known.date == day for known in changes_taken(filing)):
        raise Refusal.at("date", f"The filing already has a rate change on {short_date(day)}.")
    history = "data.rate_changes" if uses_rate_changes(filing) else "carried_over.rate_changes"
    set_path(rolled, history, [*(get_path(rolled, history) or []), {"date": day.isoformat(), "change": change}])
    taken = LevelChange.model_construct(date=day, change=change)
    earlier = lacking_changes(filing)
    marks: dict[str, dict[str, Any]] = {OLD_LEVEL: {}, OLD_FREQUENCIES: {}}
    for typed in at_a_rate_level(filing):
        is_frequency = typed.kind == FREQUENCIES
        if is_frequency and frequencies == "keep":
            continue
        lacks = round(level_factor(filing.data, taken, typed.year) * (1 + earlier.get(typed, 0)) - 1, 10)
        if lacks and (frequencies == "restate" if is_frequency else restate):
            set_path(rolled, typed.path, restated(filing, typed, lacks))
        elif lacks:
            marks[typed.marked_at][typed.key] = {"value": typed.value, "change": lacks}
    for path, marked in marks.items():
        set_path(rolled, path, marked or None)


def changes_taken(filing: FilingDocument) -> list[LevelChange]:
    """The rate history, with the changes that were taken through typed values alone."""
    noted = filing.carried_over.rate_changes if filing.carried_over else []
    dates = {known.date for known in filing.data.rate_changes}
    return [*filing.data.rate_changes, *(change for change in noted if change.date not in dates)]


def level_factor(data: Data, taken: LevelChange, year: int | None) -> float:
    """How a change moves a year's premium at current rates. The part already written at the new rates stays."""
    if year is None:
        return 1 + taken.change
    start = year + (data.year_start_month - 1) / 12
    line = Change(position(taken.date), taken.applies == "all_in_force")
    parts = areas([line], start, start + 1, data.basis == "policy_year", data.policy_term_months / 12)
    at_new_rates = sum(part.share for part in parts if part.carries)
    return (1 + taken.change) / (1 + taken.change * at_new_rates)
