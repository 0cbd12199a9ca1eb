"""What every step of a calculation shares."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ratemaking.document.data import Coverage, ExperienceYear
from ratemaking.errors import Problem, Refusal
from ratemaking.figures.expression import Figure, Midpoint, call
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.figures.symbols import Numbers
from ratemaking.figures.tables import NumberedColumns
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods.rounding import round_half_away
from ratemaking.methods.time import average_accident_date

if TYPE_CHECKING:
    from ratemaking.document.filing import FilingDocument
    from ratemaking.document.selections import CoverageSelections

TREND_TO = Owner("trend_to", "Trend date")
TOTAL = Owner("total", "Total")
INDICATION = Owner("indication", "")

TREND_DATE = Line("date", "", "Trend date", "date")
TREND_POSITION = Line("date", "position", "Trend date, in years", "years", rounded=False)


def coverage_owner(coverage: Coverage) -> Owner:
    return Owner(coverage.id, coverage.title, f"selections.coverages.{coverage.id}", coverage.id)


def to_decimals(figure: Figure, decimals: int | None) -> Figure:
    """Round a figure that was just made to so many decimals, in place of its line's own."""
    if decimals is not None and figure.formula is not None and not figure.blank:
        figure.decimals = decimals
        figure.value = round_half_away(figure.formula.value, decimals)
    return figure


@dataclass(slots=True)
class CoverageContext:
    """`path` is that of its selections."""

    id: str
    name: str
    path: str
    data_path: str
    data: Coverage
    selections: "CoverageSelections"
    figures: Ledger
    reaches_page_one: bool = True


class Context:
    """`to` is the trend date as labels spell it, and `target` its place on the line of years.

    `rows` has each year's experience with its path, oldest first. `coverages` leaves out allocated expense.
    """

    def __init__(self, filing: "FilingDocument", stored: bool = False) -> None:
        self.filing = filing
        self.stored = stored
        self.data = filing.data
        self.selections = filing.selections
        self.calendar = filing.data.calendar
        self.sheet = Worksheet(filing.selections.rounding == "exhibit", filing.assumed)
        self.total = self.ledger(TOTAL)
        self.indication = self.ledger(INDICATION)
        self.all_coverages = [self._coverage(index, coverage) for index, coverage in enumerate(self.data.coverages)]
        self.coverages = [coverage for coverage in self.all_coverages if not coverage.data.allocated_expense]
        rows = [(f"data.years.{index}", row) for index, row in enumerate(self.data.years)]
        self.rows: list[tuple[str, ExperienceYear]] = sorted(rows, key=lambda pair: pair[1].year)
        self.without_business = {row.year for row in self.data.years if row.had_no_business}

        typed = self.selections.trend_to
        day = typed or average_accident_date(filing.effective_date, self.data.policy_term_months)
        dates = self.ledger(TREND_TO)
        self.trend_date = dates.given_date(TREND_DATE, day, "selections.trend_to", default=typed is None)
        self.target = dates.put(TREND_POSITION, call("position", self.trend_date))
        self.to = self.trend_date.text

    def _coverage(self, index: int, coverage: Coverage) -> CoverageContext:
        owner = coverage_owner(coverage)
        chosen = self.selections.of(coverage.id)
        data_path = f"data.coverages.{index}"
        return CoverageContext(owner.id, owner.name, owner.path, data_path, coverage, chosen, self.ledger(owner))

    def ledger(self, owner: Owner) -> Ledger:
        return Ledger(self.sheet, owner)

    def warn(self, path: str, message: str) -> None:
        self.sheet.warn(path, message)

    def refuse_unless_stored(self, problems: Iterable[Problem]) -> None:
        """For what an earlier release calculated and this one refuses: a revision saved then keeps its figures."""
        if not self.stored:
            raise Refusal(*problems)
        for problem in problems:
            self.warn(problem.path, f"Do not use these figures. {problem.message}")

    def as_factor(self, figure: Figure) -> Figure:
        """Rounded, if the filing selects the decimals of its factors."""
        return to_decimals(figure, self.selections.factor_decimals)

    def midpoint(self, year: int) -> Midpoint:
        return Midpoint(self.calendar.midpoint(year))

    @property
    def with_total(self) -> list[Ledger]:
        """Each coverage's figures, and then the total's."""
        return [*(coverage.figures for coverage in self.coverages), self.total]

    def year_table(
        self, years: Iterable[int], letters: Numbers | None = None, after: NumberedColumns | None = None
    ) -> NumberedColumns:
        return NumberedColumns(self.calendar.year_heading, {year: str(year) for year in years}, letters, after)
