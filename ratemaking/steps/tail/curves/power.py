"""The inverse power curve of Sherman, "Extrapolating, Smoothing, and Interpolating Development Factors" (1984).

In the original scale it is y = a × (1 + x)^b, as the Pennsylvania bureau fits it. On logarithms it is y = a × x^b,
the spreadsheet's power trend line: ln y regressed on ln x.
"""

from math import log

from ratemaking.figures.expression import ONE
from ratemaking.methods.curves import decaying
from ratemaking.steps.tail.curves.form import Form, InOriginalScale, OnLogarithms

FORM = Form(
    key="power",
    name="power",
    original=InOriginalScale(
        excess=lambda a, b, x: a * (ONE + x) ** b,
        decays=lambda a, b: b < 0,
        family=decaying(along=lambda x: log(1 + x), lowest=-40, highest=20, finest=1.0),
    ),
    log=OnLogarithms(
        excess=lambda a, b, x: a * x**b,
        decays=lambda a, b: b < 0,
        straightened=lambda y: y.ln(),
        along=lambda x: x.ln(),
    ),
)
