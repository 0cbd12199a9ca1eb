"""Berquist and Sherman's two restatements, and the diagnostics that show a need for them. Friedland, chapter 13.

Each puts the history on the footing of the latest diagonal, which stays as it is.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ratemaking.document.fields import KINDS, Kind
from ratemaking.errors import Refusal, for_each
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, call
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.berquist_sherman.selections import BerquistSherman
from ratemaking.steps.context import Context, CoverageContext
from ratemaking.steps.counts.calculate import Counts
from ratemaking.steps.development.calculate import AMOUNT, Cells, read_cells, triangle_owner
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed, numbered

_AT = ", {year}, report {report}"
PAID_TO_INCURRED = Line("restated", "paid_to_incurred.{year}.{report}", "{name} paid to incurred" + _AT)
AVERAGE_CASE = Line(
    "restated", "average_case.{year}.{report}", "{name} average case reserve" + _AT, "number", rounded=False
)
CLOSURE = Line("restated", "closure.{year}.{report}", "{name} closed to reported claims" + _AT)
CASE_TREND = Line("restated", "case_trend", "{name} severity trend for case reserves", "change")
DISPOSAL = Line("restated", "disposal.{report}", "{name} share of claims closed, report {report}", rounded=False)
CLOSED = Line("restated", "closed.{year}.{report}", "{name} restated closed claims" + _AT, "count", rounded=False)
PAID = Line("restated", "paid.{year}.{report}", "{name} restated paid losses" + _AT, "dollars")
RESTATED_CASE = Line(
    "restated", "case.{year}.{report}", "{name} restated average case reserve" + _AT, "number", rounded=False
)
INCURRED = Line("restated", "incurred.{year}.{report}", "{name} restated incurred losses" + _AT, "dollars")


@dataclass(slots=True)
class Restatement:
    """`developed` has what goes on to be developed: each triangle as restated, or else `as_reported`.

    `tables` has every triangle of figures that is made on the way, by its line.
    """

    coverage: CoverageContext
    figures: Ledger
    counts: dict[str, Cells]
    as_reported: dict[Kind, Cells]
    developed: dict[Kind, Cells]
    tables: dict[Line, Cells] = field(default_factory=dict)

    def put(self, line: Line, formula: Callable[..., Expression], *triangles: Cells) -> None:
        """A figure for each cell that all of `triangles` have."""
        cells: Cells = {}
        for year, report in _places(triangles[0]):
            if all(report in each.get(year, ()) for each in triangles):
                made = formula(*(each[year][report] for each in triangles))
                cells.setdefault(year, {})[report] = self.figures.put(line, made, year, report)
        if cells:
            self.tables[line] = cells


def restated_owner(coverage: Owner) -> Owner:
    return coverage._replace(id=f"{coverage.id}.restated", path=f"{coverage.path}.berquist_sherman")


def _places(cells: Cells) -> Iterator[tuple[int, int]]:
    return ((year, report) for year, row in cells.items() for report in row)


def _latest_years(cells: Cells) -> dict[int, int]:
    """By report, the latest year to have reached it."""
    return {report: year for year, report in _places(cells)}


def restate_triangles(workings: Workings) -> None:
    context = workings.context
    wanted = [coverage for coverage in context.all_coverages if coverage.selections.berquist_sherman]
    workings.restatements = for_each(lambda coverage: _restated(context, coverage, workings.counts), wanted)


def _restated(context: Context, coverage: CoverageContext, counts: Counts | None) -> Restatement:
    chosen = coverage.selections.berquist_sherman or BerquistSherman()
    figures = context.ledger(restated_owner(coverage.figures.owner))
    triangles = coverage.data.triangles or {}
    if "paid" not in triangles or coverage.data.link_ratios or coverage.data.to_ultimate:
        said = "Berquist-Sherman needs a paid triangle, and development from the coverage’s own triangles."
        raise Refusal.at(figures.owner.path, f"{coverage.name}: {said}")
    reported: dict[Kind, Cells] = {}
    for kind in (kind for kind in KINDS if kind in triangles):
        ledger = context.ledger(triangle_owner(coverage.data, kind))
        reported[kind] = read_cells(ledger, AMOUNT, triangles[kind], f"{coverage.data_path}.triangles.{kind}")
    restatement = Restatement(coverage, figures, counts.cells if counts else {}, reported, dict(reported))
    _diagnose(restatement)
    if chosen.settlement_rate:
        restate_settlement(restatement, counts.ultimates if counts else {})
    if chosen.case_trend is not None:
        restate_case_reserves(restatement, chosen.case_trend)
    return restatement


def _diagnose(restatement: Restatement) -> None:
    paid = restatement.as_reported["paid"]
    incurred = restatement.as_reported.get("incurred", {})
    counts = restatement.counts
    restatement.put(PAID_TO_INCURRED, lambda paid, incurred: paid / incurred, paid, incurred)
    restatement.put(AVERAGE_CASE, lambda i, p, claims: (i - p) / claims, incurred, paid, counts.get("open", {}))
    restatement.put(CLOSURE, lambda closed, of: closed / of, counts.get("closed", {}), counts.get("reported", {}))


def _require(restatement: Restatement, key: str, wanted: Cells, needs: dict[str, Cells]) -> None:
    """Half a restated triangle would give link ratios that mean nothing."""
    owner = restatement.figures.owner
    for name, cells in needs.items():
        lacking = [year for year, report in _places(wanted) if report not in cells.get(year, ())]
        if lacking:
            said = f"restating needs {name} for every cell of the triangle, and some are missing in {listed(lacking)}."
            raise Refusal.at(f"{owner.path}.{key}", f"{owner.name}: {said}")


def restate_settlement(restatement: Restatement, ultimates: dict[int, Figure]) -> None:
    """Each year closes the latest diagonal's share of its ultimate claims, and has paid what it paid by that count."""
    figures = restatement.figures
    paid = restatement.as_reported["paid"]
    closed = restatement.counts.get("closed", {})
    needs = {"closed claim counts": closed, "reported claim counts": restatement.counts.get("reported", {})}
    _require(restatement, "settlement_rate", paid, needs)
    latest = _latest_years(paid)
    shares = {report: closed[year][report] / ultimates[year] for report, year in sorted(latest.items())}
    disposal = figures.put_each(DISPOSAL, shares)
    restated_closed = restatement.tables[CLOSED] = {year: {} for year in paid}
    restated_paid = restatement.tables[PAID] = restatement.developed["paid"] = {year: {} for year in paid}
    unusable = []
    for year, report in _places(paid):
        restated_closed[year][report] = closed[year][report]
        restated_paid[year][report] = paid[year][report]
        if year == latest[report]:
            continue
        points = [(closed[year][each], amount) for each, amount in paid[year].items()]
        segments = [(low, high) for low, high in pairwise(points) if high[0].value > low[0].value]
        if not segments or disposal[report].blank:
            unusable += [year] if paid[year][report].value else []
            continue
        count = restated_closed[year][report] = figures.put(CLOSED, disposal[report] * ultimates[year], year, report)
        low, high = next((ends for ends in segments if count.value <= ends[1][0].value), segments[-1])
        amount = restated_paid[year][report] = figures.put(PAID, _paid_at(count, low, high), year, report)
        amount.fixed = "which two reports the count of closed claims lies between"
    if unusable:
        said = (
            f"the closed counts give no curve to read for {listed(unusable)}, where some paid losses stay as reported."
        )
        figures.sheet.warn(f"{figures.owner.path}.settlement_rate", f"{figures.owner.name}: {said}")


def _paid_at(count: Figure, low: tuple[Figure, Figure], high: tuple[Figure, Figure]) -> Expression:
    """On the exponential through two (closed, paid) points. Where an amount is not above zero, on their line."""
    along = (count - low[0]) / (high[0] - low[0])
    if low[1].value > 0 and high[1].value > 0:
        return low[1] * (high[1] / low[1]) ** along
    return low[1] + (high[1] - low[1]) * along


def restate_case_reserves(restatement: Restatement, trend: float) -> None:
    """Paid + open claims × the latest average case reserve at that report ÷ (1 + trend) ^ the years back.

    After a restatement of the settlement rate, paid losses and open claims are the restated ones.
    """
    figures = restatement.figures
    path = f"{figures.owner.path}.case_trend"
    incurred = restatement.as_reported.get("incurred")
    if not incurred:
        raise Refusal.at(path, f"{figures.owner.name}: restating case reserves needs an incurred triangle.")
    paid = restatement.developed["paid"]
    counts = restatement.counts
    _require(restatement, "case_trend", incurred, {"paid losses": paid, "open claim counts": counts.get("open", {})})
    growth = ONE + figures.given(CASE_TREND, trend, path)
    latest = _latest_years(incurred)
    closed = restatement.tables.get(CLOSED)
    averages = restatement.tables[RESTATED_CASE] = {year: {} for year in incurred}
    restated = restatement.tables[INCURRED] = restatement.developed["incurred"] = {year: {} for year in incurred}
    unusable = []
    for year, report in _places(incurred):
        current = restatement.tables[AVERAGE_CASE][latest[report]][report]
        still_open: Expression = counts["open"][year][report]
        if year == latest[report] or current.blank:
            averages[year][report] = restatement.tables[AVERAGE_CASE][year][report]
            restated[year][report] = incurred[year][report]
            unusable += [report] if current.blank and still_open.value else []
            continue
        if closed:
            still_open = call("max", counts["reported"][year][report] - closed[year][report], Constant(0))
        carried_back = current / growth ** Constant(latest[report] - year)
        average = averages[year][report] = figures.put(RESTATED_CASE, carried_back, year, report)
        restated[year][report] = figures.put(INCURRED, paid[year][report] + still_open * average, year, report)
    if unusable:
        reports = numbered("report", unusable)
        said = f"the latest diagonal has no open claim at {reports}, so reserves there stay as reported."
        figures.sheet.warn(path, f"{figures.owner.name}: {said}")


def doubt_restatements(workings: Workings) -> None:
    """Warn of a restated triangle that has no weight, and of diagnostics that there is no data for."""
    for restatement in workings.restatements:
        owner = restatement.figures.owner
        used = [
            each.kind for each in workings.triangles if each.coverage is restatement.coverage and each.reaches_page_one
        ]
        restated = [kind for kind, cells in restatement.developed.items() if cells is not restatement.as_reported[kind]]
        if restated and not set(restated) & set(used):
            said = f"the {restated[0]} triangle is restated, but it has no weight, so Page 1 does not move."
            workings.context.warn(f"{restatement.coverage.path}.ultimate.weights", f"{owner.name}: {said}")
        if not restatement.tables:
            said = "the diagnostics need an incurred triangle beside the paid one, or triangles of claim counts."
            workings.context.warn(owner.path, f"{owner.name}: {said}")
