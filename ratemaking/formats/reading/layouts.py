"""The shapes that a triangle comes in, each reduced to cells with a year and an age."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.fields import CARRIED, FIELDS, field_of, offer_field, told_fields
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.groups import Groups, choose_rows
from ratemaking.formats.reading.labels import SPAN, Label, full_year, is_regular, label, steps
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.source import is_about
from ratemaking.formats.reading.tables import Column, Table, spelling
from ratemaking.formats.reading.years import choose_year_column, first_year, is_total, labelled_years, year_columns

ORIENTATIONS = {"rows": "Each year is a row", "columns": "Each year is a column"}


@dataclass(frozen=True, slots=True)
class Entry:
    year: int
    age: Label
    row: int
    column: Column


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    entries: list[Entry]
    years: dict[int, int]
    groups: Groups
    # The words that describe the amounts, and those that describe the ages.
    about_amounts: str
    about_ages: str
    # Columns that may carry a figure for each year, such as premium.
    spare: list[Column] = field(default_factory=list)


def wide_layout(table: Table, options: TriangleOptions, findings: Findings) -> Layout:
    """A row for each year and a column for each age, or the other way round."""
    topic = options.measure if options.measure and not is_about(table, options.measure) else None
    orientation = options.orientation or ("columns" if years_run_across(table) else "rows")
    findings.chose("orientation", "Orientation", orientation, ORIENTATIONS)
    if orientation == "columns":
        findings.note("Each year is a column, so the table was turned.")
        table = table.turn(age_key(table))
    others = [column for column in table.columns if not column.label]
    year_column = choose_year_column(table, year_columns(others), options, findings)
    spare = [column for column in others if column.is_numeric and column is not year_column]
    ages = {column: column.label for column in table.columns if column.label}
    if not ages and not spare:
        raise Refusal.at("", "No column holds amounts.")
    if ages:
        _check_age_columns(table, spare, options, findings)
    else:
        ages, spare = {column: Label(number) for number, column in enumerate(spare, 1)}, []
        findings.note("There are no age headings. The columns were read as reports 1, 2, 3 and so on.")
    if year_column:
        years = labelled_years(table, year_column, list(ages), options, findings)
    else:
        years = _unlabelled_years(table, list(ages), options, findings)
    limits.check_years(min(years.values()), max(years.values()))
    groups = choose_rows(table, years, [*ages, *filter(None, [year_column])], options, findings, topic=topic)
    if not table.axis and _is_flush_right(list(ages), years):
        findings.note("Each row starts one column later, so the columns were read as valuation years.")
        ages = {column: Label(min(years.values()) + age.value - 1, is_year=True) for column, age in ages.items()}
    ages = _two_digit_valuations(ages, min(years.values()))
    entries = [Entry(years[row], age, row, column) for row in groups.of for column, age in ages.items()]
    headings = " ".join(column.heading for column in others if column not in spare)
    about = " ".join([table.sheet.name, *groups.picked, *table.titles[-6:], headings])
    return Layout(table, entries, years, groups, about, " ".join([*table.titles[-2:], headings]), spare)


def age_key(table: Table) -> Column | None:
    """The column that holds the ages, if the years run across."""
    others = [column for column in table.columns if not column.label]
    if table.header is None:
        others = [column for column in others[:1] if len(set(steps(each.order for each in column.labels))) == 1]
    keys = [column for column in others if column.labels and is_regular(column.labels)]
    return next((column for column in keys if column.says(vocabulary.AGE)), keys[0] if keys else None)


def years_run_across(table: Table) -> bool:
    key = age_key(table)
    across = [column.label for column in table.columns if column.label]
    if key is None:
        return (
            bool(across) and across[0].is_year and all(column.is_numeric for column in table.columns if column.sample)
        )
    down = key.labels
    in_months = not down[0].is_year and 3 <= min(steps(each.value for each in down), default=0) < 90
    if not across:
        return in_months and down[0].value % 3 == 0 and down[0].value <= 24
    if across[0].is_year and down[0].is_year:
        return _valuations_run_down(table, key)
    if across[0].is_year:
        named_years = (key.says(vocabulary.ORIGIN) and not key.says(vocabulary.AGE)) or down[0].padded
        oldest = min(full_year(int(each.value)) for each in down)
        same_years = 0 <= min(each.value for each in across) - oldest <= 1 and oldest % 100 > 1
        return in_months or not (named_years or same_years)
    if down[0].is_year or down[0].words & vocabulary.ORIGIN:
        return False
    if across[0].words & vocabulary.ORIGIN or down[0].words & (vocabulary.AGE | {"th"}):
        return True
    if across[0].words or min(steps(each.value for each in across), default=3) >= 3:
        return False
    years_across = across[0].padded or (across[0].value > 1 and across[-1].value != 1)
    named_ages = key.says(vocabulary.AGE) and not key.says(vocabulary.ORIGIN)
    return in_months or named_ages or (years_across and min(each.value for each in down) <= 1)


def _valuations_run_down(table: Table, key: Column) -> bool:
    """With years on both sides, amounts lie where the valuation is the later one."""
    balance = 0
    for row, cell in enumerate(key.cells[:500]):
        down = label(cell)
        for column in table.columns:
            if down and column.label and _is_nonzero(column, row):
                balance += (down.value > column.label.value) - (down.value < column.label.value)
    return balance > 0


def _is_nonzero(column: Column, row: int) -> bool:
    found = spelling(column.cells[row])
    return bool(found and (found.point or found.comma))


def row_lengths(columns: list[Column], rows: list[int]) -> list[int]:
    """How far each row's amounts reach, not counting zeros at its end."""
    return [max((at for at, column in enumerate(columns, 1) if _is_nonzero(column, row)), default=0) for row in rows]


def _check_age_columns(table: Table, spare: list[Column], options: TriangleOptions, findings: Findings) -> None:
    seen: dict[tuple[float, int | None], Column] = {}
    for column in table.columns:
        if column.label:
            other = seen.setdefault((column.label.order, column.label.month_if_day_first), column)
            if other is not column:
                raise Refusal.at(table.heading_place(column), f"The age {column.title} heads two columns.")
    for column in spare:
        if table.axis[0].index < column.index < table.axis[-1].index and not column.says(vocabulary.TOTAL):
            cause = f"{column.title} is not an age" if column.heading else "The age is missing"
            raise Refusal.at(table.heading_place(column), f"{cause}, yet it stands among the ages, over amounts.")
    allowed = {name: FIELDS[name] for name in CARRIED}
    told = told_fields(table, allowed, options)
    unused = [column for column in spare if not column.says(vocabulary.IDENTIFIER)]
    strange = [
        column
        for column in unused
        if column not in told and not field_of(column.heading) and not vocabulary.is_summary(column.heading)
        if not ((span := label(column.heading)) and SPAN in span.words)
    ]
    for column in strange:
        if _may_be_an_age(table, column):
            question = (
                f"The amounts under {table.heading_place(column)} stand beside the ages, but have no age. If they "
                f"should, correct that heading. Otherwise, what does {column.title} hold?"
            )
            offer_field(table, column, None, allowed, findings, question)
    if unused:
        remark = findings.warn if strange else findings.note
        remark(f"Not part of the triangle, as not an age: {listed(column.title for column in unused)}.")


def _may_be_an_age(table: Table, column: Column) -> bool:
    """Whether a column stands where the first or the last age would, and the ages leave room for it."""
    axis, at = table.axis, table.columns.index(column)
    ages = [each.label for each in axis if each.label]
    if table.columns[at + 1 : at + 2] == axis[:1]:
        step = min(steps(age.value for age in ages), default=12)
        return ages[0].is_year or ages[0].value > step
    return at > 0 and table.columns[at - 1] is axis[-1] and len(column.sample) <= len(axis[-1].sample)


def _unlabelled_years(
    table: Table, columns: list[Column], options: TriangleOptions, findings: Findings
) -> dict[int, int]:
    rows = unlabelled_rows(table, findings)
    lengths = [length for length in row_lengths(columns, rows) if length]
    if lengths and lengths == sorted(lengths) and lengths[0] < lengths[-1]:
        findings.note("The shortest row comes first, so the rows were read newest year first.")
        rows.reverse()
    first = first_year("The file does not name its years.", options, findings)
    return {row: first + offset for offset, row in enumerate(rows)}


def unlabelled_rows(table: Table, findings: Findings) -> list[int]:
    """The rows of a table without years, where losing one would shift the years of all that follow."""
    for row, (above, section) in enumerate(pairwise(table.sections), 1):
        if section != above:
            raise Refusal.at(f"above {table.row_name(row)}", f"{quoted(section)} is not a number.")
    texts = [column for column in table.columns if not column.is_numeric or column is table.columns[0]]
    totals = [
        row
        for row in range(len(table.rows))
        if any(isinstance(cell := column.cells[row], str) and vocabulary.is_summary(cell) for column in texts)
    ]
    last = len(table.rows) - 1
    if not totals and last > 2 and is_total([column for column in table.columns if column.is_numeric], last):
        findings.warn(f"{table.row_name(last).capitalize()} is the sum of the others, and was left out.")
        return list(range(last))
    if len(totals) > last:
        raise Refusal.at("", "The table has only totals and averages.")
    if totals:
        findings.note(f"Left out, as not a single year: {listed(map(table.row_name, totals))}.")
    return sorted(set(range(len(table.rows))) - set(totals))


def _is_flush_right(columns: list[Column], years: dict[int, int]) -> bool:
    oldest = min(years.values())
    starts = {row: next((at for at, column in enumerate(columns) if _is_nonzero(column, row)), None) for row in years}
    ends = set(row_lengths(columns, list(years))) - {0}
    staggered = all(start is None or start >= years[row] - oldest for row, start in starts.items())
    return len(years) > 1 and staggered and ends == {len(columns)} and any(starts.values())


def _two_digit_valuations(ages: dict[Column, Label], oldest: int) -> dict[Column, Label]:
    """Headings 99, 00, 01 over years from 1999 are valuation years, not ages."""
    labels = list(ages.values())
    if any(each.is_year or each.value > 99 or each.words - vocabulary.VALUATION for each in labels):
        return ages
    years = [full_year(int(each.value)) for each in labels]
    if set(steps(years)) == {1} and min(years) == oldest and (oldest % 100 > 1 or labels[0].padded):
        return {
            column: replace(age, value=year, is_year=True)
            for (column, age), year in zip(ages.items(), years, strict=True)
        }
    return ages
