"""What a formula cannot carry, each with a test of whether the workbook's inputs have left it behind."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ratemaking.figures.expression import Figure
from ratemaking.figures.lines import Owner
from ratemaking.formats.workbook.formulas import Formulas, is_fixed_value, number
from ratemaking.formats.workbook.plan import ABOUT, Place, Plan
from ratemaking.steps.berquist_sherman.calculate import CLOSED, PAID
from ratemaking.steps.development.calculate import LINK_RATIO
from ratemaking.steps.premium.levels import DATE
from ratemaking.steps.tail.fit import CURVE_A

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


def fixed_things(figures: Mapping[str, Figure], plan: Plan) -> Iterator[Fixed]:
    formulas = Formulas(plan, Place(ABOUT, 0, 0))

    def unchanged(watched: Sequence[Figure]) -> str:
        tests = [f"ABS({formulas.reference(f)}-({number(float(cell_value(f)))}))<1E-9" for f in watched]
        return f"AND({','.join(tests)})"

    def in_batches(subject: str, what: str, figure: Figure, watched: Sequence[Figure]) -> Iterator[Fixed]:
        # A formula's length is limited.
        for start in range(0, len(watched), 100):
            yield Fixed(subject, what, figure, unchanged(watched[start : start + 100]))

    restated: dict[Owner, list[Figure]] = defaultdict(list)
    for figure in figures.values():
        if is_fixed_value(figure) and figure.line is CURVE_A:
            what = "a, b and R² of a nonlinear fit. They hold while the averages fitted stay the same."
            yield from in_batches(figure.label.removesuffix(", a"), what, figure, figure.inputs)
        elif figure.line is DATE and figure.key("change") == 1:
            dates = [date for date in figures.values() if date.line is DATE and date.owner == figure.owner]
            what = "The parallelograms’ shares. They hold while the dates of the changes stay the same."
            yield from in_batches(figure.label.replace(" 1, date", "s"), what, figure, dates)
        elif figure.mark == "undefined":
            what = "Left out of simple and geometric averages. That holds while its base is zero."
            yield Fixed(figure.label, what, figure, unchanged(figure.inputs[-1:]))
        elif figure.fixed and figure.line is PAID:
            restated[figure.owner].append(figure)
        elif figure.fixed and figure.path:
            what = f"The formulas take it as settled {figure.fixed}."
            yield Fixed(figure.label, what, figure, f"{formulas.reference(figure)}{'>' if figure.value else '='}0")
        elif figure.fixed and not is_fixed_value(figure):
            what = f"{figure.fixed.capitalize()}. That holds while they are still the extremes."
            yield Fixed(figure.label, what, figure, _still_extreme(figure, figures, formulas))
    for owner, amounts in restated.items():
        what = (
            "Which two reports each restated count of closed claims is read between. That holds while it stays there."
        )
        for start in range(0, len(amounts), 40):
            tests = [test for amount in amounts[start : start + 40] for test in _still_between(amount, formulas)]
            yield Fixed(f"{owner.name} restated paid losses", what, amounts[start], f"AND({','.join(tests)})")


def _still_between(amount: Figure, formulas: Formulas) -> Iterator[str]:
    """A count beyond the first or the last report is read from the nearest two, and is bounded on one side only."""
    count = next(each for each in amount.inputs if each.line is CLOSED)
    low, high = amount.inputs[-2:]
    if count.value > low.value:
        yield f"{formulas.reference(count)}>={formulas.reference(low)}"
    if count.value <= high.value:
        yield f"{formulas.reference(count)}<={formulas.reference(high)}"


def _still_extreme(average: Figure, figures: Mapping[str, Figure], formulas: Formulas) -> str:
    of_the_triangle = (each for each in figures.values() if each.line is LINK_RATIO and each.owner == average.owner)
    links = [link for link in of_the_triangle if link.key("step") == average.key("step")]
    used = set(average.inputs)
    kept = [link for link in links if not link.mark and (link in used or used.issuperset(link.inputs))]
    cells, highest = formulas.listed(kept), max(link.value for link in kept)
    dropped = [link for link in links if link.mark == "dropped"]
    highs = [link for link in dropped if link.value >= highest]
    lows = [link for link in dropped if link.value < highest]
    # One test for each end, since one for each ratio would pass the limit of a formula's length.
    tests = [f"MIN({formulas.listed(highs)})>=MAX({cells})"] if highs else []
    tests += [f"MAX({formulas.listed(lows)})<=MIN({cells})"] if lows else []
    return f"AND({','.join(tests)})"
