"""The lines of Page 1, from the average down."""

from ratemaking.figures.lines import Line

AVERAGE = Line("coverage", "average", "{name} average loss ratio", shaped_by=("selections.experience_years",))
ADJUSTMENT = Line("coverage", "adjustment.{number}", "{adjustment}, {name}")
COMBINED_ADJUSTMENT = Line("coverage", "adjustment", "{name} {what}")
INDICATED = Line("coverage", "indicated", "{name} indicated loss ratio")

OVERALL_ADJUSTMENT = Line("indication", "adjustment.{number}", "{adjustment}")
EXPENSES = {
    key: Line("indication", f"expense.{key}", label, "percent")
    for key, label in {
        "loss_adjustment": "Loss adjustment expense, as a ratio to losses",
        "unallocated": "Unallocated expense, as a ratio to losses",
        "fixed": "Fixed expense",
        "variable": "Variable expense",
        "profit": "Profit and contingencies",
    }.items()
}
ALLOCATED = Line("indication", "expense.allocated", "Allocated expense, as a ratio to losses", "percent")
WITH_EXPENSES = Line("indication", "with_expenses", "Loss ratio with loss adjustment and fixed expense")
PERMISSIBLE = Line("indication", "permissible_loss_ratio", "Permissible loss ratio", goes_without_saying=True)
BEFORE_CREDIBILITY = Line("indication", "before_credibility", "Indicated factor before credibility")
CLAIMS = Line("indication", "credibility.claims", "Claims in the experience period", "count", rounded=False)
FULL_STANDARD = Line("indication", "credibility.full_standard", "Claims for full credibility", "count")
CREDIBILITY = Line("indication", "credibility", "Credibility")
COMPLEMENT = Line("indication", "credibility.complement", "Complement of credibility", "change")
FACTOR = Line("indication", "factor", "Indicated change, as a factor")
CHANGE = Line("indication", "change", "Indicated change", "change")
