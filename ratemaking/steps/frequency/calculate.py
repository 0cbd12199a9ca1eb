"""Claim frequency as an index, and its trend."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isclose

from ratemaking.document.data import ExperienceYear
from ratemaking.errors import Refusal
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.figures.worksheet import Worksheet
from ratemaking.steps.context import Context
from ratemaking.steps.frequency.selections import FrequencyTrend
from ratemaking.steps.rates.calculate import Trended, growth_to_trend_date, stretches
from ratemaking.steps.rates.fit import regress
from ratemaking.steps.rates.series import fit_series
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

FREQUENCY = Owner("frequency", "Frequency", "selections.frequency")

CLAIM_COUNT = Line("frequency", "count.{year}", "Claim count, {year}", "count")
EXPOSURE = Line("frequency", "exposure.{year}", "Exposure, {year}", "count")
CLAIM_FREQUENCY = Line("frequency", "claims.{year}", "Claim frequency, {year}", rounded=False)
NORMALIZED = Line("frequency", "normalized.{year}", "Normalized frequency, {year}", rounded=False)
FITTED = Line("frequency", "fitted.{year}", "Fitted frequency, {year}", origin="fitted", positive=True)
TO_LATEST = Line("frequency", "to_latest.{year}", "Frequency change from {year} to {latest}")
BEYOND_LATEST = Line("frequency", "beyond_latest", "Frequency trend from {latest} to {to}")
TREND_FACTOR = Line("frequency", "factor.{year}", "Frequency trend factor, {year}", shaped_by=("history",))
PROJECTED = Line("frequency", "projected", "Frequency projected to {to}", printed=False)


@dataclass(slots=True, kw_only=True)
class Frequency(Trended):
    """Its `series` is normalized frequency, and `factors` carry each experience year's to the trend date."""

    selections: FrequencyTrend
    without_business: set[int]
    factors: dict[int, Figure] = field(default_factory=dict)

    @property
    def is_known(self) -> bool:
        return bool(self.series or self.series_fit) or self.selections.annual is not None


def measure_frequency(workings: Workings) -> None:
    """Normalize the frequencies, and trend them if a coverage's trend is of severity."""
    context = workings.context
    frequency = Frequency(
        name=FREQUENCY.name,
        figures=context.ledger(FREQUENCY),
        selections=context.selections.frequency or FrequencyTrend(),
        without_business={year for experience in workings.experiences for year in experience.without_business},
    )
    workings.frequency = workings.worked[frequency.path] = frequency
    frequency.series = normalized_frequencies(
        context, frequency.figures, claim_frequencies(workings, frequency.figures)
    )
    if context.data.frequency_series:
        series = context.data.frequency_series
        frequency.series_fit = fit_series(
            context, frequency.figures, frequency.selections, series, "data.frequency_series"
        )
    trends = [coverage.selections.trend for coverage in context.coverages]
    frequency.reaches_page_one = any(trend.needs_frequency(frequency.is_known) for trend in trends)
    if frequency.reaches_page_one:
        trend_frequency(context, frequency, workings.period.years)


def trend_unused_frequency(workings: Workings) -> None:
    """For the exhibit alone, so that a fault here is only a warning."""
    context = workings.context
    frequency = workings.frequency
    if not frequency.reaches_page_one and (frequency.series or frequency.series_fit or context.selections.frequency):
        try:
            trend_frequency(context, frequency, workings.period.years)
        except Refusal as refusal:
            context.warn(frequency.path, f"{refusal.problems[0].message} Page 1 does not use frequency.")


def claim_frequencies(workings: Workings, figures: Ledger) -> dict[int, Figure]:
    """As given; else claims per unit of exposure; else claims per million of adjusted premium."""
    found = {}
    years_by_source: dict[str, list[int]] = {}
    developed = workings.counts.for_frequency if workings.counts else {}
    for path, row in workings.context.rows:
        is_empty = row.claim_frequency is None and row.claim_count is None and row.exposure is None
        if (is_empty and row.year not in developed) or row.year in workings.context.without_business:
            continue
        measured = _claim_frequency(workings, figures, path, row, developed.get(row.year))
        if measured:
            source, found[row.year] = measured
            years_by_source.setdefault(source, []).append(row.year)
    if len(years_by_source) > 1:
        mixed = "; ".join(f"{source} in {listed(years)}" for source, years in years_by_source.items())
        workings.context.warn("data.years", f"Claim frequency may mix units: it is {mixed}.")
    return found


def _claim_frequency(
    workings: Workings, figures: Ledger, path: str, row: ExperienceYear, developed: Figure | None
) -> tuple[str, Figure] | None:
    year = row.year
    count = exposure = None
    if row.claim_count is not None:
        count = figures.given(CLAIM_COUNT, row.claim_count, f"{path}.claim_count", year)
        if developed:
            workings.context.warn(count.path, f"{count.label}: it is typed, so the developed count is not used.")
    elif developed:
        count = figures.quote(CLAIM_COUNT, developed, year)
    if row.exposure is not None:
        # A premium trend in two steps has entered it already.
        exposure = figures.get(EXPOSURE, year) or figures.given(EXPOSURE, row.exposure, f"{path}.exposure", year)
    premium = workings.premium.adjusted.get(year)
    if row.claim_frequency is not None:
        typed = figures.given(CLAIM_FREQUENCY, row.claim_frequency, f"{path}.claim_frequency", year)
        typed.format = "number"
        return "typed", typed
    if count and exposure:
        per_unit = figures.put(CLAIM_FREQUENCY, count / exposure, year)
        per_unit.format = "coefficient"
        return "per unit of exposure", per_unit
    if count and premium:
        return "per million of premium", figures.put(CLAIM_FREQUENCY, count / premium * 1_000_000, year)
    if count and count.path:
        said = "it gives no frequency without an exposure or adjusted premium."
        workings.context.warn(count.path, f"{count.label}: {said}")
    return None


def normalized_frequencies(context: Context, figures: Ledger, claims: dict[int, Figure]) -> dict[int, Figure]:
    """As given; else a year's claim frequency ÷ the first year's."""
    given = {
        row.year: figures.given(NORMALIZED, row.normalized_frequency, f"{path}.normalized_frequency", row.year)
        for path, row in context.rows
        if row.normalized_frequency is not None and row.year not in context.without_business
    }
    derived = [year for year in claims if year not in given]
    if not derived:
        return given
    base_year, base = next(iter(claims.items()))
    if not base.value > 0:
        message = f"Claim frequency, {base_year}: it is zero, so the other years cannot be measured against it."
        raise Refusal.at(base.path or "data.years", message)
    # Given values may be on another scale than the first year's. A year that has both shows by how much.
    both = next((year for year in claims if year in given and claims[year].value), None)
    formulas = {year: claims[year] / base for year in derived}
    mixed = f"Normalized frequency is given for {listed(given)} but derived for {listed(derived)}"
    if both and not isclose(given[both].value, claims[both].value / base.value, rel_tol=0.01):
        formulas = {year: claims[year] / claims[both] * given[both] for year in derived}
        context.warn("data.years", f"{mixed}, on the scale of {both}.")
    elif given and not both:
        context.warn("data.years", f"{mixed}, and no year has both, so their scales may differ.")
    return dict(sorted((given | figures.put_each(NORMALIZED, formulas)).items()))


def trend_frequency(context: Context, frequency: Frequency, years: Sequence[int]) -> None:
    """Each year's factor is annual factor ^ years to the trend date; or, with actual history, see `_from_latest`."""
    chosen = frequency.selections
    figures = frequency.figures
    if frequency.series and not frequency.series_fit:
        fit = regress(figures, chosen, "exponential", frequency.series, frequency.without_business)
        frequency.regression = fit
        if fit:
            figures.put_each(FITTED, fit.at_each(fit.years))
    elif not frequency.series and (not frequency.is_known or chosen.history == "actual"):
        said = "no year has a claim frequency. Enter them, or trend loss ratios instead of severity."
        raise Refusal.at(frequency.path, f"Frequency trend: {said}")
    frequency.stretches = stretches(figures, chosen, frequency.rate_fit)
    if chosen.history == "trended":
        formulas = growth_to_trend_date(context, frequency, years)
    else:
        formulas = _from_latest(context, frequency, years)
    frequency.factors = figures.put_each(TREND_FACTOR, formulas)


def _from_latest(context: Context, frequency: Frequency, years: Sequence[int]) -> dict[int, Expression]:
    """The latest year's frequency ÷ a year's own, × the trend from the latest midpoint on."""
    normalized = frequency.series
    lacking = [year for year in years if year not in normalized or not normalized[year].value]
    if lacking:
        message = f"Frequency trend: actual history needs a frequency above zero for {listed(lacking)}."
        raise Refusal.at(f"{frequency.path}.history", message)
    latest = max(normalized)
    onward = growth_to_trend_date(context, frequency, [latest])[latest]
    beyond = frequency.figures.put(BEYOND_LATEST, onward, latest=latest, to=context.to)
    changes = {year: normalized[latest] / value for year, value in normalized.items()}
    to_latest = frequency.figures.put_each(TO_LATEST, changes, latest=latest)
    return {year: to_latest[year] * beyond for year in years}


def carry_latest_frequency(workings: Workings, sheet: Worksheet) -> None:
    """The latest experience year's frequency, fitted unless its history is actual, × its trend factor."""
    frequency = workings.frequency
    last = workings.period.years[-1]
    start = frequency.series.get(last)
    if frequency.selections.history == "trended":
        start = frequency.figures.get(FITTED, last) or start
    if frequency.factors and start:
        Ledger(sheet, FREQUENCY).put(PROJECTED, start * frequency.factors[last], to=workings.context.to)
