"""What every step of a calculation shares."""

from collections.abc import Iterable
from dataclasses import dataclass

from ratemaking.document import FilingDocument
from ratemaking.document.data import Coverage
from ratemaking.document.selections import CoverageSelections
from ratemaking.figures.expression import Constant, Figure, call
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods import time


class Context:
    def __init__(self, filing: FilingDocument) -> None:
        self.filing = filing
        self.data = filing.data
        self.selections = selections = filing.selections
        self.sheet = Worksheet(selections.rounding == "exhibit", filing.assumed)
        self.year_name = self.data.year_name
        default = time.average_accident_date(filing.effective_date, self.data.policy_term_months)
        self.trend_date = self.sheet.given_date(
            "trend_to", "Trend date", selections.trend_to or default, "selections.trend_to", not selections.trend_to
        )
        position = call("position", self.trend_date)
        self.target = self.sheet.exact("trend_to.position", "Trend date, in years", position, "years")
        self.to = self.trend_date.text
        self.coverages = [
            CoverageContext(
                c.id, c.title, f"data.coverages.{i}", f"selections.coverages.{c.id}", c, selections.of(c.id)
            )
            for i, c in enumerate(self.data.coverages)
        ]

    def midpoint(self, year: int) -> Constant:
        return Constant(time.midpoint(year, self.data.basis, self.data.policy_term_months))

    def by_year(self, prefix: str, years: Iterable[int]) -> list[Figure]:
        return [self.sheet[f"{prefix}.{year}"] for year in years]


@dataclass(slots=True)
class CoverageContext:
    id: str
    name: str
    data_path: str
    path: str
    data: Coverage
    selections: CoverageSelections


def listed(numbers: Iterable[int]) -> str:
    """Such as `1992-1995, 1998`."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
