"""The actuary's judgement. A default of None is settled from the data, as `docs/document.md` lists."""

from typing import Annotated, Literal

from pydantic import Field

from ratemaking.document import fields as f
from ratemaking.document.fields import Part

DEFAULT_POINTS = 7
DEFAULT_EXPERIENCE_YEARS = 3
# Claims for a 90% chance of being within 5% of the mean, under a Poisson count.
FULL_CREDIBILITY = 1082

Years = Annotated[list[f.Year], Field(max_length=f.MOST_YEARS)]
Steps = Annotated[list[f.Step], Field(max_length=f.LAST_CUTOFF)]


class TrendChange(Part):
    start: f.Day = Field(alias="from")
    annual: f.Change | None = None
    shift: Annotated[float, Field(strict=True, ge=-100, le=100)] | None = None


class TypedRate(Part):
    annual: f.Change | None = None
    round_annual: Annotated[int, Field(strict=True, ge=0, le=12), f.WHOLE] | None = None
    changes: list[TrendChange] = Field(default_factory=list, max_length=20)


class Rate(TypedRate):
    points: Annotated[int, Field(strict=True, ge=2, le=f.MOST_YEARS), f.WHOLE] | None = None
    exclude_years: Years = Field(default_factory=list)


class FrequencyTrend(Rate):
    history: Literal["trended", "actual"] = "trended"


class CoverageTrend(Rate):
    of: Literal["severity", "loss_ratio"] | None = None
    curve: Literal["exponential", "linear"] = "exponential"
    apply: Literal["annual_factor", "fitted_ratio", "projection"] | None = None


class Curve(Part):
    form: Literal["power", "reciprocal", "exponential"] = "power"
    cutoff: f.Step | None = None
    anchor: f.Flag = False
    from_step: f.Step = 1
    steps: Steps | None = None
    compare: f.Flag = False


class DevelopmentSelections(Part):
    average: Literal["simple", "volume", "geometric"] = "volume"
    years: f.YearCount | None = None
    drop_high: f.Count = 0
    drop_low: f.Count = 0
    excluded: dict[f.YearKey, Steps] = Field(default_factory=dict)
    excluded_diagonals: Years = Field(default_factory=list)
    curve: Curve | None = None
    factors: dict[f.StepKey, f.Factor] = Field(default_factory=dict)
    tail: f.Factor | None = None
    bondy: Annotated[float, Field(strict=True, gt=0, lt=1)] | None = None


class UltimateSelections(Part):
    weights: dict[f.Kind, f.Quantity] | None = None
    method: Literal["development", "bornhuetter_ferguson", "cape_cod"] = "development"
    immature_years: f.YearCount | None = None
    expected_loss_ratio: f.Factor | None = None
    expected_trend: f.Change | None = None
    typed: dict[f.YearKey, f.Quantity] = Field(default_factory=dict)


class CoverageSelections(Part):
    trend: CoverageTrend = Field(default_factory=CoverageTrend)
    development: dict[f.Kind, DevelopmentSelections] = Field(default_factory=dict)
    ultimate: UltimateSelections = Field(default_factory=UltimateSelections)


class Adjustment(Part):
    name: f.Name
    factors: dict[f.Id, f.Factor] = Field(default_factory=dict)


class OverallAdjustment(Part):
    name: f.Name
    factor: f.Factor


class Expenses(Part):
    """Loss adjustment expense is a ratio to losses; the others are ratios to premium."""

    loss_adjustment: Annotated[float, Field(strict=True, ge=0, le=5)] | None = None
    fixed: f.Share | None = None
    variable: f.Share | None = None
    profit: Annotated[float, Field(strict=True, ge=-1, le=1)] | None = None


class Credibility(Part):
    claims: f.Quantity | None = None
    full_standard: f.Positive | None = None
    weight: f.Share | None = None
    complement: f.Change | None = None


class Selections(Part):
    trend_to: f.Day | None = None
    experience_years: f.YearCount | None = None
    experience_weights: Annotated[list[f.Quantity], Field(min_length=1, max_length=f.MOST_YEARS)] | None = None
    rounding: Literal["exhibit", "full"] = "exhibit"
    frequency: FrequencyTrend | None = None
    premium_trend: TypedRate | None = None
    coverages: dict[f.Id, CoverageSelections] = Field(default_factory=dict)
    adjustments: list[Adjustment] = Field(default_factory=list, max_length=26)
    overall_adjustments: list[OverallAdjustment] = Field(default_factory=list, max_length=26)
    permissible_loss_ratio: f.Factor | None = None
    expenses: Expenses | None = None
    credibility: Credibility | None = None
    proposed_change: f.Change | None = None
    reasons: dict[f.Name, f.Text] = Field(default_factory=dict, max_length=500)

    def of(self, coverage_id: str) -> CoverageSelections:
        return self.coverages.get(coverage_id, _DEFAULTS)


_DEFAULTS = CoverageSelections()
