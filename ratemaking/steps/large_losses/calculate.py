"""The excess loading: Σ excess losses ÷ Σ limited losses. Werner and Modlin, chapter 6."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isclose

from ratemaking.document.histories import LargeLossYear
from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Expression, Figure, total
from ratemaking.figures.lines import Line
from ratemaking.steps.context import Context, CoverageContext
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.large_losses.selections import LOADING, Excess

# The key of the table's last row.
ALL = "all"

LIMIT = Line("coverage", "excess.limit", "{name} limit for each claim", "dollars")
REPORTED = Line("coverage", "excess.reported.{year}", "{name} losses before the limit, {year}", "dollars")
CLAIMS = Line("coverage", "excess.claims.{year}", "{name} claims over the limit, {year}", "count")
GROUND_UP = Line("coverage", "excess.ground_up.{year}", "{name} losses of claims over the limit, {year}", "dollars")
EXCESS = Line("coverage", "excess.over.{when}", "{name} excess losses, {when}", "dollars")
LIMITED = Line("coverage", "excess.limited.{when}", "{name} limited losses, {when}", "dollars")
RATIO = Line("coverage", "excess.ratio.{when}", "{name} excess to limited losses, {when}", "percent")
FACTOR = Line("coverage", "excess.factor", "{name} excess loading factor")


@dataclass(slots=True)
class Loading:
    """`excess` and `limited` are the history, by year, if there is one."""

    coverage: CoverageContext
    path: str
    excess: dict[int, Figure] = field(default_factory=dict)
    limited: dict[int, Figure] = field(default_factory=dict)

    @property
    def factor(self) -> Figure:
        return self.coverage.figures.at(FACTOR)


def excess_loading(context: Context, coverage: CoverageContext, triangles: Sequence[Triangle]) -> Loading:
    """Typed; else from the table of large losses; else from what the loss run's limit took off."""
    chosen = coverage.selections.excess or Excess()
    figures = coverage.figures
    loading = Loading(coverage, f"{coverage.path}.excess")
    run = context.data.loss_run
    if chosen.limit is not None:
        figures.given(LIMIT, chosen.limit, f"{loading.path}.limit")
        if run and run.limit not in (None, chosen.limit):
            said = f"the triangles are limited to the loss run’s {run.limit:,.15g} a claim. Clear this limit."
            raise Refusal.at(f"{loading.path}.limit", f"{coverage.name}: {said}")
    elif run and run.limit is not None:
        figures.given(LIMIT, run.limit, "data.loss_run.limit")
    for index, row in sorted(enumerate(coverage.data.large_losses), key=lambda pair: pair[1].year):
        _take_year(loading, row, f"{coverage.data_path}.large_losses.{index}", triangles)
    if not loading.excess and run and run.limit is not None and triangles:
        _take_loss_run(loading, run.excess.get(coverage.id, {}).get(triangles[0].kind, {}), triangles[0])

    own = _own_ratio(loading) if loading.limited else None
    path = f"{loading.path}.loading"
    if chosen.loading is not None:
        size = figures.given(LOADING, chosen.loading, path)
    elif own and own.value >= 0:
        size = figures.quote(LOADING, own)
    else:
        said = "type its excess loading, or add a table of large losses on the Data tab."
        raise Refusal.at(path, f"{coverage.name}: {said}")
    if run and run.excess_loaded:
        said = "the excess is loaded here, and also marked as provided for. Check that it counts once."
        context.warn("data.loss_run.excess_loaded", f"{coverage.name}: {said}")
    figures.put(FACTOR, ONE + size)
    return loading


def _take_year(loading: Loading, row: LargeLossYear, path: str, triangles: Sequence[Triangle]) -> None:
    figures = loading.coverage.figures
    year = row.year
    named = f"{loading.coverage.name} large losses, {year}:"
    excess = loading.excess[year] = _excess_of(loading, row, path, named)
    latest = triangles[0].latest(year)[1] if triangles and year in triangles[0].amounts else None
    limited: Expression | None = latest
    if row.reported is not None:
        limited = figures.given(REPORTED, row.reported, f"{path}.reported", year) - excess
        if latest and excess.value and isclose(latest.value, row.reported, rel_tol=1e-6):
            said = "the triangle has these losses before the limit, so the loading counts their excess twice."
            figures.sheet.warn(latest.path, f"{named} {said}")
    if limited is None:
        raise Refusal.at(f"{path}.reported", f"{named} no triangle has that year, so type its reported losses.")
    if limited.value < 0 or excess.value < 0:
        raise Refusal.at(path, f"{named} its excess comes to {excess.text}, which its losses cannot have.")
    loading.limited[year] = figures.put(LIMITED, limited, year)


def _excess_of(loading: Loading, row: LargeLossYear, path: str, named: str) -> Figure:
    """Typed, or the large claims' losses − their number × the limit."""
    figures = loading.coverage.figures
    if row.excess is not None:
        return figures.given(EXCESS, row.excess, f"{path}.excess", row.year)
    if row.claims is None or (row.ground_up is None and row.claims):
        said = "type its excess, or the number of its large claims and their losses. Type 0 for none."
        raise Refusal.at(f"{path}.excess", f"{named} {said}")
    limit = figures.get(LIMIT)
    if limit is None:
        raise Refusal.at(
            f"{loading.path}.limit", f"{loading.coverage.name} large losses: type the limit for each claim."
        )
    claims = figures.given(CLAIMS, row.claims, f"{path}.claims", row.year)
    losses = figures.given(GROUND_UP, row.ground_up or 0, f"{path}.ground_up", row.year, default=row.ground_up is None)
    return figures.put(EXCESS, losses - claims * limit, row.year)


def _take_loss_run(loading: Loading, excess: dict[int, float], triangle: Triangle) -> None:
    """A year that the run lists no excess for had none."""
    figures = loading.coverage.figures
    for year in triangle.amounts:
        path = f"data.loss_run.excess.{loading.coverage.id}.{triangle.kind}.{year}"
        loading.excess[year] = figures.given(EXCESS, excess.get(year, 0), path, year, default=year not in excess)
        loading.limited[year] = figures.quote(LIMITED, triangle.latest(year)[1], year)


def _own_ratio(loading: Loading) -> Figure:
    figures = loading.coverage.figures
    figures.put_each(RATIO, {year: loading.excess[year] / limited for year, limited in loading.limited.items()})
    excess = figures.put(EXCESS, total(list(loading.excess.values())), ALL)
    limited = figures.put(LIMITED, total(list(loading.limited.values())), ALL)
    return figures.put(RATIO, excess / limited, ALL)
