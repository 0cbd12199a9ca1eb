"""Allocated expense to ultimate, and both expenses as ratios to losses."""

from ratemaking.figures.layout import Section, Table
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.steps.adjustment_expense import calculate as expense
from ratemaking.steps.adjustment_expense.calculate import ALL, AMOUNT, BASE, RATIO
from ratemaking.steps.page_one.selections import Expenses
from ratemaking.steps.ultimates.exhibit import ALL_YEARS, loss_ratio_tables
from ratemaking.steps.workings import Workings


def sections(workings: Workings) -> list[Section]:
    chosen = workings.context.selections.expenses or Expenses()
    found = [Section(each.name, loss_ratio_tables(workings, each)) for each in workings.allocated]
    if workings.allocated:
        found.append(Section("Allocated expense", [_allocated(workings, chosen)]))
    if workings.context.data.paid_expense:
        found.append(Section("Unallocated expense", [_unallocated(workings, chosen)]))
    return found


def _add_ratio(table: NumberedColumns, figures: Ledger, base: str, amount: str) -> None:
    for heading, line in ((base, BASE), (amount, AMOUNT), ("Ratio", RATIO)):
        table.add(heading, figures.each(line, table.labels), figures.at(line, ALL))


def _allocated(workings: Workings, chosen: Expenses) -> Table:
    figures = workings.context.ledger(expense.ALLOCATED)
    title = "Ratio of Allocated Expense to Losses"
    if not expense.in_dollars(workings):
        lines = [
            ("Average ratio of expense to premium", figures.get(expense.AVERAGE_EXPENSE)),
            ("Average loss ratio", figures.get(expense.AVERAGE_LOSSES)),
            ("Ratio", figures.get(RATIO, ALL)),
        ]
        return numbered_lines(expense.ALLOCATED.id, title, lines)[0]
    table = workings.context.year_table(workings.period.years)
    base = "Ultimate Losses, as Adjusted" if chosen.allocated_base == "adjusted" else "Ultimate Losses"
    _add_ratio(table, figures, base, "Ultimate Allocated Expense")
    return table.table(expense.ALLOCATED.id, title, total=ALL_YEARS)


def _unallocated(workings: Workings, chosen: Expenses) -> Table:
    figures = workings.context.ledger(expense.UNALLOCATED)
    years = sorted(row.year for row in workings.context.data.paid_expense)
    table = NumberedColumns("Calendar Year", {year: str(year) for year in years})
    table.add("Paid Losses", figures.each(expense.PAID_LOSSES, years))
    table.add("Paid Allocated Expense", figures.each(expense.PAID_ALLOCATED, years))
    _add_ratio(table, figures, "Base", "Paid Unallocated Expense")
    notes = [] if chosen.unallocated is None else ["Page 1 uses a typed ratio in place of this one."]
    return table.table(expense.UNALLOCATED.id, "Paid to Paid", notes, ALL_YEARS)
