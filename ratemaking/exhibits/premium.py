"""Premium at the current rate level, and trended."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ratemaking.errors import Refusal
from ratemaking.exhibits import rates
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.on_level import Levels, level_factors
from ratemaking.figures.expression import Figure

TREND = rates.Subject("premium.trend", "Premium", "selections.premium_trend")


@dataclass(slots=True)
class Premium:
    """`adjusted` has only the years that can be put on level; the others serve development only."""

    adjusted: dict[int, Figure] = field(default_factory=dict)
    levels: Levels | None = None
    stretches: list[rates.Stretch] = field(default_factory=list)
    trend: dict[int, Figure] = field(default_factory=dict)


def adjust_premium(context: Context) -> Premium:
    sheet, data, premium = context.sheet, context.data, Premium()
    rows = sorted((row.year, index, row) for index, row in enumerate(data.years))
    typed = any(row.on_level_factor is not None for row in data.years)
    if data.rate_changes:
        years = [year for year, _, row in rows if row.premium is not None]
        premium.levels = level_factors(
            context, data.rate_changes, years, "data.rate_changes", "premium.rate_level", "Rate"
        )
    if context.selections.premium_trend:
        with_ratios = (year for coverage in data.coverages for year in coverage.loss_ratios or ())
        _trend(context, premium, {*with_ratios, *(year for year, _, row in rows if row.premium is not None)})

    for year, index, row in rows:
        if row.premium is None:
            continue
        path, id, label = f"data.years.{index}", f"premium.on_level.{year}", f"On-level factor, {year}"
        earned = sheet.given(f"premium.earned.{year}", f"Premium, {year}", row.premium, f"{path}.premium", "dollars")
        if row.on_level_factor is not None:
            factor = sheet.given_ratio(id, label, row.on_level_factor, f"{path}.on_level_factor")
        elif premium.levels:
            factor = sheet.exact(id, label, premium.levels.factors[year])
        elif typed:
            continue
        else:
            factor = sheet.given(id, label, 1.0, f"{path}.on_level_factor", default=True)
        amount = earned * factor * premium.trend[year] if premium.trend else earned * factor
        adjusted = premium.adjusted[year] = sheet.dollars(
            f"premium.adjusted.{year}", f"Adjusted premium, {year}", amount
        )
        if not adjusted.value > 0:
            message = f"Premium, {year}: adjusted, it rounds to zero. Enter it in dollars, or choose full precision."
            raise Refusal.at(f"{path}.premium", message)
    if sheet.rounded and (small := [year for year, amount in premium.adjusted.items() if amount.value < 1000]):
        sheet.warn(
            "selections.rounding",
            f"Premium is under 1,000 in {listed(small)}, so rounding to whole dollars can move the loss ratios. "
            "If amounts are in thousands or millions, choose full precision.",
        )
    return premium


def _trend(context: Context, premium: Premium, years: Iterable[int]) -> None:
    sheet, rate = context.sheet, context.selections.premium_trend
    if rate is None or rate.annual is None:
        raise Refusal.at(f"{TREND.path}.annual", "Premium trend: type its annual rate.")
    premium.stretches = rates.stretches(sheet, TREND, rate, None)
    for year in sorted(years):
        lengths = rates.periods(sheet, TREND, premium.stretches, year, context.midpoint(year), context.target)
        factor = rates.growth(premium.stretches, lengths)
        premium.trend[year] = sheet.ratio(f"premium.trend.factor.{year}", f"Premium trend factor, {year}", factor)
