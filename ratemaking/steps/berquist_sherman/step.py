"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.berquist_sherman import account, calculate, exhibit

STEP = Step(
    key="berquist_sherman",
    needs=("counts",),
    reserves=(),
    calculate=calculate.restate_triangles,
    conclude=calculate.doubt_restatements,
    sides=(),
    exhibits=[
        ExhibitPlan(
            slug="diagnostics",
            title="Diagnostics",
            place=45,
            present=lambda workings: workings.restatements,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
