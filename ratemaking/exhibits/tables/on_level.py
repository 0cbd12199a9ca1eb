"""Rate and benefit levels with their parallelograms, and the premium trend."""

from ratemaking.exhibits.context import Context
from ratemaking.exhibits.on_level import Levels
from ratemaking.exhibits.premium import TREND
from ratemaking.exhibits.tables.columns import YearTable
from ratemaking.exhibits.tables.trend import rate_tables
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.formats import display
from ratemaking.figures.layout import Cell, Chart, Column, Row, Section, Series, Table

_APPLIES = {"new_policies": "New policies", "all_in_force": "All in force"}


def on_level_exhibit(workings: Workings) -> list[Section]:
    context, premium = workings.context, workings.premium
    sections = [
        Section(f"{levels.name} level", _tables(context, levels), [_diagram(context, levels)] if levels.areas else [])
        for levels in workings.levels
    ]
    if premium.trend:
        factors = YearTable(context, premium.trend)
        formula = " × ".join(factors.add_stretches(TREND, premium.stretches))
        factors.add("Premium Trend Factor", "premium.trend.factor", formula)
        note = "Every year’s premium is brought to this date before its loss ratio is taken."
        tables = [
            *rate_tables(context, TREND, None, premium.stretches),
            factors.table(TREND.id, "Trend Factors", [note]),
        ]
        sections.append(Section("Premium or wage trend", tables))
    return sections


def _tables(context: Context, levels: Levels) -> list[Table]:
    sheet, id = context.sheet, levels.id
    rows = [
        Row(
            str(n),
            [sheet[f"{id}.date.{n}"], _APPLIES[change.applies], sheet[f"{id}.change.{n}"], sheet[f"{id}.step.{n}"]],
        )
        for n, change in enumerate(levels.changes, 1)
    ]
    rows.append(Row("Current level", [None, None, None, sheet[f"{id}.current"]], "total"))
    tables = [Table(f"{id}.changes", "Changes", "", [*map(Column, ("Date", "Applies To", "Change", "Factor"))], rows)]

    rows = []
    for year, areas in levels.areas.items():
        for n in range(1, len(areas) + 1):
            ending: list[Cell] = (
                [sheet[f"{id}.average.{year}"], levels.factors[year]] if n == len(areas) else [None, None]
            )
            cells = [sheet[f"{id}.share.{year}.{n}"], sheet[f"{id}.level.{year}.{n}"], *ending]
            rows.append(Row(f"{year}, area {n}" if len(areas) > 1 else str(year), cells))
    columns = [
        Column("Share of Year", "(1)"),
        Column("Level", "(2)"),
        Column("Average Level", "(3) = Σ (1) × (2)"),
        Column("Factor", "(4) = current ÷ (3)"),
    ]
    stub = "Policy Year" if context.data.basis == "policy_year" else "Calendar Year"
    notes = [f"Policies of {context.data.policy_term_months} months are taken to be written evenly through the year."]
    if id.startswith("premium.") and any(row.on_level_factor is not None for row in context.data.years):
        notes.append("Where a year has a typed on-level factor, that is used instead.")
    return tables + ([Table(f"{id}.factors", "Parallelogram Factors", stub, columns, rows, notes)] if rows else [])


def _diagram(context: Context, levels: Levels) -> Chart:
    series, labels = [], []
    for year, areas in levels.areas.items():
        for n, area in enumerate(areas, 1):
            level = display(context.sheet[f"{levels.id}.level.{year}.{n}"].value, "ratio")
            series.append(Series(f"{year}: level {level}", "area", level, [*area.outline, area.outline[0]]))
            if area.share >= 0.2:
                xs, ys = zip(*area.outline, strict=True)
                labels.append((sum(xs) / len(xs), sum(ys) / len(ys), level))
    title = f"{levels.name} Levels by {'Policy' if context.data.basis == 'policy_year' else 'Calendar'} Year"
    return Chart(levels.id, title, "Date earned", "Share of term expired", series, labels=labels)
