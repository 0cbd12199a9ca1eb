"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.adjustment_expense import account, calculate, exhibit

STEP = Step(
    key="adjustment_expense",
    needs=("period",),
    reserves=(),
    calculate=calculate.expense_ratios,
    conclude=None,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="adjustment-expense",
            title="LAE",
            place=75,
            present=lambda workings: workings.allocated or workings.context.data.paid_expense,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
