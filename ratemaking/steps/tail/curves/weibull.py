"""The Weibull curve: the share of ultimate losses that a step's factor f implies, 1 ÷ f, is 1 − e^(−a × x^b).

So ln ln(f ÷ (f − 1)) is a line in ln x, and the curve is always fitted on logarithms.
"""

from typing import Any

from ratemaking.figures.expression import ONE, Expression
from ratemaking.steps.tail.curves.form import Form, OnLogarithms


def excess(a: Expression, b: Expression, x: Any) -> Any:
    # Written with a negative power, which falls to zero at late steps where a positive one would overflow.
    to_come = (-(a * x**b)).exp()
    return to_come / (ONE - to_come)


FORM = Form(
    key="weibull",
    name="Weibull",
    log=OnLogarithms(
        excess=excess,
        decays=lambda a, b: b > 0,
        straightened=lambda y: ((ONE + y) / y).ln().ln(),
        along=lambda x: x.ln(),
    ),
)
