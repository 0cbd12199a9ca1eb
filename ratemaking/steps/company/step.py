"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.company import account, calculate, exhibit

STEP = Step(
    key="company",
    needs=("page_one", "groups"),
    reserves=(),
    calculate=None,
    conclude=calculate.company_change,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="company",
            title="Company",
            place=15,
            present=lambda workings: workings.context.selections.company,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
