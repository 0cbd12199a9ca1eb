"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.factors import account, exhibit

STEP = Step(
    key="factors",
    needs=("ultimates",),
    reserves=(),
    calculate=None,
    conclude=None,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="factors", title="Factors", place=65, present=exhibit.tables_of_factors, sections=exhibit.sections
        )
    ],
    account=account.paragraphs,
)
