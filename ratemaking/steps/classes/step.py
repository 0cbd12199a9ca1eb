"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import Step

STEP = Step(
    key="classes",
    needs=("groups",),
    reserves=(),
    calculate=None,
    conclude=None,
    sides=(),
    exhibits=(),
    account=lambda record: (),
)
