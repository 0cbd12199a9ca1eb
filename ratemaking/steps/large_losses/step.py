"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.large_losses import account, exhibit

STEP = Step(
    key="large_losses",
    needs=("ultimates",),
    reserves=(),
    calculate=None,
    conclude=None,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="large-losses", title="Large losses", place=66, present=exhibit.loadings, sections=exhibit.sections
        )
    ],
    account=account.paragraphs,
)
