"""The figures whose formulas name a figure, found without making every row of every column."""

from collections.abc import Iterator
from itertools import islice

from ratemaking.figures.calculation import Calculation
from ratemaking.figures.columns import Columnar, FigureColumn, Run
from ratemaking.figures.expression import Call, Expression, Figure, Fit

# A figure that every class uses would list them all.
MOST_OF_A_COLUMN = 3


def users_of(calculation: Calculation, figure: Figure) -> Iterator[Figure]:
    """Of a line of many rows, only the first few."""
    for made in calculation.in_order():
        if isinstance(made, Figure):
            if _names(made.formula, figure):
                yield made
        elif made.formula is not None and _names(made.formula, figure):
            rows = [made.keys.index(figure.keys[0])] if figure.line.many else range(len(made))
            users = (each for each in map(made.at, rows) if _names(each.formula, figure))
            yield from islice(users, MOST_OF_A_COLUMN)


def _names(formula: Expression | Columnar | None, figure: Figure) -> bool:
    """A column's formula names a figure if that of any row may."""
    if isinstance(formula, FigureColumn):
        return formula.find(figure.id) is figure
    if isinstance(formula, Columnar):
        return any(_names(part, figure) for part in formula.parts)
    if not isinstance(formula, Call | Fit):
        return formula is figure
    terms = formula.arguments
    if isinstance(terms, Run) and not _names(terms.column, figure):
        return False
    return any(_names(term, figure) for term in terms)
