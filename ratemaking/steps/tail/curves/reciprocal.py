"""The reciprocal curve, y = 1 ÷ (a + b × x), as the Pennsylvania bureau fits it. No logarithm makes it a line."""

from ratemaking.figures.expression import ONE
from ratemaking.methods.curves import Hyperbola
from ratemaking.steps.tail.curves.form import Form, InOriginalScale

FORM = Form(
    key="reciprocal",
    name="reciprocal",
    original=InOriginalScale(
        excess=lambda a, b, x: ONE / (a + b * x),
        # The denominator at step 1 and its slope have one sign.
        decays=lambda a, b: (a + b) * b > 0,
        family=Hyperbola,
    ),
)
