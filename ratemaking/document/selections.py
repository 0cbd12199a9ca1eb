"""The actuary's judgement: each step's selections, put together."""

from typing import Any

from ratemaking.declarations.controls import Document, Group, GroupForEach, OnExhibit
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    ITS_PARTS,
    NO_CAUSE,
    Cause,
    Roll,
    SelectionGroup,
    dropped,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.paths import coverage_names, get_path, holds_losses, kinds_to_develop, triangle_kinds
from ratemaking.steps.berquist_sherman.selections import RestatementSelections
from ratemaking.steps.classes.selections import ClassesSelections
from ratemaking.steps.company.selections import CompanySelections
from ratemaking.steps.development.selections import Averaging
from ratemaking.steps.frequency.selections import FrequencySelections, FrequencyTrend
from ratemaking.steps.groups.selections import GroupsSelections
from ratemaking.steps.large_losses.selections import LargeLossSelections
from ratemaking.steps.page_one.selections import Adjustment, Credibility, Expenses, OverallAdjustment, PageOneSelections
from ratemaking.steps.period.selections import PeriodSelections
from ratemaking.steps.premium.selections import PremiumSelections
from ratemaking.steps.rates.selections import Rate, TrendChange, TypedRate
from ratemaking.steps.risk.selections import RiskSelections
from ratemaking.steps.summary.selections import SummarySelections
from ratemaking.steps.tail.selections import Curve, Tail
from ratemaking.steps.trend.selections import CoverageTrend
from ratemaking.steps.ultimates.selections import UltimateSelections

__all__ = [
    "Adjustment",
    "CoverageSelections",
    "CoverageTrend",
    "Credibility",
    "Curve",
    "DevelopmentSelections",
    "Expenses",
    "FrequencyTrend",
    "OverallAdjustment",
    "Rate",
    "Selections",
    "TrendChange",
    "TypedRate",
    "UltimateSelections",
]

# A group does nothing itself: its parts say what is done with them.
_BY_ITS_PARTS: dict[str, Any] = {"applies": ALWAYS, "lever": not_moved, "backtest": ITS_PARTS, "roll": Roll.KEPT}


# Pydantic takes the fields of the last base first, so the bases stand in the reverse of the panel's order.
class DevelopmentSelections(Tail, Averaging):
    """How one triangle is taken to ultimate."""


def _developing(status: str) -> Any:
    def can_be(document: Document, path: str) -> bool:
        counts = get_path(document, "data.claim_counts")
        return isinstance(counts, dict) and (status in counts or len(counts) > 1)

    return selection(
        None,
        label=f"development of {status} claims",
        help=f"Develops the {status} claim counts to ultimate, for each year's frequency.",
        control=Group(
            owner=f"{status.title()} claims",
            fold=f"{status.title()} claims",
            invitation="Develop them for frequency",
            offered=can_be,
        ),
        cause=ITS_GROUP,
        **_BY_ITS_PARTS,
    )


class ClaimCountSelections(SelectionGroup):
    reported: DevelopmentSelections | None = _developing("reported")
    closed: DevelopmentSelections | None = _developing("closed")


class _OfEveryCoverage(SelectionGroup):
    trend: CoverageTrend = selection(
        CoverageTrend,
        label="trend",
        help="How its loss ratios are carried to the trend date.",
        control=Group(offered=holds_losses),
        cause=Cause("trend", "trend"),
        **_BY_ITS_PARTS,
    )
    development: dict[f.Kind, DevelopmentSelections] = selection(
        dict,
        label="development",
        help="How each of its triangles is taken to ultimate.",
        control=GroupForEach(kinds_to_develop),
        naming=("{key} development",),
        cause=ITS_PARTS,
        **_BY_ITS_PARTS,
    )
    ultimate: UltimateSelections = selection(
        UltimateSelections,
        label="ultimate",
        help="How its ultimate losses are selected.",
        control=Group(fold="Ultimates", offered=lambda document, path: bool(triangle_kinds(document, path))),
        cause=Cause("ultimate", "ultimates"),
        **_BY_ITS_PARTS,
    )


class CoverageSelections(LargeLossSelections, RestatementSelections, _OfEveryCoverage):
    """One coverage's."""

    def of_triangle(self, kind: f.Kind) -> DevelopmentSelections:
        return self.development.get(kind, _DEFAULT_DEVELOPMENT)


class _ForEachCoverage(SelectionGroup):
    coverages: dict[f.Id, CoverageSelections] = selection(
        dict,
        label="coverages",
        help="Each coverage's selections, by its id.",
        control=GroupForEach(coverage_names, sections=True),
        naming=("{coverage}",),
        cause=ITS_PARTS,
        **_BY_ITS_PARTS,
    )
    claim_counts: ClaimCountSelections | None = selection(
        None,
        label="claim counts",
        help="How the triangles of claim counts are taken to ultimate. With both, the ultimates are averaged.",
        control=Group(
            heading="Claim Counts", offered=lambda document, _: bool(get_path(document, "data.claim_counts"))
        ),
        applies=ALWAYS,
        lever=not_moved,
        cause=Cause("claim_counts", "Claim count development"),
        # The back-test cuts the counts back, and takes up these parts with them.
        backtest=dropped,
        roll=Roll.KEPT,
    )


class Selections(
    ClassesSelections,
    RiskSelections,
    SummarySelections,
    GroupsSelections,
    PremiumSelections,
    CompanySelections,
    PageOneSelections,
    PeriodSelections,
    _ForEachCoverage,
    FrequencySelections,
):
    reasons: dict[f.Name, f.Text] = selection(
        dict,
        label="reasons",
        help="Why a selection was made, by its path.",
        control=OnExhibit("text"),
        applies=ALWAYS,
        lever=not_moved,
        cause=NO_CAUSE,
        backtest=dropped,
        roll=Roll.KEPT,
        max_length=500,
    )

    def of(self, coverage_id: str) -> CoverageSelections:
        return self.coverages.get(coverage_id, _DEFAULT_COVERAGE)


_DEFAULT_DEVELOPMENT = DevelopmentSelections()
_DEFAULT_COVERAGE = CoverageSelections()
