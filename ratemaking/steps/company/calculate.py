"""The company's loss cost multiplier, or deviation, and its change in rates. Werner and Modlin, Appendix D."""

from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.groups.calculate import PROPOSED
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.workings import Workings

COMPANY = Owner("indication.company", "Company", "selections.company")

EXPENSE_AND_PROFIT = Line("company", "expense_and_profit", "Company expense and profit", "percent")
EXPENSE_FACTOR = Line("company", "expense_factor", "Company expense and profit adjustment")
DIFFERENCE = Line("company", "loss_cost_difference", "Company expected loss cost difference", "change")
MULTIPLIER = Line("company", "multiplier", "Company proposed multiplier, or deviation")
CURRENT = Line("company", "current_multiplier", "Company current multiplier, or deviation")
COMPANY_FACTOR = Line("company", "factor", "Company change, as a factor")
COMPANY_CHANGE = Line("company", "change", "Company change", "change")


def company_change(workings: Workings) -> None:
    """Multiplier = (1 + difference) ÷ (1 − expense and profit). Rates move by it ÷ the current one × the loss costs."""
    context = workings.context
    chosen = context.selections.company
    if chosen is None:
        return
    path = f"{COMPANY.path}.expense_and_profit"
    if chosen.expense_and_profit is None:
        raise Refusal.at(path, "Company: type its expense and profit, or clear its other selections.")
    if context.selections.is_of_rates:
        said = "a multiplier applies to loss costs, and Page 1 already provides for expenses or profit. Clear one."
        raise Refusal.at(path, f"Company: {said}")
    figures = context.ledger(COMPANY)
    provision = figures.given(EXPENSE_AND_PROFIT, chosen.expense_and_profit, path)
    for_expenses = context.as_factor(figures.put(EXPENSE_FACTOR, ONE / (ONE - provision)))
    typed = chosen.loss_cost_difference
    difference = figures.given(DIFFERENCE, typed or 0.0, f"{COMPANY.path}.loss_cost_difference", default=typed is None)
    multiplier = context.as_factor(figures.put(MULTIPLIER, for_expenses * (ONE + difference)))
    if chosen.current_multiplier is not None:
        current = figures.given(CURRENT, chosen.current_multiplier, f"{COMPANY.path}.current_multiplier")
        loss_costs = context.indication.get(PROPOSED) or context.indication.at(FACTOR)
        factor = figures.put(COMPANY_FACTOR, multiplier / current * loss_costs)
        figures.put(COMPANY_CHANGE, factor - ONE)
