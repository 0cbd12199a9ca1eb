"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.trend import account, calculate, exhibit, graphs

STEP = Step(
    key="trend",
    needs=("ultimates", "period", "frequency"),
    reserves=(),
    calculate=calculate.trend_loss_ratios,
    conclude=None,
    sides=[graphs.fitted_loss_ratios],
    exhibits=[ExhibitPlan(slug="trend", title="Trend", place=20, present=lambda _: True, sections=exhibit.sections)],
    account=account.paragraphs,
)
