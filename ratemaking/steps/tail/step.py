"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.tail import account, calculate, doubts, exhibit

STEP = Step(
    key="tail",
    needs=("development",),
    reserves=(),
    calculate=calculate.select_factors,
    conclude=doubts.doubt_curves,
    sides=[calculate.compound_averages],
    exhibits=[ExhibitPlan(slug="tail", title="Tail", place=50, present=exhibit.with_a_tail, sections=exhibit.sections)],
    account=account.paragraphs,
)
