"""Fitted development factors, and the tail."""

from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.tables.charts import points
from ratemaking.exhibits.tables.columns import value_table
from ratemaking.exhibits.tables.development import title_of
from ratemaking.exhibits.tail import cutoff_of
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Cell, Chart, Column, Row, Section, Series, Table
from ratemaking.methods.curves import FORMULAS

_COEFFICIENTS = (("a", "curve.a"), ("b", "curve.b"), ("R²", "curve.r2"), ("Adjusted R²", "curve.adjusted_r2"))
_PLAIN_COLUMNS = {"average": ("Average", "(1)"), "selected": ("Selected", "(2)")}
_CURVE_COLUMNS = {
    "average": ("Average", "(1)"),
    "curve.point": ("Average − 1", "(2) = (1) − 1"),
    "fitted": ("Fitted Factor", "(3) = 1 + y"),
    "selected": ("Selected", "(4)"),
}


def tail_exhibit(workings: Workings) -> list[Section]:
    return [_section(workings.context, triangle) for triangle in workings.triangles]


def _section(context: Context, triangle: Triangle) -> Section:
    sheet, id, curve, last = context.sheet, triangle.id, triangle.selections.curve, triangle.reports
    steps = range(1, cutoff_of(triangle, curve) if curve else last)
    columns = _CURVE_COLUMNS if curve else _PLAIN_COLUMNS
    rows = [Row(f"{step}-{step + 1}", [sheet.get(f"{id}.{key}.{step}") for key in columns]) for step in steps]
    ending: list[Cell] = [None, None, sheet.get(f"{id}.curve.tail")] if curve else [None]
    rows.append(Row(f"{last}-Ultimate", [*ending, sheet[f"{id}.tail"]], "result"))
    title = "Fitted Development Factors" if curve else "Development Factors"
    tables = [
        Table(f"{id}.fitted", title, "Step", [Column(*column) for column in columns.values()], rows, _notes(triangle))
    ]
    tables += value_table(context, f"{id}.bondy", "Bondy Tail", [("Decay, B", f"{id}.bondy")])

    series = [Series("Average", "actual", "Average", points(context, f"{id}.average", steps))]
    markers: list[tuple[float, str]] = []
    if curve:
        title = f"{curve.form.title()} Curve: y = {FORMULAS[curve.form]}"
        tables[:0] = value_table(
            context, f"{id}.curve", title, [(label, f"{id}.{key}") for label, key in _COEFFICIENTS]
        )
        # Before the steps that it was fitted to, a curve may shoot far enough to flatten the rest of the chart.
        fitted = range(min(curve.steps or steps), steps.stop)
        in_use = range(min(fitted.start, curve.from_step), steps.stop)
        name = f"{curve.form.title()} curve"
        series.append(Series(name, "fitted", name, points(context, f"{id}.fitted", in_use)))
        markers.append((steps.stop, f"Cutoff, report {steps.stop}"))
        if curve.compare:
            tables.append(_comparison(context, triangle, steps))
            for form in (form for form in FORMULAS if form != curve.form):
                name = f"{form.title()} curve"
                series.append(Series(name, "compared", name, points(context, f"{id}.compared.{form}.fitted", fitted)))
    if typed := points(context, f"{id}.selected", sorted(triangle.selections.factors)):
        series.append(Series("Typed", "selected", "Typed", typed))
    chart = Chart(f"{id}.curve", f"{title_of(triangle)} Development", "Step", "Link ratio", series, markers)
    return Section(title_of(triangle), tables, [chart] if steps else [])


def _notes(triangle: Triangle) -> list[str]:
    chosen, notes = triangle.selections, [f"The average is the {triangle.average.title.lower()}."]
    if chosen.curve and chosen.curve.anchor:
        cutoff = cutoff_of(triangle, chosen.curve)
        notes.append(f"The fit is anchored by one more point: a factor of 1 at step {cutoff - 1}-{cutoff}.")
    if chosen.tail is not None:
        notes.append("The tail is typed.")
    elif chosen.bondy is not None:
        notes.append("The tail is the last selected factor to the power B ÷ (1 − B).")
    elif chosen.curve:
        notes.append(f"The tail is the product of the fitted factors from report {triangle.reports} to the cutoff.")
        if typed := [step for step in chosen.factors if step >= triangle.reports]:
            notes.append(f"In that product, step {listed(typed)} is typed.")
    else:
        notes.append("No curve or tail is selected, so development is assumed to end at the last report.")
    return notes


def _comparison(context: Context, triangle: Triangle, steps: range) -> Table:
    def row(label: str, key: str, style: str = "") -> Row:
        return Row(label, [context.sheet[f"{triangle.id}.compared.{form}.{key}"] for form in FORMULAS], style)

    rows = [row(label, key) for label, key in _COEFFICIENTS]
    rows += [row(f"{step}-{step + 1}", f"fitted.{step}", "break" if step == 1 else "") for step in steps]
    rows.append(row(f"{triangle.reports}-Ultimate", "tail", "total"))
    return Table(f"{triangle.id}.curves", "Curve Forms Compared", "", [Column(form.title()) for form in FORMULAS], rows)
