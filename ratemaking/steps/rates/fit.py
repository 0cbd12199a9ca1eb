"""The regression behind a rate of trend."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from ratemaking.errors import Problem, Refusal
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, Fit
from ratemaking.figures.formats import Format
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.rates.selections import DEFAULT_POINTS, Rate
from ratemaking.wording import agreeing, joined, listed

POOR_FIT = 0.5


def _of_the_fit(key: str, label: str, format: Format) -> Line:
    shaped_by = ("of", "curve", "points", "exclude_years")
    return Line("rate", f"fit.{key}", f"{{fit}}, {label}", format, rounded=False, origin="fitted", shaped_by=shaped_by)


FIT_A = _of_the_fit("a", "a", "coefficient")
FIT_B = _of_the_fit("b", "b", "coefficient")
FIT_R2 = _of_the_fit("r2", "R²", "ratio")
FIT_ANNUAL = _of_the_fit("annual", "annual rate", "change")


class Regression(NamedTuple):
    """A fit to the `years` of a window, in which the first year is x = 1. Only the `used` years take part."""

    curve: str
    years: range
    used: list[int]
    a: Figure
    b: Figure
    r2: Figure
    annual: Figure

    def x(self, year: int) -> Constant:
        return Constant(year - self.years[0] + 1)

    def at(self, x: Expression) -> Expression:
        value: Expression = TREND_CURVES[self.curve].value(self.a, self.b, x)
        return value

    def at_each(self, years: Iterable[int]) -> dict[int, Expression]:
        value = TREND_CURVES[self.curve].value
        before = self.years[0] - 1
        return {year: value(self.a, self.b, Constant(year - before)) for year in years}


def fit_window(figures: Ledger, rate: Rate, known: Collection[int], without_business: Collection[int]) -> range:
    """The latest years that a fit spans. A year that is left out keeps its place, and still counts as a point."""
    name = figures.owner.name
    path = figures.owner.path
    last = max(known)
    earliest = min(known)
    while earliest - 1 in without_business:
        earliest -= 1
    problems = []
    if rate.points and rate.points > last - earliest + 1:
        said = f"{rate.points} points are selected, but there are only {len(known)} years ({listed(known)})."
        problems.append(Problem(f"{path}.points", f"{name} trend: {said}"))
    unknown = [year for year in rate.exclude_years if not earliest <= year <= last and year not in without_business]
    if unknown:
        said = f"{listed(unknown)} {agreeing(unknown, 'is', 'are')} left out, but the years are {listed(known)}."
        problems.append(Problem(f"{path}.exclude_years", f"{name} trend: {said}"))
    if problems:
        raise Refusal(*problems)
    points = rate.points or min(DEFAULT_POINTS, last - min(known) + 1)
    return range(last - points + 1, last + 1)


def regress(
    figures: Ledger, rate: Rate, curve: str, series: Mapping[int, Figure], without_business: Collection[int]
) -> Regression | None:
    """Least squares of y = a + b × x, or of y = a × b ^ x on logarithms (Werner and Modlin, chapter 6).

    Beside a typed rate the fit is only for comparison, so its failure is a warning.
    """
    name = figures.owner.name
    path = f"{figures.owner.path}.points"
    window = fit_window(figures, rate, series, without_business)
    with_business = [year for year in window if year in series or year not in without_business]
    if rate.points is None and len(with_business) == 1:
        return None
    used = [year for year in with_business if year not in rate.exclude_years]
    causes = _why_unfit(used, curve, series)
    if causes and rate.annual is None:
        raise Refusal(*(Problem(path, f"{name} trend: {cause}") for cause in causes))
    if causes:
        figures.sheet.warn(path, f"{name} trend: {causes[0]} The fit is left blank; the typed rate is used.")
        return None

    title = f"{name} {len(window)}-point {curve} fit"
    fit = Fit(curve, [year - window[0] + 1 for year in used], [series[year] for year in used])
    a = figures.put(FIT_A, fit.a, fit=title)
    b = figures.put(FIT_B, fit.b, fit=title)
    r2 = figures.put(FIT_R2, fit.r2, fit=title)
    if curve == "linear":
        # A line has no one rate: this is its slope as a share of its latest value.
        annual = b / TREND_CURVES[curve].value(a, b, Constant(len(window)))
    else:
        annual = b - ONE
    if rate.annual is None and r2.value < POOR_FIT:
        figures.sheet.warn(path, f"{title} is a poor fit (R² {r2.text}).")
    if rate.annual is None and len(used) == 2:
        figures.sheet.warn(path, f"{title} rests on only two years.")
    return Regression(curve, window, used, a, b, r2, figures.put(FIT_ANNUAL, annual, fit=title))


def _why_unfit(years: Sequence[int], curve: str, series: Mapping[int, Figure]) -> list[str]:
    if len(years) >= 2 and all(year in series and series[year].value > 0 for year in years):
        return []
    missing = [year for year in years if year not in series]
    blank = [year for year in years if year in series and series[year].blank]
    on_logarithms = TREND_CURVES[curve].on_logarithms
    not_positive = [year for year in years if on_logarithms and year in series and series[year].value <= 0]
    unusable = [*missing, *blank, *not_positive]
    remedy = "Type a rate."
    if len(years) - len(unusable) >= 2:
        remedy = f"Leave out {listed(unusable)}, or type a rate."
    causes = []
    if missing:
        causes.append(f"there is a gap in the years, at {listed(missing)}. Fill it. Or {remedy.lower()}")
    if blank:
        causes.append(f"{listed(blank)} cannot be computed, because the frequency is zero. {remedy}")
    if not_positive:
        values = joined(f"{year} is {series[year].text}" for year in not_positive)
        causes.append(f"an exponential fit takes logarithms, and {values}. {remedy}")
    if not causes and len(years) < 2:
        causes.append("a fit needs two years that had business and are not left out. Fit more points, or type a rate.")
    return causes
