"""The facts of a filing."""

from typing import Annotated, Literal

from pydantic import Field

from ratemaking.declarations.controls import Choice, Entry
from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.classes import ClassesData
from ratemaking.document.factors import NamedFactor, named_factors
from ratemaking.document.fields import Part
from ratemaking.document.histories import LargeLossYear, PaidYear, SeriesPoint, WageBand, series_of
from ratemaking.document.loss_run import LossRun
from ratemaking.methods.calendar import Calendar

Amounts = Annotated[list[f.Number | None], Field(max_length=f.MOST_REPORTS)]
Triangle = Annotated[dict[f.YearKey, Amounts], Field(max_length=f.MOST_YEARS)]
ByYear = Annotated[dict[f.YearKey, f.Number], Field(max_length=f.MOST_YEARS)]
Applies = Literal["new_policies", "all_in_force"]

BASES = Choice({"policy_year": "Policy year", "accident_year": "Accident year"})
APPLIES = Choice({"new_policies": "New policies", "all_in_force": "All in force"})
_APPLIES_HELP = "Whether it reaches the policies written from its date on, or all exposure earned from then on."
_YEAR_AND_REPORT = ("{label}, {key}", "{label}, report {number}")


class ExperienceYear(Part):
    year: f.Year = fact(REQUIRED, "year", "The policy year or accident year.")
    premium: f.Number | None = fact(
        None,
        "premium",
        "Premium, or expected losses on the loss cost basis. At zero or below, the year had no business.",
    )
    on_level_factor: f.Factor | None = fact(
        None, "on-level factor", "Brings the year's premium to the current level. It wins over rate changes."
    )
    claim_frequency: f.Quantity | None = fact(
        None, "claim frequency", "Claims for each unit of exposure, on any scale."
    )
    normalized_frequency: f.Quantity | None = fact(None, "normalized frequency", "Frequency as an index.")
    claim_count: f.Quantity | None = fact(None, "claim count", "Claims, developed to ultimate.")
    exposure: f.Positive | None = fact(None, "exposure", "The amount by which the claim count is divided.")

    @property
    def had_no_business(self) -> bool:
        return self.premium is not None and self.premium <= 0


class LevelChange(Part):
    """A change in rates or in benefits."""

    date: f.Day = fact(REQUIRED, "date", "When it took effect.", Entry("date"))
    change: f.Change = fact(REQUIRED, "change", "Its size.", Entry("percent"))
    applies: Applies = fact("new_policies", "applies", _APPLIES_HELP, APPLIES)


class BenefitChange(LevelChange):
    """A law change reaches every accident from its date on, unless it says otherwise."""

    applies: Applies = fact("all_in_force", "applies", _APPLIES_HELP, APPLIES)


class PricedChange(Part):
    """A change in the formula of benefits: a rate of wages, held between a minimum and a maximum."""

    date: f.Day = fact(REQUIRED, "date", "When it takes effect.", Entry("date"))
    rate: f.Factor = fact(REQUIRED, "rate", "The share of wages that was replaced before it.", Entry("percent"))
    minimum: f.Quantity | None = fact(None, "minimum", "The least benefit before it.", otherwise="No minimum")
    maximum: f.Positive | None = fact(None, "maximum", "The greatest benefit before it.", otherwise="No maximum")
    new_rate: f.Factor | None = fact(None, "new rate", "The rate after it.", Entry("percent"), otherwise="Unchanged")
    new_minimum: f.Quantity | None = fact(None, "new minimum", "The minimum after it.", otherwise="Unchanged")
    new_maximum: f.Positive | None = fact(None, "new maximum", "The maximum after it.", otherwise="Unchanged")
    share: f.Share | None = fact(
        None, "share of losses", "The part of the losses that these benefits are.", Entry("percent"), otherwise="All"
    )
    wage_factor: f.Factor | None = fact(
        None, "wage factor", "Brings the wage distribution to the level of this date.", otherwise="1"
    )
    applies: Applies = fact("all_in_force", "applies", _APPLIES_HELP, APPLIES)


class Coverage(Part):
    """It has either loss ratios or triangles."""

    id: f.Id = fact(REQUIRED, "id", "Starts the ids of its figures, and names it in the selections.")
    name: f.Name | None = fact(None, "name", "What the exhibits call it.", otherwise="The id")
    loss_ratios: ByYear | None = fact(None, "loss ratio", "Ultimate loss ratios at the current rate level, by year.")
    triangles: dict[f.Kind, Triangle] | None = fact(
        None,
        "triangles",
        "Cumulative amounts from report 1, by year. A null is an unknown cell, and 0 a real zero.",
        naming=("{key} triangle", *_YEAR_AND_REPORT),
    )
    link_ratios: dict[f.Kind, Triangle] = fact(
        dict,
        "link ratios",
        "From step 1, by year. They stand in for the triangle's own, so it needs only its latest amounts.",
        naming=("{key} link ratios", "{label}, {key}", "{label}, step {number}"),
    )
    to_ultimate: dict[f.Kind, dict[f.StepKey, f.Factor]] = fact(
        dict,
        "factors to ultimate",
        "By report. They stand in for all development, so the triangle needs only its latest amounts.",
        naming=("{key} factors to ultimate", "{label}, report {key}"),
    )
    allocated_expense: f.Flag = fact(
        False, "allocated expense", "It holds allocated expense, which Page 1 takes as a ratio to the losses."
    )
    factors: list[NamedFactor] = named_factors("factors", "They multiply each year's ultimate losses.")
    benefit_changes: list[BenefitChange] = fact(
        list,
        "benefit changes",
        "Law changes that bring each year's losses to the current benefit level.",
        naming=("benefit change {name}",),
        known_by=("date",),
        max_length=200,
    )
    priced_changes: list[PricedChange] = fact(
        list,
        "priced benefit changes",
        "Benefit changes whose size is worked out from the wage distribution.",
        naming=("priced change {name}",),
        known_by=("date",),
        max_length=20,
    )
    trend_series: list[SeriesPoint] = series_of("trend series", "its severity or its loss ratio")
    large_losses: list[LargeLossYear] = fact(
        list,
        "large losses",
        "The history that gives its excess loading. The triangles are then of limited losses.",
        naming=("large losses {name}",),
        known_by=("year",),
        max_length=f.MOST_YEARS,
    )

    @property
    def title(self) -> str:
        return self.name or self.id


class CollectibleRatios(Part):
    current: f.Factor = fact(REQUIRED, "current collectible premium ratio", "The ratio in the current loss costs.")
    anticipated: f.Factor = fact(
        REQUIRED, "anticipated collectible premium ratio", "The ratio expected under the proposed ones."
    )


class IndustryGroup(CollectibleRatios):
    id: f.Id = fact(REQUIRED, "id", "Names it in the ids of its figures. It may not be `total`.")
    name: f.Name | None = fact(None, "name", "What the exhibits call it.", otherwise="The id")
    weight: f.Quantity | None = fact(None, "weight", "Its weight in the total, on any scale.")

    @property
    def title(self) -> str:
        return self.name or self.id


class Data(ClassesData):
    basis: Literal["policy_year", "accident_year"] = fact(
        "policy_year",
        "basis",
        "How losses and premium are grouped into years.",
        BASES,
    )
    policy_term_months: Annotated[int, Field(strict=True, ge=1, le=60), f.WHOLE] = fact(
        12, "policy term in months", "It sets the midpoints of policy years, and the slope of the parallelograms."
    )
    year_start_month: Annotated[int, Field(strict=True, ge=1, le=12), f.WHOLE] = fact(
        1, "first month of the year", "7 is July to June. A year is named for the one in which it starts."
    )
    first_report_months: Annotated[int, Field(strict=True, ge=1, le=240), f.WHOLE] | None = fact(
        None,
        "age at the first report, in months",
        "With 15, the exhibits head their steps 15-27, 27-39 and so on. It changes no figure.",
        otherwise="Reports are numbered",
    )
    years: list[ExperienceYear] = fact(
        list,
        "years",
        "Each year's experience, once, in any order.",
        naming=("experience {name}",),
        known_by=("year",),
        max_length=f.MOST_YEARS,
    )
    rate_changes: list[LevelChange] = fact(
        list,
        "rate changes",
        "The history that brings premium to the current rate level.",
        naming=("rate change {name}",),
        known_by=("date",),
        max_length=200,
    )
    premium_factors: list[NamedFactor] = named_factors(
        "premium factors", "They multiply each year's premium, with its on-level factor."
    )
    coverages: list[Coverage] = fact(
        REQUIRED,
        "coverages",
        "The parts of the losses that are developed and trended apart, such as indemnity and medical.",
        naming=("{coverage}",),
        known_by=("id",),
        min_length=1,
        max_length=f.MOST_COVERAGES,
    )
    industry_groups: list[IndustryGroup] = fact(
        list,
        "industry groups",
        "The groups to which the change is spread.",
        naming=("industry group {name}",),
        known_by=("id",),
        max_length=50,
    )
    industry_total: CollectibleRatios | None = fact(
        None, "industry total", "The collectible premium ratios of all groups together."
    )
    claim_counts: dict[Literal["reported", "closed", "open"], Triangle] | None = fact(
        None,
        "claim counts",
        "Triangles of the numbers of claims.",
        naming=("{key} claim counts", *_YEAR_AND_REPORT),
    )
    paid_expense: list[PaidYear] = fact(
        list,
        "paid expense",
        "The calendar years that give the ratio of unallocated expense to losses.",
        naming=("paid expense {name}",),
        known_by=("year",),
        max_length=f.MOST_YEARS,
    )
    premium_series: list[SeriesPoint] = series_of("premium series", "premium")
    frequency_series: list[SeriesPoint] = series_of("frequency series", "claim frequency")
    wage_distribution: list[WageBand] = fact(
        list,
        "wage distribution",
        "Workers by band of wages, from which benefit changes are priced.",
        naming=("wage band {number}",),
        max_length=100,
    )
    loss_run: LossRun | None = fact(None, "loss run", "What is kept of the loss run that the triangles came from.")

    @property
    def loss_coverages(self) -> list[Coverage]:
        """Those that have a column on Page 1."""
        return [coverage for coverage in self.coverages if not coverage.allocated_expense]

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.basis, self.policy_term_months, self.year_start_month, self.first_report_months)

    @property
    def year_name(self) -> str:
        return self.calendar.year_name
