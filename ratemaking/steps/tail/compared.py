"""Every form of curve, fitted to the same averages."""

from ratemaking.figures.columns import Constants
from ratemaking.figures.expression import ONE
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.tail.calculate import beyond_the_triangle
from ratemaking.steps.tail.curves import FORMS
from ratemaking.steps.tail.curves.form import Form
from ratemaking.steps.tail.fit import FITTED, POINT, fit_coefficients, unfitted
from ratemaking.steps.tail.selections import Curve

COMPARED_TAIL = Line("curve", "tail", "{name} tail of the {form} curve", origin="fitted")


def compared_figures(triangle: Triangle, form: Form) -> Ledger:
    owner = triangle.figures.owner
    return Ledger(triangle.figures.sheet, owner._replace(id=f"{owner.id}.compared.{form.key}"))


def compare_forms(triangle: Triangle, chosen: Curve) -> None:
    """Each is fitted in the chosen scale if it has that one, and otherwise in its own."""
    points = triangle.figures.each(POINT, triangle.averages)
    for form in FORMS.values():
        figures = compared_figures(triangle, form)
        curve = unfitted(triangle, chosen, form, figures, points)
        if curve.has_enough_points:
            fit_coefficients(curve)
            steps = range(1, curve.cutoff)
            excess = curve.shape.excess(curve.a, curve.b, Constants(steps))
            factors = figures.put_column(FITTED, steps, ONE + excess, curve=curve.name)
            in_tail = ((step, factors.at(step - 1)) for step in steps[triangle.reports - 1 :])
            if not figures.put(COMPARED_TAIL, beyond_the_triangle(triangle, in_tail), form=form.name).blank:
                continue
        message = f"{triangle.name}: no {form.name} curve fits, so the comparison leaves it blank."
        triangle.warn(f"{triangle.path}.curve.compare", message)
