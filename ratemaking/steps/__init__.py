"""The steps of a filing, in order. This is the pipeline.

Each folder has the same files: `selections.py`, what the actuary may choose; `calculate.py`, the figures;
`exhibit.py`, their tables and charts; and `account.py`, its sentences in the filing's account of its method.
`step.py` puts them together.
"""

from ratemaking.declarations.step import in_order
from ratemaking.steps.adjustment_expense import step as adjustment_expense
from ratemaking.steps.benefits import step as benefits
from ratemaking.steps.berquist_sherman import step as berquist_sherman
from ratemaking.steps.classes import step as classes
from ratemaking.steps.company import step as company
from ratemaking.steps.counts import step as counts
from ratemaking.steps.development import step as development
from ratemaking.steps.factors import step as factors
from ratemaking.steps.frequency import step as frequency
from ratemaking.steps.groups import step as groups
from ratemaking.steps.inputs import step as inputs
from ratemaking.steps.large_losses import step as large_losses
from ratemaking.steps.page_one import step as page_one
from ratemaking.steps.period import step as period
from ratemaking.steps.premium import step as premium
from ratemaking.steps.summary import step as summary
from ratemaking.steps.tail import step as tail
from ratemaking.steps.trend import step as trend
from ratemaking.steps.ultimates import step as ultimates

STEPS = in_order(
    inputs.STEP,
    premium.STEP,
    counts.STEP,
    berquist_sherman.STEP,
    development.STEP,
    tail.STEP,
    ultimates.STEP,
    benefits.STEP,
    factors.STEP,
    large_losses.STEP,
    period.STEP,
    frequency.STEP,
    trend.STEP,
    adjustment_expense.STEP,
    page_one.STEP,
    groups.STEP,
    company.STEP,
    classes.STEP,
    summary.STEP,
)
# In the order of the tabs.
EXHIBITS = sorted((exhibit for step in STEPS for exhibit in step.exhibits), key=lambda exhibit: exhibit.place)
