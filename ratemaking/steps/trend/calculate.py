"""A coverage's trend, and its loss ratios at the trend date."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ratemaking.document.data import Coverage
from ratemaking.errors import Problem, Refusal, for_each, refuse
from ratemaking.figures.expression import Constant, Expression, Figure, product
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context, coverage_owner
from ratemaking.steps.frequency.calculate import Frequency
from ratemaking.steps.period.calculate import Period
from ratemaking.steps.rates.calculate import NOTHING_TO_FIT, Trended, powers, stretches
from ratemaking.steps.rates.fit import Regression, fit_window, regress
from ratemaking.steps.rates.series import fit_series
from ratemaking.steps.trend.equivalent import equivalent_rate
from ratemaking.steps.trend.selections import CoverageTrend
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

SEVERITY = Line("coverage", "severity.{year}", "{name} severity, {year}")
FITTED = Line("trend", "fitted.{year}", "{name} fitted, {year}", origin="fitted", positive=True)
X_AT_TREND_DATE = Line("trend", "x", "{name} fit, x at {to}", "years", rounded=False)
FITTED_AT_TREND_DATE = Line("trend", "fitted.target", "{name} fitted at {to}", origin="fitted", positive=True)
FACTOR = Line("trend", "factor.{stretch}.{year}", "{name} trend factor{caption}, {year}", shaped_by=("apply",))
COMBINED = Line("trend", "combined.{year}", "{coverage} combined trend factor, {year}")
TRENDED = Line("coverage", "trended.{year}", "{name} loss ratio trended to {to}, {year}")
TRENDED_AVERAGE = Line(
    "coverage", "trended_average", "{name} average at {to}", shaped_by=("selections.experience_years",)
)


def trend_owner(coverage: Coverage, of: str) -> Owner:
    its = coverage_owner(coverage)
    return Owner(f"{its.id}.trend", f"{its.name} {of.replace('_', ' ')}", f"{its.path}.trend", its.id)


@dataclass(kw_only=True)
class Trend(Trended):
    """`of` and `apply` are as used, with defaults settled. `factors` has each stretch's, by year."""

    context: Context
    experience: Experience
    period: Period
    frequency: Frequency
    selections: CoverageTrend
    of: str
    apply: str
    factors: list[dict[int, Figure]] = field(default_factory=list)
    combined: dict[int, Figure] = field(default_factory=dict)
    trended: dict[int, Figure] = field(default_factory=dict)

    @property
    def trended_average(self) -> Figure:
        return self.experience.coverage.figures.at(TRENDED_AVERAGE)

    @property
    def fit_gives_annual_factor(self) -> bool:
        return bool(self.series_fit) or self.selections.application_of_the_fit == "annual_factor"

    @property
    def is_projected_by_factors(self) -> bool:
        """Its loss ratios are then at the rating period's level, and a fitted trend would carry them there again."""
        factors = self.experience.factors
        return bool(factors and factors.reaches_rating_period)

    def equivalent_rate(self) -> float | None:
        return self.fitted_rate if self.apply == "annual_factor" else self._equivalent_rate

    @kept_property
    def _equivalent_rate(self) -> float | None:
        return equivalent_rate(self)

    def x_at(self, fit: Regression, time: Expression) -> Expression:
        """A time on the fit's own scale."""
        return Constant(len(fit.years)) + (time - self.context.midpoint(fit.years[-1]))


@dataclass(slots=True, kw_only=True)
class _Untrended(Trended):
    """Allocated expense has no trend of its own."""

    selections: CoverageTrend


def trend_loss_ratios(workings: Workings) -> None:
    """Carry each coverage's loss ratios to the trend date, and average them (Werner and Modlin, chapter 6)."""
    workings.trends = for_each(lambda experience: _trend_of(workings, experience), workings.experiences)
    workings.worked.update({trend.path: trend for trend in workings.trends})
    for coverage in (each.coverage for each in workings.allocated):
        workings.worked[f"{coverage.path}.trend"] = _Untrended(
            name=coverage.name, figures=coverage.figures, selections=coverage.selections.trend, reaches_page_one=False
        )


def _trend_of(workings: Workings, experience: Experience) -> Trend:
    coverage = experience.coverage
    chosen = coverage.selections.trend
    of = chosen.subject(workings.frequency.is_known)
    trend = Trend(
        name=coverage.name,
        figures=workings.context.ledger(trend_owner(coverage.data, of)),
        context=workings.context,
        experience=experience,
        period=workings.period,
        frequency=workings.frequency,
        selections=chosen,
        of=of,
        apply=chosen.application_of_the_fit if chosen.annual is None else "annual_factor",
    )
    if coverage.data.trend_series:
        _take_series(trend)
    refuse(_clashes(trend))
    fit_trend(trend)
    if trend.regression is None:
        trend.apply = "annual_factor"
    if trend.apply == "projection":
        project(trend)
    else:
        trend_each_year(trend)
    if trend.is_projected_by_factors and (trend.apply != "annual_factor" or _grows(trend)):
        said = "its factors already reach the rating period, and it is trended too. Check that growth counts once."
        workings.context.warn(trend.path, f"{trend.name}: {said}")
    return trend


def _grows(trend: Trend) -> bool:
    return any(factor.value != 1 for factor in trend.combined.values())


def _take_series(trend: Trend) -> None:
    coverage = trend.experience.coverage
    path = f"{coverage.data_path}.trend_series"
    trend.series_fit = fit_series(trend.context, trend.figures, trend.selections, coverage.data.trend_series, path)
    trend.apply = "annual_factor"
    if trend.of == "severity" and trend.selections.of is None:
        said = "its series is taken to be of severity, so the frequency trend is applied too. Choose what it is of."
        trend.context.warn(f"{trend.path}.of", f"{trend.name} trend: {said}")


def _clashes(trend: Trend) -> Iterator[Problem]:
    chosen = trend.selections
    named = f"{trend.name} trend:"
    if chosen.apply == "projection" and trend.of == "severity":
        yield Problem(f"{trend.path}.apply", f"{named} a projection is of loss ratios, and this trend is of severity.")
    if chosen.annual is None and trend.apply == "annual_factor" and chosen.curve == "linear" and not trend.series_fit:
        said = "a linear fit has no annual factor. Apply it by fitted ratio, or type a rate."
        yield Problem(f"{trend.path}.apply", f"{named} {said}")
    if trend.apply != "annual_factor" and chosen.changes:
        said = "a trend can change at a date only when it is applied by annual factors."
        yield Problem(f"{trend.path}.changes", f"{named} {said}")


def fit_trend(trend: Trend) -> None:
    """Regress the loss ratios, or severity: loss ratio ÷ normalized frequency. Read the fit at the trend date."""
    chosen = trend.selections
    experience = trend.experience
    trend.series = experience.ratios
    if trend.of == "severity":
        normalized = trend.frequency.series
        severities = {year: ratio / normalized[year] for year, ratio in experience.ratios.items() if year in normalized}
        trend.series = experience.coverage.figures.put_each(SEVERITY, severities)
    if trend.series_fit or (trend.is_projected_by_factors and not chosen.points):
        return
    if trend.of == "severity" and not _has_frequencies_to_fit(trend):
        return
    fit = trend.regression = regress(trend.figures, chosen, chosen.curve, trend.series, experience.without_business)
    if fit is None:
        return
    context = trend.context
    trend.figures.put_each(FITTED, fit.at_each(sorted({*fit.years, *trend.period.years})))
    x = trend.figures.put(X_AT_TREND_DATE, trend.x_at(fit, context.target), to=context.to)
    trend.figures.put(FITTED_AT_TREND_DATE, fit.at(x), to=context.to)
    years_ahead = x.value - len(fit.years)
    if chosen.annual is None and years_ahead > len(fit.years):
        said = f"a long extrapolation; {len(fit.years)} points are carried {years_ahead:.2f} years on."
        context.warn(f"{trend.path}.points", f"{trend.subject} trend: {said}")


def _has_frequencies_to_fit(trend: Trend) -> bool:
    """A gap among them is refused, unless a typed rate makes the fit needless."""
    chosen = trend.selections
    ratios = trend.experience.ratios
    window = fit_window(trend.figures, chosen, ratios, trend.experience.without_business)
    if not trend.series and chosen.annual is not None and not chosen.points:
        return False
    # With no count of points selected, the fit starts where frequency does.
    first = window[0] if chosen.points else min(trend.series, default=window[0])
    lacking = [year for year in window if year >= first and year in ratios and year not in trend.series]
    if all(year in chosen.exclude_years and year not in (window[0], window[-1]) for year in lacking):
        return True
    path = f"{trend.path}.points"
    message = f"{trend.subject} trend: there is a gap in the claim frequencies, at {listed(lacking)}."
    if chosen.annual is None:
        raise Refusal.at(path, f"{message} Enter them, or trend loss ratios instead.")
    trend.context.warn(path, f"{message} The fit is left blank; the typed rate is used.")
    return False


def _require_above_zero(trend: Trend, fitted: list[Figure]) -> None:
    refuse(
        Problem(
            f"{trend.path}.curve",
            f"{each.label} is {each.text or 'out of range'}, and must be above zero. Choose another trend.",
        )
        for each in fitted
        if not each.value > 0
    )


def project(trend: Trend) -> None:
    """The fitted loss ratio at the trend date is the trended average itself."""
    at_trend_date = trend.figures.at(FITTED_AT_TREND_DATE)
    _require_above_zero(trend, [at_trend_date])
    trend.experience.coverage.figures.put(TRENDED_AVERAGE, at_trend_date, to=trend.context.to)


def trend_each_year(trend: Trend) -> None:
    """Loss ratio × its trend factors, × the frequency trend factor if the trend is of severity; then their average."""
    to = trend.context.to
    years = trend.period.years
    trend.factors = _by_annual_factors(trend) if trend.apply == "annual_factor" else _by_fitted_ratio(trend)
    all_factors = [*trend.factors, trend.frequency.factors] if trend.of == "severity" else trend.factors
    combined = {year: product([factors[year] for factors in all_factors]) for year in years}
    trend.combined = trend.figures.put_each(COMBINED, combined, coverage=trend.name)
    results = trend.experience.coverage.figures
    trended = {year: trend.experience.ratios[year] * trend.combined[year] for year in years}
    trend.trended = results.put_each(TRENDED, trended, to=to)
    results.put(TRENDED_AVERAGE, trend.period.average(trend.trended), to=to)


def _by_annual_factors(trend: Trend) -> list[dict[int, Figure]]:
    """Annual factor ^ years, for each stretch."""
    why = "its factors by year reach the rating period" if trend.is_projected_by_factors else NOTHING_TO_FIT
    trend.stretches = stretches(trend.figures, trend.selections, trend.rate_fit, why)
    by_stretch = zip(trend.stretches, powers(trend.context, trend, trend.period.years), strict=True)
    return [
        trend.figures.put_each(FACTOR, formulas, number, caption=stretch.caption)
        for number, (stretch, formulas) in enumerate(by_stretch, 1)
    ]


def _by_fitted_ratio(trend: Trend) -> list[dict[int, Figure]]:
    """The fitted value at the trend date ÷ that at the year's midpoint."""
    at_trend_date = trend.figures.at(FITTED_AT_TREND_DATE)
    fitted = trend.figures.each(FITTED, trend.period.years)
    _require_above_zero(trend, [at_trend_date, *fitted.values()])
    ratios = {year: at_trend_date / value for year, value in fitted.items()}
    return [trend.figures.put_each(FACTOR, ratios, 1, caption="")]
