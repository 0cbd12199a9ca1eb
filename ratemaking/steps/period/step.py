"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import Step
from ratemaking.steps.period import account, calculate

STEP = Step(
    key="period",
    needs=("ultimates",),
    reserves=(),
    calculate=calculate.experience_period,
    conclude=None,
    sides=(),
    exhibits=(),
    account=account.paragraphs,
)
