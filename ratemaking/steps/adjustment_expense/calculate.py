"""The ratios of allocated and of unallocated expense to losses. Werner and Modlin, chapter 6 and Appendix D."""

from ratemaking.errors import Refusal
from ratemaking.figures.expression import Expression, Figure, total
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context
from ratemaking.steps.page_one import lines
from ratemaking.steps.page_one.selections import Expenses
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings

ALLOCATED = Owner("indication.allocated", "Allocated expense")
UNALLOCATED = Owner("indication.unallocated", "Unallocated expense")
# The key of a table's last row.
ALL = "all"

AMOUNT = Line("expense", "expense.{when}", "{name}, {when}", "dollars")
BASE = Line("expense", "base.{when}", "{name}, its base of losses, {when}", "dollars")
RATIO = Line("expense", "ratio.{when}", "{name}, ratio to losses, {when}", "percent")
AVERAGE_EXPENSE = Line("expense", "average", "{name}, average ratio to premium")
AVERAGE_LOSSES = Line("expense", "average_losses", "{name}, its base: the average loss ratio")
PAID_LOSSES = Line("expense", "paid_losses.{year}", "Paid losses, calendar year {year}", "dollars")
PAID_ALLOCATED = Line("expense", "paid_allocated.{year}", "Paid allocated expense, calendar year {year}", "dollars")


def expense_ratios(workings: Workings) -> None:
    context = workings.context
    chosen = context.selections.expenses
    if workings.allocated:
        context.indication.put(lines.ALLOCATED, _allocated(workings, chosen or Expenses()))
    if context.data.paid_expense:
        paid_to_paid = _unallocated(context, chosen or Expenses())
        if chosen is None or chosen.unallocated is None:
            context.indication.put(lines.EXPENSES["unallocated"], paid_to_paid)


def in_dollars(workings: Workings) -> bool:
    return all(experience.triangles for experience in workings.all_experiences)


def _allocated(workings: Workings, chosen: Expenses) -> Expression:
    """Σ ultimate expense ÷ Σ ultimate losses, over the experience years."""
    period = workings.period
    if not in_dollars(workings):
        return _from_loss_ratios(workings, chosen)

    def summed(experiences: list[Experience], year: int) -> Expression:
        is_adjusted = chosen.allocated_base == "adjusted"
        return total([(each.losses if is_adjusted else each.ultimates)[year] for each in experiences])

    figures = workings.context.ledger(ALLOCATED)
    amounts = figures.put_each(AMOUNT, {year: summed(workings.allocated, year) for year in period.years})
    bases = figures.put_each(BASE, {year: summed(workings.experiences, year) for year in period.years})
    return _ratio_of_totals(workings.context, ALLOCATED, amounts, bases)


def _from_loss_ratios(workings: Workings, chosen: Expenses) -> Figure:
    """Where a coverage has no amounts: the average ratio of expense to premium ÷ that of losses."""
    if chosen.allocated_base != "adjusted":
        said = "a coverage has typed loss ratios, so its ratio can only be to adjusted losses."
        raise Refusal.at("selections.expenses.allocated_base", f"{ALLOCATED.name}: {said}")
    figures = workings.context.ledger(ALLOCATED)
    average = workings.period.average
    expense = figures.put(AVERAGE_EXPENSE, total([average(each.ratios) for each in workings.allocated]))
    losses = figures.put(AVERAGE_LOSSES, total([average(each.ratios) for each in workings.experiences]))
    return _usable(figures.put(RATIO, expense / losses, ALL), expense, losses)


def _usable(ratio: Figure, amount: Figure, base: Figure) -> Figure:
    if not ratio.value >= 0:
        said = f"{amount.text} against losses of {base.text} gives no ratio that can be used."
        raise Refusal.at("data.coverages", f"{ratio.owner.name}: {said}")
    return ratio


def _unallocated(context: Context, chosen: Expenses) -> Figure:
    """Σ paid unallocated expense ÷ Σ paid losses, with paid allocated expense if that is in the base."""
    figures = context.ledger(UNALLOCATED)
    amounts = {}
    bases = {}
    for index, row in sorted(enumerate(context.data.paid_expense), key=lambda pair: pair[1].year):
        path = f"data.paid_expense.{index}"
        base: Expression = figures.given(PAID_LOSSES, row.losses, f"{path}.losses", row.year)
        if row.allocated is not None:
            allocated = figures.given(PAID_ALLOCATED, row.allocated, f"{path}.allocated", row.year)
            if chosen.unallocated_base == "losses_and_allocated":
                base += allocated
        bases[row.year] = figures.put(BASE, base, row.year)
        amounts[row.year] = figures.given(AMOUNT, row.unallocated, f"{path}.unallocated", row.year)
    return _ratio_of_totals(context, UNALLOCATED, amounts, bases)


def _ratio_of_totals(context: Context, owner: Owner, amounts: dict[int, Figure], bases: dict[int, Figure]) -> Figure:
    figures = context.ledger(owner)
    figures.put_each(RATIO, {year: amounts[year] / bases[year] for year in amounts})
    amount = figures.put(AMOUNT, total(list(amounts.values())), ALL)
    base = figures.put(BASE, total(list(bases.values())), ALL)
    return _usable(figures.put(RATIO, amount / base, ALL), amount, base)
