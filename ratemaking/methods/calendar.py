"""How a filing counts time: its years, their diagonals, and the ages of its reports."""

from calendar import month_name
from dataclasses import dataclass

from ratemaking.methods.time import midpoint


@dataclass(frozen=True, slots=True)
class Calendar:
    """A year is named for the one in which it starts. Times are positions on the line of years."""

    basis: str = "policy_year"
    term_months: int = 12
    start_month: int = 1
    first_report_months: int | None = None

    @property
    def by_policy(self) -> bool:
        return self.basis == "policy_year"

    @property
    def year_name(self) -> str:
        return "Policy Year" if self.by_policy else "Accident Year"

    @property
    def from_month(self) -> str:
        """Such as ` from July`, to follow a year's name. Nothing, for years that start in January."""
        return "" if self.start_month == 1 else f" from {month_name[self.start_month]}"

    @property
    def year_heading(self) -> str:
        return self.year_name + self.from_month

    def start(self, year: int) -> float:
        return year + (self.start_month - 1) / 12

    def midpoint(self, year: int) -> float:
        """The year's average accident date."""
        return midpoint(year, self.basis, self.term_months) + (self.start_month - 1) / 12

    def year_at(self, position: float) -> float:
        """The reverse of `midpoint`, for a graph on which each year stands at its name."""
        return position - self.midpoint(0)

    def diagonal(self, year: int, step: int) -> int:
        """The year in which a step's development happened."""
        return year + step

    def age(self, report: int) -> int:
        """In months, where the filing gives its first age. Otherwise the report's own number."""
        if self.first_report_months is None:
            return report
        return self.first_report_months + 12 * (report - 1)

    @property
    def age_name(self) -> str:
        return "Report" if self.first_report_months is None else "Age in Months"

    def report_label(self, report: int) -> str:
        return f"report {report}" if self.first_report_months is None else f"{self.age(report)} months"

    def step_label(self, step: int) -> str:
        return f"{self.age(step)}-{self.age(step + 1)}"
