"""A triangle with a row for each year and age, and a column for each measure."""

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.dates import full_year
from ratemaking.formats.reading.fields import CARRIED, field_of
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.groups import group_rows
from ratemaking.formats.reading.labels import Label, is_regular, label
from ratemaking.formats.reading.layouts import Entry, Layout
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.origins import Origins
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table, has_value
from ratemaking.formats.reading.years import choose_year_column, row_origins, year_columns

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
        if column is year_column or not column.labels or vocabulary.names_codes(column.heading):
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
    return column.says(vocabulary.VALUATION - vocabulary.PAYMENT) and is_regular(column.labels)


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
    measure = _measure(table, numeric, options, findings)
    findings.note(f"Years are from {year_column.title}, ages from {age_column.title} and amounts from {measure.title}.")
    origins = row_origins(table, year_column, [measure], age_column.labels, options, findings)
    ages = row_ages(table, age_column, origins.years, [measure], findings)
    _check_valuations(table, age_column, set(ages.values()))
    return _layout(table, origins, ages, used, measure, age_column.heading, options, findings)


def ageless_layout(table: Table, options: TriangleOptions, findings: Findings) -> Layout:
    """One amount for each year, as a single diagonal has. Each is put at report 1."""
    year_column = choose_year_column(table, origin_columns(table), options, findings)
    if year_column is None:
        raise Refusal.at("", "Found no column of years.")
    numeric = [column for column in table.columns if column.is_numeric and column is not year_column]
    measure = _measure(table, numeric, options, findings)
    findings.note(f"Years are from {year_column.title}, and amounts from {measure.title}.")
    origins = row_origins(table, year_column, [measure], [], options, findings)
    if origins.are_parts:
        raise Refusal.at("", "The rows are parts of years, so they need their ages or their valuation date.")
    return _layout(table, origins, dict.fromkeys(origins.of, Label(1)), [year_column], measure, "", options, findings)


def _layout(
    table: Table,
    origins: Origins,
    ages: dict[int, Label],
    labelling: list[Column],
    measure: Column,
    about_ages: str,
    options: TriangleOptions,
    findings: Findings,
) -> Layout:
    keys = {row: (origins.of[row], age) for row, age in ages.items()}
    groups = group_rows(table, keys, [*labelling, measure], options, findings)
    used = {*labelling, *origin_columns(table), measure}
    return Layout(
        table,
        [Entry(origins.of[row], ages[row], row, measure) for row in groups],
        origins,
        groups,
        labelling,
        about_amounts=" ".join([table.sheet.name, measure.heading, *table.picked, *table.titles[-6:]]),
        about_ages=about_ages,
        spare=[column for column in table.columns if column.is_numeric and column not in used],
        placed=frozenset(ages),
    )


def _check_valuations(table: Table, column: Column, ages: set[Label]) -> None:
    """Payments fall on any day, so their dates cannot tell when the file was valued."""
    is_scattered = any(age.is_mid_month for age in ages) and len({age.month for age in ages}) > 1
    if is_scattered and (len({age.day for age in ages}) > 1 or column.says(vocabulary.PAYMENT)):
        raise Refusal.at(
            table.heading_place(column),
            f"{column.title} holds days all through the year, not valuation dates. Import the file as a loss run.",
        )


def row_ages(
    table: Table, column: Column, years: dict[int, int], values: list[Column], findings: Findings
) -> dict[int, Label]:
    ages = {}
    are_dates = bool(column.labels) and column.labels[0].is_year
    for row in years:
        age = column.row_labels[row]
        text = shown(column.cells[row])
        if age and age.is_year == are_dates:
            ages[row] = age
        elif vocabulary.is_aside(text):
            findings.note(f"Left out the rows whose age is {quoted(text)}.")
        elif any(has_value(each.cells[row]) for each in values):
            cause = (
                f"{quoted(text)} is not an age or a valuation date like the others" if text else "The age is missing"
            )
            raise Refusal.at(table.place(row, column), f"{cause}.")
    if not ages:
        raise Refusal.at(table.heading_place(column), f"{column.title} holds no ages.")
    lags = [full_year(int(age.value)) - years[row] for row, age in ages.items() if age.value < 100]
    is_calendar = column.says(vocabulary.VALUATION) or (column.says(vocabulary.YEAR) and min(years.values()) % 100 > 1)
    if is_calendar and lags and len(lags) == len(ages) and min(lags) in (0, 1):
        findings.note(f"{column.title} was read as two-digit valuation years.")
        return {row: Label(full_year(int(age.value)), is_year=True) for row, age in ages.items()}
    return ages


def _measure(table: Table, numeric: list[Column], options: TriangleOptions, findings: Findings) -> Column:
    """The column of amounts."""
    measures = [column for column in numeric if not column.is_identifier and column is not table.claims]
    measures = measures or numeric
    measures = [column for column in measures if column.heading] or measures
    if not measures:
        empty = [column.title for column in table.columns if not column.is_numeric and not column.labels]
        raise Refusal.at("", "No column holds amounts" + (f": {listed(empty)} has no numbers." if empty else "."))
    told = {table.column("columns", name) for name in options.columns}
    likely = [
        column for column in measures if field_of(column.heading) not in CARRIED and column not in told
    ] or measures
    if options.measure:
        named = table.columns_named(options.measure)
        likely = [column for column in named if column in numeric] or named or likely
    among = {table.reference(column): column.name for column in (*measures, *likely)}
    if len(likely) > 1:
        findings.ask("measure", "Measure", "The file has several measures. Which one is it?", among)
        raise Unanswered
    if len(among) > 1:
        findings.chose("measure", "Measure", table.reference(likely[0]), among)
    return likely[0]
