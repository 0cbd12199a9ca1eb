"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.summary import calculate, exhibit

STEP = Step(
    key="summary",
    needs=("ultimates", "period"),
    reserves=(),
    calculate=None,
    conclude=calculate.explain_blanks,
    sides=[calculate.summarize],
    exhibits=[
        ExhibitPlan(
            slug="summary",
            title="Trend summary",
            place=80,
            present=calculate.has_a_summary,
            sections=exhibit.sections,
        )
    ],
    account=lambda record: (),
)
