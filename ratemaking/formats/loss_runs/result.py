"""What a loss run was found to hold. It has totals, the mapping and the largest claims, and no other row."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from pydantic import TypeAdapter

from ratemaking.formats.reading.findings import Findings

Amount: TypeAlias = int | float
Triangle: TypeAlias = dict[str, list[Amount | None]]
AmountByYear: TypeAlias = dict[str, Amount]


@dataclass(slots=True)
class RunTotals:
    # By benefit (indemnity, medical, expense, total) and kind (paid, incurred). Limited, if there is a limit.
    triangles: dict[str, dict[str, Triangle]]
    # Reported, closed and open.
    claim_counts: dict[str, Triangle]
    basis: str
    year_start_month: int
    first_report_months: int
    valuation_date: str
    limit: Amount | None = None
    # What the limit took off the latest diagonal, by benefit, kind and year.
    excess: dict[str, dict[str, AmountByYear]] = field(default_factory=dict)
    largest_claims: list[dict[str, Any]] = field(default_factory=list)
    # The latest incurred, or else paid, by class, benefit and year.
    class_losses: dict[str, dict[str, AmountByYear]] = field(default_factory=dict)
    # As a document's `data.loss_run.mapping`.
    mapping: dict[str, Any] = field(default_factory=dict)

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


AS_JSON = TypeAdapter(LossRunReading)
