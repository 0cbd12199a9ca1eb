"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import Step
from ratemaking.steps.groups import account, calculate

STEP = Step(
    key="groups",
    needs=("page_one",),
    reserves=("group",),
    calculate=None,
    conclude=calculate.spread_to_groups,
    sides=(),
    exhibits=(),
    account=account.paragraphs,
)
