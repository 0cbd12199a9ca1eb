"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.inputs import account, calculate, exhibit

STEP = Step(
    key="inputs",
    needs=(),
    reserves=("total", "trend_to"),
    calculate=calculate.take_coverages,
    conclude=None,
    sides=(),
    exhibits=[ExhibitPlan(slug="data", title="Data", place=900, present=lambda _: True, sections=exhibit.sections)],
    account=account.paragraphs,
)
