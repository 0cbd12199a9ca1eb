"""Actual against expected: the new diagonal, and what last year's selected factors foresaw. Friedland, chapter 15.

Expected emergence is the latest amount × (the step's factor − 1). That is Friedland's (ultimate − latest) ×
(the rise in the share reported) ÷ (the share unreported), where the ultimate is that of the development method.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import fsum, prod

from ratemaking.document import FilingDocument
from ratemaking.document.checks import Rows, latest_report
from ratemaking.document.data import Coverage
from ratemaking.document.fields import KINDS, Kind
from ratemaking.figures.calculation import AllFigures, Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.counts.calculate import STATUSES
from ratemaking.steps.development.calculate import triangle_owner
from ratemaking.steps.tail.calculate import BONDY_DECAY, SELECTED, TAIL, TO_ULTIMATE
from ratemaking.steps.tail.fit import FITTED


@dataclass(frozen=True, slots=True)
class Emergence:
    """Of one year, or of several together. `start` is last year's `latest` amount as this year's data have it."""

    latest: float
    start: float
    expected: float | None
    actual: float | None

    @property
    def is_compared(self) -> bool:
        return self.expected is not None and self.actual is not None

    @property
    def expected_emergence(self) -> float | None:
        return None if self.expected is None else self.expected - self.start

    @property
    def actual_emergence(self) -> float | None:
        return None if self.actual is None else self.actual - self.start

    @property
    def difference(self) -> float | None:
        return None if self.expected is None or self.actual is None else self.actual - self.expected

    @property
    def ratio(self) -> float | None:
        """Of the emergences. Where a fall was expected, a ratio above 1 would read the wrong way."""
        expected = self.expected_emergence
        actual = self.actual_emergence
        return actual / expected if actual is not None and expected is not None and expected > 0 else None


@dataclass(frozen=True, slots=True)
class YearEmergence(Emergence):
    """From `report`, its latest last year, to `reached`. It has no `factor` where last year's tail covered the step."""

    year: int
    report: int
    reached: int
    factor: float | None


@dataclass(slots=True)
class TriangleEmergence:
    """`stopped` are the years that have no new report to come, and `dropped` those that are no longer in the data."""

    id: str
    title: str
    coverage: str
    kind: str = ""
    years: list[YearEmergence] = field(default_factory=list)
    stopped: list[int] = field(default_factory=list)
    dropped: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def total(self) -> Emergence | None:
        """Of the years that have both an expected and an actual amount."""
        compared = [year for year in self.years if year.is_compared]
        if not compared:
            return None
        return Emergence(
            latest=fsum(year.latest for year in compared),
            start=fsum(year.start for year in compared),
            expected=fsum(year.expected or 0 for year in compared),
            actual=fsum(year.actual or 0 for year in compared),
        )


def emergences(earlier: FilingDocument, filed: Calculation, later: FilingDocument) -> Iterator[TriangleEmergence]:
    """Of each triangle that both have. `filed` are the earlier one's figures, which may be frozen."""
    now = {coverage.id: coverage for coverage in later.data.coverages}
    for old in (coverage for coverage in earlier.data.coverages if coverage.id in now):
        new = now[old.id]
        for kind in KINDS:
            if old.triangles and new.triangles and kind in old.triangles and kind in new.triangles:
                factors = _Factors(filed, triangle_owner(old, kind))
                found = _emergence(f"{new.title} {kind.title()}", factors, old.triangles[kind], new.triangles[kind])
                found.kind = kind
                found.notes += _cautions(earlier, later, old, kind)
                yield found
    old_counts = earlier.data.claim_counts or {}
    for status, rows in (later.data.claim_counts or {}).items():
        factors = _Factors(filed, STATUSES[status])
        if status in old_counts and factors.find(TAIL):
            yield _emergence(STATUSES[status].name.title(), factors, old_counts[status], rows)


def not_compared(earlier: FilingDocument, later: FilingDocument) -> Iterator[str]:
    """What only one of the two has."""
    old = _experience_of(earlier)
    new = _experience_of(later)
    yield from (f"{name}: last year’s filing only." for key, name in old.items() if key not in new)
    yield from (f"{name}: this year’s filing only." for key, name in new.items() if key not in old)


def _experience_of(filing: FilingDocument) -> dict[tuple[str, str], str]:
    return {
        (coverage.id, kind): f"{coverage.title} {kind}"
        for coverage in filing.data.coverages
        for kind in coverage.triangles or ["loss ratios"]
    }


@dataclass(frozen=True, slots=True)
class _Factors:
    """What last year's filing selected for one triangle."""

    filed: Calculation
    owner: Owner

    def find(self, line: Line, *keys: int) -> Figure | None:
        figures = self.filed.all
        # Looking through them all for one that is not there would calculate every side exhibit.
        main = figures.sheet if isinstance(figures, AllFigures) else figures
        figure = main.get(line.id(self.owner.id, *keys))
        return None if figure is None or figure.blank else figure

    def of_step(self, step: int) -> float | None:
        """Beyond the triangle, a curve or Bondy's rule says what falls in each step. A typed tail does not."""
        if selected := self.find(SELECTED, step):
            return selected.value
        remaining = self.find(TO_ULTIMATE, step)
        if remaining is None:
            return None
        tail = self.find(TAIL)
        is_first_of_the_tail = step == 1 or self.find(SELECTED, step - 1) is not None
        if tail and tail.origin == "fitted" and is_first_of_the_tail and (fitted := self.find(FITTED, step)):
            return fitted.value
        decay = self.find(BONDY_DECAY)
        if decay and (last := self.find(SELECTED, step - 1)):
            return float(last.value**decay.value)
        return 1.0 if remaining.value == 1 else None


def _emergence(title: str, factors: _Factors, old: Rows, new: Rows) -> TriangleEmergence:
    found = TriangleEmergence(factors.owner.id, title, factors.owner.coverage)
    reports = {year: latest_report(row) for year, row in sorted(old.items()) if latest_report(row)}
    diagonal = max((year + report for year, report in reports.items()), default=0)
    last = max(reports.values(), default=0)
    # Where old years stopped at the last report, as under a statistical plan, the triangle does not widen.
    is_capped = any(report == last and year + report < diagonal for year, report in reports.items())
    for year, report in reports.items():
        row = new.get(year, [])
        has_more = latest_report(row) > report
        if year not in new:
            found.dropped.append(year)
        elif not has_more and (year + report < diagonal or (is_capped and report == last)):
            found.stopped.append(year)
        else:
            found.years.append(_year(factors, year, old[year][report - 1] or 0.0, report, row))
    return found


def _year(factors: _Factors, year: int, latest: float, report: int, row: Sequence[float | None]) -> YearEmergence:
    reached = max(latest_report(row), report + 1)
    steps = [factors.of_step(step) for step in range(report, reached)]
    factor = None if None in steps else prod(each or 0.0 for each in steps)
    # A triangle that holds only its latest amounts may no longer have last year's.
    restated = row[report - 1] if len(row) >= report else None
    start = latest if restated is None else restated
    return YearEmergence(
        latest=latest,
        start=start,
        expected=None if factor is None else start * factor,
        actual=row[reached - 1] if len(row) >= reached else None,
        year=year,
        report=report,
        reached=reached,
        factor=factor,
    )


def _cautions(earlier: FilingDocument, later: FilingDocument, coverage: Coverage, kind: Kind) -> Iterator[str]:
    chosen = earlier.selections.of(coverage.id)
    if kind in coverage.to_ultimate:
        yield "Each factor is the ratio of two of last year’s factors to ultimate."
    restating = chosen.berquist_sherman
    if restating and (restating.settlement_rate if kind == "paid" else restating.case_trend is not None):
        yield (
            "Last year’s factors came from the triangle as Berquist-Sherman restated it. The amounts here are as "
            "reported, since that method leaves the latest diagonal alone."
        )
    if chosen.ultimate.method != "development" or chosen.ultimate.typed:
        yield "Some of last year’s ultimates were not by development. What is expected here follows its factors alone."
    before, after = (_limit_of(filing, coverage.id) for filing in (earlier, later))
    if before != after:
        yield f"Last year’s factors were selected for losses with {before}, and this year’s losses have {after}."


def _limit_of(filing: FilingDocument, coverage_id: str) -> str:
    excess = filing.selections.of(coverage_id).excess
    run = filing.data.loss_run
    limit = (excess.limit if excess else None) or (run.limit if run else None)
    return f"a limit of {limit:,.15g} a claim" if limit else "no limit"
