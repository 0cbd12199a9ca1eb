"""A triangle with a row for each year and a column for each age, or the other way round."""

import re
from dataclasses import replace

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.dates import full_year
from ratemaking.formats.reading.fields import CARRIED, FIELDS, field_of, offer_field, told_fields
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.groups import group_rows
from ratemaking.formats.reading.labels import Label, age_span, steps
from ratemaking.formats.reading.layouts import Entry, Layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.orientation import ORIENTATIONS, orientation_of, side_column
from ratemaking.formats.reading.origins import Origins, whole_years
from ratemaking.formats.reading.tables import Column, Table, has_value, spelling
from ratemaking.formats.reading.years import choose_year_column, first_year, row_origins, unlabelled_rows, year_columns

_CARRIED = {name: FIELDS[name] for name in CARRIED}


def wide_layout(table: Table, options: TriangleOptions, findings: Findings) -> Layout:
    orientation = orientation_of(table, options)
    findings.chose("orientation", "Orientation", orientation, ORIENTATIONS)
    side = None
    if orientation == "columns":
        findings.note("Each year is a column, so the table was turned.")
        side = side_column(table)
        table = table.turn(side)
    others = [column for column in table.columns if not column.label]
    year_column = choose_year_column(table, year_columns(others), options, findings)
    told = told_fields(table, _CARRIED, options)
    spare = [column for column in others if column.is_numeric and column is not year_column]
    spare = [column for column in spare if not _is_code(table, column, year_column) or column in told]
    ages = {column: column.label for column in table.columns if column.label and column not in told}
    if ages:
        _check_age_columns(table, list(ages), spare, told, findings)
    else:
        ages = {column: Label(report) for report, column in enumerate((c for c in spare if c not in told), 1)}
        spare = [column for column in spare if column in told]
        findings.note("There are no age headings. The columns were read as reports 1, 2, 3 and so on.")
    if not ages:
        raise Refusal.at("", "No column holds amounts.")
    if year_column:
        origins = row_origins(table, year_column, list(ages), list(ages.values()), options, findings)
    else:
        origins = _unlabelled_years(table, list(ages), options, findings)
    years = origins.years
    limits.check_years(min(years.values()), max(years.values()))
    groups = group_rows(table, origins.of, [*ages, *filter(None, [year_column])], options, findings)
    if not origins.are_parts and _is_flush_right(table, ages, years):
        findings.note("Each row starts one column later, so the columns were read as valuation years.")
        ages = {column: Label(year, is_year=True) for year, column in enumerate(ages, min(years.values()))}
    ages = _two_digit_valuations(ages, min(years.values()))
    headings = " ".join(column.heading for column in others if column not in spare)
    return Layout(
        table,
        [Entry(origins.of[row], age, row, column) for row in groups for column, age in ages.items()],
        origins,
        groups,
        labelling=[column for column in (year_column, side) if column],
        about_amounts=" ".join([table.sheet.name, *table.picked, *table.titles[-6:], headings]),
        about_ages=" ".join([*table.titles[-2:], headings]),
        spare=spare,
        placed=frozenset(origins.of),
    )


def _is_code(table: Table, column: Column, year_column: Column | None) -> bool:
    """Numbers without a heading before the years are row numbers or codes, unless the years come last."""
    if column.is_identifier:
        return True
    if year_column is None or column.index > year_column.index:
        return False
    precedes_amounts = any(each.is_numeric and each.index > year_column.index for each in table.columns)
    return precedes_amounts and (column.numbers_rows or not column.heading) and not field_of(column.heading)


def row_lengths(columns: list[Column], rows: list[int]) -> list[int]:
    """How far each row's amounts reach, not counting zeros at its end."""
    return [max((at for at, column in enumerate(columns, 1) if column.is_nonzero(row)), default=0) for row in rows]


def _check_age_columns(
    table: Table, axis: list[Column], spare: list[Column], told: dict[Column, str], findings: Findings
) -> None:
    seen: dict[float, Column] = {}
    for column in axis:
        if column.label and seen.setdefault(column.label.order, column) is not column:
            raise Refusal.at(table.heading_place(column), f"The age {column.title} heads two columns.")
    strange = [column for column in spare if column not in told and not _is_known(column.heading)]
    for column in spare:
        is_among_ages = axis[0].index < column.index < axis[-1].index
        if is_among_ages and column not in told and not column.says(vocabulary.TOTAL):
            cause = f"{column.title} is not an age" if column.heading else "The age is missing"
            raise Refusal.at(table.heading_place(column), f"{cause}, yet it stands among the ages, over amounts.")
        if column in strange and _may_be_an_age(table, column):
            question = (
                f"The amounts under {table.heading_place(column)} stand beside the ages, but have no age. If they "
                f"should, correct that heading. Otherwise, what does {column.title} hold?"
            )
            offer_field(table, column, None, _CARRIED, findings, question)
    if spare:
        remark = findings.warn if strange else findings.note
        remark(f"Not part of the triangle, as not an age: {listed(column.title for column in spare)}.")


def _is_known(heading: str) -> bool:
    return bool(field_of(heading) or age_span(heading)) or vocabulary.is_aside(heading)


def _may_be_an_age(table: Table, column: Column) -> bool:
    """Whether a column stands where the first or the last age would, and the ages leave room for it."""
    axis = table.axis
    ages = [each.label for each in axis if each.label]
    at = table.columns.index(column)
    if table.columns[at + 1 : at + 2] == axis[:1]:
        step = min(steps(age.value for age in ages), default=12)
        return ages[0].is_year or ages[0].value > step
    if at == 0 or table.columns[at - 1] is not axis[-1]:
        return False
    if not ages[0].is_year:
        return len(column.sample) <= len(axis[-1].sample)
    # A later valuation brings a year that the last one lacks, or has a damaged heading and amounts as large.
    last = axis[-1]
    if any(column.is_nonzero(row) and not last.is_nonzero(row) for row in _rows_with_years(table)):
        return True
    is_damaged = not has_value(column.heading) or bool(re.search(r"\d\d", column.heading))
    return is_damaged and 0.8 * _size(last) <= _size(column)


def _rows_with_years(table: Table) -> list[int]:
    side = side_column(table)
    return [row for row in range(len(table.rows)) if side is None or side.row_labels[row]]


def _size(column: Column) -> float:
    return sum(each.point or each.comma or 0 for each in map(spelling, column.sample) if each)


def _unlabelled_years(table: Table, columns: list[Column], options: TriangleOptions, findings: Findings) -> Origins:
    rows = unlabelled_rows(table, findings)
    lengths = [length for length in row_lengths(columns, rows) if length]
    if lengths and lengths == sorted(lengths) and lengths[0] < lengths[-1]:
        findings.note("The shortest row comes first, so the rows were read newest year first.")
        rows.reverse()
    first = first_year("The file does not name its years.", options, findings)
    return whole_years({row: year for year, row in enumerate(rows, first)}, options, findings)


def _is_flush_right(table: Table, ages: dict[Column, Label], years: dict[int, int]) -> bool:
    """Whether columns that are only numbered 1, 2, 3 hold a valuation each."""
    if list(ages.values()) != [Label(number) for number in range(1, len(ages) + 1)]:
        return False
    columns = list(ages)
    oldest = min(years.values())
    ends = set(row_lengths(columns, list(years))) - {0}
    before = [(row, column) for row, year in years.items() for column in columns[: year - oldest]]
    if table.axis:
        # Under headings, a zero may be a real amount at an early report.
        is_staggered = not any(has_value(column.cells[row]) for row, column in before)
    else:
        is_staggered = not any(column.is_nonzero(row) for row, column in before)
    has_later_year = any(year > oldest and columns[-1].is_nonzero(row) for row, year in years.items())
    return is_staggered and has_later_year and ends == {len(columns)}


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
