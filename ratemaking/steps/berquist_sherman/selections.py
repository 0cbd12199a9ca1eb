"""What the actuary may choose about restating a coverage's triangles."""

from typing import Any

from ratemaking.declarations.controls import Document, Entry, Group, Tick
from ratemaking.declarations.moves import as_choice, as_rate, only_if
from ratemaking.declarations.selection import ALWAYS, ITS_GROUP, Cause, Roll, SelectionGroup, kept, not_moved, selection
from ratemaking.document import fields as f
from ratemaking.document.paths import kinds_to_develop

_OF_THE_METHOD: dict[str, Any] = {"applies": ALWAYS, "backtest": kept, "roll": Roll.KEPT}


class BerquistSherman(SelectionGroup):
    """With neither adjustment, it shows the diagnostics alone."""

    case_trend: f.Change | None = selection(
        None,
        label="severity trend for case reserves",
        help="Restates incurred losses: the latest average case reserves are carried back at this annual rate.",
        otherwise="Case reserves are as reported",
        control=Entry("percent", caption="Restate case reserves at", hint="A year’s severity trend"),
        lever=as_rate(),
        cause=ITS_GROUP,
        **_OF_THE_METHOD,
    )
    settlement_rate: f.Flag = selection(
        False,
        label="adjustment for the settlement rate",
        help="Restates paid losses, as if each year had closed its claims as fast as on the latest diagonal.",
        control=Tick(caption="Restate the settlement rate"),
        lever=only_if(lambda spot: spot.value, as_choice()),
        cause=ITS_GROUP,
        **_OF_THE_METHOD,
    )


def _has_paid(document: Document, path: str) -> bool:
    return "paid" in kinds_to_develop(document, path)


class RestatementSelections(SelectionGroup):
    berquist_sherman: BerquistSherman | None = selection(
        None,
        label="Berquist-Sherman",
        help="Shows the diagnostics of its triangles, and may restate them before they are developed.",
        control=Group(fold="Ultimates", invitation="Diagnostics and Berquist-Sherman", offered=_has_paid),
        lever=not_moved,
        cause=Cause("berquist_sherman", "Berquist-Sherman"),
        **_OF_THE_METHOD,
    )
