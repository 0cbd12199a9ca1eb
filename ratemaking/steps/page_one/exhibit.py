"""Page 1."""

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Column, Row, Section, Table
from ratemaking.figures.lines import Key, Line
from ratemaking.figures.symbols import printed_formula
from ratemaking.methods.time import date_at, short_date
from ratemaking.steps.groups.calculate import PROPOSED, PROPOSED_CHANGE
from ratemaking.steps.groups.exhibit import groups_table
from ratemaking.steps.page_one import lines
from ratemaking.steps.page_one.numbering import Numbering
from ratemaking.steps.period.calculate import WEIGHT
from ratemaking.steps.trend.calculate import TRENDED, TRENDED_AVERAGE
from ratemaking.steps.trend.graphs import all_loss_ratios_chart
from ratemaking.steps.ultimates.calculate import LOSS_RATIO
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

# Below the total, in order: each line that a filing has is printed. A style is a rule above it.
_PROVISIONS = (
    (lines.EXPENSES["loss_adjustment"], "Loss Adjustment Expense", ""),
    (lines.ALLOCATED, "Allocated Loss Adjustment Expense", ""),
    (lines.EXPENSES["unallocated"], "Unallocated Loss Adjustment Expense", ""),
    (lines.EXPENSES["fixed"], "Fixed Expense", ""),
    (lines.WITH_EXPENSES, "Loss and Expense Ratio", "total"),
    (lines.EXPENSES["variable"], "Variable Expense", ""),
    (lines.EXPENSES["profit"], "Profit and Contingencies", ""),
    (lines.PERMISSIBLE, "Permissible Loss Ratio", ""),
    (lines.BEFORE_CREDIBILITY, "Indicated Change before Credibility", "total"),
    (lines.CLAIMS, "Claims in the Experience Period", ""),
    (lines.FULL_STANDARD, "Claims for Full Credibility", ""),
    (lines.CREDIBILITY, "Credibility", ""),
    (lines.COMPLEMENT, "Complement of Credibility", ""),
)


class _Page(Numbering):
    def __init__(self, workings: Workings) -> None:
        super().__init__()
        self.context = workings.context
        self.weighted = workings.period.weights is not None

    def across(self, label: str, line: Line, *keys: Key, style: str = "", formula: bool = False) -> None:
        """A line with a figure for each coverage and for the total."""
        figures = [column.get(line, *keys) for column in self.context.with_total]
        weight = self.context.indication.get(WEIGHT, *keys) if "year" in line.by else None
        self.add(label, [weight, *figures] if self.weighted else figures, style, figures[0] if formula else None)

    def in_total(self, figure: Figure) -> list[Cell]:
        before = len(self.context.coverages) + (1 if self.weighted else 0)
        return [*[None] * before, figure]

    def overall(self, label: str, figure: Figure, style: str = "") -> None:
        """A line of the total column alone."""
        self.add(label, self.in_total(figure), style, figure)


def sections(workings: Workings) -> list[Section]:
    context = workings.context
    subject = "Rates" if context.selections.is_of_rates else "Loss Costs"
    page = _Page(workings)
    _experience(workings, page)
    _adjustments(page)
    _result(page, f"Indicated Change in {subject}")
    proposed = context.indication.get(PROPOSED)
    if proposed:
        page.overall(f"Proposed Change in {subject}", proposed, "break")
        page.rows.append(Row("As a percentage", page.in_total(context.indication.at(PROPOSED_CHANGE))))

    columns = [Column("Weight", id="weight.year")] if page.weighted else []
    columns += [Column(each.owner.name, id=each.owner.id) for each in context.with_total]
    tables = [Table("page-1", f"Indicated Change in {subject}", "", columns, page.take_rows(), _notes(workings))]
    if context.data.industry_groups or context.data.industry_total:
        tables.append(groups_table(context, page))
    return [Section("", tables, [all_loss_ratios_chart(workings)])]


def _experience(workings: Workings, page: _Page) -> None:
    context = workings.context
    period = workings.period
    year_name = context.calendar.year_name
    ratio_name = "Loss Ratio" if context.selections.is_of_rates else "Ratio of Loss to Expected Loss"
    for year in period.years:
        page.across(f"{year_name} {year} {ratio_name}", LOSS_RATIO, year)
    average = "Weighted Average" if period.weights else "Average"
    page.across(f"{average} (Midpoint = {short_date(date_at(period.midpoint.value))})", lines.AVERAGE, style="total")
    if all(trend.apply == "projection" for trend in workings.trends):
        page.across(f"Projected at {context.to}", TRENDED_AVERAGE, style="break")
        return
    for year in period.years:
        style = "break" if year == period.years[0] else ""
        page.across(f"{year_name} {year} Ratio Trended to {context.to}", TRENDED, year, style=style)
    page.across(f"{average} at {context.to}", TRENDED_AVERAGE, style="total")


def _adjustments(page: _Page) -> None:
    adjustments = page.context.selections.adjustments
    for number, adjustment in enumerate(adjustments, 1):
        page.across(adjustment.name, lines.ADJUSTMENT, number, style="break" if number == 1 else "")
    if len(adjustments) > 1:
        page.across("Combined Adjustment", lines.COMBINED_ADJUSTMENT, formula=True)


def _result(page: _Page, title: str) -> None:
    context = page.context
    figures = context.indication
    factor = figures.at(lines.FACTOR)
    formula = printed_formula(factor, {context.total.at(lines.INDICATED): "total"}, by_label=True)
    if formula == "total":
        # Nothing comes between the total and the indication, so one line serves for both.
        page.across(title, lines.INDICATED, style="result", formula=True)
        page.rows[-1].cells = [*page.rows[-1].cells[:-1], factor]
    else:
        page.across("Indicated Loss Ratio", lines.INDICATED, style="total", formula=True)
        _provisions(page)
        page.overall(title, factor, "result")
    page.call_it_the_total(factor)
    page.rows.append(Row("As a percentage", page.in_total(figures.at(lines.CHANGE)), "result"))


def _provisions(page: _Page) -> None:
    context = page.context
    for number, adjustment in enumerate(context.selections.overall_adjustments, 1):
        page.overall(adjustment.name, context.indication.at(lines.OVERALL_ADJUSTMENT, number))
    for line, label, style in _PROVISIONS:
        figure = context.indication.get(line)
        if figure and (line is not lines.PERMISSIBLE or context.selections.is_of_rates):
            page.overall(label, figure, style)


def _notes(workings: Workings) -> list[str]:
    context = workings.context
    period = workings.period
    notes = [
        f"{trend.name} at {context.to} is the projection of its fitted loss ratios."
        for trend in workings.trends
        if trend.apply == "projection"
    ]
    left_out = [year for year in period.span if year not in period.years]
    if left_out:
        notes.append(f"Left out of the averages for want of business or premium: {listed(left_out)}.")
    if context.calendar.from_month:
        notes.append(f"Each year runs{context.calendar.from_month}, and is named for the one in which it starts.")
    return notes
