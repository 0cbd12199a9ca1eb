"""A loss triangle from a spreadsheet or a text file."""

from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import TypeAlias

from ratemaking.errors import Refusal
from ratemaking.formats.reading.ages import Ages, annual_reports, measure_ages
from ratemaking.formats.reading.amounts import Spot, choose_scale, plain, read_amounts, times, total
from ratemaking.formats.reading.carried import carried_years
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.increments import accumulate, are_incremental
from ratemaking.formats.reading.layouts import ORIENTATIONS, Layout, age_key, row_lengths, wide_layout, years_run_across
from ratemaking.formats.reading.long_layout import is_long, long_layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.source import Fit, find_table
from ratemaking.formats.reading.tables import Table, spelling
from ratemaking.formats.reading.years import check_years, year_columns

# Amounts by year and age in months.
Cells: TypeAlias = dict[tuple[int, int], float]

_SOUGHT = (
    "triangle. One needs a row for each year under headings of ages (12, 24, 36), or columns for the year, "
    "the age and the amount."
)
_BLANKS = {"unknown": "Unknown", "zero": "Zero"}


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
    reading = TriangleReading()
    with reading.findings.gathering():
        _read(content, options or TriangleOptions(), reading)
    return reading


def _read(content: bytes, options: TriangleOptions, reading: TriangleReading) -> None:
    findings = reading.findings
    table = find_table(content, options, findings, lambda each: _fit(each, options), _SOUGHT, options.measure)
    layout = (long_layout if options.age_column or is_long(table) else wide_layout)(table, options, findings)
    amounts = read_amounts(layout.table, ((entry.row, entry.column) for entry in layout.entries), options, findings)
    if not amounts:
        raise Refusal.at("", "The triangle has no amounts.")
    filled = [entry for entry in layout.entries if amounts.get((entry.row, entry.column))]
    ages = measure_ages(layout.entries, filled, layout.about_ages, options, findings)
    lacks_years = any(question.option == "first_year" for question in findings.questions)
    as_of = None if lacks_years else options.as_of
    if lacks_years and layout.entries[0].age.is_year and layout.table.axis:
        raise Unanswered
    findings.chose("as_of", "As of year", options.as_of)
    cells, partial = _cells(layout, amounts, ages, as_of, findings)
    known = {key: amount for key, amount in cells.items() if key not in partial}
    if any(choice.option == "first_year" for choice in (*findings.choices, *findings.questions)):
        _check_orientation(known, options, findings)
    if are_incremental(known, layout.about_amounts, options, findings):
        known = _accumulated(cells, partial, options, findings)
    scale = choose_scale(layout.about_amounts, options, findings)
    reports = annual_reports(set(cells), ages, options, findings)
    if findings.questions:
        raise Unanswered

    triangle: dict[int, list[float | None]] = {}
    for year, age in sorted(cells):
        if age in reports:
            row = triangle.setdefault(year, [])
            row += [None] * (reports[age] - 1 - len(row))
            row.append(plain(times(known[year, age], scale)) if (year, age) in known else None)
    check_years(list(triangle), findings)
    _check_outline(triangle, options, findings)
    if partial & set(cells) - set(known):
        findings.warn("Where one of the groups that were added up lacks an amount, the sum is unknown.")
    if _are_ratios(list(amounts.values())):
        findings.warn("The values look like ratios. A filing's triangle holds amounts of loss.")
    months = {} if ages.numbered else {report: age for age, report in reports.items()}
    reading.years = carried_years(layout, ages, scale, options, findings)
    reading.subject = layout.about_amounts
    reading.ages = [months.get(report) for report in range(1, max(reports.values()) + 1)]
    reading.triangle = {str(year): row for year, row in triangle.items()}


def _fit(table: Table, options: TriangleOptions) -> Fit:
    if is_long(table):
        return Fit.GOOD
    others = [column for column in table.columns if not column.label]
    years = year_columns(others)
    if table.axis:
        if table.axis[0].label and table.axis[0].label.is_year and not age_key(table):
            return Fit.POSSIBLE if years_run_across(table) and len(table.rows) > 1 else Fit.NONE
        found = [spelling(cell) for column in table.axis for cell in column.sample[:20]]
        values = [each.point or each.comma or 0 for each in found if each]
        is_lesser = not values or _are_ratios(values) or not (years or age_key(table) or len(table.rows) > 2)
        return Fit.POSSIBLE if is_lesser else Fit.GOOD
    if options.age_column:
        return Fit.POSSIBLE
    numeric = [column for column in others if column.is_numeric and column not in years[:1]]
    if table.header is not None or len(numeric) < 2 or len(table.rows) < 2:
        return Fit.NONE
    return Fit.GOOD if len(set(row_lengths(numeric, list(range(min(len(table.rows), 200)))))) > 2 else Fit.POSSIBLE


def _are_ratios(values: list[float]) -> bool:
    nonzero = [abs(value) for value in values if value]
    return bool(nonzero) and median(nonzero) < 3 and any(value % 1 for value in nonzero)


def _cells(
    layout: Layout, amounts: dict[Spot, float], ages: Ages, as_of: int | None, findings: Findings
) -> tuple[Cells, set[tuple[int, int]]]:
    """The amounts added over the groups, and the cells that some group lacks."""
    parts: dict[tuple[int, int], list[float]] = {}
    have_cell: dict[tuple[int, int], set[tuple[str, ...]]] = {}
    have_year: dict[int, set[tuple[str, ...]]] = {}
    for entry in layout.entries:
        amount, age = amounts.get((entry.row, entry.column)), ages.months[entry.year, entry.age]
        if amount and age <= 0:
            place = layout.table.place(entry.row, entry.column)
            raise Refusal.at(place, f"This amount of {entry.year} is valued before that year began.")
        if amount is not None and age > 0 and (as_of is None or entry.year + (age - 1) // 12 <= as_of):
            parts.setdefault((entry.year, age), []).append(amount)
            have_cell.setdefault((entry.year, age), set()).add(layout.groups.of[entry.row])
            have_year.setdefault(entry.year, set()).add(layout.groups.of[entry.row])
    if not parts:
        raise Refusal.at(
            "as_of" if as_of else "", f"No amount is valued by {as_of or 'any date after its year began'}."
        )
    cells = {key: total(each) for key, each in parts.items()}
    diagonal = max((12 * year + age for (year, age), amount in cells.items() if amount), default=None)
    future = [(year, age) for year, age in cells if diagonal and 12 * year + age > diagonal]
    if future:
        findings.note(f"Zeros beyond the latest diagonal were read as cells not yet known: {len(future):,} in all.")
        for key in future:
            del cells[key]
    empty = {entry.year for entry in layout.entries if entry.year <= (as_of or entry.year)} - {y for y, _ in cells}
    if empty and not findings.questions:
        findings.note(f"Left out, with no amounts: {listed(sorted(empty))}.")
    return cells, {key for key in cells if have_cell[key] != have_year[key[0]]}


def _check_orientation(known: Cells, options: TriangleOptions, findings: Findings) -> None:
    """Without years on it, a triangle has the same outline when turned. Only its growth tells."""
    if options.orientation or not any(choice.option == "orientation" for choice in findings.choices):
        return
    along = [known[a] <= known[b] for a, b in pairwise(sorted(known)) if a[0] == b[0]]
    down = [known[a] <= known[b] for a, b in pairwise(sorted(known, key=lambda key: key[::-1])) if a[1] == b[1]]
    if len(down) >= 6 and all(down) and any(along) and not all(along):
        question = "The amounts grow down the columns, and not along the rows. Which way do the years run?"
        findings.ask("orientation", "Orientation", question, ORIENTATIONS)


def _accumulated(cells: Cells, partial: set[tuple[int, int]], options: TriangleOptions, findings: Findings) -> Cells:
    """Cumulative amounts. Cells that a blank meaning zero supplies are added to `cells`."""
    present = sorted({age for _, age in cells})
    step = min([12, *(later - earlier for earlier, later in pairwise(present))])
    ages = sorted({*present, *range(present[0], present[-1], step)})
    diagonal = max(12 * year + age for year, age in cells)
    known: Cells = {}
    blank_years = []
    for year in sorted({year for year, _ in cells}):
        keys = [(year, age) for age in ages if 12 * year + age <= diagonal]
        amounts = [cells.get(key) if key not in partial else None for key in keys]
        if None in amounts:
            blank_years.append(year)
        if options.blanks == "zero":
            amounts = [cells.setdefault(key, 0.0) for key in keys]
        known |= {key: each for key, each in zip(keys, accumulate(amounts), strict=True) if each is not None}
    if blank_years:
        findings.chose("blanks", "A blank increment is", options.blanks or "unknown", _BLANKS)
        if options.blanks != "zero":
            findings.warn(
                f"An increment is blank in {listed(blank_years)}, so the cumulative amounts from there on are "
                "unknown. If a blank means that nothing changed, read blanks as zero."
            )
    return known


def _check_outline(triangle: dict[int, list[float | None]], options: TriangleOptions, findings: Findings) -> None:
    width = max(map(len, triangle.values()))
    diagonal = max(year + len(row) for year, row in triangle.items())
    unknown = [
        f"{year} at report {at}" for year, row in triangle.items() for at, cell in enumerate(row, 1) if cell is None
    ]
    if unknown:
        findings.warn(f"No amount is known for {listed(unknown, 4)}.")
    short = [year for year, row in triangle.items() if len(row) < min(width, diagonal - year)]
    if short:
        findings.warn(f"The amounts of {listed(short)} stop short of the latest diagonal.")
    if len(triangle) > 1 and len(triangle[max(triangle)]) == width > 1 and options.as_of is None:
        findings.warn(
            "Every year has every age, as in a completed square. If the later cells are projections or "
            f"hindsight, give an as-of year, such as {max(triangle)}."
        )
    vanished = [year for year, row in triangle.items() if row[-1] == 0 and any(row)]
    if vanished:
        findings.warn(f"The latest amount of {listed(vanished)} is zero, and was kept as a real zero.")
