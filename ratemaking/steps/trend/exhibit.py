"""Determination of trend, for each coverage."""

from ratemaking.figures.expression import product
from ratemaking.figures.layout import Chart, Section, Series, Table
from ratemaking.steps.charts import Projection, curve_series, projected_series, time_chart, trend_series
from ratemaking.steps.page_one.lines import AVERAGE
from ratemaking.steps.rates.exhibit import add_fit_columns, add_stretch, fit_tables, rate_tables, series_sections
from ratemaking.steps.trend.calculate import FITTED, FITTED_AT_TREND_DATE, X_AT_TREND_DATE, Trend
from ratemaking.steps.trend.graphs import along_the_fit, own_growth
from ratemaking.steps.workings import Workings


def sections(workings: Workings) -> list[Section]:
    return [each for trend in workings.trends for each in (*series_sections(trend), _section(trend))]


def _subject(trend: Trend) -> str:
    return "Severity" if trend.of == "severity" else "Loss Ratio"


def _section(trend: Trend) -> Section:
    to = trend.context.to
    at_trend_date = [
        (f"x at {to}", trend.figures.get(X_AT_TREND_DATE)),
        (f"Fitted value at {to}", trend.figures.get(FITTED_AT_TREND_DATE)),
    ]
    tables = [_history(trend), *fit_tables(trend, at_trend_date), *rate_tables(trend)]
    if trend.apply != "projection":
        tables += _factors(trend)
    return Section(trend.name, tables, [_chart(trend)] if trend.series else [])


def _history(trend: Trend) -> Table:
    ratios = trend.experience.ratios
    table = trend.context.year_table(sorted({*ratios, *(trend.regression.years if trend.regression else ())}))
    table.add("Actual Loss Ratio", ratios)
    if trend.of == "severity":
        table.add("Normalized Frequency", trend.frequency.series)
        table.add("Severity Loss Ratio", trend.series)
    add_fit_columns(table, trend, trend.selections, FITTED)
    return table.table(f"{trend.figures.owner.id}.history", f"{_subject(trend)} by {trend.context.calendar.year_name}")


def _factors(trend: Trend) -> list[Table]:
    context = trend.context
    years = trend.period.years
    heading = f"{_subject(trend)} Trend Factor"
    factors = context.year_table(years)
    for number, stretch in enumerate(trend.stretches, 1):
        add_stretch(factors, context, trend, number)
        factors.add(heading + stretch.caption, trend.factors[number - 1])
    if not trend.stretches:
        factors.add("Fitted Value at Midpoint", trend.figures.each(FITTED, years))
        factors.add_same(f"Fitted Value at {context.to}", trend.figures.at(FITTED_AT_TREND_DATE))
        factors.add(heading, trend.factors[0])
    if trend.of == "severity":
        factors.add("Frequency Trend Factor", trend.frequency.factors)
    trended = context.year_table(years, after=factors)
    trended.add("Actual Loss Ratio", trend.experience.ratios)
    trended.add("Combined Trend Factor", trend.combined)
    trended.add("Trended Loss Ratio", trend.trended)
    id = trend.figures.owner.id
    return [factors.table(f"{id}.factors", "Trend Factors"), trended.table(f"{id}.trended", "Trended Loss Ratios")]


def _chart(trend: Trend) -> Chart:
    fitted = trend.figures.each(FITTED, trend.regression.years if trend.regression else ())
    series = trend_series(trend.name, trend.series, fitted) + _projected(trend)
    subject = _subject(trend)
    return time_chart(trend.context, trend.figures.owner.id, f"{trend.name} {subject}", subject.capitalize(), series)


def _projected(trend: Trend) -> list[Series]:
    """Severity's goes from its average over the experience years to that average with each year trended."""
    context = trend.context
    period = trend.period
    if trend.apply == "projection":
        since = context.midpoint(period.years[-1])
        return curve_series(context, trend.name, since, along_the_fit(trend, since))
    if trend.of != "severity":
        average = trend.experience.coverage.figures.at(AVERAGE)
        projection = Projection(period.midpoint, average, trend.trended_average, lambda time: own_growth(trend, time))
        return projected_series(context, trend.name, projection)
    if not all(year in trend.series for year in period.years):
        return []
    trended = {year: product([trend.series[year], *(each[year] for each in trend.factors)]) for year in period.years}
    start = period.average(trend.series)
    projection = Projection(period.midpoint, start, period.average(trended), lambda time: own_growth(trend, time))
    return projected_series(context, trend.name, projection)
