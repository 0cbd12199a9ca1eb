"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.page_one import account, calculate, doubts, exhibit

STEP = Step(
    key="page_one",
    needs=("period", "trend", "adjustment_expense"),
    reserves=("indication",),
    calculate=calculate.indicate_change,
    conclude=doubts.doubt_indication,
    sides=(),
    exhibits=[ExhibitPlan(slug="page-1", title="Page 1", place=10, present=lambda _: True, sections=exhibit.sections)],
    account=account.paragraphs,
)
