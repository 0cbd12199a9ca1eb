"""Ultimate losses and loss ratios, with their graphs."""

from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.exhibits.tables.charts import loss_ratio_charts
from ratemaking.exhibits.tables.columns import YearTable, value_table
from ratemaking.exhibits.ultimates import METHODS, is_plain, latest
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Cell, Column, Row, Section, Table


def loss_ratio_exhibit(workings: Workings) -> list[Section]:
    context, charts, sections = workings.context, loss_ratio_charts(workings), []
    for experience, chart in zip(workings.experiences, charts, strict=False):
        tables = _developed(context, experience) if experience.triangles else [_typed(context, experience)]
        sections.append(Section(experience.coverage.name, tables, [chart]))
    years = [year for year in workings.experiences[0].ratios if context.sheet.get(f"total.loss_ratio.{year}")]
    if len(sections) > 1:
        sections.append(Section("Total", [_total(context, years)], [charts[-2]]))
    sections[-1].tables.append(_graphed(workings))
    return sections


def _typed(context: Context, experience: Experience) -> Table:
    id, table = experience.coverage.id, YearTable(context, experience.ratios)
    if formula := table.add("Unadjusted Loss Ratio", f"{id}.unadjusted"):
        if benefits := table.add("Benefit Level Factor", f"{id}.benefit_level"):
            formula += f" × {benefits}"
        if trend := table.add("Premium Trend Factor", "premium.trend.factor"):
            formula += f" ÷ {trend}"
    table.add("Loss Ratio", f"{id}.loss_ratio", formula)
    return table.table(f"{id}.loss_ratios", "Loss Ratios")


def _add_premium(table: YearTable) -> str:
    numbers = [table.add("Premium", "premium.earned"), table.add("On-Level Factor", "premium.on_level")]
    numbers.append(table.add("Premium Trend Factor", "premium.trend.factor"))
    return table.add("Adjusted Premium", "premium.adjusted", " × ".join(filter(None, numbers)))


def _add_latest(table: YearTable, triangle: Triangle) -> tuple[str, str]:
    sheet = table.context.sheet

    def part(year: int, place: int) -> Cell:
        if year not in triangle.amounts:
            return None
        report, amount, factor = latest(sheet, triangle, year)
        return (amount, str(report), factor)[place]

    total = sheet.get(f"{triangle.id}.latest.all")
    amount = table.add(f"{triangle.kind.title()} Losses", lambda year: part(year, 0), total=total)
    table.add("Report", lambda year: part(year, 1))
    return amount, table.add("Factor to Ultimate", lambda year: part(year, 2))


def _developed(context: Context, experience: Experience) -> list[Table]:
    coverage, triangles = experience.coverage, experience.triangles
    id, table, formula, tables = coverage.id, YearTable(context, [*experience.ratios, "all"]), "", []
    premium = _add_premium(table)
    if is_plain(coverage, triangles):
        formula = " × ".join(_add_latest(table, triangles[0]))
    else:
        tables = [table for triangle in triangles for table in _estimates(context, experience, triangle)]
        tables.append(_selection(context, experience))
    losses = table.add("Ultimate Losses", f"{id}.ultimate", formula)
    if benefits := table.add("Benefit Level Factor", f"{id}.benefit_level"):
        losses = table.add("At Current Benefits", f"{id}.adjusted_ultimate", f"{losses} × {benefits}")
    table.add("Loss Ratio", f"{id}.loss_ratio", f"{losses} ÷ {premium}")
    notes = []
    if unrated := [year for year in experience.ultimates if year not in experience.ratios]:
        notes.append(
            f"For want of premium or an on-level factor, these years serve development only: {listed(unrated)}."
        )
    tables.append(table.table(f"{id}.loss_ratios", "Ultimate Loss Ratios", notes))
    if unrated and formula:
        others = YearTable(context, unrated)
        others.add("Ultimate Losses", f"{id}.ultimate", " × ".join(_add_latest(others, triangles[0])))
        tables.append(others.table(f"{id}.unrated", "Years that Serve Development Only"))
    return tables


def _estimates(context: Context, experience: Experience, triangle: Triangle) -> list[Table]:
    id, method = triangle.id, experience.coverage.selections.ultimate.method
    table = YearTable(context, triangle.amounts)
    amount, factor = _add_latest(table, triangle)
    formula, notes, tables = f"{amount} × {factor}", [], []
    if table.add("By Development", f"{id}.developed", formula):
        premium = table.add("Adjusted Premium", "premium.adjusted")
        table.add("Premium Used Up", f"{id}.used_up", f"{premium} ÷ {factor}")
        benefits = f"{experience.coverage.id}.benefit_level"
        level = table.add("Cost Level Factor", f"{id}.cost_level") or table.add("Benefit Level Factor", benefits)
        expected = table.add("Expected Losses", f"{id}.expected", f"{premium} × ELR" + (f" ÷ {level}" if level else ""))
        share = table.add("Share to Develop", f"{id}.undeveloped", f"1 − 1 ÷ {factor}")
        formula = f"{amount} + {expected} × {share}"
        notes.append(f"A year without expected losses is developed: {amount} × {factor}.")
        ratio = f"{id if method == 'cape_cod' else experience.coverage.id}.expected_loss_ratio"
        lines = [("Expected loss ratio (ELR)", ratio), ("Its annual trend", f"{experience.coverage.id}.expected_trend")]
        tables = value_table(context, f"{id}.expected", f"{METHODS[method]}, {triangle.kind.title()}", lines)
    table.add("Ultimate Losses", f"{id}.ultimate", formula)
    return [*tables, table.table(f"{id}.ultimates", f"Ultimates from {triangle.kind.title()} Losses", notes)]


def _selection(context: Context, experience: Experience) -> Table:
    coverage, table, notes = experience.coverage, YearTable(context, experience.ultimates), []
    for triangle in experience.triangles:
        table.add(f"From {triangle.kind.title()}", f"{triangle.id}.ultimate")
    table.add("Selected Ultimate", f"{coverage.id}.ultimate")
    weights = [context.sheet.get(f"{t.id}.weight") for t in experience.triangles]
    if len(weights) > 1 and not any(weights):
        notes.append("With no weights selected, incurred is used and paid is shown for comparison.")
    if typed := coverage.selections.ultimate.typed:
        notes.append(f"Typed: {listed(typed)}.")
    made = table.table(f"{coverage.id}.ultimates", "Selected Ultimates", notes)
    if any(weights):
        made.rows.append(Row("Weight", [*weights, None], "total"))
    return made


def _total(context: Context, years: list[int]) -> Table:
    developed = bool(context.sheet.get("total.ultimate.all"))
    table, formula = YearTable(context, [*years, "all"] if developed else years), ""
    if developed:
        premium = table.add("Adjusted Premium", "premium.adjusted")
        losses = table.add("Ultimate Losses", "total.ultimate")
        formula = f"{table.add('At Current Benefits', 'total.adjusted_ultimate') or losses} ÷ {premium}"
    else:
        formula = " + ".join(table.add(c.name, f"{c.id}.loss_ratio") for c in context.coverages)
    table.add("Loss Ratio", "total.loss_ratio", formula)
    return table.table("total.loss_ratios", "Ultimate Loss Ratios" if developed else "Loss Ratios")


def _graphed(workings: Workings) -> Table:
    context = workings.context
    columns = [*((coverage.id, coverage.name) for coverage in context.coverages), ("total", "Total")]
    years = sorted({year for trend in workings.trends if trend.regression for year in trend.regression.years})
    rows = [Row(str(year), [context.sheet.get(f"{id}.graph.{year}") for id, _ in columns]) for year in years]
    rows.append(Row(context.to, [context.sheet[f"{id}.graph.target"] for id, _ in columns], "total"))
    note = "Where the trend is of severity, the fit is severity’s times frequency’s. The selected trend carries it on."
    return Table(
        "graphed",
        "Fitted Loss Ratios, as Graphed",
        context.year_name,
        [Column(name) for _, name in columns],
        rows,
        [note],
    )
