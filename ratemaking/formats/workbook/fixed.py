"""What a formula cannot carry, each with a test of whether the workbook's inputs have left it behind."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ratemaking.figures.expression import Figure
from ratemaking.formats.workbook.formulas import Formulas, is_fixed_value, number
from ratemaking.formats.workbook.plan import ABOUT, Place, Plan

# Spreadsheets count days from here.
DAY_ZERO = 693594


class Fixed(NamedTuple):
    """`holds` is a spreadsheet condition, as written on the About sheet."""

    subject: str
    what: str
    figure: Figure
    holds: str


def cell_value(figure: Figure) -> float | str:
    if figure.blank:
        return "undefined" if figure.mark == "undefined" else ""
    if figure.format == "date":
        # Spreadsheets believe in February 29, 1900.
        return figure.value - DAY_ZERO - (figure.value - DAY_ZERO < 61)
    return figure.value


def fixed_things(figures: dict[str, Figure], plan: Plan) -> Iterator[Fixed]:
    formulas = Formulas(plan, Place(ABOUT, 0, 0))

    def unchanged(watched: Sequence[Figure]) -> str:
        tests = [f"ABS({formulas.reference(f)}-({number(float(cell_value(f)))}))<1E-9" for f in watched]
        return f"AND({','.join(tests)})"

    def in_batches(subject: str, what: str, figure: Figure, watched: Sequence[Figure]) -> Iterator[Fixed]:
        # A formula's length is limited.
        for start in range(0, len(watched), 100):
            yield Fixed(subject, what, figure, unchanged(watched[start : start + 100]))

    for id, figure in figures.items():
        if is_fixed_value(figure) and id.endswith(".curve.a"):
            what = "a, b and R² of a nonlinear fit. They hold while the averages fitted stay the same."
            yield from in_batches(figure.label.removesuffix(", a"), what, figure, figure.inputs)
        elif figure.format == "date" and id.endswith("_levels.date.1"):
            dates = [date for other, date in figures.items() if other.startswith(id.removesuffix("1"))]
            what = "The parallelograms’ shares. They hold while the dates of the changes stay the same."
            yield from in_batches(figure.label.replace(" 1, date", "s"), what, figure, dates)
        elif figure.mark == "undefined":
            what = "Left out of simple and geometric averages. That holds while its base is zero."
            yield Fixed(figure.label, what, figure, unchanged(figure.inputs[-1:]))
        elif figure.fixed and figure.path:
            what = f"The formulas take it as settled {figure.fixed}."
            yield Fixed(figure.label, what, figure, f"{formulas.reference(figure)}{'>' if figure.value else '='}0")
        elif figure.fixed and not is_fixed_value(figure):
            what = f"{figure.fixed.capitalize()}. That holds while they are still the extremes."
            yield Fixed(figure.label, what, figure, _still_extreme(figure, figures, formulas))


def _still_extreme(average: Figure, figures: dict[str, Figure], formulas: Formulas) -> str:
    triangle, _, step = average.id.rpartition(".average.")
    links = [f for id, f in figures.items() if id.startswith(f"{triangle}.link.") and id.endswith(f".{step}")]
    used = set(average.inputs)
    kept = [link for link in links if not link.mark and (link in used or used.issuperset(link.inputs))]
    cells, highest = formulas.listed(kept), max(link.value for link in kept)
    dropped = [(link, formulas.reference(link)) for link in links if link.mark == "dropped"]
    tests = [f"{at}>=MAX({cells})" if link.value >= highest else f"{at}<=MIN({cells})" for link, at in dropped]
    return f"AND({','.join(tests)})"
