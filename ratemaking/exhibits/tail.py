"""The curve through a triangle's averages, and the tail."""

from collections.abc import Mapping

from ratemaking.document.selections import Curve
from ratemaking.errors import Refusal
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, Fit, call, product
from ratemaking.figures.worksheet import BLANK, Worksheet
from ratemaking.methods.curves import FORMULAS

POOR_FIT = 0.5
DEFAULT_EXTENSION = 5


def cutoff_of(triangle: Triangle, curve: Curve) -> int:
    return curve.cutoff or triangle.reports + DEFAULT_EXTENSION


def fitted_factors(sheet: Worksheet, triangle: Triangle, averages: Mapping[int, Figure]) -> dict[int, Figure]:
    """The curve's factor for each step up to the cutoff; none without a curve."""
    curve, name, path = triangle.selections.curve, triangle.name, f"{triangle.path}.curve"
    if curve is None:
        return {}
    cutoff = cutoff_of(triangle, curve)
    if cutoff < triangle.reports:
        message = f"{name}: the cutoff, report {cutoff}, is before the triangle's last report, {triangle.reports}."
        raise Refusal.at(f"{path}.cutoff", message)
    if curve.from_step > cutoff:
        message = f"{name}: the first fitted step, {curve.from_step}, is beyond the cutoff, report {cutoff}."
        raise Refusal.at(f"{path}.from_step", message)
    for step in curve.steps or ():
        if step not in averages or averages[step].blank:
            raise Refusal.at(f"{path}.steps", f"{name}: step {step} has no average to fit the curve to.")
    for step, average in averages.items():
        if not average.blank and (curve.steps is None or step in curve.steps):
            sheet.exact(f"{triangle.id}.curve.point.{step}", f"{name} average less 1, step {step}", average - ONE)

    fitted = _fit(sheet, triangle, curve, curve.form, triangle.id)
    if any(factor.blank or not 0 < factor.value < 1e6 for factor in _in_use(triangle, curve, fitted)):
        message = f"{name}: no {curve.form} curve through these averages gives usable factors. Choose another form."
        raise Refusal.at(f"{path}.form", message)
    _doubt(sheet, triangle, curve, fitted)
    return fitted


def _in_use(triangle: Triangle, curve: Curve, fitted: Mapping[int, Figure]) -> list[Figure]:
    return [factor for step, factor in fitted.items() if step >= min(curve.from_step, triangle.reports)]


def _fit(sheet: Worksheet, triangle: Triangle, curve: Curve, form: str, id: str) -> dict[int, Figure]:
    cutoff, name = cutoff_of(triangle, curve), f"{triangle.name} {form} curve"
    known = {step: point for step in triangle.links if (point := sheet.get(f"{triangle.id}.curve.point.{step}"))}
    steps = list(known)
    points: list[Expression] = list(known.values())
    if curve.anchor:
        steps.append(cutoff - 1)
        points.append(Constant(0))
    if len(set(steps)) < 2 or 0 in steps:
        path = f"{triangle.path}.curve" + ("" if curve.steps is None else ".steps")
        raise Refusal.at(path, f"{triangle.name}: a curve needs averages at two steps or more.")

    fit = Fit(form, steps, points, cutoff)
    a = sheet.exact(f"{id}.curve.a", f"{name}, a", fit.a, "coefficient", "fitted")
    b = sheet.exact(f"{id}.curve.b", f"{name}, b", fit.b, "coefficient", "fitted")
    r2 = sheet.exact(f"{id}.curve.r2", f"{name}, R²", fit.r2, origin="fitted")
    a.fixed = b.fixed = r2.fixed = "the result of a nonlinear fit"
    adjusted = ONE - (ONE - r2) * (len(steps) - 1) / (len(steps) - 2)
    sheet.exact(f"{id}.curve.adjusted_r2", f"{name}, adjusted R²", adjusted, origin="fitted")

    fitted, id, name = {}, f"{id}.fitted.", f"{name}, step "
    for step in range(1, cutoff):
        x = Constant(step)
        if form == "power":
            excess = a * (ONE + x) ** b
        else:
            excess = ONE / (a + b * x) if form == "reciprocal" else a * call("exp", b * x)
        fitted[step] = sheet.ratio(f"{id}{step}", f"{name}{step}", ONE + excess, "ratio", "fitted")
    return fitted


def _doubt(sheet: Worksheet, triangle: Triangle, curve: Curve, fitted: Mapping[int, Figure]) -> None:
    name, path, cutoff = triangle.name, f"{triangle.path}.curve", cutoff_of(triangle, curve)
    a, b, r2 = (sheet[f"{triangle.id}.curve.{part}"] for part in ("a", "b", "r2"))
    decays = (a.value + b.value) * b.value > 0 if curve.form == "reciprocal" else b.value < 0
    if a.value and (not decays or abs(b.value) < 1e-9):
        sheet.warn(path, f"{name}: the {curve.form} curve does not decay, so the tail depends on the cutoff alone.")
    if r2.value < POOR_FIT:
        sheet.warn(path, f"{name}: the {curve.form} curve is a poor fit (R² {r2.text}).")
    if any(factor.value < 1 for factor in _in_use(triangle, curve, fitted)):
        sheet.warn(path, f"{name}: the curve lies below 1, so it develops losses downward.")
    if cutoff > 2 * triangle.reports:
        sheet.warn(
            f"{path}.cutoff",
            f"{name}: a long extrapolation; the curve runs to report {cutoff} from {triangle.reports} reports of data.",
        )


def tail_factor(
    sheet: Worksheet, triangle: Triangle, selected: Mapping[int, Figure], fitted: Mapping[int, Figure]
) -> Figure:
    """A typed tail comes first, then Bondy's, then the curve's, in which typed factors replace fitted ones."""
    chosen, id, label = triangle.selections, f"{triangle.id}.tail", f"{triangle.name} tail"
    if chosen.tail is None and chosen.bondy is None and triangle.reports > max(selected, default=0):
        if fitted:
            return _curve_tail(sheet, triangle, fitted, id, label)
        return sheet.given(id, label, 1.0, f"{triangle.path}.tail", default=True)
    if fitted:
        _curve_tail(sheet, triangle, fitted, f"{triangle.id}.curve.tail", f"{label} of the curve")
    if chosen.tail is not None:
        return sheet.given_ratio(id, label, chosen.tail, f"{triangle.path}.tail")
    if chosen.bondy is None:
        return _curve_tail(sheet, triangle, {**fitted, **selected}, id, label)
    path = f"{triangle.path}.bondy"
    decay = sheet.given(f"{triangle.id}.bondy", f"{triangle.name} Bondy decay", chosen.bondy, path)
    tail = sheet.ratio(id, label, selected.get(triangle.reports - 1, BLANK) ** (decay / (ONE - decay)))
    if not tail.value > 0:
        raise Refusal.at(path, f"{triangle.name}: a Bondy tail needs a usable factor for the last step.")
    return tail


def _curve_tail(sheet: Worksheet, triangle: Triangle, fitted: Mapping[int, Figure], id: str, label: str) -> Figure:
    beyond = [factor for step, factor in fitted.items() if step >= triangle.reports]
    return sheet.ratio(id, label, product(beyond), origin="fitted")


def compare_curves(sheet: Worksheet, triangle: Triangle) -> None:
    curve = triangle.selections.curve
    if curve is None or not curve.compare:
        return
    for form in FORMULAS:
        id = f"{triangle.id}.compared.{form}"
        fitted = _fit(sheet, triangle, curve, form, id)
        if _curve_tail(sheet, triangle, fitted, f"{id}.tail", f"{triangle.name} tail of the {form} curve").blank:
            message = f"{triangle.name}: no {form} curve fits, so the comparison leaves it blank."
            sheet.warn(f"{triangle.path}.curve.compare", message)
