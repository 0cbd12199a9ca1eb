"""Fitted development factors, and the tail."""

from collections.abc import Mapping

from ratemaking.figures.expression import ONE, Expression, Figure, Symbol
from ratemaking.figures.layout import Chart, Column, Row, Section, Series, Table
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.symbols import printed_formula, spelled
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.methods.calendar import Calendar
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.tail.calculate import BONDY_DECAY, CURVE_TAIL, TAIL
from ratemaking.steps.tail.compared import COMPARED_TAIL, compared_figures
from ratemaking.steps.tail.curves import FORMS
from ratemaking.steps.tail.curves.form import OnLogarithms
from ratemaking.steps.tail.fit import (
    ADJUSTED_R2,
    CURVE_A,
    CURVE_B,
    CURVE_R2,
    FITTED,
    INTERCEPT,
    POINT,
    STRAIGHTENED,
    FittedCurve,
)
from ratemaking.steps.tail.selections import Curve
from ratemaking.steps.workings import Workings
from ratemaking.wording import agreeing, joined, numbered

_COEFFICIENTS = {"ln a": INTERCEPT, "a": CURVE_A, "b": CURVE_B, "R²": CURVE_R2, "Adjusted R²": ADJUSTED_R2}


def sections(workings: Workings) -> list[Section]:
    return [tail_section(workings.context.calendar, triangle) for triangle in with_a_tail(workings)]


def with_a_tail(workings: Workings) -> list[Triangle]:
    return [triangle for triangle in workings.triangles if triangle.given != "to_ultimate"]


def tail_section(calendar: Calendar, triangle: Triangle) -> Section:
    curve = triangle.curve
    chosen = triangle.selections.curve
    steps = range(1, curve.cutoff if curve else triangle.reports)
    tables = _coefficients(triangle, curve) if curve else []
    tables.append(_factors(calendar, triangle, steps))
    tables += numbered_lines(f"{triangle.id}.bondy", "Bondy Tail", [("Decay, B", triangle.figures.get(BONDY_DECAY))])
    if chosen and chosen.compare:
        tables += _comparison(calendar, triangle, chosen, steps)
    return Section(triangle.title, tables, [_chart(calendar, triangle, steps)] if steps else [])


def _coefficients(triangle: Triangle, curve: FittedCurve) -> list[Table]:
    lines = [(label, curve.figures.get(line)) for label, line in _COEFFICIENTS.items()]
    tables = numbered_lines(f"{triangle.id}.curve", f"{curve.form.title} Curve: {curve.shape.equation}", lines)
    if isinstance(curve.shape, OnLogarithms):
        y = spelled(curve.shape.straightened(Symbol(1, "y")))
        x = spelled(curve.shape.along(Symbol(1, "x")))
        line = f"{y} = ln a + b × {x}"
        tables[0].notes.append(f"Fitted on logarithms, as the line {line}. R² is that line’s.")
    return tables


def _factors(calendar: Calendar, triangle: Triangle, steps: range) -> Table:
    curve = triangle.curve
    figures = triangle.figures
    letters: dict[Expression, str] = {curve.a: "a", curve.b: "b"} if curve else {}
    table = NumberedColumns("Step", {step: calendar.step_label(step) for step in steps}, letters, noun="step")
    table.add("Average", triangle.averages)
    if curve:
        table.add("Average − 1", figures.each(POINT, steps))
        table.add("On Logarithms", figures.each(STRAIGHTENED, steps))
        table.add("Fitted Factor", curve.factors, figures.get(CURVE_TAIL))
    table.add("Selected", triangle.selected, figures.at(TAIL))
    title = "Fitted Development Factors" if curve else "Development Factors"
    ending = f"{calendar.age(triangle.reports)}-Ultimate"
    return table.table(f"{triangle.id}.fitted", title, _notes(calendar, triangle), ending, "result")


def _notes(calendar: Calendar, triangle: Triangle) -> list[str]:
    chosen = triangle.selections
    curve = triangle.curve
    notes = [triangle.average_note]
    if curve:
        notes[0] += f" x is the step’s number: 1 at {calendar.step_label(1)}."
    if curve and curve.is_anchored:
        notes.append(
            f"The fit is anchored by one more point: a factor of 1 at {calendar.step_label(curve.cutoff - 1)}."
        )
    if chosen.tail is not None:
        notes.append("The tail is typed.")
    elif chosen.bondy is not None:
        letters: dict[Expression, str] = {triangle.selected[triangle.reports - 1]: "f"}
        letters[triangle.figures.at(BONDY_DECAY)] = "B"
        formula = printed_formula(triangle.figures.at(TAIL), letters, by_label=True)
        notes.append(f"The tail is {formula}, where f is the last selected factor.")
    elif curve:
        start = calendar.report_label(triangle.reports)
        notes.append(f"The tail is the product of the fitted factors from {start} to the cutoff.")
        typed = [step for step in chosen.factors if step >= triangle.reports]
        if typed:
            notes.append(f"In that product, {numbered('step', typed)} {agreeing(typed, 'is', 'are')} typed.")
    else:
        notes.append("No curve or tail is selected, so development is assumed to end at the last report.")
    return notes


def _comparison(calendar: Calendar, triangle: Triangle, chosen: Curve, steps: range) -> list[Table]:
    forms: list[Ledger] = [compared_figures(triangle, form) for form in FORMS.values()]
    headings = [Column(form.title) for form in FORMS.values()]
    rows = [Row(label, [each.get(line) for each in forms]) for label, line in _COEFFICIENTS.items()]
    rows = [row for row in rows if any(row.cells)]
    for step in steps:
        rows.append(Row(calendar.step_label(step), [each.get(FITTED, step) for each in forms], "break" * (step == 1)))
    ending = f"{calendar.age(triangle.reports)}-Ultimate"
    rows.append(Row(ending, [each.get(COMPARED_TAIL) for each in forms], "total"))
    on_logarithms = [form.title for form in FORMS.values() if form.scale_for(chosen.scale) == "log"]
    note = f"Fitted on logarithms, so that R² is not comparable with the others’: {joined(on_logarithms)}."
    tables = [
        Table(f"{triangle.id}.curves", "Curve Forms Compared", "", headings, rows, [note] if on_logarithms else [])
    ]

    points = NumberedColumns("Step", {step: calendar.step_label(step) for step in triangle.averages})
    for form, figures in zip(FORMS.values(), forms, strict=True):
        points.add(form.title, figures.each(STRAIGHTENED, triangle.averages))
    if points.columns:
        tables.append(points.table(f"{triangle.id}.straightened", "Their Points on Logarithms"))
    return tables


def _chart(calendar: Calendar, triangle: Triangle, steps: range) -> Chart:
    curve = triangle.curve
    chosen = triangle.selections.curve
    on_log_axis = bool(chosen and chosen.log_axis)

    def series(name: str, style: str, factors: Mapping[int, Figure], first: int = 1) -> Series:
        shown = {calendar.age(step): factor for step, factor in factors.items() if step >= first}
        if on_log_axis:
            return Series(name, style, name, [(x, factor - ONE) for x, factor in shown.items() if factor.value > 1])
        return Series(name, style, name, list(shown.items()))

    drawn = [series("Average", "actual", triangle.averages)]
    markers: list[tuple[float, str]] = []
    if curve and chosen:
        # Before the steps that it was fitted to, a curve may shoot far enough to flatten the rest of the chart.
        first = min(chosen.steps or steps)
        drawn.append(series(f"{curve.form.title} curve", "fitted", curve.factors, min(first, curve.first_step)))
        markers.append((calendar.age(curve.cutoff), f"Cutoff, {calendar.report_label(curve.cutoff)}"))
        for form in FORMS.values() if chosen.compare else ():
            if form is not curve.form:
                factors = compared_figures(triangle, form).each(FITTED, steps)
                drawn.append(series(f"{form.title} curve", "compared", factors, first))
    typed = {step: triangle.selected[step] for step in sorted(triangle.selections.factors)}
    if typed:
        drawn.append(series("Typed", "selected", typed))
    return Chart(
        f"{triangle.id}.curve",
        f"{triangle.title} Development",
        "Step" if calendar.first_report_months is None else "Age at the start of the step, in months",
        "Link ratio less 1, where above 0" if on_log_axis else "Link ratio",
        drawn,
        markers,
        log_y=on_log_axis,
        log_switch=f"{triangle.path}.curve.log_axis" if curve else "",
    )
