"""The tables that every rate of trend has."""

from collections.abc import Iterable

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Chart, Section, Series, Table
from ratemaking.figures.lines import Line
from ratemaking.figures.symbols import equation
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.methods.time import short_date
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.context import Context
from ratemaking.steps.rates import series
from ratemaking.steps.rates.calculate import PERIOD, TYPED_RATE, Trended, is_shift
from ratemaking.steps.rates.selections import Rate
from ratemaking.wording import listed


def add_fit_columns(table: NumberedColumns, trended: Trended, rate: Rate, fitted: Line) -> None:
    """With a note on the years that take no part."""
    fit = trended.regression
    if fit is None:
        return
    excluded = [year for year in fit.years if year in rate.exclude_years]
    without_business = [year for year in fit.years if year not in fit.used and year not in excluded]
    table.add("x", {year: str(fit.x(year).value) if year in fit.used else "left out" for year in fit.years})
    table.add("Fitted Value", trended.figures.each(fitted, table.labels))
    if excluded:
        table.notes.append(f"Left out of the fit: {listed(excluded)}.")
    if without_business:
        table.notes.append(f"Left out of the fit for want of business or premium: {listed(without_business)}.")


def fit_tables(trended: Trended, more: Iterable[tuple[str, Figure | None]] = ()) -> list[Table]:
    fit = trended.regression
    if fit is None:
        return []
    curve = TREND_CURVES[fit.curve]
    title = f"{len(fit.years)}-Point {fit.curve.title()} Regression: y = {equation(curve.value)}"
    lines = [
        ("a", fit.a),
        ("b", fit.b),
        ("R², on logarithms" if curve.on_logarithms else "R²", fit.r2),
        ("Fitted annual trend" if curve.on_logarithms else "Slope over the latest fitted value", fit.annual),
    ]
    return numbered_lines(f"{trended.figures.owner.id}.fit", title, [*lines, *more])


def rate_tables(trended: Trended) -> list[Table]:
    lines: list[tuple[str, Figure | None]] = []
    for number, stretch in enumerate(trended.stretches, 1):
        typed = trended.figures.get(TYPED_RATE, number)
        lines.append(("Trend changes on", stretch.start))
        lines.append(("Shift in the annual trend" if typed and is_shift(typed) else "Annual trend", typed))
        lines.append((f"Annual trend factor{stretch.caption}", stretch.annual))
    return numbered_lines(f"{trended.figures.owner.id}.selected", "Selected Trend", lines)


def add_stretch(table: NumberedColumns, context: Context, trended: Trended, number: int) -> None:
    """Its annual factor, and each year's period."""
    stretch = trended.stretches[number - 1]
    table.add_same(f"Annual Factor{stretch.caption}", stretch.annual)
    table.add(f"Years{stretch.caption or ' to ' + context.to}", trended.figures.each(PERIOD, table.labels, number))


def add_stretches(table: NumberedColumns, context: Context, trended: Trended) -> None:
    for number in range(1, len(trended.stretches) + 1):
        add_stretch(table, context, trended, number)


def series_sections(trended: Trended) -> list[Section]:
    """The separate series, if it has one, with the fits to each count of its latest points."""
    fit = trended.series_fit
    if fit is None:
        return []
    figures = trended.figures
    id = f"{figures.owner.id}.series"
    fits = NumberedColumns("Latest", {count: f"{count} points" for count in fit.counts})
    for heading, line in (("Annual Factor", series.GROWTH), ("Annual Trend", series.ANNUAL), ("R²", series.R2)):
        fits.add(heading, figures.each(line, fit.counts))
    is_typed = figures.get(TYPED_RATE, 1) is not None
    note = "The rate is typed, with these in view." if is_typed else f"The fit to {fit.points} points gives the rate."
    compared = fits.table(f"{id}.fits", "Exponential Fits", [note])
    if not is_typed:
        compared.rows[fit.counts.index(fit.points)].style = "result"

    values = figures.each(series.VALUE, fit.days)
    fitted = figures.each(series.FITTED, fit.days)
    points = NumberedColumns("Period Ending", {number: short_date(day) for number, day in fit.days.items()})
    points.add("Value", values)
    points.add("Fitted Value", fitted)
    drawn = [
        Series("Series", "actual", trended.name, [(fit.times[number], value) for number, value in values.items()]),
        Series("Fitted", "fitted", trended.name, [(fit.times[number], value) for number, value in fitted.items()]),
    ]
    chart = Chart(id, f"{trended.name} Trend Series", "End of period", "Value", drawn)
    return [Section(f"{trended.subject} series", [compared, points.table(id, "The Series")], [chart])]
