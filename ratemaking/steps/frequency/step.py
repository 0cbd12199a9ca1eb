"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.frequency import account, calculate, exhibit

STEP = Step(
    key="frequency",
    needs=("premium", "counts", "period"),
    reserves=("frequency",),
    calculate=calculate.measure_frequency,
    conclude=calculate.trend_unused_frequency,
    sides=[calculate.carry_latest_frequency],
    exhibits=[
        ExhibitPlan(
            slug="frequency",
            title="Frequency",
            place=30,
            present=lambda workings: workings.frequency.series or workings.frequency.stretches,
            sections=exhibit.sections,
        )
    ],
    account=account.paragraphs,
)
