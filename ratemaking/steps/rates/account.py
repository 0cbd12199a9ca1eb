"""How a rate of trend, and the fit behind it, are told."""

from collections.abc import Collection, Iterator

from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.rates.calculate import ANNUAL_FACTOR, CHANGE_DATE, TYPED_RATE, is_shift
from ratemaking.steps.rates.fit import FIT_A, FIT_ANNUAL, FIT_R2
from ratemaking.steps.rates.selections import TypedRate
from ratemaking.steps.rates.series import ANNUAL, GROWTH
from ratemaking.steps.record import Record
from ratemaking.wording import counted, listed


def rates_in_words(record: Record, owner: Owner, rate: TypedRate) -> str:
    """Such as `the selected rate of -4.80% a year, changing to ...`."""
    figures = record.of(owner)
    typed = figures.get(TYPED_RATE, 1)
    if typed:
        text = f"the {'assumed' if typed.origin == 'assumed' else 'selected'} rate of {typed.text} a year"
    elif record.all(GROWTH, owner):
        points = figures.at(ANNUAL_FACTOR, 1).inputs[0].key("points")
        text = f"the rate of {figures.at(ANNUAL, points).text} a year fitted to the latest {points} points of a series"
    else:
        text = f"the fitted rate of {figures.at(FIT_ANNUAL).text} a year"
    if rate.round_annual is not None:
        text += f" (as a factor rounded to {counted(rate.round_annual, 'decimal')})"
    for start in record.all(CHANGE_DATE, owner):
        size = figures.at(TYPED_RATE, start.key("stretch"))
        text += f", {'shifted by' if is_shift(size) else 'changing to'} {size.text} from {start.text}"
    return text


def regression(record: Record, owner: Owner, subject: str, excluded: Collection[int], fitted: Line) -> Iterator[str]:
    figures = record.of(owner)
    a = figures.get(FIT_A)
    if a is None or a.fit is None:
        return
    used = [point.key("year") for point in a.inputs]
    omitted = [year for year in excluded if year in record.keys(fitted, owner)]
    curve = "A straight line" if a.fit.form == "linear" else "An exponential curve"
    leaving = f", leaving out {listed(omitted)}" if omitted else ""
    r2 = figures.at(FIT_R2).text
    yield f"{curve} is fitted to {subject} of {record.years([*used, *omitted])}{leaving}{f' (R² {r2})' if r2 else ''}."
