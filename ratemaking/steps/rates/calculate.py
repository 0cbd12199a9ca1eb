"""Annual factors, and the years over which each applies."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, call, product
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.steps.context import Context
from ratemaking.steps.rates.fit import Regression
from ratemaking.steps.rates.selections import TrendChange, TypedRate
from ratemaking.steps.rates.series import SeriesFit

STEEP = 0.25
NOTHING_TO_FIT = "there is nothing to fit"

CHANGE_DATE = Line("rate", "from.{stretch}", "{name} trend, date of change", "date")
TYPED_RATE = Line("rate", "rate.{stretch}", "{name} {what}", "change")
ANNUAL_FACTOR = Line(
    "rate",
    "annual.{stretch}",
    "{name} annual trend factor{since}",
    rounded=False,
    shaped_by=("round_annual",),
    positive=True,
)
PERIOD = Line("rate", "period.{stretch}.{year}", "{name} trend period{caption}, {year}", "years", rounded=False)


class Stretch(NamedTuple):
    """A time with one annual factor. `start` and `end` are dates, or None at the open ends.

    It `opens` and `closes` at their places on the line of years.
    """

    annual: Figure
    start: Figure | None = None
    end: Figure | None = None
    opens: Expression | None = None
    closes: Expression | None = None

    def years_between(self, first: Expression, last: Expression) -> Expression:
        return self.within(last) - self.within(first)

    def within(self, time: Expression) -> Expression:
        """The nearest time of the stretch."""
        if self.opens:
            time = call("max", time, self.opens)
        if self.closes:
            time = call("min", time, self.closes)
        return time

    @property
    def caption(self) -> str:
        return (f" from {self.start.text}" if self.start else "") + (f" to {self.end.text}" if self.end else "")


@dataclass(slots=True, kw_only=True)
class Trended:
    """Something that has a rate of trend. `series` is what its `regression` is made to, by year.

    A separate series in the data gives a `series_fit` instead.
    """

    name: str
    figures: Ledger
    series: dict[int, Figure] = field(default_factory=dict)
    regression: Regression | None = None
    series_fit: SeriesFit | None = None
    stretches: list[Stretch] = field(default_factory=list)
    reaches_page_one: bool = True

    @property
    def subject(self) -> str:
        """Such as `Medical severity`."""
        return self.figures.owner.name

    @property
    def path(self) -> str:
        return self.figures.owner.path

    @property
    def rate_fit(self) -> Regression | SeriesFit | None:
        """The fit that gives the rate, unless that is typed."""
        return self.series_fit or self.regression

    @property
    def fit_gives_annual_factor(self) -> bool:
        """Whether the fit, when it is used, is applied as a typed rate would be."""
        return True

    def equivalent_rate(self) -> float | None:
        """The rate that, if typed, would leave Page 1 as it is. None, if no rate would."""
        return self.fitted_rate

    @property
    def fitted_rate(self) -> float:
        fit = self.rate_fit
        return 0.0 if fit is None or fit.annual.blank else fit.annual.value


def stretches(
    figures: Ledger, rate: TypedRate, fit: Regression | SeriesFit | None, why_not_fitted: str = NOTHING_TO_FIT
) -> list[Stretch]:
    """The first annual factor is 1 + the typed rate, or the fit's b. Each dated change starts another."""
    factors = [_first_factor(figures, rate, fit, why_not_fitted)]
    if not rate.changes:
        return [Stretch(factors[0])]
    dates: list[Figure] = []
    in_order = sorted(enumerate(rate.changes), key=lambda pair: pair[1].start)
    for number, (index, change) in enumerate(in_order, 2):
        path = f"{figures.owner.path}.changes.{index}"
        start = figures.given_date(CHANGE_DATE, change.start, f"{path}.from", number)
        if dates and dates[-1].value == start.value:
            raise Refusal.at(start.path, f"{figures.owner.name} trend: two changes are dated {start.text}.")
        factors.append(_changed_factor(figures, change, path, start, factors[-1]))
        dates.append(start)
    times = [call("position", day) for day in dates]
    return [*map(Stretch, factors, [None, *dates], [*dates, None], [None, *times], [*times, None])]


def _first_factor(figures: Ledger, rate: TypedRate, fit: Regression | SeriesFit | None, why_not_fitted: str) -> Figure:
    path = f"{figures.owner.path}.annual"
    fitted = fit.b if fit and rate.annual is None else None
    formula: Expression
    if fitted:
        formula = fitted
    else:
        assumed = rate.annual is None
        formula = ONE + figures.given(TYPED_RATE, rate.annual or 0.0, path, 1, default=assumed, what="annual trend")
        if assumed:
            said = f"{why_not_fitted}, so no trend is assumed. Type a rate."
            figures.sheet.warn(path, f"{figures.owner.name} trend: {said}")
    if rate.round_annual is not None:
        formula = call("round", formula, Constant(rate.round_annual))
    factor = figures.put(ANNUAL_FACTOR, formula, 1, since="")
    if fitted:
        factor.origin = "fitted"
    return _checked(figures, factor, path)


def _changed_factor(figures: Ledger, change: TrendChange, path: str, start: Figure, before: Figure) -> Figure:
    number = start.key("stretch")
    since = f" from {start.text}"
    if change.annual is not None and change.shift is None:
        size = figures.given(TYPED_RATE, change.annual, f"{path}.annual", number, what=f"annual trend{since}")
        formula = ONE + size
    elif change.shift is not None and change.annual is None:
        size = figures.given(TYPED_RATE, change.shift, f"{path}.shift", number, what=f"trend, shift{since}")
        formula = before + size
    else:
        said = f"the change of {start.text} needs either a new annual rate or a shift, not both."
        raise Refusal.at(path, f"{figures.owner.name} trend: {said}")
    return _checked(figures, figures.put(ANNUAL_FACTOR, formula, number, since=since), size.path)


def is_shift(typed_rate: Figure) -> bool:
    return typed_rate.path.endswith(".shift")


def _checked(figures: Ledger, factor: Figure, path: str) -> Figure:
    if not factor.value > 0:
        raise Refusal.at(path, f"{factor.label} is {factor.text or 'blank'}: a rate must be above -100%.")
    if abs(factor.value - 1) > STEEP:
        figures.sheet.warn(path, f"{factor.label} is {factor.text}, which is unusually steep.")
    return factor


def powers(context: Context, trended: Trended, years: Iterable[int]) -> list[dict[int, Expression]]:
    """For each stretch and year: annual factor ^ the part of the stretch from the year's midpoint to the trend date."""
    midpoints = {year: context.midpoint(year) for year in years}
    found: list[dict[int, Expression]] = []
    for number, stretch in enumerate(trended.stretches, 1):
        last = stretch.within(context.target)
        lengths = {year: last - stretch.within(midpoint) for year, midpoint in midpoints.items()}
        periods = trended.figures.put_each(PERIOD, lengths, number, caption=stretch.caption)
        found.append({year: stretch.annual**period for year, period in periods.items()})
    return found


def growth_to_trend_date(context: Context, trended: Trended, years: Sequence[int]) -> dict[int, Expression]:
    """Each year's trend factor: the product of its `powers`."""
    by_stretch = powers(context, trended, years)
    return {year: product([each[year] for each in by_stretch]) for year in years}


def growth_between(spans: Sequence[Stretch], first: Expression, last: Expression) -> Expression:
    """The same between any two times, for a graph."""
    return product([stretch.annual ** stretch.years_between(first, last) for stretch in spans])
