"""A triangle with a row for each year and age, and a column for each measure."""

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.fields import CARRIED, field_of
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.groups import choose_rows
from ratemaking.formats.reading.labels import Label, full_year, is_regular, label
from ratemaking.formats.reading.layouts import Entry, Layout
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.source import is_about
from ratemaking.formats.reading.tables import Column, Table, has_value
from ratemaking.formats.reading.years import choose_year_column, labelled_years, year_columns

_AMOUNTS = (vocabulary.MEASURE - {"reported"}) | {"amount", "losses", "claims"}


def origin_columns(table: Table) -> list[Column]:
    """Of two unnamed columns of years, the origin is the one that is never the later."""
    likely = year_columns(table.columns)
    if len(likely) == 2 and not all(column.says(vocabulary.ORIGIN) for column in likely):
        labels = zip(*(map(label, column.cells[:2000]) for column in likely), strict=True)
        gaps = [first.value - second.value for first, second in labels if first and second]
        if gaps and (max(gaps) <= 0 or min(gaps) >= 0):
            return likely[:1] if max(gaps) <= 0 else likely[1:]
    return likely


def age_columns(table: Table, year_column: Column | None) -> list[Column]:
    """The columns that may hold ages or valuation dates, the likeliest first."""
    if year_column is None:
        return []
    years = [cell for cell in year_column.cells if label(cell)]
    repeat = len(set(years)) < 0.8 * len(years)
    named, unnamed = [], []
    for column in table.columns:
        if column is year_column or not column.labels or column.says(vocabulary.IDENTIFIER):
            continue
        if names_ages(column):
            named.append(column)
        elif repeat and is_regular(column.labels) and 1 < len(set(column.labels)) < len(column.labels):
            unnamed += [] if column.says(vocabulary.MEASURE | vocabulary.ORIGIN) else [column]
    # The finest of them tells most rows apart: a valuation date beside its year, say.
    return sorted(named, key=lambda column: -len(set(zip(year_column.cells, column.cells, strict=True)))) or unnamed


def names_ages(column: Column) -> bool:
    """Small amounts under `Payment` or `Paid at age` are no ages, though the heading has such a word."""
    if column.labels and column.labels[0].is_year:
        return column.says(vocabulary.AGE | vocabulary.VALUATION) and not column.says(_AMOUNTS)
    if column.says(vocabulary.AGE):
        return not column.says(_AMOUNTS)
    return column.says(vocabulary.VALUATION - {"payment", "transaction"}) and is_regular(column.labels)


def is_long(table: Table) -> bool:
    return not table.axis and any(age_columns(table, column) for column in origin_columns(table))


def long_layout(table: Table, options: TriangleOptions, findings: Findings) -> Layout:
    year_column = choose_year_column(table, origin_columns(table), options, findings)
    likely = age_columns(table, year_column)
    age_column = table.column("age_column", options.age_column) if options.age_column else next(iter(likely), None)
    if year_column is None or age_column in (None, year_column):
        raise Refusal.at("", "Found no column of years with a separate column of ages or valuation dates.")
    assert age_column is not None
    among = {table.reference(column): column.name for column in (age_column, *likely)}
    if len(among) > 1:
        findings.chose("age_column", "Ages", table.reference(age_column), among)
    used = [year_column, age_column, *(c for c in likely if names_ages(c))]
    labelling = {*used, *origin_columns(table)}
    numeric = [column for column in table.columns if column.is_numeric and column not in labelling]
    measure, topic = _measure(table, numeric, options, findings)
    findings.note(f"Years are from {year_column.title}, ages from {age_column.title} and amounts from {measure.title}.")
    years = labelled_years(table, year_column, [measure], options, findings)
    ages = row_ages(table, age_column, years, [measure], findings)
    keys = {row: (years[row], age) for row, age in ages.items()}
    groups = choose_rows(table, keys, [*used, measure], options, findings, topic=topic)
    entries = [Entry(years[row], ages[row], row, measure) for row in groups.of]
    about = " ".join([table.sheet.name, measure.heading, *groups.picked, *table.titles[-6:]])
    spare = [column for column in numeric if column is not measure]
    return Layout(table, entries, years, groups, about, age_column.heading, spare)


def row_ages(
    table: Table, column: Column, years: dict[int, int], values: list[Column], findings: Findings
) -> dict[int, Label]:
    ages = {}
    are_dates = bool(column.labels) and column.labels[0].is_year
    for row in years:
        age, text = label(column.cells[row]), shown(column.cells[row])
        if age and age.is_year == are_dates:
            ages[row] = age
        elif vocabulary.is_summary(text):
            findings.note(f"Left out the rows whose age is {quoted(text)}.")
        elif any(has_value(each.cells[row]) for each in values):
            cause = (
                f"{quoted(text)} is not an age or a valuation date like the others" if text else "The age is missing"
            )
            raise Refusal.at(table.place(row, column), f"{cause}.")
    lags = [full_year(int(age.value)) - years[row] for row, age in ages.items() if age.value < 100]
    is_calendar = column.says(vocabulary.VALUATION) or (column.says(vocabulary.YEAR) and min(years.values()) % 100 > 1)
    if is_calendar and lags and len(lags) == len(ages) and min(lags) in (0, 1):
        findings.note(f"{column.title} was read as two-digit valuation years.")
        return {row: Label(full_year(int(age.value)), is_year=True) for row, age in ages.items()}
    return ages


def _measure(
    table: Table, numeric: list[Column], options: TriangleOptions, findings: Findings
) -> tuple[Column, str | None]:
    """The column of amounts, and the measure asked for if it is still to be found among the rows."""
    measures = [c for c in numeric if not c.says(vocabulary.IDENTIFIER) or c.says(vocabulary.MEASURE)] or numeric
    measures = [column for column in measures if column.heading] or measures
    if not measures:
        empty = [column.title for column in table.columns if not column.is_numeric and not column.labels]
        raise Refusal.at("", "No column holds amounts" + (f": {listed(empty)} has no numbers." if empty else "."))
    likely = [column for column in measures if field_of(column.heading) not in CARRIED] or measures
    topic = None
    if options.measure:
        named = vocabulary.matching(options.measure, ((column.heading, column) for column in table.columns))
        named = [c for c in named if c in numeric] or named or [c for c in numeric if c.key == options.measure]
        if not named and not is_about(table, options.measure):
            topic = options.measure
            cells = {shown(cell) for column in table.columns if not column.is_numeric for cell in column.sample}
            if not vocabulary.matching(topic, ((cell, cell) for cell in cells | set(table.sections))):
                known = listed((column.title for column in measures), 15)
                raise Refusal.at("measure", f"No measure is named {quoted(topic)}. The file has {known}.")
        likely = named or likely
    among = {table.reference(column): column.name for column in (*measures, *likely)}
    if len(likely) > 1:
        findings.ask("measure", "Measure", "The file has several measures. Which one is it?", among)
        raise Unanswered
    if len(among) > 1:
        findings.chose("measure", "Measure", table.reference(likely[0]), among)
    return likely[0], topic
