"""A loss triangle from a spreadsheet or a text file.

The steps: find the table, keep the rows asked for, lay it out as cells with a period and an age, add those
up to cumulative amounts at annual reports, and account for whatever was not taken.
"""

from dataclasses import dataclass, field

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.ages import Ages, measure_ages
from ratemaking.formats.reading.amounts import choose_scale, plain, times, total
from ratemaking.formats.reading.carried import carried_years
from ratemaking.formats.reading.control import Ledger
from ratemaking.formats.reading.filters import filtered, filtered_if_possible
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.increments import are_incremental
from ratemaking.formats.reading.layouts import Layout
from ratemaking.formats.reading.long_layout import is_long, long_layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.orientation import side_column, years_run_across
from ratemaking.formats.reading.outline import (
    Rows,
    are_ratios,
    is_square,
    question_orientation,
    question_shape,
    warn_of_gaps,
)
from ratemaking.formats.reading.reports import annual_ages, first_report
from ratemaking.formats.reading.series import Series, gather
from ratemaking.formats.reading.source import Fit, find_source
from ratemaking.formats.reading.subperiods import with_subperiods
from ratemaking.formats.reading.summing import Cumulative, add_cumulative, add_increments
from ratemaking.formats.reading.tables import Table, spelling
from ratemaking.formats.reading.wide_layout import row_lengths, wide_layout
from ratemaking.formats.reading.years import check_years, year_columns

_SOUGHT = (
    "triangle. One needs a row for each year under headings of ages (12, 24, 36), or columns for the year, "
    "the age and the amount."
)


@dataclass(slots=True)
class TriangleReading:
    findings: Findings = field(default_factory=Findings)
    # Cumulative amounts at reports 1, 2, ... by year, as a filing document has them. None while a question is open.
    triangle: dict[str, list[float | None]] | None = None
    # The age of each report in months; None where the file has no such age, or only numbers its reports.
    ages: list[int | None] = field(default_factory=list)
    # Premium or exposure that the file carries, as rows of a document's `data.years`.
    years: list[dict[str, float]] = field(default_factory=list)

    # The headings and titles that say what the amounts are.
    subject: str = ""
    # For a document's `data.year_start_month`. None where neither the file nor the options say.
    year_start_month: int | None = None
    # For `data.first_report_months`: the age of report 1. None where the file only numbers its reports.
    first_report_months: int | None = None

    @property
    def latest_total(self) -> float | None:
        """The sum of each year's latest known amount, to check against the source."""
        if self.triangle is None:
            return None
        known = ([amount for amount in row if amount is not None] for row in self.triangle.values())
        return plain(total(row[-1] for row in known if row))


def read_triangle(content: bytes, options: TriangleOptions | None = None) -> TriangleReading:
    """What the file holds, or the questions that must be answered first. Raises `Refusal` if neither."""
    options = options or TriangleOptions()
    reading = TriangleReading()
    findings = reading.findings
    with findings.gathering():
        source = find_source(content, options, findings, lambda each: fit(each, options), _SOUGHT, options.measure)
        table = with_subperiods(filtered(source.table, options, findings, options.measure), needs_ages=True)
        fill(reading, lay_out(table, options, findings), options, Ledger(source, findings))
    return reading


def fit(table: Table, options: TriangleOptions) -> Fit:
    """How much a table looks like a triangle."""
    table = with_subperiods(filtered_if_possible(table, options, options.measure), needs_ages=True)
    if is_long(table):
        return Fit.GOOD
    others = [column for column in table.columns if not column.label]
    years = year_columns(others)
    if table.axis:
        side = side_column(table)
        if table.axis[0].label and table.axis[0].label.is_year and not side:
            return Fit.POSSIBLE if years_run_across(table) and len(table.rows) > 1 else Fit.NONE
        found = [spelling(cell) for column in table.axis for cell in column.sample[:20]]
        values = [each.point or each.comma or 0 for each in found if each]
        is_lesser = not values or are_ratios(values) or not (years or side or len(table.rows) > 2)
        return Fit.POSSIBLE if is_lesser else Fit.GOOD
    if options.age_column:
        return Fit.POSSIBLE
    numeric = [column for column in others if column.is_numeric and column not in years[:1]]
    if table.header is not None or len(numeric) < 2 or len(table.rows) < 2:
        return Fit.NONE
    lengths = row_lengths(numeric, list(range(min(len(table.rows), 200))))
    return Fit.GOOD if len(set(lengths)) > 2 else Fit.POSSIBLE


def lay_out(table: Table, options: TriangleOptions, findings: Findings) -> Layout:
    if options.age_column or is_long(table):
        return long_layout(table, options, findings)
    return wide_layout(table, options, findings)


def fill(
    reading: TriangleReading, layout: Layout, options: TriangleOptions, ledger: Ledger, is_whole: bool = True
) -> None:
    """Gives the reading its values, or raises `Unanswered`. What is not a whole triangle may lack its history."""
    findings = reading.findings
    lacks_years = findings.is_open("first_year")
    if lacks_years and layout.entries[0].age.is_year and layout.table.axis:
        raise Unanswered
    ages = measure_ages(layout, options, findings)
    findings.chose("as_of", "As of year", options.as_of)
    series = gather(layout, ages, None if lacks_years else options.as_of, options, findings, ledger)
    question_orientation(series.rows, options, findings)
    are_increments = are_incremental(series.rows, layout.about_amounts, _of_payments(layout), options, findings)
    scale = choose_scale(layout.about_amounts, options, findings)
    kept = annual_ages(series, ages, are_increments, options, findings)
    first = first_report(kept, ages, options, findings)
    if findings.is_open("amounts") or findings.is_open("decimal"):
        raise Unanswered
    if are_increments:
        sums = add_increments(series, ages, kept, options, findings, ledger)
    else:
        sums = add_cumulative(series, kept, options, findings, ledger)
    rows = _rows(sums, kept, first, series)
    if is_whole or all(row[0] is not None for row in rows.values()):
        question_shape(rows, first, options, findings)
    if findings.questions:
        raise Unanswered

    if is_whole:
        check_years(list(rows), findings)
        warn_of_gaps(rows, findings)
    _warn(rows, series, ages, kept, options, findings)
    _close_ledger(ledger, layout, rows, are_increments)
    reading.years = carried_years(layout, ages, scale, options, findings)
    reading.subject = layout.about_amounts
    reading.year_start_month = layout.origins.start
    reading.ages = _report_ages(sums, ages, kept, first)
    first_age = kept[0] - 12 * (first - 1)
    reading.first_report_months = first_age if ages.are_known and first_age > 0 else None
    reading.triangle = {
        str(year): [None if amount is None else plain(times(amount, scale)) for amount in row]
        for year, row in rows.items()
    }


def _close_ledger(ledger: Ledger, layout: Layout, rows: Rows, are_increments: bool) -> None:
    """What was taken is counted from the result. Increments add up to each year's latest amount."""
    read = list(dict.fromkeys(entry.column for entry in layout.entries))
    ledger.open(layout.table, layout.labelling, read, layout.placed, layout.groups)
    known = [[amount for amount in row if amount is not None] for row in rows.values()]
    taken = [row[-1:] for row in known] if are_increments else known
    ledger.close(total(amount for row in taken for amount in row))


def _report_ages(sums: Cumulative, ages: Ages, kept: range, first: int) -> list[int | None]:
    stated = {kept[0], *(age for by_age in sums.values() for age in by_age)}
    months = [age if age in stated and ages.are_known else None for age in kept if age <= max(stated)]
    return [*[None] * (first - 1), *months]


def _of_payments(layout: Layout) -> bool:
    """Amounts by date of payment are seldom cumulative, however they grow."""
    return not layout.table.axis and vocabulary.mentions(layout.about_ages, vocabulary.PAYMENT)


def _rows(sums: Cumulative, kept: range, first: int, series: Series) -> Rows:
    if not sums:
        raise Refusal.at("valuation_month", "No year has reached a valuation in that month.")
    if all(amount is None for by_age in sums.values() for amount in by_age.values()):
        cause = "The parts of a year must be valued on the same dates." if series.are_parts else "Are blanks zero?"
        raise Refusal.at("", f"No amount is known at any annual report, since each sum lacks a part. {cause}")
    return {
        year: [*[None] * (first - 1), *(by_age.get(age) for age in kept if age <= max(by_age))]
        for year, by_age in sorted(sums.items())
    }


def _warn(rows: Rows, series: Series, ages: Ages, kept: range, options: TriangleOptions, findings: Findings) -> None:
    lost = sorted({year for year, _ in series.cells} - set(rows))
    if lost:
        findings.warn(f"Left out, with no amount at an annual report: {listed(lost)}.")
    if series.are_parts and 12 * max(rows) + 12 > series.diagonal:
        findings.warn(f"{max(rows)} is not over. Its amount is that of its first {kept[0]} months.")
    if is_square(rows) and options.as_of is None:
        findings.warn(
            "Every year has every age, as in a completed square. If the later cells are projections or "
            f"hindsight, give an as-of year, such as {ages.valuation_year(max(rows), kept[0])}."
        )
    if are_ratios([amount for amounts in series.cells.values() for amount in amounts]):
        findings.warn("The values look like ratios. A filing's triangle holds amounts of loss.")
