"""Where a curve may mislead."""

from collections.abc import Iterator
from itertools import groupby

from ratemaking.errors import Problem
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.rates.fit import POOR_FIT
from ratemaking.steps.tail.compared import compare_forms
from ratemaking.steps.tail.fit import CURVE_R2, POINT, FittedCurve
from ratemaking.steps.workings import Workings
from ratemaking.wording import agreeing, listed, numbered

# A run of residuals on one side is too long if tossed coins would give fewer such runs than this.
CHANCE_OF_A_RUN = 0.05
# Half the last printed digit: a smaller miss is on neither side.
ON_THE_CURVE = 5e-5


def doubt_curves(workings: Workings) -> None:
    """Warn of each curve's faults, and compare the forms where that is asked for."""
    for triangle in (*workings.triangles, *(workings.counts.developed if workings.counts else ())):
        chosen = triangle.selections.curve
        if chosen and triangle.curve:
            workings.context.sheet.doubts += _doubts(triangle, triangle.curve)
            if chosen.compare:
                compare_forms(triangle, chosen)


def _doubts(triangle: Triangle, curve: FittedCurve) -> Iterator[Problem]:
    path = f"{triangle.path}.curve"
    named = f"{triangle.name}: the {curve.form.name} curve"
    a = curve.a.value
    b = curve.b.value
    if a and (not curve.shape.decays(a, b) or abs(b) < 1e-9):
        yield Problem(path, f"{named} does not decay, so the tail depends on the cutoff alone.")
    r2 = curve.figures.at(CURVE_R2)
    if r2.value < POOR_FIT:
        yield Problem(path, f"{named} is a poor fit (R² {r2.text}).")
    if any(factor.value < 1 for factor in curve.in_use(triangle)):
        yield Problem(path, f"{triangle.name}: the curve lies below 1, so it develops losses downward.")
    if curve.cutoff > 2 * triangle.reports:
        said = f"the curve runs to report {curve.cutoff} from {triangle.reports} reports of data."
        yield Problem(f"{path}.cutoff", f"{triangle.name}: a long extrapolation; {said}")
    offered = triangle.figures.each(POINT, triangle.averages) if curve.scale == "log" else ()
    left_out = [step for step in offered if step not in curve.points]
    if left_out:
        whose = f"whose {agreeing(left_out, 'average is', 'averages are')} not above 1"
        why = "a fit on logarithms cannot take such a step, and so it runs high."
        yield Problem(path, f"{named} leaves out {numbered('step', left_out)}, {whose}: {why}")
    side, run = longest_run(triangle, curve)
    if side and (len(curve.points) - len(run) + 2) / 2 ** len(run) < CHANCE_OF_A_RUN:
        remedy = "fit it to the later steps" + (", or on logarithms" if curve.scale == "original" else "")
        yield Problem(
            path,
            f"{named} lies {'under' if side > 0 else 'over'} the averages at {len(run)} steps running ({listed(run)}), "
            f"so its factors there are too {'low' if side > 0 else 'high'}, whatever its R². "
            f"See it on the Tail tab’s log axis, and {remedy}.",
        )


def longest_run(triangle: Triangle, curve: FittedCurve) -> tuple[int, list[int]]:
    """The most fitted steps running whose averages are all above the curve (1) or all below it (-1)."""
    misses = {step: triangle.averages[step].value - curve.factors[step].value for step in curve.points}
    sides = {step: (miss > ON_THE_CURVE) - (miss < -ON_THE_CURVE) for step, miss in misses.items()}
    runs = [(side, list(steps)) for side, steps in groupby(sides, sides.__getitem__) if side]
    return max(runs, key=lambda run: len(run[1]), default=(0, []))
