"""A new diagonal, appended to the triangle that a filing has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.amounts import plain, total
from ratemaking.formats.reading.control import Ledger
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.display import amount_text
from ratemaking.formats.reading.filters import filtered
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.increments import AMOUNTS, headings_say
from ratemaking.formats.reading.layouts import Layout
from ratemaking.formats.reading.long_layout import ageless_layout, is_long, origin_columns
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.source import Fit, find_source
from ratemaking.formats.reading.subperiods import with_subperiods
from ratemaking.formats.reading.tables import Table, has_value
from ratemaking.formats.reading.triangle import TriangleReading, fill, fit, lay_out

Triangle: TypeAlias = Mapping[str, Sequence[float | None]]
# Amounts by year and report.
Cells: TypeAlias = dict[tuple[int, int], float]

_SOUGHT = "diagonal. One needs a column of years and a column of their latest amounts, or a whole triangle."


@dataclass(frozen=True, slots=True)
class CellChange:
    year: int
    report: int
    # None where the cell was not known.
    before: float | None
    after: float


@dataclass(slots=True)
class DiagonalReading(TriangleReading):
    """`triangle` is the filing's own, with the file's amounts put in. Nothing that it had is removed."""

    # The cells beyond the filing's latest diagonal.
    added: list[CellChange] = field(default_factory=list)
    # The history that the file gives differently, or fills in.
    changed: list[CellChange] = field(default_factory=list)


def append_diagonal(
    triangle: Triangle,
    content: bytes,
    options: TriangleOptions | None = None,
    *,
    first_report_months: int | None = None,
    year_start_month: int | None = None,
) -> DiagonalReading:
    """`content` has only the latest valuation, or a whole newer triangle.

    The keywords are the filing's own `data` keys. With them, a file that is valued at other ages is refused.
    """
    options = options or TriangleOptions()
    reading = DiagonalReading()
    findings = reading.findings
    with findings.gathering():
        history = _cells(triangle)
        if not history:
            raise Refusal.at("", "There is no triangle to append to. Import a whole triangle first.")
        if year_start_month not in (None, 1) and not options.year_start:
            options = replace(options, year_start=year_start_month)
        newer, cells = _read(content, history, first_report_months, options, findings)
        if year_start_month and newer.year_start_month not in (None, year_start_month):
            month = MONTH_NAMES[year_start_month - 1]
            raise Refusal.at("year_start", f"The filing's years start in {month}, and the file's do not.")
        _append(triangle, cells, reading)
        reading.years = newer.years
        reading.subject = newer.subject
        reading.year_start_month = year_start_month or newer.year_start_month
        reading.first_report_months = first_report_months
        if first_report_months:
            reading.ages = [first_report_months + 12 * at for at in range(len(reading.ages))]
    if findings.questions:
        findings.control_total = None
    return reading


def append_triangle(triangle: Triangle, newer: Triangle) -> DiagonalReading:
    """For a newer triangle that is already read, such as a loss run's, with its reports numbered alike."""
    reading = DiagonalReading()
    _append(triangle, _cells(newer), reading)
    return reading


def _cells(triangle: Triangle) -> Cells:
    return {
        (int(year), report): amount
        for year, row in triangle.items()
        for report, amount in enumerate(row, 1)
        if amount is not None
    }


def _latest_diagonal(cells: Cells) -> int:
    return max((year + report for year, report in cells), default=0)


def _read(
    content: bytes, history: Cells, first_age: int | None, options: TriangleOptions, findings: Findings
) -> tuple[TriangleReading, Cells]:
    source = find_source(content, options, findings, lambda each: _fit(each, options), _SOUGHT, options.measure)
    table = with_subperiods(filtered(source.table, options, findings, options.measure), needs_ages=True)
    is_ageless = _is_ageless(table, options)
    layout = (ageless_layout if is_ageless else lay_out)(table, options, findings)
    is_lone = _is_one_valuation(layout)
    newer = TriangleReading(findings)
    # One valuation has no history of its own for its increments to be added to.
    own_options = replace(options, amounts="cumulative") if is_lone else options
    fill(newer, layout, own_options, Ledger(source, findings), is_whole=False)
    cells = _cells(newer.triangle or {})
    if is_ageless:
        cells = _on_next_diagonal(cells, history, findings)
    elif not options.first_report:
        # A bare valuation year does not say at which age it is.
        has_ages = any(newer.ages) and any(entry.age.month or not entry.age.is_year for entry in layout.entries)
        if first_age and has_ages:
            cells = _by_age(cells, newer, first_age)
        elif any(newer.ages):
            _check_reports(cells, history, newer)
    if not is_lone and findings.value_of("amounts") == "incremental" and _lacks_history(layout):
        raise Refusal.at("", "Increments must be those of one valuation, or of the whole triangle.")
    if is_lone and _are_increments(cells, history, layout.about_amounts, options, findings):
        cells = _added_to(history, cells, findings)
    return newer, cells


def _is_ageless(table: Table, options: TriangleOptions) -> bool:
    if table.axis or options.age_column or is_long(table) or not origin_columns(table):
        return False
    return table.header is not None or sum(column.holds_amounts for column in table.columns) == 1


def _fit(table: Table, options: TriangleOptions) -> Fit:
    has_amounts = any(column.is_numeric and column.holds_amounts for column in table.columns)
    return Fit.GOOD if has_amounts and _is_ageless(table, options) else fit(table, options)


def _is_one_valuation(layout: Layout) -> bool:
    filled = {(entry.period, entry.age) for entry in layout.entries if entry.column.is_nonzero(entry.row)}
    return len(filled) == len({period for period, _ in filled})


def _lacks_history(layout: Layout) -> bool:
    """Whether the oldest year's amounts begin at a later age than the newest year's."""
    firsts: dict[int, float] = {}
    for entry in layout.entries:
        if has_value(entry.column.cells[entry.row]):
            year = entry.period.year
            age = entry.age.order - 12 * year if entry.age.is_year else entry.age.order
            firsts[year] = min(age, firsts.get(year, age))
    ages = [firsts[year] for year in sorted(firsts)]
    return len(ages) > 1 and ages[0] > ages[-1] + (11 if layout.entries[0].age.is_year else 0)


def _youngest(newer: TriangleReading) -> tuple[int, int]:
    """The first report that has an age, and that age."""
    return next((report, age) for report, age in enumerate(newer.ages, 1) if age)


def _check_reports(cells: Cells, history: Cells, newer: TriangleReading) -> None:
    """24 months is the first report of some filings and the second of others. A wrong guess would rewrite history."""
    report, age = _youngest(newer)
    fitting = report + _latest_diagonal(history) + 1 - _latest_diagonal(cells)
    if age > 12 and fitting != report and fitting >= 1:
        among = {str(report): f"Report {report}", str(fitting): f"Report {fitting}, which makes it the next diagonal"}
        question = f"The file's youngest age is {age} months. Which of the filing's reports is that?"
        newer.findings.ask("first_report", "Youngest age is report", question, among)
        raise Unanswered


def _on_next_diagonal(cells: Cells, history: Cells, findings: Findings) -> Cells:
    diagonal = _latest_diagonal(history) + 1
    amounts = {year: amount for (year, _), amount in cells.items()}
    if max(amounts) >= diagonal:
        raise Refusal.at(
            "",
            f"The file has {max(amounts)}, and the filing's next diagonal ends with {diagonal - 1}. "
            "Give the ages, or a whole triangle.",
        )
    if all(history.get((year, diagonal - 1 - year)) == amount for year, amount in amounts.items()):
        raise Refusal.at("", "These are the amounts of the filing's latest diagonal, so it has them already.")
    if max(amounts) == diagonal - 1:
        findings.note("The file gives no ages. Its amounts were put on the next diagonal.")
    else:
        findings.warn(
            f"The file gives no ages, and has no {diagonal - 1}. Its amounts were put on the next diagonal: "
            "check that they are a year later than the filing's."
        )
    return {(year, diagonal - year): amount for year, amount in amounts.items()}


def _by_age(cells: Cells, newer: TriangleReading, first_age: int) -> Cells:
    """A file without its youngest year numbers its reports from an older age than the filing does."""
    report, age = _youngest(newer)
    years_later, months = divmod(age - first_age, 12)
    if months or years_later < 0:
        newer.findings.chose("first_report", "Youngest age is report", None)
        raise Refusal.at(
            "",
            f"The file has amounts at {age} months, and the filing's reports are at {first_age}, {first_age + 12} "
            "and so on. If the file's ages are only named differently, give the report of its youngest age.",
        )
    shift = years_later + 1 - report
    return {(year, at + shift): amount for (year, at), amount in cells.items()}


def _are_increments(cells: Cells, history: Cells, about: str, options: TriangleOptions, findings: Findings) -> bool:
    said = headings_say(about)
    amounts = options.amounts or (said if said in AMOUNTS else None)
    pairs = [(history[year, at - 1], amount) for (year, at), amount in cells.items() if (year, at - 1) in history]
    before = total(earlier for earlier, _ in pairs)
    after = total(later for _, later in pairs)
    deep_falls = sum(later < 0.5 * earlier for earlier, later in pairs)
    if not amounts and (said or after < 0.85 * before or deep_falls > len(pairs) / 3):
        question = (
            f"The years that had {amount_text(before)} at their last report have {amount_text(after)} in the file. "
            "Are its amounts cumulative or incremental?"
        )
        findings.ask("amounts", "Amounts", question, AMOUNTS)
        raise Unanswered
    findings.chose("amounts", "Amounts", amounts or "cumulative", AMOUNTS)
    if amounts != "incremental" and after > 100 * before > 0:
        findings.warn("The amounts are over 100 times the filing's latest. Are they in the same unit?")
    return amounts == "incremental"


def _added_to(history: Cells, increments: Cells, findings: Findings) -> Cells:
    lacking = [year for year, report in increments if report > 1 and (year, report - 1) not in history]
    if lacking:
        raise Refusal.at("", f"The filing has no amount at the report before for {listed(lacking)}, to add to.")
    findings.note("The amounts are increments, and were added to those of the report before.")
    return {
        (year, report): plain(total([history.get((year, report - 1), 0), amount]))
        for (year, report), amount in increments.items()
    }


def _append(triangle: Triangle, cells: Cells, reading: DiagonalReading) -> None:
    history = _cells(triangle)
    diagonal = _latest_diagonal(history)
    rows = {int(year): list(row) for year, row in triangle.items()}
    for (year, report), amount in sorted(cells.items()):
        if report > limits.REPORTS:
            raise Refusal.at("", f"{year} would reach report {report}. The limit is {limits.REPORTS} reports.")
        before = history.get((year, report))
        if before != amount:
            changes = reading.added if year + report > diagonal else reading.changed
            changes.append(CellChange(year, report, before, amount))
        row = rows.setdefault(year, [])
        row += [None] * (report - len(row))
        row[report - 1] = amount
    if rows:
        limits.check_years(min(rows), max(rows))
    reading.triangle = {str(year): rows[year] for year in sorted(rows)}
    reading.ages = [None] * max(map(len, rows.values()), default=0)
    _remark(history, cells, reading)


def _remark(history: Cells, cells: Cells, reading: DiagonalReading) -> None:
    findings = reading.findings
    if reading.changed:
        texts = (
            f"{each.year} at report {each.report} from {amount_text(each.before)} to {amount_text(each.after)}"
            for each in reading.changed
        )
        findings.warn(f"The file changes the filing's history: {listed(texts, 4)}.")
    if not reading.added:
        findings.warn("The file has no valuation later than the filing's latest.")
        return
    diagonal = _latest_diagonal(cells)
    skipped = set(range(_latest_diagonal(history) + 1, diagonal)) - {year + report for year, report in cells}
    if skipped and history:
        findings.warn("A valuation is missing between the filing's latest and the file's. Its cells are unknown.")
    width = max((report for _, report in history), default=0)
    behind = sorted({year for year, _ in history if diagonal - year <= width and (year, diagonal - year) not in cells})
    if behind:
        findings.warn(f"The file has no new amount for {listed(behind)}.")
