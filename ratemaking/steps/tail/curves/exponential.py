"""Exponential decay, y = a × e^(b × x). On logarithms, ln y is regressed on x."""

from typing import Any

from ratemaking.figures.expression import Expression
from ratemaking.methods.curves import decaying
from ratemaking.steps.tail.curves.form import Form, InOriginalScale, OnLogarithms


def excess(a: Expression, b: Expression, x: Any) -> Any:
    return a * (b * x).exp()


FORM = Form(
    key="exponential",
    name="exponential",
    original=InOriginalScale(
        excess=excess,
        decays=lambda a, b: b < 0,
        family=decaying(along=lambda x: x, lowest=-16, highest=4, finest=0.05),
    ),
    log=OnLogarithms(excess=excess, decays=lambda a, b: b < 0, straightened=lambda y: y.ln(), along=lambda x: x),
)
