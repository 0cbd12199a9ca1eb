"""Triangles of claim counts, and their ultimates. Friedland, chapter 11."""

from dataclasses import dataclass, field
from operator import add, sub

from ratemaking.document.data import Coverage
from ratemaking.errors import Refusal
from ratemaking.figures.expression import Figure, average
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context, CoverageContext
from ratemaking.steps.development.calculate import Cells, Triangle, read_cells, take_averages
from ratemaking.steps.tail.calculate import develop
from ratemaking.steps.ultimates.estimates import developed
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

PATH = "selections.claim_counts"
CLAIMS = Owner("frequency.all_claims", "Claims", PATH)
STATUSES = {
    status: Owner(f"frequency.{status}", f"{status.title()} claims", f"{PATH}.{status}")
    for status in ("reported", "closed", "open")
}
# Any two of the triangles give the third.
_FROM_THE_OTHERS = {
    "reported": (add, "closed", "open"),
    "closed": (sub, "reported", "open"),
    "open": (sub, "reported", "closed"),
}

COUNT = Line("claims", "count.{year}.{report}", "{name}, {year}, report {report}", "count", rounded=False)
ULTIMATE_COUNT = Line("claims", "ultimate.{year}", "{name} at ultimate, {year}", "count", rounded=False)
AVERAGE_CLAIM = Line("coverage", "average_claim.{year}", "{name} ultimate losses for each claim, {year}", "dollars")


@dataclass(slots=True, kw_only=True)
class CountTriangle(Triangle):
    """Reported claims develop as incurred losses do, and closed claims as paid."""

    status: str

    @property
    def title(self) -> str:
        return self.name.title()

    @property
    def data_path(self) -> str:
        return f"data.claim_counts.{self.status}"


@dataclass(slots=True)
class Counts:
    """`cells` are by status. The `ultimates` are there `for_frequency` only if their development is selected."""

    cells: dict[str, Cells]
    developed: list[CountTriangle] = field(default_factory=list)
    ultimates: dict[int, Figure] = field(default_factory=dict)
    for_frequency: dict[int, Figure] = field(default_factory=dict)


def develop_counts(workings: Workings) -> None:
    """Latest count × its factor to ultimate. Where reported and closed are both developed, their average."""
    context = workings.context
    workings.counts = None
    chosen = context.selections.claim_counts
    selected = {status: each for status, each in chosen or () if each is not None}
    adjustments = [each for coverage in context.all_coverages if (each := coverage.selections.berquist_sherman)]
    if not selected and not (adjustments and context.data.claim_counts):
        return
    counts = Counts(_read(context))
    wanted = list(selected)
    if not wanted and "reported" in counts.cells and any(each.settlement_rate for each in adjustments):
        wanted = ["reported"]
    for status in wanted:
        counts.developed.append(_developed(context, counts, status))
        workings.worked[counts.developed[-1].path] = counts.developed[-1]
    by_year: dict[int, list[Figure]] = {}
    for triangle in counts.developed:
        for year, ultimate in triangle.figures.each(ULTIMATE_COUNT, triangle.amounts).items():
            by_year.setdefault(year, []).append(ultimate)
    means = {year: average(parts) if len(parts) > 1 else parts[0] for year, parts in sorted(by_year.items())}
    counts.ultimates = context.ledger(CLAIMS).put_each(ULTIMATE_COUNT, means)
    counts.for_frequency = counts.ultimates if selected else {}
    workings.counts = counts if counts.cells else None


def _read(context: Context) -> dict[str, Cells]:
    found: dict[str, Cells] = {}
    for status, rows in sorted((context.data.claim_counts or {}).items(), reverse=True):
        cells = read_cells(context.ledger(STATUSES[status]), COUNT, rows, f"data.claim_counts.{status}")
        if cells:
            found[status] = cells
    if len(found) == 2:
        (third,) = STATUSES.keys() - found.keys()
        found[third] = _derived(context.ledger(STATUSES[third]), third, found)
    for cells in found.values():
        negative = next((count for row in cells.values() for count in row.values() if count.value < 0), None)
        if negative:
            path = negative.path or negative.inputs[-1].path
            raise Refusal.at(path, f"{negative.label}: it comes to {negative.text}, and cannot be negative.")
    return {status: found[status] for status in STATUSES if found.get(status)}


def _derived(figures: Ledger, status: str, known: dict[str, Cells]) -> Cells:
    combine, first, second = _FROM_THE_OTHERS[status]
    cells = {}
    for year, row in known[first].items():
        other = known[second].get(year, {})
        formulas = {report: combine(count, other[report]) for report, count in row.items() if report in other}
        if formulas:
            cells[year] = figures.put_each(COUNT, formulas, year)
    return cells


def _developed(context: Context, counts: Counts, status: str) -> CountTriangle:
    owner = STATUSES[status]
    if status not in counts.cells:
        raise Refusal.at(owner.path, f"{owner.name}: there is no triangle to develop. Add one on the Data tab.")
    no_selections = context.selections.of("")
    chosen = getattr(context.selections.claim_counts, status, None) or no_selections.of_triangle("paid")
    data = Coverage(id="frequency", name=CLAIMS.name)
    claims = CoverageContext(
        data.id, data.title, PATH, "data.claim_counts", data, no_selections, context.ledger(CLAIMS)
    )
    triangle = CountTriangle(
        claims, "paid" if status == "closed" else "incurred", context.ledger(owner), chosen, status=status
    )
    triangle.amounts = counts.cells[status]
    take_averages(context, triangle)
    develop(triangle)
    ultimates = triangle.figures.put_each(
        ULTIMATE_COUNT, {year: developed(triangle, year) for year in triangle.amounts}
    )
    blank = [year for year, ultimate in ultimates.items() if ultimate.blank]
    if blank:
        step = max((step for step, factor in triangle.selected.items() if factor.blank), default=1)
        said = f"step {step} has no usable link ratio, so there is no ultimate for {listed(blank)}. Type its factor."
        raise Refusal.at(f"{owner.path}.factors.{step}", f"{owner.name}: {said}")
    return triangle


def average_claims(workings: Workings) -> None:
    """Severity in dollars: each coverage's ultimate losses ÷ the ultimate count."""
    counts = workings.counts.ultimates if workings.counts else {}
    for experience in workings.experiences if counts else ():
        formulas = {year: losses / counts[year] for year, losses in experience.ultimates.items() if year in counts}
        experience.coverage.figures.put_each(AVERAGE_CLAIM, formulas)
