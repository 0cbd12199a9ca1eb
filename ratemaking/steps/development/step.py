"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.development import account, calculate, compared, exhibit

STEP = Step(
    key="development",
    needs=("inputs", "berquist_sherman"),
    reserves=(),
    calculate=calculate.average_link_ratios,
    conclude=None,
    sides=[compared.compare_averages],
    exhibits=[
        ExhibitPlan(
            slug="development",
            title="Development",
            place=40,
            present=lambda workings: workings.triangles,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
