"""Ultimate losses and loss ratios, with their graphs."""

from collections.abc import Collection

from ratemaking.figures.expression import Expression
from ratemaking.figures.layout import Cell, Row, Section, Table
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.steps.context import TOTAL
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.premium.exhibit import add_premium_columns
from ratemaking.steps.trend.graphs import graphed_table, loss_ratio_charts
from ratemaking.steps.ultimates import totals
from ratemaking.steps.ultimates.blend import WEIGHT, is_plain
from ratemaking.steps.ultimates.calculate import AT_CURRENT_BENEFITS, LOSS_RATIO, UNADJUSTED, Experience
from ratemaking.steps.ultimates.estimates import (
    CAPE_COD_RATIO,
    COST_LEVEL,
    DEVELOPED,
    EXPECTED,
    EXPECTED_TREND,
    TYPED_RATIO,
    ULTIMATE,
    UNDEVELOPED,
    USED_UP,
    to_ultimate,
)
from ratemaking.steps.ultimates.methods import METHODS
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

ALL_YEARS = "All years"


def sections(workings: Workings) -> list[Section]:
    charts = loss_ratio_charts(workings)
    found = [
        Section(experience.name, loss_ratio_tables(workings, experience), [charts[experience.coverage.id]])
        for experience in workings.experiences
        if workings.lays_out(experience.coverage.id)
    ]
    if len(workings.experiences) == 1:
        found[0].tables.append(graphed_table(workings))
    elif workings.lays_out(TOTAL.id):
        found.append(Section(TOTAL.name, [_total(workings), graphed_table(workings)], [charts[TOTAL.id]]))
    return found


def loss_ratio_tables(workings: Workings, experience: Experience) -> list[Table]:
    return _developed(workings, experience) if experience.triangles else [_typed(workings, experience)]


def _adjusted_heading(*experiences: Experience) -> str:
    return "Adjusted Losses" if any(each.named for each in experiences) else "At Current Benefits"


def _typed(workings: Workings, experience: Experience) -> Table:
    coverage = experience.coverage
    table = workings.context.year_table(experience.ratios)
    if table.add("Unadjusted Loss Ratio", coverage.figures.each(UNADJUSTED, experience.ratios)):
        table.add("Benefit Level Factor", experience.benefit_factors)
        for heading, by_year in (*experience.named, *workings.premium.named):
            table.add(heading, by_year)
        table.add("Premium Trend Factor", workings.premium.trend_factors)
    table.add("Loss Ratio", experience.ratios)
    return table.table(f"{coverage.id}.loss_ratios", "Loss Ratios", _without_business(experience))


def _without_business(experience: Experience) -> list[str]:
    years = experience.without_business
    return [f"With no premium above zero, these years have no loss ratio: {listed(years)}."] if years else []


def _add_latest(table: NumberedColumns, workings: Workings, triangle: Triangle) -> None:
    calendar = workings.context.calendar
    latest = {year: triangle.latest(year) for year in triangle.amounts}
    to_date = workings.aside(totals.add_up_years, triangle.figures.owner).get(totals.ALL_TO_DATE)
    table.add(f"{triangle.kind.title()} Losses", {year: amount for year, (_, amount) in latest.items()}, to_date)
    table.add(calendar.age_name, {year: str(calendar.age(report)) for year, (report, _) in latest.items()})
    table.add("Factor to Ultimate", {year: to_ultimate(triangle, year) for year in latest})


def _all_premium(workings: Workings, years: Collection[int]) -> tuple[Cell, Cell]:
    """As earned and as adjusted. They add up every coverage's years, so a table with fewer years has neither."""
    premiums = workings.aside(totals.add_up_years, workings.premium.figures.owner)
    earned = premiums.at(totals.ALL_EARNED)
    return (earned, premiums.at(totals.ALL_ADJUSTED)) if len(earned.inputs) == len(years) else (None, None)


def _developed(workings: Workings, experience: Experience) -> list[Table]:
    context = workings.context
    coverage = experience.coverage
    plain = is_plain(coverage, experience.triangles)
    sums = workings.aside(totals.add_up_years, coverage.figures.owner)
    tables = []
    table = context.year_table(experience.ratios)
    add_premium_columns(table, workings.premium, *_all_premium(workings, experience.ratios))
    premium = []
    if workings.premium.named:
        # With a column for each named factor, one table would be too wide for a page.
        premium = [table.table(f"{coverage.id}.premium", "Adjusted Premium", total=ALL_YEARS)]
        table = context.year_table(experience.ratios, after=table)
    if plain:
        _add_latest(table, workings, experience.triangles[0])
    else:
        tables = [each for triangle in experience.triangles for each in _estimates(workings, experience, triangle)]
        tables.append(_selection(workings, experience))
    table.add("Ultimate Losses", experience.ultimates, sums.get(totals.ALL_ULTIMATE))
    table.add("Benefit Level Factor", experience.benefit_factors)
    for heading, by_year in experience.named:
        table.add(heading, by_year)
    if experience.benefits or experience.named:
        table.add(_adjusted_heading(experience), experience.losses, sums.get(totals.ALL_AT_CURRENT_BENEFITS))
    table.add("Loss Ratio", experience.ratios, sums.get(totals.ALL_LOSS_RATIO))

    unrated = [year for year in experience.ultimates if year not in experience.ratios]
    lacking = [year for year in unrated if year not in experience.without_business]
    notes = _without_business(experience)
    if lacking:
        notes.append(
            f"For want of premium or an on-level factor, these years serve development only: {listed(lacking)}."
        )
    tables += [*premium, table.table(f"{coverage.id}.loss_ratios", "Ultimate Loss Ratios", notes, ALL_YEARS)]
    if unrated and plain:
        others = context.year_table(unrated)
        _add_latest(others, workings, experience.triangles[0])
        others.add("Ultimate Losses", experience.ultimates)
        tables.append(others.table(f"{coverage.id}.unrated", "Years that Serve Development Only"))
    return tables


def _estimates(workings: Workings, experience: Experience, triangle: Triangle) -> list[Table]:
    figures = triangle.figures
    years = triangle.amounts
    kind = triangle.kind.title()
    method = METHODS[experience.selections.method]
    ratio = figures.get(CAPE_COD_RATIO) or experience.coverage.figures.get(TYPED_RATIO)
    letters: dict[Expression, str] = {ratio: "ELR"} if ratio else {}
    table = workings.context.year_table(years, letters)
    _add_latest(table, workings, triangle)
    tables = []
    if table.add("By Development", figures.each(DEVELOPED, years)):
        table.add("Adjusted Premium", workings.premium.adjusted)
        table.add("Premium Used Up", figures.each(USED_UP, years))
        if not table.add("Cost Level Factor", figures.each(COST_LEVEL, years)):
            table.add("Benefit Level Factor", experience.benefit_factors)
        for heading, line in (("Expected Losses", EXPECTED), ("Share to Develop", UNDEVELOPED), *method.columns):
            table.add(heading, figures.each(line, years))
        lines = [
            ("Expected loss ratio (ELR)", ratio),
            ("Its annual trend", experience.coverage.figures.get(EXPECTED_TREND)),
        ]
        tables = numbered_lines(f"{triangle.id}.expected", f"{method.title}, {kind}", lines)
    table.add("Ultimate Losses", experience.estimates[triangle.kind])
    return [*tables, table.table(f"{triangle.id}.ultimates", f"Ultimates from {kind} Losses")]


def _selection(workings: Workings, experience: Experience) -> Table:
    weights = [triangle.figures.get(WEIGHT) for triangle in experience.triangles]
    letters: dict[Expression, str] = {weight: f"w{number}" for number, weight in enumerate(weights, 1) if weight}
    table = workings.context.year_table(experience.ultimates, letters)
    for triangle in experience.triangles:
        table.add(f"From {triangle.kind.title()}", experience.estimates[triangle.kind])
    table.add("Selected Ultimate", experience.ultimates)
    notes = []
    if len(weights) > 1 and not any(weights):
        notes.append("With no weights selected, incurred is used and paid is shown for comparison.")
    made = table.table(f"{experience.coverage.id}.ultimates", "Selected Ultimates", notes)
    if any(weights):
        made.rows = [*made.rows, Row("Weight, w", [*weights, None], "total")]
    return made


def _total(workings: Workings) -> Table:
    context = workings.context
    ratios = context.total.each(LOSS_RATIO, workings.experiences[0].ratios)
    table = context.year_table(ratios)
    if not all(experience.triangles for experience in workings.experiences):
        for experience in workings.experiences:
            table.add(experience.name, experience.ratios)
        table.add("Loss Ratio", ratios)
        return table.table("total.loss_ratios", "Loss Ratios")
    sums = workings.aside(totals.add_up_years, context.total.owner)
    table.add("Adjusted Premium", workings.premium.adjusted, _all_premium(workings, ratios)[1])
    table.add("Ultimate Losses", context.total.each(ULTIMATE, ratios), sums.get(totals.ALL_ULTIMATE))
    at_current_benefits = context.total.each(AT_CURRENT_BENEFITS, ratios)
    table.add(_adjusted_heading(*workings.experiences), at_current_benefits, sums.get(totals.ALL_AT_CURRENT_BENEFITS))
    table.add("Loss Ratio", ratios, sums.get(totals.ALL_LOSS_RATIO))
    return table.table("total.loss_ratios", "Ultimate Loss Ratios", total=ALL_YEARS)
