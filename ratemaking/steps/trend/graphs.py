"""The graphs of loss ratios. Each projection starts from what Page 1 trends, and ends at the figure that it uses."""

from ratemaking.figures.expression import ONE, Expression, Figure, product, shared_keys, sums, total
from ratemaking.figures.layout import Chart, Column, Row, Series, Table
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.figures.worksheet import Worksheet
from ratemaking.steps.charts import Projection, curve_series, heights, time_chart, times_between, trend_series
from ratemaking.steps.frequency.calculate import FITTED as FITTED_FREQUENCY
from ratemaking.steps.page_one.lines import AVERAGE
from ratemaking.steps.rates.calculate import growth_between
from ratemaking.steps.trend.calculate import FITTED, FITTED_AT_TREND_DATE, TRENDED_AVERAGE, Trend
from ratemaking.steps.ultimates.calculate import LOSS_RATIO
from ratemaking.steps.workings import Workings

GRAPHED = Line("coverage", "graph.{year}", "{name} fitted loss ratio, {year}", origin="fitted")
FIT_CARRIED_ON = Line("coverage", "graph.target", "{name} fit projected to {to}", printed=False)
LATEST_CARRIED_ON = Line("trend", "projected", "{name} projected to {to}", printed=False)


def fitted_loss_ratios(workings: Workings, sheet: Worksheet) -> None:
    """A loss ratio's fit is its own, or severity's × frequency's. The total's is the sum of the coverages'."""
    context = workings.context
    fitted = []
    carried_on = []
    for trend in workings.trends:
        graphed = Ledger(sheet, trend.experience.coverage.figures.owner)
        fitted.append(graphed.put_each(GRAPHED, _fitted_loss_ratios(trend)))
        carried_on.append(graphed.put(FIT_CARRIED_ON, _fit_carried_on(trend, fitted[-1]), to=context.to))
        _carry_latest_on(trend, Ledger(sheet, trend.figures.owner))
    years = shared_keys([workings.experiences[0].ratios, *fitted])
    totals = Ledger(sheet, context.total.owner)
    totals.put_each(GRAPHED, sums(fitted, years))
    totals.put(FIT_CARRIED_ON, total(carried_on), to=context.to)


def _fitted_loss_ratios(trend: Trend) -> dict[int, Expression]:
    fitted = trend.figures.each(FITTED, trend.regression.years if trend.regression else ())
    if trend.of != "severity":
        return dict(fitted)
    levels = trend.frequency.series | trend.frequency.figures.each(FITTED_FREQUENCY, fitted)
    return {year: severity * levels[year] for year, severity in fitted.items() if year in levels}


def _fit_carried_on(trend: Trend, fitted: dict[int, Figure]) -> Expression:
    last = trend.period.years[-1]
    if trend.apply != "annual_factor" and trend.of != "severity":
        return trend.figures.at(FITTED_AT_TREND_DATE)
    return fitted.get(last, trend.experience.ratios[last]) * trend.combined[last]


def _carry_latest_on(trend: Trend, results: Ledger) -> None:
    last = trend.period.years[-1]
    start = trend.figures.get(FITTED, last) or trend.series.get(last)
    if trend.stretches and start:
        formula = product([start, *(factors[last] for factors in trend.factors)])
        results.put(LATEST_CARRIED_ON, formula, to=trend.context.to)


def own_growth(trend: Trend, time: Expression) -> Expression:
    """From the midpoint of the experience period, by the coverage's own trend: without frequency's."""
    since = trend.period.midpoint
    fit = trend.regression
    if trend.stretches or fit is None:
        return growth_between(trend.stretches, since, time)
    return fit.at(trend.x_at(fit, time)) / fit.at(trend.x_at(fit, since))


def along_the_fit(trend: Trend, since: Expression) -> list[Expression]:
    """The heights of a projection, which is the fit itself."""
    fit = trend.regression
    assert fit is not None
    times = [since, *times_between(since, trend.context.target)]
    return [*(fit.at(trend.x_at(fit, time)) for time in times), trend.trended_average]


def _heights(trend: Trend, since: Expression) -> list[Expression]:
    if trend.apply == "projection":
        return along_the_fit(trend, since)

    def growth(time: Expression) -> Expression:
        of_frequency = growth_between(trend.frequency.stretches, since, time) if trend.of == "severity" else ONE
        return own_growth(trend, time) * of_frequency

    average = trend.experience.coverage.figures.at(AVERAGE)
    return heights(trend.context, Projection(since, average, trend.trended_average, growth))


def _series_by_owner(workings: Workings) -> list[tuple[Ledger, list[Series]]]:
    """Each coverage's, and then the total's if there are several: those that are to be laid out."""
    context = workings.context
    period = workings.period
    latest = context.midpoint(period.years[-1])
    starts = [latest if trend.apply == "projection" else period.midpoint for trend in workings.trends]
    curves = [(since, _heights(trend, since)) for trend, since in zip(workings.trends, starts, strict=True)]
    if len(curves) > 1 and workings.lays_out(context.total.owner.id):
        common = latest if all(since is latest for since in starts) else period.midpoint
        parts = [
            along if since is common else _heights(trend, common)
            for trend, (since, along) in zip(workings.trends, curves, strict=True)
        ]
        sums = [total(column) for column in zip(*parts, strict=True)]
        curves.append((common, [*sums[:-1], context.total.at(TRENDED_AVERAGE)]))

    years = sorted({year for experience in workings.experiences for year in experience.ratios})
    found = []
    for figures, (since, along) in zip(context.with_total, curves, strict=False):
        if not workings.lays_out(figures.owner.id):
            continue
        name = figures.owner.name
        fitted = workings.aside(fitted_loss_ratios, figures.owner).each(GRAPHED, range(years[0], years[-1] + 1))
        series = trend_series(name, figures.each(LOSS_RATIO, years), fitted)
        found.append((figures, series + curve_series(context, name, since, along)))
    return found


def loss_ratio_charts(workings: Workings) -> dict[str, Chart]:
    """By the id of each coverage, and of their total if there are several."""
    charts = {}
    for figures, series in _series_by_owner(workings):
        owner = figures.owner
        title = f"{owner.name} Loss Ratios"
        charts[owner.id] = time_chart(workings.context, f"{owner.id}.loss_ratios", title, "Loss ratio", series)
    return charts


def all_loss_ratios_chart(workings: Workings) -> Chart:
    together = [each for _, series in _series_by_owner(workings) for each in series]
    return time_chart(workings.context, "loss_ratios", "Loss Ratios", "Loss ratio", together)


def graphed_table(workings: Workings) -> Table:
    context = workings.context
    owners = [figures.owner for figures in context.with_total]
    years = sorted({year for trend in workings.trends if trend.regression for year in trend.regression.years})
    graphed = [workings.aside(fitted_loss_ratios, owner) for owner in owners]
    rows = [Row(str(year), [each.get(GRAPHED, year) for each in graphed]) for year in years]
    rows.append(Row(f"Page 1, at {context.to}", [each.at(TRENDED_AVERAGE) for each in context.with_total], "total"))
    notes = ["Each dashed curve starts from what Page 1 trends, and ends at the figure that it uses."]
    if workings.uses_frequency:
        notes.append("Where the trend is of severity, the fit is severity’s times frequency’s.")
        fit = workings.frequency.regression
        if fit and years and years[0] < fit.years[0]:
            notes.append(f"Before {fit.years[0]}, where frequency’s fit starts, its actual value is taken.")
    columns = [Column(owner.name) for owner in owners]
    return Table("graphed", "Fitted Loss Ratios, as Graphed", context.calendar.year_heading, columns, rows, notes)
