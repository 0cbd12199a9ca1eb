"""Claim frequency and its trend."""

from ratemaking.exhibits.frequency import FREQUENCY
from ratemaking.exhibits.tables import charts
from ratemaking.exhibits.tables.columns import YearTable
from ratemaking.exhibits.tables.trend import add_fit_columns, left_out, rate_tables
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Section, Table


def frequency_exhibit(workings: Workings) -> list[Section]:
    context, frequency = workings.context, workings.frequency
    fit, normalized, tables, drawn = frequency.regression, frequency.normalized, [], []
    if normalized:
        history = YearTable(context, sorted({*normalized, *(fit.years if fit else ())}))
        count = history.add("Claim Count", "frequency.count")
        exposure = history.add("Exposure", "frequency.exposure")
        premium = history.add("Adjusted Premium", "premium.adjusted") if count and not exposure else ""
        formula = f"{count} ÷ {exposure}" if exposure else f"{count} ÷ {premium} × 1,000,000"
        rows = [row for row in context.data.years if context.sheet.get(f"frequency.claims.{row.year}")]
        alike = all(row.claim_frequency is None and bool(row.exposure) == bool(exposure) for row in rows)
        history.add("Claim Frequency", "frequency.claims", formula if alike else "")
        history.add("Normalized Frequency", "frequency.normalized")
        add_fit_columns(history, FREQUENCY, frequency.selections, fit)
        history.add(f"Change to {max(normalized)}", "frequency.to_latest")
        notes = left_out(frequency.selections, fit)
        if not workings.uses_frequency:
            notes.append("Page 1 does not use frequency: every trend is of loss ratios.")
        tables.append(history.table("frequency.history", f"Claim Frequency by {context.year_name}", notes))

        last, fitted = workings.period.years[-1], charts.points(context, "frequency.fitted", fit.years if fit else ())
        end = context.sheet.get("frequency.projected")
        start = (last, end.inputs[0]) if end else None
        series = charts.trend_series(context, "Frequency", list(normalized.items()), fitted, end, start)
        drawn.append(charts.time_chart(context, "frequency", "Claim Frequency", "Normalized frequency", series))
    tables += rate_tables(context, FREQUENCY, fit, frequency.stretches)
    return [Section("", tables + (_factor_tables(workings) if frequency.factors else []), drawn)]


def _factor_tables(workings: Workings) -> list[Table]:
    context, frequency, title = workings.context, workings.frequency, "Frequency Trend Factors"
    if frequency.selections.history == "trended":
        factors = YearTable(context, workings.period.years)
        formula = " × ".join(factors.add_stretches(FREQUENCY, frequency.stretches))
        factors.add("Frequency Trend Factor", "frequency.factor", formula)
        return [factors.table("frequency.factors", title)]
    last, beyond = max(frequency.normalized), context.sheet["frequency.beyond_latest"]
    selected = YearTable(context, [last])
    formula = " × ".join(selected.add_stretches(FREQUENCY, frequency.stretches))
    selected.add(f"Trend to {context.to}", lambda _: beyond, formula)
    factors = YearTable(context, workings.period.years, after=selected.count)
    actual = factors.add(f"Change to {last}", "frequency.to_latest")
    onward = factors.add(f"Trend to {context.to}", lambda _: beyond)
    factors.add("Frequency Trend Factor", "frequency.factor", f"{actual} × {onward}")
    return [selected.table("frequency.beyond", f"Trend beyond {last}"), factors.table("frequency.factors", title)]
