"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.ultimates import account, calculate, doubts, exhibit, totals

STEP = Step(
    key="ultimates",
    needs=("premium", "tail"),
    reserves=(),
    calculate=calculate.loss_ratios,
    conclude=doubts.doubt_ultimates,
    sides=[totals.add_up_years],
    exhibits=[
        ExhibitPlan(
            slug="loss-ratios", title="Loss ratios", place=70, present=lambda _: True, sections=exhibit.sections
        )
    ],
    account=account.paragraphs,
)
