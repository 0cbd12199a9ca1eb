"""What the actuary may choose about a coverage's ultimate losses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Choice, Document, Entry, EntryForEach, OnExhibit
from ratemaking.declarations.lever import Edit, Lever
from ratemaking.declarations.moves import as_clearing, as_count, as_factor, as_rate, choice_of, label_of
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Roll,
    SelectionGroup,
    Spot,
    When,
    dropped,
    kept,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.paths import get_path, triangle_kinds
from ratemaking.steps.ultimates.methods import METHODS
from ratemaking.wording import joined

if TYPE_CHECKING:
    MethodKey = str
else:
    MethodKey = Literal[tuple(METHODS)]

_OF_ULTIMATES: dict[str, Any] = {"cause": ITS_GROUP, "roll": Roll.KEPT}
_WITH_EXPECTED_LOSSES = When(lambda chosen: METHODS[chosen["method"]].ratio, "under the development method")
_TAKE_A_TYPED_RATIO = joined(method.name for method in METHODS.values() if method.ratio == "typed")


def _weight_captions(document: Document, path: str) -> dict[str, str]:
    return {kind: f"{title} weight" for kind, title in triangle_kinds(document, path).items()}


def _default_weight(document: Document, path: str, kind: str) -> str:
    return "1" if kind == "incurred" and not get_path(document, path) else "0"


def _weight_on_paid(spot: Spot) -> Iterator[Lever]:
    if len(spot.worked.triangles) > 1:
        weights = spot.value or {"incurred": 1.0}
        on_paid = weights.get("paid", 0) / sum(weights.values())
        paid = lever.share(f"{spot.path}.paid", label_of(spot, "weight on paid"), on_paid)
        yield replace(paid, also=lambda share: [Edit(path=f"{spot.path}.incurred", value=round(1 - float(share), 10))])


def _method_lever(spot: Spot) -> Iterator[Lever]:
    has_ratio = spot.group.expected_loss_ratio is not None
    usable = [key for key, method in METHODS.items() if method.ratio != "typed" or has_ratio]
    yield choice_of(spot, "ultimate method", usable)


class UltimateSelections(SelectionGroup):
    weights: dict[f.Kind, f.Quantity] | None = selection(
        None,
        label="weights",
        help="The weights, on any scale, with which the ultimates from incurred and from paid losses are blended.",
        otherwise="Incurred alone, if there is one",
        control=EntryForEach(
            "ratio",
            _weight_captions,
            _default_weight,
            offered=lambda document, path: len(triangle_kinds(document, path)) > 1,
        ),
        applies=ALWAYS,
        lever=_weight_on_paid,
        backtest=kept,
        **_OF_ULTIMATES,
    )
    method: MethodKey = selection(
        "development",
        label="method",
        help="How a year's latest losses are taken to ultimate: by development alone, or with expected losses for "
        "what is still to develop.",
        control=Choice(
            {key: method.title for key, method in METHODS.items()},
            {key: method.name for key, method in METHODS.items()},
        ),
        applies=ALWAYS,
        lever=_method_lever,
        backtest=dropped,
        **_OF_ULTIMATES,
    )
    expected_loss_ratio: f.Factor | None = selection(
        None,
        label="expected loss ratio",
        help="The a priori ratio of losses to adjusted premium, at current benefits and the latest year's costs. 65%"
        " is 0.65.",
        otherwise=f"Required for {_TAKE_A_TYPED_RATIO}",
        control=Entry("ratio"),
        applies=When(lambda chosen: METHODS[chosen["method"]].ratio == "typed", f"except under {_TAKE_A_TYPED_RATIO}"),
        lever=as_factor(),
        backtest=dropped,
        **_OF_ULTIMATES,
    )
    immature_years: f.YearCount | None = selection(
        None,
        label="count of immature years",
        noun="number of latest years that take the method",
        help="How many of the latest years take the method. Older years are simply developed.",
        otherwise="All with adjusted premium",
        control=Entry("whole", caption="For the latest years", blank="all"),
        applies=_WITH_EXPECTED_LOSSES,
        in_use=lambda spot: len(spot.worked.ratios),
        lever=as_count(lambda spot: (1, len(spot.worked.ratios)), 1, "immature years"),
        backtest=dropped,
        **_OF_ULTIMATES,
    )
    expected_trend: f.Change | None = selection(
        None,
        label="expected trend",
        noun="annual trend of the expected loss ratio",
        help="The annual rate at which the expected loss ratio is taken back from the latest year's costs to each "
        "earlier year's.",
        control=Entry("percent", caption="Trend of expected ratio", blank="0"),
        applies=_WITH_EXPECTED_LOSSES,
        lever=as_rate("trend of the expected loss ratio"),
        backtest=dropped,
        **_OF_ULTIMATES,
    )
    typed: dict[f.YearKey, f.Quantity] = selection(
        dict,
        label="typed amount",
        help="Ultimate losses that replace the calculated ones, by year.",
        control=OnExhibit("amount", where="Ultimates can be typed at the foot of the Loss ratios tab."),
        applies=ALWAYS,
        lever=as_clearing("typed ultimates"),
        backtest=dropped,
        **_OF_ULTIMATES,
    )
