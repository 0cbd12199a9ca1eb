"""What a loss run was found to hold: totals, the mapping and the largest claims, and no other row."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from ratemaking.document import fields as f
from ratemaking.document.loss_run import Benefit, LargeClaim, RunMapping
from ratemaking.errors import Problem
from ratemaking.formats.reading.findings import Choice, ControlTotal, Findings

Amount: TypeAlias = int | float
Year: TypeAlias = Annotated[str, Field(pattern="^(19|20|21)[0-9][0-9]$")]
Triangle: TypeAlias = dict[Year, list[Amount | None]]
AmountByYear: TypeAlias = dict[Year, Amount]


class RunTotals(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    triangles: dict[Benefit, dict[f.Kind, Triangle]] = Field(description="Limited, if there is a limit.")
    claim_counts: dict[Literal["reported", "closed", "open"], Triangle]
    basis: Literal["accident_year", "policy_year"]
    year_start_month: int = Field(ge=1, le=12)
    first_report_months: int = Field(ge=1, le=240)
    valuation_date: f.Day
    limit: Amount | None = None
    excess: dict[Benefit, dict[f.Kind, AmountByYear]] = Field(
        default={}, description="What the limit took off the latest diagonal."
    )
    largest_claims: list[LargeClaim] = Field(default=[], description="Before the limit.")
    class_losses: dict[str, dict[Benefit, AmountByYear]] = Field(
        default={}, description="The latest incurred, or else paid, by class code."
    )
    mapping: RunMapping = Field(default=RunMapping(), description="How the run was read, to be kept for next year's.")

    @property
    def ages(self) -> list[int | None]:
        rows = (row for kinds in self.triangles.values() for each in kinds.values() for row in each.values())
        return [self.first_report_months + 12 * report for report in range(max(map(len, rows), default=0))]


@dataclass(slots=True)
class LossRunReading:
    findings: Findings = field(default_factory=Findings)
    # None while a question is open.
    totals: RunTotals | None = None
    # Every triangle that can be asked for alone, by its name in words, such as "medical paid".
    measures: dict[str, Triangle] = field(default_factory=dict)
    # The name of the measure that each column of amounts is, by the column's heading.
    column_measures: dict[str, str] = field(default_factory=dict)


class RunReport(BaseModel):
    """A reading or a refusal, as JSON."""

    totals: RunTotals | None = Field(description="Null while there is a question or a problem.")
    questions: list[Choice]
    choices: list[Choice]
    warnings: list[str]
    notes: list[str]
    control_total: ControlTotal | None
    problems: list[Problem] = Field(description="Why a job could not read it.")

    @classmethod
    def of(cls, findings: Findings, totals: RunTotals | None = None, problems: Sequence[Problem] = ()) -> "RunReport":
        said: dict[str, Any] = {name: getattr(findings, name) for name in cls.model_fields if hasattr(findings, name)}
        return cls(totals=totals, problems=list(problems), **said)
