"""A curve through a triangle's averages."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ratemaking.errors import Problem, Refusal, refuse
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, Fit, Symbol
from ratemaking.figures.formats import Format
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.tail.curves import FORMS
from ratemaking.steps.tail.curves.form import Form, OnLogarithms, Shape
from ratemaking.steps.tail.selections import DEFAULT_EXTENSION, Curve
from ratemaking.wording import agreeing, numbered

LARGEST_FACTOR = 1e6


def _of_the_fit(key: str, label: str, format: Format, shaped_by: tuple[str, ...] = ()) -> Line:
    label = f"{{curve}}, {label}"
    return Line("curve", f"curve.{key}", label, format, rounded=False, origin="fitted", shaped_by=shaped_by)


POINT = Line("triangle", "curve.point.{step}", "{name} average less 1, step {step}", rounded=False)
STRAIGHTENED = Line(
    "curve", "curve.straightened.{step}", "{curve}, point on logarithms, step {step}", "coefficient", rounded=False
)
INTERCEPT = _of_the_fit("intercept", "intercept on logarithms", "coefficient", ("curve",))
CURVE_A = _of_the_fit("a", "a", "coefficient", ("curve",))
CURVE_B = _of_the_fit("b", "b", "coefficient", ("curve",))
CURVE_R2 = _of_the_fit("r2", "R²", "ratio")
ADJUSTED_R2 = _of_the_fit("adjusted_r2", "adjusted R²", "ratio")
FITTED = Line("curve", "fitted.{step}", "{curve}, step {step}", origin="fitted", shaped_by=("curve",), positive=True)


@dataclass
class FittedCurve:
    """`points` are the averages less 1 that it was fitted to. It replaces the averages from `first_step` on."""

    figures: Ledger
    name: str
    form: Form
    scale: str
    cutoff: int
    first_step: int
    is_anchored: bool
    points: dict[int, Figure]
    factors: dict[int, Figure] = field(default_factory=dict)

    @property
    def shape(self) -> Shape:
        return self.form.shapes[self.scale]

    @property
    def a(self) -> Figure:
        return self.figures.at(CURVE_A)

    @property
    def b(self) -> Figure:
        return self.figures.at(CURVE_B)

    @property
    def has_enough_points(self) -> bool:
        steps = {*self.points, *([self.cutoff - 1] if self.is_anchored else [])}
        return len(steps) >= 2 and 0 not in steps

    def in_use(self, triangle: Triangle) -> list[Figure]:
        first = min(self.first_step, triangle.reports)
        return [factor for step, factor in self.factors.items() if step >= first]


def fit_curve_to(triangle: Triangle, chosen: Curve) -> FittedCurve:
    """The factor of each step up to the cutoff is 1 + y, where y is the curve through the averages less 1."""
    refuse(_unusable_choices(triangle, chosen))
    wanted = [step for step in triangle.averages if chosen.steps is None or step in chosen.steps]
    excesses = {step: triangle.averages[step] - ONE for step in wanted if not triangle.averages[step].blank}
    points = triangle.figures.put_each(POINT, excesses)
    curve = unfitted(triangle, chosen, FORMS[chosen.form], triangle.figures, points)
    path = f"{triangle.path}.curve"
    if not curve.has_enough_points:
        above = " above 1" if curve.scale == "log" else ""
        message = f"{triangle.name}: a curve needs averages{above} at two steps or more. Type a tail instead."
        raise Refusal.at(path if chosen.steps is None else f"{path}.steps", message)
    fit_coefficients(curve)
    a = curve.a
    b = curve.b
    excess = curve.shape.excess
    factors = {step: ONE + excess(a, b, Symbol(step, "x")) for step in range(1, curve.cutoff)}
    curve.factors = triangle.figures.put_each(FITTED, factors, curve=curve.name)
    if not all(0 < factor.value < LARGEST_FACTOR for factor in curve.in_use(triangle)):
        said = f"no {curve.form.name} curve through these averages gives usable factors. Choose another form."
        raise Refusal.at(f"{path}.form", f"{triangle.name}: {said}")
    return curve


def _cutoff(triangle: Triangle, chosen: Curve) -> int:
    return chosen.cutoff or triangle.reports + DEFAULT_EXTENSION


def _unusable_choices(triangle: Triangle, chosen: Curve) -> Iterator[Problem]:
    name = triangle.name
    path = f"{triangle.path}.curve"
    cutoff = _cutoff(triangle, chosen)
    if cutoff < triangle.reports:
        said = f"the cutoff, report {cutoff}, is before the triangle's last report, {triangle.reports}."
        yield Problem(f"{path}.cutoff", f"{name}: {said}")
    if chosen.from_step > cutoff and chosen.gives != "tail":
        said = f"the first fitted step, {chosen.from_step}, is beyond the cutoff, report {cutoff}."
        yield Problem(f"{path}.from_step", f"{name}: {said}")
    lacking = [step for step in chosen.steps or () if step not in triangle.averages or triangle.averages[step].blank]
    if lacking:
        said = f"{numbered('step', lacking)} {agreeing(lacking, 'has', 'have')} no average to fit the curve to."
        yield Problem(f"{path}.steps", f"{name}: {said}")
    form = FORMS[chosen.form]
    if chosen.scale == "log" and form.log is None:
        said = f"no logarithm makes the {form.name} curve a line. Fit it to the factors, or choose another form."
        yield Problem(f"{path}.scale", f"{name}: {said}")


def unfitted(
    triangle: Triangle, chosen: Curve, form: Form, figures: Ledger, points: Mapping[int, Figure]
) -> FittedCurve:
    """A form with its scale and its points settled. An average of 1 or less has no logarithm, and is left out there."""
    scale = form.scale_for(chosen.scale)
    return FittedCurve(
        figures=figures,
        name=f"{triangle.name} {form.name} curve",
        form=form,
        scale=scale,
        cutoff=_cutoff(triangle, chosen),
        first_step=triangle.reports if chosen.gives == "tail" else chosen.from_step,
        is_anchored=chosen.anchor and scale == "original",
        points={step: point for step, point in points.items() if scale == "original" or point.value > 0},
    )


def fit_coefficients(curve: FittedCurve) -> None:
    """a, b and R², by least squares. Adjusted R² is 1 − (1 − R²) × (n − 1) ÷ (n − 2), for n points."""
    figures = curve.figures
    shape = curve.shape
    if isinstance(shape, OnLogarithms):
        fit = _on_logarithms(curve, shape)
        a: Expression = figures.put(INTERCEPT, fit.a, curve=curve.name).exp()
    else:
        fit = _in_original_scale(curve)
        a = fit.a
    made = [
        figures.put(line, part, curve=curve.name) for line, part in ((CURVE_A, a), (CURVE_B, fit.b), (CURVE_R2, fit.r2))
    ]
    if fit.cutoff is not None:
        for figure in made:
            figure.fixed = "the result of a nonlinear fit"
    count = len(fit.xs)
    figures.put(ADJUSTED_R2, ONE - (ONE - made[-1]) * (count - 1) / (count - 2), curve=curve.name)


def _in_original_scale(curve: FittedCurve) -> Fit:
    steps = list(curve.points)
    points: list[Expression] = list(curve.points.values())
    if curve.is_anchored:
        steps.append(curve.cutoff - 1)
        points.append(Constant(0))
    return Fit(curve.form.key, steps, points, curve.cutoff)


def _on_logarithms(curve: FittedCurve, shape: OnLogarithms) -> Fit:
    formulas = {step: shape.straightened(point) for step, point in curve.points.items()}
    straightened = curve.figures.put_each(STRAIGHTENED, formulas, curve=curve.name)
    return Fit("linear", [shape.along(Constant(step)).value for step in straightened], list(straightened.values()))
