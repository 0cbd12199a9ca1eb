"""Adjusted premium: premium × on-level factor × any premium trend factor."""

from dataclasses import dataclass, field

from ratemaking.document.data import ExperienceYear
from ratemaking.errors import Problem, Refusal, refuse
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context
from ratemaking.steps.factors.calculate import Factors, Named, named_factors, times
from ratemaking.steps.premium.levels import Levels, level_factors
from ratemaking.steps.premium.selections import PremiumRate
from ratemaking.steps.premium.two_steps import in_two_steps
from ratemaking.steps.rates.calculate import Trended, growth_to_trend_date, stretches
from ratemaking.steps.rates.series import fit_series
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

# Below this, rounding to whole dollars can show in a ratio's fourth decimal.
SMALL_PREMIUM = 1000

PREMIUM = Owner("premium", "Premium")
RATE_LEVELS = Owner("premium.rate_levels", "Rate")
PREMIUM_TREND = Owner("premium.trend", "Premium", "selections.premium_trend")

EARNED = Line("premium", "earned.{year}", "Premium, {year}", "dollars")
RATE_LEVEL = Line("premium", "rate_level.{year}", "Rate level factor, {year}")
ON_LEVEL = Line("premium", "on_level.{year}", "On-level factor, {year}", goes_without_saying=True)
TREND_FACTOR = Line("premium trend", "factor.{year}", "Premium trend factor, {year}")
ADJUSTED = Line("premium", "adjusted.{year}", "Adjusted premium, {year}", "dollars")


@dataclass(slots=True, kw_only=True)
class PremiumTrend(Trended):
    selections: PremiumRate


@dataclass(slots=True)
class Premium:
    """`adjusted` has only the years that had business and can be put on level; the others serve development only."""

    figures: Ledger
    earned: dict[int, Figure] = field(default_factory=dict)
    adjusted: dict[int, Figure] = field(default_factory=dict)
    levels: Levels | None = None
    trend: PremiumTrend | None = None
    trend_factors: dict[int, Figure] = field(default_factory=dict)
    factors: Factors | None = None

    @property
    def named(self) -> list[Named]:
        return self.factors.applied if self.factors else []


def adjust_premium(workings: Workings) -> None:
    """Premium × on-level factor × any named and trend factors (Werner and Modlin, chapter 5)."""
    context = workings.context
    premium = workings.premium = Premium(context.ledger(PREMIUM))
    with_business = [(path, row) for path, row in context.rows if row.premium is not None and row.premium > 0]
    years = [row.year for _, row in with_business]
    if context.data.rate_changes:
        history = context.ledger(RATE_LEVELS)
        factor = (premium.figures, RATE_LEVEL)
        premium.levels = level_factors(context, history, context.data.rate_changes, "data.rate_changes", years, factor)
    for path, row in context.rows:
        if row.premium is not None:
            premium.earned[row.year] = premium.figures.given(EARNED, row.premium, f"{path}.premium", row.year)

    any_typed = any(row.on_level_factor is not None for row in context.data.years)
    amounts: dict[int, Expression] = {}
    for path, row in with_business:
        on_level = _on_level_factor(premium, row, f"{path}.on_level_factor", any_typed)
        if on_level:
            amounts[row.year] = premium.earned[row.year] * on_level
    if context.data.premium_factors:
        wanted = sorted({*amounts, *_years_with_ratios(context)})
        premium.factors = named_factors(context, PREMIUM, context.data.premium_factors, "data.premium_factors", wanted)
        amounts = {year: times(amount, premium.named, year) for year, amount in amounts.items()}
    if context.selections.premium_trend or context.data.premium_series:
        _trend(workings, context.selections.premium_trend or PremiumRate(), years, amounts)
        amounts = {year: amount * premium.trend_factors[year] for year, amount in amounts.items()}
    premium.adjusted = premium.figures.put_each(ADJUSTED, amounts)
    _check_size(context, premium)


def _on_level_factor(premium: Premium, row: ExperienceYear, path: str, any_typed: bool) -> Figure | None:
    """Typed; else by parallelogram; else 1, unless other years have typed factors and this one lacks its own."""
    if row.on_level_factor is not None:
        return premium.figures.typed(ON_LEVEL, row.on_level_factor, path, row.year)
    if premium.levels:
        return premium.figures.quote(ON_LEVEL, premium.levels.factors[row.year], row.year)
    if any_typed:
        return None
    return premium.figures.given(ON_LEVEL, 1.0, path, row.year, default=True)


def _years_with_ratios(context: Context) -> set[int]:
    return {year for coverage in context.data.coverages for year in coverage.loss_ratios or ()}


def _trend(
    workings: Workings, rate: PremiumRate, years_with_premium: list[int], on_level: dict[int, Expression]
) -> None:
    context = workings.context
    if rate.annual is None and not context.data.premium_series:
        raise Refusal.at(f"{PREMIUM_TREND.path}.annual", "Premium trend: type its annual rate.")
    trend = PremiumTrend(name=PREMIUM_TREND.name, figures=context.ledger(PREMIUM_TREND), selections=rate)
    if context.data.premium_series:
        trend.series_fit = fit_series(context, trend.figures, rate, context.data.premium_series, "data.premium_series")
    trend.stretches = stretches(trend.figures, rate, trend.series_fit)
    if rate.latest_average is None:
        formulas = growth_to_trend_date(context, trend, sorted({*_years_with_ratios(context), *years_with_premium}))
    else:
        years = sorted({*_years_with_ratios(context), *on_level} - context.without_business)
        formulas = in_two_steps(context, trend, rate, on_level, years)
    workings.premium.trend = workings.worked[trend.path] = trend
    workings.premium.trend_factors = trend.figures.put_each(TREND_FACTOR, formulas)


def _check_size(context: Context, premium: Premium) -> None:
    remedy = "Enter it in dollars, or choose full precision."
    refuse(
        Problem(premium.earned[year].path, f"Premium, {year}: adjusted, it rounds to zero. {remedy}")
        for year, amount in premium.adjusted.items()
        if not amount.value > 0
    )
    small = [year for year, amount in premium.adjusted.items() if amount.value < SMALL_PREMIUM]
    if small and context.sheet.rounded:
        context.warn(
            "selections.rounding",
            f"Premium is under {SMALL_PREMIUM:,} in {listed(small)}, so rounding to whole dollars can move the loss "
            "ratios. If amounts are in thousands or millions, choose full precision.",
        )


def doubt_premium(workings: Workings) -> None:
    """Growth that may count twice, and rate changes that reach no figure."""
    context = workings.context
    factors = workings.premium.factors
    if factors and factors.reaches_rating_period and workings.premium.trend:
        said = "its factors already reach the rating period, and it is trended too. Check that growth counts once."
        context.warn(PREMIUM_TREND.path, f"Premium: {said}")
    if not context.data.rate_changes:
        return
    if not workings.triangles:
        context.warn("data.rate_changes", "Rate changes do not adjust typed loss ratios, which are taken as on level.")
    elif all(row.on_level_factor for row in context.data.years if row.year in workings.premium.adjusted):
        context.warn("data.rate_changes", "Rate changes have no effect: every year has a typed on-level factor.")
