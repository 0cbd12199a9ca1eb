"""Actual against expected, and typed loss ratios beside last year's."""

from collections.abc import Callable, Iterator, Sequence

from ratemaking.document import FilingDocument
from ratemaking.document.stale import LOSS_RATIOS
from ratemaking.document.wording import runs
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Cell, Chart, Column, Row, Section, Series, Table
from ratemaking.methods.calendar import Calendar
from ratemaking.studies.exhibits.cells import headings, number
from ratemaking.studies.last_year.emergence import (
    Emergence,
    TriangleEmergence,
    YearEmergence,
    emergences,
    not_compared,
)
from ratemaking.studies.last_year.loss_ratios import CoverageRatios, RatioMove, ratio_moves
from ratemaking.studies.last_year.rate_level import RateLevel
from ratemaking.wording import agreeing

# Amounts that are all below this are in thousands or millions, and need decimals.
_SMALL = 1000

_AWAITED = "awaited"
_EMERGENCE = ("Expected Emergence", "Actual Emergence", "Actual less Expected", "Actual ÷ Expected")
METHOD = (
    "The expected amount is last year’s latest × the factor that last year’s filing selected for the step. "
    "Emergence is the growth from last year’s latest. Its ratio is given only where growth was expected."
)


def beside_last_year(
    earlier: FilingDocument,
    filed: Calculation,
    later: FilingDocument,
    shows: Callable[[str, str], bool] = lambda coverage, kind: True,
) -> list[Section]:
    """`filed` are the earlier filing's figures. There is nothing if the two count their years differently.

    `shows` says which coverages and triangles have a table of their own. The summary has them all.
    """
    if earlier.data.calendar.year_heading != later.data.calendar.year_heading:
        return []
    calendar = later.data.calendar
    triangles = list(emergences(earlier, filed, later))
    level = RateLevel(earlier, later)
    sections = [_triangle_section(each, calendar) for each in triangles if shows(each.coverage, each.kind)]
    sections += [_ratio_section(each, level) for each in ratio_moves(level) if shows(each.id, "")]
    if len(triangles) > 1 or (triangles and not sections):
        sections.insert(0, Section("", [_summary(triangles)]))
    if sections:
        notes = sections[0].tables[0].notes
        notes += [METHOD] if triangles else []
        if alone := " ".join(not_compared(earlier, later)):
            notes.append(f"Not compared. {alone}")
    return sections


def _cell(value: float | None, format: Format) -> Cell:
    return number("last_year", "", value, format)


def _amount_format(triangle: TriangleEmergence) -> Format:
    return "number" if all(abs(year.latest) < _SMALL for year in triangle.years) else "dollars"


def _emergence_cells(found: Emergence, format: Format) -> list[Cell]:
    amounts = (found.expected_emergence, found.actual_emergence, found.difference)
    return [*(_cell(amount, format) for amount in amounts), _cell(found.ratio, "percent")]


def _summary(triangles: Sequence[TriangleEmergence]) -> Table:
    rows = []
    for triangle in triangles:
        total = triangle.total
        cells = _emergence_cells(total, _amount_format(triangle)) if total else [None] * len(_EMERGENCE)
        compared = sum(year.is_compared for year in triangle.years)
        rows.append(Row(triangle.title, [f"{compared} of {len(triangle.years)}", *cells]))
    columns = headings("Years Compared", *_EMERGENCE)
    return Table("last_year.summary", "Actual against Expected", "Triangle", columns, rows)


def _triangle_section(triangle: TriangleEmergence, calendar: Calendar) -> Section:
    is_restated = any(year.start != year.latest for year in triangle.years)
    format = _amount_format(triangle)

    def cells(found: Emergence) -> list[Cell]:
        step: Cell = None
        factor: Cell = None
        if isinstance(found, YearEmergence):
            step = f"{calendar.age(found.report)}-{calendar.age(found.reached)}"
            factor = _cell(found.factor, "ratio") or "none"
        latest = [_cell(amount, format) for amount in (found.latest, found.start)[: 1 + is_restated]]
        amounts = [_cell(found.expected, format), _cell(found.actual, format) or _AWAITED]
        return [step, *latest, factor, *amounts, *_emergence_cells(found, format)]

    rows = [Row(str(year.year), cells(year)) for year in triangle.years]
    if total := triangle.total:
        is_whole = all(year.is_compared for year in triangle.years)
        rows.append(Row("Total" if is_whole else "Total compared", cells(total), "total"))
    latest = ["Last Year’s Latest", "As Now Restated"][: 1 + is_restated]
    columns = headings("Step", *latest, "Last Year’s Factor", "Expected Amount", "Actual Amount", *_EMERGENCE)
    notes = [*_notes(triangle), *triangle.notes]
    title = f"{triangle.title}: Actual against Expected"
    table = Table(f"last_year.{triangle.id}", title, calendar.year_heading, columns, rows, notes)
    expected = [(year.year, year.expected_emergence) for year in triangle.years]
    actual = [(year.year, year.actual_emergence) for year in triangle.years]
    chart = _chart(table, f"{triangle.title}: Emergence", "Emergence", ("Expected", expected), ("Actual", actual))
    return Section("", [table], chart)


def _notes(triangle: TriangleEmergence) -> Iterator[str]:
    years = triangle.years
    if awaited := [year.year for year in years if year.actual is None]:
        yield f"The new report of {runs(awaited)} is awaited, and is in no total. Enter it on the Data tab."
    if restated := [year.year for year in years if year.start != year.latest]:
        yield (
            f"Last year’s latest amount has since been restated for {runs(restated)}. "
            "The factor is applied to the restated amount, so the restatement is not counted as emergence."
        )
    if lacking := [year.year for year in years if year.factor is None]:
        yield (
            f"Last year’s filing had no factor for the step of {runs(lacking)} alone, as when a typed tail covers "
            f"it, so {agreeing(lacking, 'that year is', 'those years are')} in no total."
        )
    if stopped := triangle.stopped:
        yield f"{runs(stopped)} stopped at {agreeing(stopped, 'its', 'their')} last report."
    if dropped := triangle.dropped:
        yield f"{runs(dropped)} {agreeing(dropped, 'is', 'are')} no longer in the triangle."


def _ratio_section(coverage: CoverageRatios, level: RateLevel) -> Section:
    is_restated = any(move.restated != move.last_year for move in coverage.years.values())

    def cells(move: RatioMove) -> list[Cell]:
        ratios = [move.last_year, *[move.restated] * is_restated, move.this_year, move.difference]
        return [*(_cell(ratio, "ratio") for ratio in ratios), _cell(move.ratio, "percent")]

    rows = [Row(str(year), cells(move)) for year, move in coverage.years.items()]
    notes = [_level_note(level)]
    if average := coverage.average:
        rows.append(Row("Average of years in both", cells(average), "total"))
    columns = [Column("Last Year"), *[Column("At This Year’s Rates")] * is_restated]
    columns += headings("This Year", "Difference", "This ÷ Last")
    title = f"{coverage.title}: Typed Loss Ratios beside Last Year’s"
    table = Table(f"last_year.{coverage.id}", title, level.later.data.calendar.year_heading, columns, rows, notes)
    before = [(year, move.restated) for year, move in coverage.years.items()]
    after = [(year, move.this_year) for year, move in coverage.years.items()]
    name = "Last year, at this year’s rates" if is_restated else "Last year"
    chart = _chart(table, f"{coverage.title}: Loss Ratios", "Loss ratio", (name, before), ("This year", after))
    return Section("", [table], chart)


def _level_note(level: RateLevel) -> str:
    if level.basis == "unknown":
        return (
            "These may not be on one rate level: this filing does not record a change in rates since last year, so "
            "each difference holds any such change as well as development. Enter it among the rate changes."
        )
    if level.basis == "inferred":
        return f"No change in rates is recorded, but the old years moved together as one of {level.size} would."
    if any(typed.kind == LOSS_RATIOS for typed in level.lacking):
        return "A year that is marked as stale is still at last year’s rates, and is compared at those."
    if level.factor() == 1:
        return "Rates are taken as unchanged, so each difference is development."
    return f"Rates have changed by {level.size}. On one rate level, each difference is development."


_Points = tuple[str, Sequence[tuple[int, float | None]]]


def _chart(table: Table, title: str, y_title: str, line: _Points, dots: _Points) -> list[Chart]:
    series = [
        Series(name, style, name, [(year, value) for year, value in points if value is not None])
        for style, (name, points) in (("fitted", line), ("actual", dots))
    ]
    if not any(each.points for each in series):
        return []
    return [Chart(table.id, title, table.stub, y_title, series)]
