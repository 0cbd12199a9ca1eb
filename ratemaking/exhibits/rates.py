"""Annual rates of trend: fitted or typed, and changing at dates."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ratemaking.document.selections import DEFAULT_POINTS, Rate, TypedRate
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import listed
from ratemaking.exhibits.tail import POOR_FIT
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, Fit, call, product
from ratemaking.figures.worksheet import Worksheet

STEEP = 0.25


class Subject(NamedTuple):
    """What is trended: the start of its figure ids, its name in labels, and the path of its selections."""

    id: str
    name: str
    path: str


class Regression(NamedTuple):
    """A fit to the `years` of a window, in which the first year is x = 1."""

    curve: str
    years: range
    a: Figure
    b: Figure

    def x(self, year: int) -> Constant:
        return Constant(year - self.years[0] + 1)

    def at(self, x: Expression) -> Expression:
        return self.a + self.b * x if self.curve == "linear" else self.a * self.b**x


class Stretch(NamedTuple):
    """A time with one annual factor. `start` and `end` are dates, or None at the open ends."""

    annual: Figure
    start: Figure | None
    end: Figure | None

    def years_between(self, first: Expression, last: Expression) -> Expression:
        return self._within(last) - self._within(first)

    def _within(self, time: Expression) -> Expression:
        if self.start:
            time = call("max", time, call("position", self.start))
        return call("min", time, call("position", self.end)) if self.end else time

    @property
    def caption(self) -> str:
        return (f" from {self.start.text}" if self.start else "") + (f" to {self.end.text}" if self.end else "")


def fit_window(subject: Subject, rate: Rate, known: Sequence[int]) -> range:
    """The latest years that a fit spans. A year left out keeps its place, and still counts as a point."""
    span = known[-1] - known[0] + 1
    if rate.points and rate.points > span:
        raise Refusal.at(
            f"{subject.path}.points",
            f"{subject.name} trend: {rate.points} points are selected, but there are only {len(known)} years "
            f"({listed(known)}).",
        )
    for year in rate.exclude_years:
        if not known[0] <= year <= known[-1]:
            message = f"{subject.name} trend: {year} is left out, but the years are {listed(known)}."
            raise Refusal.at(f"{subject.path}.exclude_years", message)
    return range(known[-1] - (rate.points or min(DEFAULT_POINTS, span)) + 1, known[-1] + 1)


def regress(
    sheet: Worksheet, subject: Subject, rate: Rate, curve: str, series: Mapping[int, Figure]
) -> Regression | None:
    """Fit the trend. Beside a typed rate the fit is only for comparison, so its failure is a warning."""
    window = fit_window(subject, rate, sorted(series))
    years = [year for year in window if year not in rate.exclude_years]
    if rate.points is None and len(window) == 1:
        return None
    if cause := _why_unfit(years, curve, series):
        message = f"{subject.name} trend: {cause}"
        if rate.annual is None:
            raise Refusal.at(f"{subject.path}.points", message)
        sheet.warn(f"{subject.path}.points", f"{message} The fit is left blank; the typed rate is used.")
        return None

    id, label = f"{subject.id}.fit", f"{subject.name} {len(window)}-point {curve} fit"
    fit = Fit(curve, [year - window[0] + 1 for year in years], [series[year] for year in years])
    a = sheet.exact(f"{id}.a", f"{label}, a", fit.a, "coefficient", "fitted")
    b = sheet.exact(f"{id}.b", f"{label}, b", fit.b, "coefficient", "fitted")
    r2 = sheet.exact(f"{id}.r2", f"{label}, R²", fit.r2, origin="fitted")
    regression = Regression(curve, window, a, b)
    # A line has no one rate: this is its slope as a share of its latest value.
    annual = b / regression.at(regression.x(window[-1])) if curve == "linear" else b - ONE
    sheet.exact(f"{id}.annual", f"{label}, annual rate", annual, "change", "fitted")
    if rate.annual is None and r2.value < POOR_FIT:
        sheet.warn(f"{subject.path}.points", f"{label} is a poor fit (R² {r2.text}).")
    if rate.annual is None and len(years) == 2:
        sheet.warn(f"{subject.path}.points", f"{label} rests on only two years.")
    return regression


def _why_unfit(years: Sequence[int], curve: str, series: Mapping[int, Figure]) -> str:
    if missing := [year for year in years if year not in series]:
        return f"there is a gap in the years, at {listed(missing)}. Fill it, leave it out, or fit fewer points."
    if len(years) < 2:
        return "a fit needs two years that are not left out."
    for year in years:
        if series[year].blank:
            return f"{year} cannot be computed, because its frequency is zero. Leave the year out, or fit fewer points."
        if curve == "exponential" and series[year].value <= 0:
            return (
                f"an exponential fit takes logarithms, and {year} is {series[year].text}. "
                "Leave the year out, or fit fewer points."
            )
    return ""


def stretches(sheet: Worksheet, subject: Subject, rate: TypedRate, fit: Regression | None) -> list[Stretch]:
    id, name, path = subject
    first: Expression
    if rate.annual is None and fit:
        first, origin = fit.b, "fitted"
    else:
        typed = rate.annual is not None
        size = sheet.given(
            f"{id}.rate.1", f"{name} annual trend", rate.annual or 0.0, f"{path}.annual", "change", not typed
        )
        first, origin = ONE + size, "calculated"
        if not typed:
            sheet.warn(f"{path}.annual", f"{name} trend: there is nothing to fit, so no trend is assumed. Type a rate.")
    if rate.round_annual is not None:
        first = call("round", first, Constant(rate.round_annual))
    factors = [sheet.exact(f"{id}.annual.1", f"{name} annual trend factor", first, origin=origin)]
    _check_factor(sheet, factors[0], f"{path}.annual")

    dates: list[Figure] = []
    for n, (index, change) in enumerate(sorted(enumerate(rate.changes), key=lambda pair: pair[1].start), 2):
        at = f"{path}.changes.{index}"
        start = sheet.given_date(f"{id}.from.{n}", f"{name} trend, date of change", change.start, f"{at}.from")
        if dates and dates[-1].value == start.value:
            raise Refusal.at(f"{at}.from", f"{name} trend: two changes are dated {start.text}.")
        if change.annual is not None and change.shift is None:
            at, label = f"{at}.annual", f"{name} annual trend from {start.text}"
            factor = ONE + sheet.given(f"{id}.rate.{n}", label, change.annual, at, "change")
        elif change.shift is not None and change.annual is None:
            at, label = f"{at}.shift", f"{name} trend, shift from {start.text}"
            factor = factors[-1] + sheet.given(f"{id}.rate.{n}", label, change.shift, at, "change")
        else:
            message = f"{name} trend: the change of {start.text} needs either a new annual rate or a shift, not both."
            raise Refusal.at(at, message)
        factors.append(sheet.exact(f"{id}.annual.{n}", f"{name} annual trend factor from {start.text}", factor))
        _check_factor(sheet, factors[-1], at)
        dates.append(start)
    return [Stretch(*parts) for parts in zip(factors, [None, *dates], [*dates, None], strict=True)]


def _check_factor(sheet: Worksheet, factor: Figure, path: str) -> None:
    if not factor.value > 0:
        raise Refusal.at(path, f"{factor.label} is {factor.text or 'blank'}: a rate must be above -100%.")
    if abs(factor.value - 1) > STEEP:
        sheet.warn(path, f"{factor.label} is {factor.text}, which is unusually steep.")


def periods(
    sheet: Worksheet, subject: Subject, spans: Sequence[Stretch], year: int, midpoint: Expression, target: Figure
) -> list[Figure]:
    """How many years of each stretch lie between a year's midpoint and the trend date."""
    return [
        sheet.exact(
            f"{subject.id}.period.{n}.{year}",
            f"{subject.name} trend period{span.caption}, {year}",
            span.years_between(midpoint, target),
            "years",
        )
        for n, span in enumerate(spans, 1)
    ]


def growth(spans: Sequence[Stretch], lengths: Sequence[Figure]) -> Expression:
    return product([span.annual**length for span, length in zip(spans, lengths, strict=True)])
