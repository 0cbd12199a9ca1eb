"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.benefits import account, exhibit

STEP = Step(
    key="benefits",
    needs=("ultimates",),
    reserves=(),
    calculate=None,
    conclude=None,
    sides=(),
    exhibits=[
        ExhibitPlan(slug="benefits", title="Benefits", place=62, present=exhibit.priced, sections=exhibit.sections)
    ],
    account=account.paragraphs,
)
