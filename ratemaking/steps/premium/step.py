"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.premium import account, calculate, exhibit

STEP = Step(
    key="premium",
    needs=("inputs",),
    reserves=("premium",),
    calculate=calculate.adjust_premium,
    conclude=calculate.doubt_premium,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="on-level",
            title="On-level",
            place=60,
            present=lambda workings: workings.levels or workings.premium.trend_factors,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
