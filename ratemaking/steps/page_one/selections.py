"""What the actuary may choose on Page 1."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Choice, Document, Entry, EntryForEach, Group, Rows
from ratemaking.declarations.declaration import REQUIRED
from ratemaking.declarations.lever import Lever
from ratemaking.declarations.moves import as_choice, as_clearing, as_factor, as_rate, as_share, only_if
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Cause,
    Roll,
    SelectionGroup,
    Spot,
    When,
    dropped,
    kept,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.paths import coverage_names, get_path, loss_coverage_names
from ratemaking.steps.page_one.lines import CLAIMS, CREDIBILITY, EXPENSES, PERMISSIBLE
from ratemaking.steps.period.selections import MORE

# Claims for a 90% chance of being within 5% of the mean, under a Poisson count.
FULL_CREDIBILITY = 1082
ADJUSTMENTS = Cause("adjustments", "Adjustments")
ROUNDING = Cause("rounding", "Rounding")
OF_EXPENSES = Cause("expenses", "Expenses")
# Page 1's provisions come after the loss ratios that a back-test forecasts.
_OF_ITS_GROUP: dict[str, Any] = {"cause": ITS_GROUP, "backtest": dropped}


def _name(what: str) -> Any:
    return selection(
        REQUIRED,
        label="name",
        help=f"The title of the {what}'s line on Page 1.",
        control=Entry("text"),
        applies=ALWAYS,
        lever=not_moved,
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )


def _factor_captions(document: Document, path: str) -> dict[str, str]:
    return {id: f"{name} factor" for id, name in loss_coverage_names(document).items()}


def _factor_levers(spot: Spot) -> Iterator[Lever]:
    for coverage in spot.workings.context.coverages:
        if coverage.id in spot.value:
            label = f"{spot.group.name}, {coverage.name}"
            yield lever.factor(f"{spot.path}.{coverage.id}", label, spot.value[coverage.id])


class Adjustment(SelectionGroup):
    name: f.Name = _name("adjustment")
    factors: dict[f.Id, f.Factor] = selection(
        dict,
        label="factors",
        neutral=1,
        help="Multiplies a coverage's trended loss ratio: 0.95 is a saving of 5%. A coverage with no factor has 1.",
        control=EntryForEach("ratio", _factor_captions, lambda *_: "1"),
        naming=("{coverage} factor",),
        applies=ALWAYS,
        lever=_factor_levers,
        roll=Roll.TO_CONFIRM,
        **_OF_ITS_GROUP,
    )


class OverallAdjustment(SelectionGroup):
    name: f.Name = _name("overall adjustment")
    factor: f.Factor = selection(
        REQUIRED,
        label="factor",
        neutral=1,
        help="Multiplies the total loss ratio of all coverages: 1.02 adds 2%.",
        control=Entry("ratio", blank="1"),
        applies=ALWAYS,
        lever=lambda spot: [lever.factor(spot.path, spot.group.name, spot.value)],
        roll=Roll.TO_CONFIRM,
        **_OF_ITS_GROUP,
    )


def _expense(key: str, label: str, help: str, control: Entry, lowest: float = 0) -> Any:
    return selection(
        None,
        label=label,
        noun=f"provision for {label}",
        help=help,
        control=control,
        applies=ALWAYS,
        lever=as_rate(EXPENSES[key].label(""), bounds=(lowest, 0.6)),
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )


def _has_allocated(document: Document, path: str) -> bool:
    return coverage_names(document) != loss_coverage_names(document)


def _has_unallocated(document: Document, path: str) -> bool:
    return any(get_path(document, at) for at in ("selections.expenses.unallocated", "data.paid_expense"))


def _value_of(line: Any) -> Any:
    def in_use(spot: Spot) -> float | None:
        figure = spot.workings.context.indication.get(line)
        return figure.value if figure else None

    return in_use


class Expenses(SelectionGroup):
    """Loss adjustment expense is a ratio to losses; the others are ratios to premium."""

    loss_adjustment: Annotated[float, Field(strict=True, ge=0, le=5)] | None = _expense(
        "loss_adjustment",
        "loss adjustment expense",
        "The cost of settling claims, as a ratio to losses. A filing of loss costs may include it.",
        Entry("percent", hint="Of losses"),
    )
    allocated_base: Literal["adjusted", "developed"] = selection(
        "adjusted",
        label="base of allocated expense",
        help="Whether allocated expense is measured against ultimate losses after their benefit and other factors, "
        "or before them.",
        control=Choice(
            {"adjusted": "Adjusted losses", "developed": "Losses as developed"},
            {"adjusted": "adjusted losses", "developed": "losses as developed"},
            caption="ALAE ratio to",
            offered=_has_allocated,
        ),
        applies=ALWAYS,
        lever=only_if(lambda spot: spot.workings.allocated, as_choice()),
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    unallocated: Annotated[float, Field(strict=True, ge=0, le=5)] | None = selection(
        None,
        label="unallocated expense",
        noun="provision for unallocated expense",
        help="Unallocated loss adjustment expense, as a ratio to losses, or to losses and allocated expense. Loss "
        "costs may include it.",
        otherwise="Paid to paid, if the data has that history",
        control=Entry("percent"),
        applies=ALWAYS,
        in_use=_value_of(EXPENSES["unallocated"]),
        lever=as_rate(bounds=(0, 0.6)),
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    unallocated_base: Literal["losses", "losses_and_allocated"] = selection(
        "losses",
        label="base of unallocated expense",
        help="What the ratio of unallocated expense is measured on, and applied to.",
        control=Choice(
            {"losses": "Losses", "losses_and_allocated": "Losses and allocated"},
            caption="ULAE ratio to",
            offered=_has_unallocated,
        ),
        applies=ALWAYS,
        lever=not_moved,
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    fixed: f.Share | None = _expense(
        "fixed", "fixed expense", "Expense that does not vary with premium, as a ratio to premium.", Entry("percent")
    )
    variable: f.Share | None = _expense(
        "variable", "variable expense", "Expense that varies with premium, as a ratio to it.", Entry("percent")
    )
    profit: Annotated[float, Field(strict=True, ge=-1, le=1)] | None = _expense(
        "profit", "profit", "Profit and contingencies, as a ratio to premium.", Entry("percent"), lowest=-0.5
    )


_BY_THE_SQUARE_ROOT = When(lambda chosen: chosen["weight"] is None, "while the credibility is typed")


class Credibility(SelectionGroup):
    claims: f.Quantity | None = selection(
        None,
        label="number of claims",
        noun="number of claims for credibility",
        in_place_of="the claim counts",
        help="The number of claims in the experience years. Credibility is the square root of this over the full "
        "standard, at most 1.",
        otherwise="The claim counts of the experience years",
        control=Entry("amount", caption="Claims"),
        applies=_BY_THE_SQUARE_ROOT,
        in_use=_value_of(CLAIMS),
        lever=not_moved,
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    full_standard: f.Positive | None = selection(
        None,
        label="full standard",
        noun="claims needed for full credibility",
        help="The claims needed for full credibility. 1,082 gives a Poisson count a 90% chance of being within 5% of"
        " its mean.",
        otherwise=f"{FULL_CREDIBILITY:,}",
        control=Entry("amount", caption="Claims for full credibility", blank=f"{FULL_CREDIBILITY:,}"),
        applies=_BY_THE_SQUARE_ROOT,
        lever=not_moved,
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    weight: f.Share | None = selection(
        None,
        label="weight",
        noun="credibility",
        in_place_of="the square-root rule",
        help="The weight given to the indication, from 0 to 1, in place of the square-root rule.",
        otherwise="The square-root rule",
        control=Entry("ratio", caption="Or typed credibility"),
        applies=ALWAYS,
        in_use=_value_of(CREDIBILITY),
        lever=as_share("credibility"),
        roll=Roll.KEPT,
        **_OF_ITS_GROUP,
    )
    complement: f.Change | None = selection(
        None,
        label="complement",
        noun="complement of credibility",
        neutral=0,
        help="The rate change that takes the weight which the indication does not, 1 less the credibility.",
        otherwise="0",
        control=Entry("percent", blank="0", hint="As a change"),
        applies=ALWAYS,
        in_use=lambda spot: 0.0,
        lever=as_rate("complement of credibility"),
        roll=Roll.TO_CONFIRM,
        **_OF_ITS_GROUP,
    )


_OF_PAGE_ONE: dict[str, Any] = {"applies": ALWAYS, "backtest": dropped, "roll": Roll.KEPT}


class PageOneSelections(SelectionGroup):
    adjustments: list[Adjustment] = selection(
        list,
        label="adjustments",
        help="Law or court changes that multiply each coverage's trended average.",
        control=Rows("adjustment", "Law or court adjustment", lambda *_: {"name": "Law change"}, fold="Adjustments"),
        naming=("adjustment {name}",),
        known_by=("name",),
        lever=not_moved,
        cause=ADJUSTMENTS,
        max_length=26,
        **_OF_PAGE_ONE,
    )
    overall_adjustments: list[OverallAdjustment] = selection(
        list,
        label="overall adjustments",
        help="Factors that multiply the total.",
        control=Rows(
            "overall adjustment",
            "Overall adjustment",
            lambda *_: {"name": "Overall adjustment", "factor": 1},
            fold="Adjustments",
        ),
        naming=("overall adjustment {name}",),
        known_by=("name",),
        lever=not_moved,
        cause=ADJUSTMENTS,
        max_length=26,
        **_OF_PAGE_ONE,
    )
    permissible_loss_ratio: f.Factor | None = selection(
        None,
        label="permissible loss ratio",
        help="The share of premium available for losses: 70% is 0.7. The indication is divided by it. A filing of "
        "loss costs has 1.",
        otherwise="From variable expense and profit; else 1",
        control=Entry("ratio", fold="Expenses"),
        in_use=_value_of(PERMISSIBLE),
        lever=only_if(lambda spot: spot.value is not None, as_factor()),
        cause=OF_EXPENSES,
        **_OF_PAGE_ONE,
    )
    expenses: Expenses | None = selection(
        None,
        label="expenses",
        help="The provisions for expenses and profit.",
        control=Group(fold="Expenses"),
        lever=not_moved,
        cause=OF_EXPENSES,
        **_OF_PAGE_ONE,
    )
    credibility: Credibility | None = selection(
        None,
        label="credibility",
        help="Weights the indication against another rate change, its complement, where the claims are too few to "
        "stand alone.",
        otherwise="Full credibility",
        control=Group(fold="Credibility", invitation="Apply credibility"),
        lever=not_moved,
        cause=Cause("credibility", "Credibility"),
        **_OF_PAGE_ONE,
    )
    rounding: Literal["exhibit", "full"] = selection(
        "exhibit",
        label="rounding",
        noun="precision",
        help="Whether later lines use each figure as it is printed, or in full.",
        control=Choice(
            {"exhibit": "As printed", "full": "Full precision"},
            {"exhibit": "rounded as printed", "full": "full precision"},
            fold=MORE,
        ),
        applies=ALWAYS,
        lever=as_choice(),
        cause=ROUNDING,
        backtest=kept,
        roll=Roll.KEPT,
    )
    factor_decimals: Annotated[int, Field(strict=True, ge=2, le=4), f.WHOLE] | None = selection(
        None,
        label="decimals of factors",
        help="Rounds average link ratios, factors to ultimate, factors for yearly changes and multipliers to this "
        "many decimals.",
        otherwise="As `rounding` says",
        control=Entry("whole", caption="Round factors to decimals", fold=MORE),
        applies=ALWAYS,
        lever=as_clearing(),
        cause=ROUNDING,
        backtest=kept,
        roll=Roll.KEPT,
    )

    @property
    def is_of_rates(self) -> bool:
        """Rates provide for the insurer's own expenses and profit. Loss costs may include loss adjustment expense."""
        expenses = self.expenses or Expenses()
        provisions = (expenses.fixed, expenses.variable, expenses.profit)
        return self.permissible_loss_ratio not in (None, 1) or any(each is not None for each in provisions)
