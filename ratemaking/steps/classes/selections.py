"""What the actuary may choose about classes."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations.controls import Entry, EntryForEach, Group, GroupForEach, OnExhibit, Range, Rows
from ratemaking.declarations.declaration import REQUIRED
from ratemaking.declarations.selection import (
    ALWAYS,
    NO_CAUSE,
    Roll,
    SelectionGroup,
    Spot,
    When,
    dropped,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.classes import MOST_CLASSES, Code, class_rows, class_years, part_names
from ratemaking.document.paths import coverage_names, get_path
from ratemaking.errors import Problem

PATH = "selections.classes"
DEFAULT_SWING = 0.25
_RATES = "Rates and premium"
_CREDIBILITY = "Credibility"


def _choice(default: Any, label: str, help: str, control: Any, **more: Any) -> Any:
    """Classes share out the indicated change and never alter it, so no study of that change moves them."""
    usual: dict[str, Any] = {
        "applies": ALWAYS,
        "lever": not_moved,
        "cause": NO_CAUSE,
        "backtest": dropped,
        "roll": Roll.KEPT,
    }
    return selection(default, label=label, help=help, control=control, **usual | more)


def _without_a_factor(document: Any, path: str, year: str) -> str:
    return "As the coverage" if path.split(".")[3] in coverage_names(document) else "1"


def _standards(document: Any, path: str) -> dict[str, str]:
    return {id: f"{name} full standard" for id, name in part_names(document).items()}


class PartChoices(SelectionGroup):
    factors: dict[f.YearKey, f.Factor] = _choice(
        dict,
        "factors",
        "Each year's factor takes the classes' reported losses to ultimate, to current benefits and to the trend date.",
        EntryForEach("ratio", class_years, _without_a_factor),
        otherwise="Those of the coverage with the part's id; else 1",
        noun="typed factors of class losses",
        roll=Roll.TO_CONFIRM,
    )
    excess: Annotated[float, Field(strict=True, ge=0, le=10)] | None = _choice(
        None,
        "excess loading",
        "The provision for losses above the limit at which the classes' losses are capped, as a ratio to the "
        "capped losses.",
        Entry("percent", blank="0"),
    )


class OneClass(SelectionGroup):
    code: Code = _choice(REQUIRED, "code", "The class that these are for.", Entry("text"))
    loss_cost: f.Factor | None = _choice(
        None,
        "typed loss cost",
        "Replaces the class's loss cost, whatever the swing limits. The other classes of its group make up the "
        "difference.",
        Entry("ratio"),
        roll=Roll.TO_CONFIRM,
    )
    loading: f.Factor | None = _choice(
        None,
        "flat loading",
        "An amount added to the class's loss cost after the test correction, as for occupational disease.",
        Entry("ratio"),
        applies=When(lambda chosen: chosen["loss_cost"] is None, "while the loss cost is typed"),
        roll=Roll.TO_CONFIRM,
    )


class DiscountLayer(SelectionGroup):
    over: f.Quantity = _choice(
        REQUIRED, "premium over", "The standard premium at which this layer of the discount starts.", Entry("amount")
    )
    discount: f.Share = _choice(
        REQUIRED, "discount", "The discount on the part of standard premium that falls in this layer.", Entry("percent")
    )


def _next_layer(document: Any, path: str) -> dict[str, Any]:
    layers = get_path(document, path)
    return {"over": 10_000 * 10 ** min(len(layers) if isinstance(layers, list) else 0, 8), "discount": 0}


class ClassChoices(SelectionGroup):
    swing: Annotated[float, Field(strict=True, ge=0, le=100)] = _choice(
        DEFAULT_SWING,
        "swing limit",
        "How far a class's change may be from its group's, in points: with 25%, a group at -5% allows -30% to +20%.",
        Entry("percent", blank=f"{DEFAULT_SWING * 100:g}", slider=lambda spot: Range(0, 50, 1)),
    )
    years: f.YearCount | None = _choice(
        None,
        "class years",
        "How many of the latest years of payroll and losses make each class's pure premium.",
        Entry("whole", blank="all"),
        otherwise="All",
    )
    full_standard: dict[f.Id, f.Positive] = _choice(
        dict,
        "full standard",
        "The expected losses at which a class's own experience is fully credible, for each part of its losses.",
        EntryForEach("amount", _standards, lambda *_: "Bühlmann-Straub", fold=_CREDIBILITY),
        otherwise="Bühlmann-Straub",
    )
    exponent: Annotated[float, Field(strict=True, gt=0, le=1)] = _choice(
        0.4,
        "credibility exponent",
        "Credibility is (expected losses ÷ full standard) to this power. 0.5 is the square-root rule.",
        Entry("ratio", caption="Exponent", fold=_CREDIBILITY),
        applies=When(lambda chosen: chosen["full_standard"], "without a full standard"),
    )
    national_credibility: Annotated[float, Field(strict=True, ge=0, le=0.5)] = _choice(
        0.5,
        "national credibility",
        "The most weight that a national pure premium takes. It never has more than half of 1 less the class's "
        "own credibility.",
        Entry("ratio", caption="National, at most", fold=_CREDIBILITY),
    )
    parts: dict[f.Id, PartChoices] = _choice(
        dict, "parts", "How each part's losses are adjusted.", GroupForEach(part_names, fold="Loss factors")
    )
    by_class: list[OneClass] = _choice(
        list,
        "single classes",
        "Typed loss costs and flat loadings.",
        OnExhibit("text", where="To type a loss cost or a loading, open the class on the Classes tab."),
        naming=("class {name}",),
        known_by=("code",),
        max_length=MOST_CLASSES,
    )
    multiplier: f.Factor | None = _choice(
        None,
        "loss cost multiplier",
        "Turns loss costs into rates: a class's rate is its loss cost × this multiplier.",
        Entry("ratio", blank="1", fold=_RATES),
        otherwise="1",
    )
    current_multiplier: f.Factor | None = _choice(
        None,
        "current multiplier",
        "The loss cost multiplier in today's rates. It is used only for the effect on a book of policies.",
        Entry("ratio", blank="The same", fold=_RATES),
        otherwise="The loss cost multiplier",
    )
    expense_constant: f.Quantity | None = _choice(
        None,
        "expense constant",
        "A flat amount added to each policy's premium.",
        Entry("amount", blank="0", fold=_RATES),
    )
    minimum_factor: f.Quantity | None = _choice(
        None,
        "minimum premium factor",
        "A class's minimum premium is its rate × this, plus the expense constant.",
        Entry("amount", blank="None", fold=_RATES),
        otherwise="No minimum premiums",
    )
    highest_minimum: f.Positive | None = _choice(
        None,
        "highest minimum premium",
        "The cap on every class's minimum premium.",
        Entry("amount", blank="None", fold=_RATES),
        applies=When(lambda chosen: chosen["minimum_factor"] is not None, "without a minimum premium factor"),
    )
    discount: list[DiscountLayer] = _choice(
        list,
        "premium discount",
        "The layers of the graduated discount, for the effect on a book.",
        Rows("discount layer", "Premium discount layer", _next_layer, fold=_RATES),
        naming=("discount layer {number}",),
        known_by=("over",),
        max_length=10,
    )


def _without_classes(spot: Spot) -> Iterator[Problem]:
    if spot.value.model_fields_set and not spot.workings.context.data.classes:
        yield Problem(spot.path, "The selections for classes have no effect, because the filing has no classes.")


class ClassesSelections(SelectionGroup):
    classes: ClassChoices = _choice(
        ClassChoices,
        "classes",
        "How the change is shared among the classes.",
        Group(heading="Classes", offered=lambda document, path: bool(class_rows(document))),
        idle=_without_classes,
    )
