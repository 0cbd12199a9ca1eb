"""What a filing keeps of the loss run that its triangles came from. No row of the run is among it."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from ratemaking.document import fields as f
from ratemaking.document.fields import Part
from ratemaking.errors import Problem

LARGEST_CLAIMS = 20

Benefit: TypeAlias = Literal["indemnity", "medical", "expense", "total"]
DateOrder: TypeAlias = Literal["month_first", "day_first", "year_first"]
AmountByYear = Annotated[dict[f.YearKey, f.Number], Field(max_length=f.MOST_YEARS)]


class RunColumn(Part):
    heading: f.Name = Field(title="Heading", description="The column's heading in the loss run.")
    holds: f.Id = Field(title="Holds", description="What the column holds, such as the accident date or medical paid.")


class RunCode(Part):
    code: f.Name = Field(title="Code", description="A claim status or a type of transaction, as the run writes it.")
    means: f.Id = Field(title="Means", description="What the code stands for, such as closed or medical paid.")


class RunFilter(Part):
    heading: f.Name = Field(title="Heading", description="The column by which rows were chosen.")
    value: f.Text = Field(title="Value", description="Only the rows with this value were taken.")


class RunMapping(Part):
    columns: list[RunColumn] = Field(
        default_factory=list, max_length=500, title="Columns", description="What each column that was used holds."
    )
    codes: list[RunCode] = Field(
        default_factory=list, max_length=500, title="Codes", description="The meanings given to the run's own codes."
    )
    where: list[RunFilter] = Field(
        default_factory=list, max_length=50, title="Rows taken", description="The part of the run that was taken."
    )
    amounts: Literal["cumulative", "incremental"] | None = Field(
        None, title="Kind of run", description="Snapshots at valuation dates (cumulative), or transactions."
    )
    reserves: Literal["balances", "changes"] | None = Field(
        None, title="Case reserves", description="Whether reserves and incurred amounts are balances or changes."
    )
    recoveries: Literal["subtract", "ignore"] | None = Field(
        None, title="Recoveries", description="Whether a column of recoveries is taken off the losses."
    )
    missing_claims: Literal["carry", "zero"] | None = Field(
        None, title="Claims that disappear", description="Whether they keep their last amounts or fall to zero."
    )
    date_order: DateOrder | None = Field(
        None, title="Order of dates", description="Whether 3/4/2024 has the month or the day first."
    )
    decimal: Literal["point", "comma"] | None = Field(
        None, title="Decimal mark", description="The decimal mark of the run's amounts."
    )
    scale: Literal[1, 1000, 1_000_000] | None = Field(
        None, title="Unit of amounts", description="What the run's amounts are multiplied by."
    )


class LargeClaim(Part):
    claim: f.Name = Field(title="Claim number", description="The claim's number in the loss run.")
    year: f.Year = Field(title="Year", description="Its accident or policy year.")
    paid: f.Number | None = Field(None, title="Paid", description="Paid to the valuation date, before the limit.")
    incurred: f.Number | None = Field(None, title="Incurred", description="Paid plus case reserve, before the limit.")


class LossRun(Part):
    valuation_date: f.Day | None = Field(
        None, title="Valuation date", description="The date of the triangles' latest diagonal."
    )
    limit: f.Positive | None = Field(
        None, title="Limit for each claim", description="The amount at which each claim's losses were capped."
    )
    excess_loaded: f.Flag = Field(
        False,
        title="Excess provided for",
        description="An adjustment or the trended loss ratio already provides for the losses above the limit.",
    )
    excess: dict[f.Id, dict[f.Kind, AmountByYear]] = Field(
        default_factory=dict,
        max_length=f.MOST_COVERAGES,
        title="Excess over the limit",
        description="What the limit took off each coverage's latest diagonal, by year.",
    )
    largest_claims: list[LargeClaim] = Field(
        default_factory=list,
        max_length=LARGEST_CLAIMS,
        title="Largest claims",
        description="The numbers and amounts of the largest claims at the valuation date.",
    )
    coverages: dict[Benefit, f.Id] = Field(
        default_factory=dict,
        title="Coverages filled",
        description="The coverage that takes the run's indemnity, medical, expense or total losses.",
    )
    mapping: RunMapping = Field(
        default_factory=RunMapping, title="Mapping", description="How the run was read, kept for next year's."
    )


def limited_losses(run: LossRun | None) -> list[Problem]:
    """Capped triangles understate the indication until something provides for the excess."""
    if run is None or run.limit is None or run.excess_loaded:
        return []
    latest = (kinds.get("incurred") or kinds.get("paid") or {} for kinds in run.excess.values())
    excess = sum(sum(by_year.values()) for by_year in latest)
    message = (
        f"The triangles are limited to {run.limit:,.15g} a claim, which leaves out {excess:,.0f} of reported losses, "
        "so the indication is for limited losses. Add an adjustment for the excess, then mark it as provided for "
        "on the Data tab."
    )
    return [Problem("data.loss_run.excess_loaded", message)]
