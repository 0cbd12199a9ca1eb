"""What the actuary may choose about a coverage's large losses."""

from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations.controls import Entry, Group
from ratemaking.declarations.moves import as_rate
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Cause,
    Roll,
    SelectionGroup,
    Spot,
    dropped,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.paths import triangle_kinds
from ratemaking.figures.lines import Line

LOADING = Line("coverage", "excess.loading", "{name} excess loading", "percent")

# It scales every year alike, and so plays no part in a forecast.
_OF_THE_LOADING: dict[str, Any] = {"applies": ALWAYS, "backtest": dropped, "roll": Roll.KEPT}


def _loading_in_use(spot: Spot) -> float | None:
    figure = spot.worked.figures.get(LOADING)
    return figure.value if figure else None


class Excess(SelectionGroup):
    loading: Annotated[float, Field(strict=True, ge=0, le=100)] | None = selection(
        None,
        label="loading",
        noun="excess loading",
        in_place_of="the years’ own",
        help="The provision for losses above the limit, as a ratio to limited losses.",
        otherwise="That of the table of large losses, or else of the loss run",
        control=Entry("percent", caption="Excess loading"),
        in_use=_loading_in_use,
        lever=as_rate("excess loading", bounds=(0, 5)),
        cause=ITS_GROUP,
        **_OF_THE_LOADING,
    )
    limit: f.Positive | None = selection(
        None,
        label="limit",
        noun="limit for each claim",
        help="The amount at which each claim in the triangles is already capped. The excess is measured from the "
        "large claims.",
        otherwise="The loss run's",
        control=Entry("amount", caption="Limit for each claim"),
        lever=not_moved,
        cause=ITS_GROUP,
        **_OF_THE_LOADING,
    )


class LargeLossSelections(SelectionGroup):
    excess: Excess | None = selection(
        None,
        label="large losses",
        help="Loads its limited losses for the excess over the limit.",
        control=Group(
            fold="Ultimates",
            invitation="Load for large losses",
            offered=lambda document, path: bool(triangle_kinds(document, path)),
        ),
        lever=not_moved,
        cause=Cause("excess", "large losses"),
        **_OF_THE_LOADING,
    )
