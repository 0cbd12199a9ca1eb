"""The facts of a filing."""

from typing import Annotated, Literal

from pydantic import Field

from ratemaking.document import fields as f
from ratemaking.document.fields import Part
from ratemaking.document.loss_run import LossRun

Amounts = Annotated[list[f.Number | None], Field(max_length=f.MOST_REPORTS)]
Triangle = Annotated[dict[f.YearKey, Amounts], Field(max_length=f.MOST_YEARS)]


class ExperienceYear(Part):
    year: f.Year
    premium: f.Positive | None = None
    on_level_factor: f.Factor | None = None
    claim_frequency: f.Quantity | None = None
    normalized_frequency: f.Quantity | None = None
    claim_count: f.Quantity | None = None
    exposure: f.Positive | None = None


class LevelChange(Part):
    """A change in rates or in benefits."""

    date: f.Day
    change: f.Change
    applies: Literal["new_policies", "all_in_force"] = "new_policies"


class BenefitChange(LevelChange):
    """A law change reaches every accident from its date on, unless it says otherwise."""

    applies: Literal["new_policies", "all_in_force"] = "all_in_force"


class Coverage(Part):
    id: f.Id
    name: f.Name | None = None
    loss_ratios: Annotated[dict[f.YearKey, f.Number], Field(max_length=f.MOST_YEARS)] | None = None
    triangles: dict[f.Kind, Triangle] | None = None
    benefit_changes: list[BenefitChange] = Field(default_factory=list, max_length=200)

    @property
    def title(self) -> str:
        return self.name or self.id


class CollectibleRatios(Part):
    current: f.Factor
    anticipated: f.Factor


class IndustryGroup(CollectibleRatios):
    id: f.Id
    name: f.Name | None = None
    weight: f.Quantity | None = None

    @property
    def title(self) -> str:
        return self.name or self.id


class Data(Part):
    basis: Literal["policy_year", "accident_year"] = "policy_year"
    policy_term_months: Annotated[int, Field(strict=True, ge=1, le=60), f.WHOLE] = 12
    year_start_month: Annotated[int, Field(strict=True, ge=1, le=12), f.WHOLE] = 1
    first_report_months: Annotated[int, Field(strict=True, ge=1, le=240), f.WHOLE] | None = None
    years: list[ExperienceYear] = Field(default_factory=list, max_length=f.MOST_YEARS)
    rate_changes: list[LevelChange] = Field(default_factory=list, max_length=200)
    coverages: list[Coverage] = Field(min_length=1, max_length=f.MOST_COVERAGES)
    industry_groups: list[IndustryGroup] = Field(default_factory=list, max_length=50)
    industry_total: CollectibleRatios | None = None
    claim_counts: dict[Literal["reported", "closed", "open"], Triangle] | None = None
    loss_run: LossRun | None = None

    @property
    def year_name(self) -> str:
        return "Policy Year" if self.basis == "policy_year" else "Accident Year"
