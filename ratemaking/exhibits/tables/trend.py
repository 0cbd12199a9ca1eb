"""Determination of trend, for each coverage."""

from ratemaking.document.selections import Rate
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.rates import Regression, Stretch, Subject
from ratemaking.exhibits.tables import charts
from ratemaking.exhibits.tables.columns import YearTable, value_table
from ratemaking.exhibits.trend import Trend
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Cell, Section, Table


def trend_exhibit(workings: Workings) -> list[Section]:
    return [_section(workings, trend) for trend in workings.trends]


def _section(workings: Workings, trend: Trend) -> Section:
    context, coverage, fit, id = workings.context, trend.experience.coverage, trend.regression, trend.subject.id
    of = "Severity" if trend.of == "severity" else "Loss Ratio"
    history = YearTable(context, sorted({*trend.experience.ratios, *(fit.years if fit else ())}))
    actual = history.add("Actual Loss Ratio", f"{coverage.id}.loss_ratio")
    if trend.of == "severity":
        normalized = history.add("Normalized Frequency", "frequency.normalized")
        history.add("Severity Loss Ratio", f"{coverage.id}.severity", f"{actual} ÷ {normalized}")
    add_fit_columns(history, trend.subject, trend.selections, fit)
    tables = [history.table(f"{id}.history", f"{of} by {context.year_name}", left_out(trend.selections, fit))]
    tables += rate_tables(context, trend.subject, fit, trend.stretches)
    if trend.apply != "projection":
        tables += _factor_tables(workings, trend, of)

    end = context.sheet.get(f"{id}.projected") or context.sheet.get(f"{id}.fitted.target")
    fitted = charts.points(context, f"{id}.fitted", fit.years if fit else ())
    series = charts.trend_series(context, coverage.name, list(trend.series.items()), fitted, end)
    drawn = [charts.time_chart(context, id, f"{coverage.name} {of}", of.capitalize(), series)] if series else []
    return Section(coverage.name, tables, drawn)


def add_fit_columns(table: YearTable, subject: Subject, rate: Rate, fit: Regression | None) -> None:
    def x(year: int) -> Cell:
        if fit is None or year not in fit.years:
            return None
        return "left out" if year in rate.exclude_years else str(fit.x(year).value)

    table.add("x", x)
    table.add("Fitted Value", f"{subject.id}.fitted")


def left_out(rate: Rate, fit: Regression | None) -> list[str]:
    years = [year for year in rate.exclude_years if fit and year in fit.years]
    return [f"Left out of the fit: {listed(set(years))}."] if years else []


def rate_tables(context: Context, subject: Subject, fit: Regression | None, spans: list[Stretch]) -> list[Table]:
    id, tables = subject.id, []
    if fit:
        linear = fit.curve == "linear"
        title = f"{len(fit.years)}-Point {fit.curve.title()} Regression: y = {'a + b × x' if linear else 'a × b ^ x'}"
        lines = [("a", f"{id}.fit.a"), ("b", f"{id}.fit.b"), ("R²" if linear else "R², on logarithms", f"{id}.fit.r2")]
        lines.append(("Slope over the latest fitted value" if linear else "Fitted annual trend", f"{id}.fit.annual"))
        lines += [(f"x at {context.to}", f"{id}.x"), (f"Fitted value at {context.to}", f"{id}.fitted.target")]
        tables += value_table(context, f"{id}.fit", title, lines)
    lines = []
    for n, span in enumerate(spans, 1):
        typed = context.sheet.get(f"{id}.rate.{n}")
        shifted = typed and typed.path.endswith("shift")
        lines.append(("Trend changes on", f"{id}.from.{n}"))
        lines.append(("Shift in the annual trend" if shifted else "Annual trend", f"{id}.rate.{n}"))
        lines.append((f"Annual trend factor{span.caption}", f"{id}.annual.{n}"))
    lines.append((f"Latest value carried to {context.to}", f"{id}.projected"))
    return tables + value_table(context, f"{id}.selected", "Selected Trend", lines)


def _factor_tables(workings: Workings, trend: Trend, of: str) -> list[Table]:
    context, coverage, id = workings.context, trend.experience.coverage, trend.subject.id
    factors, heading = YearTable(context, workings.period.years), f"{of} Trend Factor"
    if trend.stretches:
        numbers = factors.add_stretches(trend.subject, trend.stretches, heading)
    else:
        then = factors.add("Fitted Value at Midpoint", f"{id}.fitted")
        now = factors.add(f"Fitted Value at {context.to}", lambda _: context.sheet[f"{id}.fitted.target"])
        numbers = [factors.add(heading, f"{id}.factor.1", f"{now} ÷ {then}")]
    if trend.of == "severity":
        numbers.append(factors.add("Frequency Trend Factor", "frequency.factor"))
    trended = YearTable(context, workings.period.years, after=factors.count)
    actual = trended.add("Actual Loss Ratio", f"{coverage.id}.loss_ratio")
    combined = trended.add("Combined Trend Factor", f"{id}.combined", " × ".join(numbers))
    trended.add("Trended Loss Ratio", f"{coverage.id}.trended", f"{actual} × {combined}")
    return [factors.table(f"{id}.factors", "Trend Factors"), trended.table(f"{id}.trended", "Trended Loss Ratios")]
