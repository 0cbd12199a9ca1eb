"""Claim frequency and its trend."""

from ratemaking.figures.layout import Chart, Section, Table
from ratemaking.steps.charts import Projection, projected_series, time_chart, trend_series
from ratemaking.steps.frequency.calculate import (
    BEYOND_LATEST,
    CLAIM_COUNT,
    CLAIM_FREQUENCY,
    EXPOSURE,
    FITTED,
    TO_LATEST,
)
from ratemaking.steps.rates.calculate import growth_between
from ratemaking.steps.rates.exhibit import add_fit_columns, add_stretches, fit_tables, rate_tables, series_sections
from ratemaking.steps.workings import Workings

_FACTORS = "Frequency Trend Factors"


def sections(workings: Workings) -> list[Section]:
    frequency = workings.frequency
    tables = [_history(workings)] if frequency.series else []
    tables += [*fit_tables(frequency), *rate_tables(frequency)]
    if frequency.factors:
        tables += _trended_history(workings) if frequency.selections.history == "trended" else _actual_history(workings)
    return [*series_sections(frequency), Section("", tables, [_chart(workings)] if frequency.series else [])]


def _history(workings: Workings) -> Table:
    frequency = workings.frequency
    figures = frequency.figures
    years = sorted({*frequency.series, *(frequency.regression.years if frequency.regression else ())})
    table = workings.context.year_table(years)
    counted = table.add("Claim Count", figures.each(CLAIM_COUNT, years))
    exposed = table.add("Exposure", figures.each(EXPOSURE, years))
    if counted and not exposed:
        table.add("Adjusted Premium", workings.premium.adjusted)
    table.add("Claim Frequency", figures.each(CLAIM_FREQUENCY, years))
    table.add("Normalized Frequency", frequency.series)
    add_fit_columns(table, frequency, frequency.selections, FITTED)
    table.add(f"Change to {max(frequency.series)}", figures.each(TO_LATEST, years))
    notes = [] if workings.uses_frequency else ["Page 1 does not use frequency: every trend is of loss ratios."]
    return table.table("frequency.history", f"Claim Frequency by {workings.context.calendar.year_name}", notes)


def _trended_history(workings: Workings) -> list[Table]:
    factors = workings.context.year_table(workings.period.years)
    add_stretches(factors, workings.context, workings.frequency)
    factors.add("Frequency Trend Factor", workings.frequency.factors)
    return [factors.table("frequency.factors", _FACTORS)]


def _actual_history(workings: Workings) -> list[Table]:
    context = workings.context
    frequency = workings.frequency
    latest = max(frequency.series)
    beyond = frequency.figures.at(BEYOND_LATEST)
    onward = context.year_table([latest])
    add_stretches(onward, context, frequency)
    onward.add_same(f"Trend to {context.to}", beyond)
    factors = context.year_table(workings.period.years, after=onward)
    factors.add(f"Change to {latest}", frequency.figures.each(TO_LATEST, workings.period.years))
    factors.add_same(f"Trend to {context.to}", beyond)
    factors.add("Frequency Trend Factor", frequency.factors)
    return [onward.table("frequency.beyond", f"Trend beyond {latest}"), factors.table("frequency.factors", _FACTORS)]


def _chart(workings: Workings) -> Chart:
    context = workings.context
    frequency = workings.frequency
    fitted = frequency.figures.each(FITTED, frequency.regression.years if frequency.regression else ())
    series = trend_series("Frequency", frequency.series, fitted)
    projection = _projection(workings)
    if projection:
        series += projected_series(context, "Frequency", projection)
    return time_chart(context, "frequency", "Claim Frequency", "Normalized frequency", series)


def _projection(workings: Workings) -> Projection | None:
    """From the frequency that is trended: the experience years' average, or with actual history the latest year's."""
    frequency = workings.frequency
    period = workings.period
    if not frequency.factors or not all(year in frequency.series for year in period.years):
        return None
    if frequency.selections.history == "actual":
        latest = max(frequency.series)
        since = workings.context.midpoint(latest)
        end = frequency.series[latest] * frequency.figures.at(BEYOND_LATEST)
        return Projection(since, frequency.series[latest], end, lambda t: growth_between(frequency.stretches, since, t))
    start = period.average(frequency.series)
    trended = period.average({year: frequency.series[year] * frequency.factors[year] for year in period.years})
    return Projection(
        period.midpoint, start, trended, lambda t: growth_between(frequency.stretches, period.midpoint, t)
    )
