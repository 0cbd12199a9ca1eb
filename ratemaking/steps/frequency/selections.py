"""What the actuary may choose about frequency."""

from collections.abc import Iterator
from typing import Literal

from ratemaking.declarations.controls import Choice, Document, Group
from ratemaking.declarations.moves import as_choice, only_if
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Cause,
    Roll,
    SelectionGroup,
    Spot,
    dropped,
    kept,
    not_moved,
    selection,
)
from ratemaking.document.paths import coverage_names, get_path
from ratemaking.errors import Problem
from ratemaking.steps.rates.selections import OPTIONS, Rate

_COUNTED = ("claim_frequency", "normalized_frequency", "claim_count")


class FrequencyTrend(Rate):
    history: Literal["trended", "actual"] = selection(
        "trended",
        label="history",
        noun="frequency up to the latest year",
        help="Whether the trend carries each year from its own midpoint, or takes over after the actual changes up "
        "to the latest year.",
        control=Choice({"trended": "Trended", "actual": "Actual"}, fold=OPTIONS),
        applies=ALWAYS,
        lever=only_if(lambda spot: spot.worked.series, as_choice()),
        cause=ITS_GROUP,
        backtest=kept,
        roll=Roll.KEPT,
    )


def _has_frequency(document: Document, path: str) -> bool:
    rows = get_path(document, "data.years")
    if isinstance(rows, list) and any(get_path(row, key) is not None for row in rows for key in _COUNTED):
        return True
    if get_path(document, "data.frequency_series") or get_path(document, "selections.claim_counts"):
        return True
    subjects = (get_path(document, f"selections.coverages.{id}.trend.of") for id in coverage_names(document))
    return "severity" in subjects


def _unused(spot: Spot) -> Iterator[Problem]:
    if not spot.workings.uses_frequency and (spot.value.annual is not None or spot.value.changes):
        yield Problem(spot.path, "The typed frequency trend has no effect: every trend is of loss ratios.")


class FrequencySelections(SelectionGroup):
    frequency: FrequencyTrend | None = selection(
        None,
        label="frequency trend",
        help="The trend in claim frequency, which goes with each trend of severity.",
        otherwise="Fitted exponentially",
        control=Group(heading="Frequency", owner="Frequency", offered=_has_frequency),
        applies=ALWAYS,
        lever=not_moved,
        idle=_unused,
        cause=Cause("frequency", "Frequency trend"),
        # Loss ratios as they stood need no frequency. The contest of trends takes up its parts itself.
        backtest=dropped,
        roll=Roll.KEPT,
    )
