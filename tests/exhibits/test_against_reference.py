"""The engine against a second calculation, on generated filings."""

import pytest

from ratemaking import calculate
from tests.exhibits.generated import filing
from tests.exhibits.reference import Reference
from tests.exhibits.reference_numerics import fit_curve, squared_error


def differences(document):
    figures, found = calculate(document).figures, []

    def fit(name, form, points, cutoff):
        # A local search stops a few digits short, so the engine's curve is carried on once it is shown to be as good.
        theirs = figures[f"{name}.curve.a"], figures[f"{name}.curve.b"]
        error, best = (squared_error(form, *curve, points) for curve in (theirs, fit_curve(form, points, cutoff)))
        if error > best * (1 + 1e-6) + 1e-14:
            found.append((f"{name}: squared error", error, best))
        if form == "reciprocal" and sum(theirs) * (theirs[0] + theirs[1] * cutoff) <= 0:
            found.append((f"{name}: a pole", *theirs))
        return theirs

    for id, value in Reference(document, fit).figures.items():
        if id not in figures or abs(figures[id] - float(value)) > 1e-9 * max(1, abs(float(value))):
            found.append((id, figures.get(id), float(value)))
    return found


@pytest.mark.parametrize("seed", range(40))
def test_every_figure_agrees(seed):
    assert differences(filing(seed)) == []
