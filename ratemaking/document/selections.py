"""The actuary's judgement: each step's selections, put together."""

from typing import Any

from ratemaking.declarations.controls import Group, GroupForEach, OnExhibit
from ratemaking.declarations.selection import (
    ALWAYS,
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
from ratemaking.document.paths import coverage_names, holds_losses, kinds_to_develop, triangle_kinds
from ratemaking.steps.classes.selections import ClassesSelections
from ratemaking.steps.company.selections import CompanySelections
from ratemaking.steps.development.selections import Averaging
from ratemaking.steps.frequency.selections import FrequencySelections, FrequencyTrend
from ratemaking.steps.groups.selections import GroupsSelections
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


class CoverageSelections(SelectionGroup):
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
