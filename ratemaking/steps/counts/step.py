"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.counts import account, calculate, exhibit

STEP = Step(
    key="counts",
    needs=("inputs",),
    reserves=(),
    calculate=calculate.develop_counts,
    conclude=calculate.average_claims,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="claim-counts",
            title="Claim counts",
            place=35,
            present=lambda workings: workings.counts,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
