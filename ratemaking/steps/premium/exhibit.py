"""Rate and benefit levels with their parallelograms, and the premium trend."""

from ratemaking.document.data import APPLIES
from ratemaking.figures.expression import Expression
from ratemaking.figures.formats import display
from ratemaking.figures.layout import Cell, Chart, Column, Row, Section, Series, Table
from ratemaking.figures.symbols import printed_formula
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.steps.context import Context
from ratemaking.steps.frequency.calculate import EXPOSURE, FREQUENCY
from ratemaking.steps.premium import two_steps
from ratemaking.steps.premium.calculate import EARNED, ON_LEVEL, RATE_LEVELS, Premium, PremiumTrend
from ratemaking.steps.premium.levels import AS_FACTOR, AVERAGE, CURRENT, DATE, LEVEL, SHARE, SIZE, Levels
from ratemaking.steps.rates.exhibit import add_stretches, rate_tables, series_sections
from ratemaking.steps.workings import Workings

# A smaller area has no room for its label.
LABELLED_SHARE = 0.2


def sections(workings: Workings) -> list[Section]:
    found = [_levels(workings.context, levels) for levels in workings.levels]
    if workings.premium.trend:
        found += series_sections(workings.premium.trend)
        found.append(_trend(workings.context, workings.premium, workings.premium.trend))
    return found


def add_premium_columns(table: NumberedColumns, premium: Premium, earned: Cell, adjusted: Cell) -> None:
    """From premium to adjusted premium. `earned` and `adjusted` are their totals."""
    table.add("Premium", premium.figures.each(EARNED, table.labels), earned)
    table.add("On-Level Factor", premium.figures.each(ON_LEVEL, table.labels))
    for heading, by_year in premium.named:
        table.add(heading, by_year)
    table.add("Premium Trend Factor", premium.trend_factors)
    table.add("Adjusted Premium", premium.adjusted, adjusted)


def _trend(context: Context, premium: Premium, trend: PremiumTrend) -> Section:
    factors = context.year_table(premium.trend_factors)
    tables = rate_tables(trend)
    if trend.selections.latest_average is None:
        add_stretches(factors, context, trend)
    else:
        _add_two_steps(factors, context, premium, trend)
        tables += _second_step(trend)
    factors.add("Premium Trend Factor", premium.trend_factors)
    note = "Every year’s premium is brought to this date before its loss ratio is taken."
    table = factors.table(trend.figures.owner.id, "Trend Factors", [note])
    return Section("Premium or wage trend", [*tables, table])


def _add_two_steps(table: NumberedColumns, context: Context, premium: Premium, trend: PremiumTrend) -> None:
    figures = trend.figures
    years = table.labels
    table.add("Premium", premium.figures.each(EARNED, years))
    table.add("On-Level Factor", premium.figures.each(ON_LEVEL, years))
    for heading, by_year in premium.named:
        table.add(heading, by_year)
    table.add("Exposure", context.ledger(FREQUENCY).each(EXPOSURE, years))
    table.add("Average Premium", figures.each(two_steps.AVERAGE_EARNED, years))
    table.add_same("Latest Average Written", figures.at(two_steps.LATEST_AVERAGE))
    table.add("First Step", figures.each(two_steps.FIRST_STEP, years))
    table.add_same("Second Step", figures.at(two_steps.SECOND_STEP))


def _second_step(trend: PremiumTrend) -> list[Table]:
    figures = trend.figures
    lines = [("Average written date of the latest average", figures.get(two_steps.WRITTEN))]
    for number, stretch in enumerate(trend.stretches, 1):
        lines.append((f"Annual factor{stretch.caption}", stretch.annual))
        until = stretch.caption or " to the rating period’s average written date"
        lines.append((f"Years{until}", figures.at(two_steps.YEARS_ON, number)))
    lines.append(("Second step", figures.at(two_steps.SECOND_STEP)))
    return numbered_lines(f"{figures.owner.id}.second_step", "The Second Step", lines)


def _levels(context: Context, levels: Levels) -> Section:
    title = f"{levels.figures.owner.name} level"
    if not levels.areas:
        return Section(title, [_changes(levels)])
    return Section(title, [_changes(levels), _factors(context, levels)], [_diagram(context, levels)])


def _changes(levels: Levels) -> Table:
    figures = levels.figures
    rows = []
    for number, change in enumerate(levels.changes, 1):
        applies = APPLIES.options[change.applies]
        cells: list[Cell] = [figures.at(DATE, number), applies, figures.at(SIZE, number), figures.at(AS_FACTOR, number)]
        rows.append(Row(str(number), cells))
    rows.append(Row("Current level", [None, None, None, figures.at(CURRENT)], "total"))
    columns = [Column(heading) for heading in ("Date", "Applies To", "Change", "Factor")]
    return Table(f"{figures.owner.id}.changes", "Changes", "", columns, rows)


def _year_name(context: Context) -> str:
    calendar = context.calendar
    return calendar.year_heading if calendar.by_policy or calendar.from_month else "Calendar Year"


def _factors(context: Context, levels: Levels) -> Table:
    figures = levels.figures
    rows = []
    for year, areas in levels.areas.items():
        for number in range(1, len(areas) + 1):
            cells: list[Cell] = [figures.at(SHARE, year, number), figures.at(LEVEL, year, number)]
            cells += [figures.at(AVERAGE, year), levels.factors[year]] if number == len(areas) else [None, None]
            rows.append(Row(f"{year}, area {number}" if len(areas) > 1 else str(year), cells))
    year = next(iter(levels.areas))
    numbers: dict[Expression, str] = {figures.at(CURRENT): "current", figures.at(AVERAGE, year): "(3)"}
    columns = [
        Column("Share of Year", "(1)"),
        Column("Level", "(2)"),
        Column("Average Level", f"(3) = {_over_the_areas(levels, year)}"),
        Column("Factor", f"(4) = {printed_formula(levels.factors[year], numbers, by_label=True)}"),
    ]
    notes = [f"Policies of {context.calendar.term_months} months are taken to be written evenly through the year."]
    if figures.owner == RATE_LEVELS and any(row.on_level_factor is not None for row in context.data.years):
        notes.append("Where a year has a typed on-level factor, that is used instead.")
    return Table(f"{figures.owner.id}.factors", "Parallelogram Factors", _year_name(context), columns, rows, notes)


def _over_the_areas(levels: Levels, year: int) -> str:
    """The average level's formula, with its like terms written once."""
    numbers: dict[Expression, str] = {}
    for number in range(1, len(levels.areas[year]) + 1):
        numbers[levels.figures.at(SHARE, year, number)] = "(1)"
        numbers[levels.figures.at(LEVEL, year, number)] = "(2)"
    terms = printed_formula(levels.figures.at(AVERAGE, year), numbers, by_label=True).split(" + ")
    return "Σ " + " + ".join(dict.fromkeys(terms))


def _diagram(context: Context, levels: Levels) -> Chart:
    series = []
    labels = []
    for year, areas in levels.areas.items():
        for number, area in enumerate(areas, 1):
            level = display(levels.figures.at(LEVEL, year, number).value, "ratio")
            series.append(Series(f"{year}: level {level}", "area", level, [*area.outline, area.outline[0]]))
            if area.share >= LABELLED_SHARE:
                xs, ys = zip(*area.outline, strict=True)
                labels.append((sum(xs) / len(xs), sum(ys) / len(ys), level))
    owner = levels.figures.owner
    title = f"{owner.name} Levels by {_year_name(context)}"
    return Chart(owner.id, title, "Date earned", "Share of term expired", series, labels=labels)
