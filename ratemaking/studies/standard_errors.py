"""Mack's standard errors for a filing's triangles, under its own averages, exclusions and selected factors."""

from math import isfinite, nan
from typing import NamedTuple

from pydantic import Field

from ratemaking.methods import mack
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.ultimates.estimates import developed
from ratemaking.steps.workings import Workings
from ratemaking.studies.study import Finding, finite
from ratemaking.wording import listed


class Analysis(NamedTuple):
    steps: list[mack.Step]
    years: dict[int, mack.Error]
    total: mack.Error

    @property
    def has_a_scatter(self) -> bool:
        return any(isfinite(step.variance) for step in self.steps)


class Ultimate(Finding):
    """By development alone. A figure that cannot be measured is null."""

    year: int | None = Field(description="Null for the total.")
    latest: float
    ultimate: float | None
    process: float | None
    estimation: float | None
    standard_error: float | None


class StandardErrors(Finding):
    id: str
    title: str
    years: list[Ultimate]
    total: Ultimate
    notes: list[str]


def analyse(triangle: Triangle) -> Analysis:
    """Scatter is measured on every ratio that is not excluded; only those averaged make the average surer.

    A step's own average has the estimation error that it would have as the triangle's. Process error does not
    depend on it.
    """
    how = triangle.average
    by_volume = how.kind == "volume"
    if triangle.given == "to_ultimate":
        unmeasured = mack.Error(nan, nan, nan)
        return Analysis([], dict.fromkeys(triangle.amounts, unmeasured), unmeasured)
    pairs = [[(a.value, b.value) for a, b in zip(k.before, k.after, strict=True)] for k in triangle.links.values()]
    others = triangle.step_averages
    weightings = {each.kind == "volume" for each in (how, *others.values())}
    variances = {weighted: mack.variances(pairs, weighted) for weighted in weightings}
    steps = []
    for place, (step, links) in enumerate(triangle.links.items()):
        weighted = others.get(step, how).kind == "volume"
        named = set(triangle.averages[step].inputs)
        bases = [
            before.value
            for before, ratio in zip(links.before, links.ratios, strict=True)
            if (before if weighted else ratio) in named and ratio.mark != "dropped"
        ]
        error = mack.error_of_average(variances[weighted][place], bases, weighted)
        steps.append(mack.Step(triangle.selected[step].value, variances[by_volume][place], error))
    reported = {year: triangle.latest(year) for year in triangle.amounts}
    amounts = {year: (report, amount.value) for year, (report, amount) in reported.items()}
    years, _ = mack.standard_errors(amounts, steps, by_volume)
    _, total = mack.standard_errors({year: amounts[year] for year in _with_an_ultimate(triangle)}, steps, by_volume)
    return Analysis(steps, years, total)


def _with_an_ultimate(triangle: Triangle) -> list[int]:
    return [year for year in triangle.amounts if not developed(triangle, year).blank]


def standard_errors(workings: Workings) -> list[StandardErrors]:
    return [_of_triangle(triangle) for triangle in workings.triangles]


def _of_triangle(triangle: Triangle) -> StandardErrors:
    analysis = analyse(triangle)
    tail = triangle.to_ultimate[triangle.reports]

    def line(year: int | None, years: list[int], error: mack.Error) -> Ultimate:
        return Ultimate(
            year=year,
            latest=sum(triangle.latest(each)[1].value for each in years),
            ultimate=finite(sum(developed(triangle, each).value for each in years)),
            process=finite(error.process * tail.value),
            estimation=finite(error.estimation * tail.value),
            standard_error=finite(error.total * tail.value),
        )

    years = [line(year, [year], error) for year, error in analysis.years.items()]
    total = line(None, _with_an_ultimate(triangle), analysis.total)
    lacking = [each.year for each in years if each.year and each.ultimate is None]
    notes = []
    if triangle.given == "to_ultimate":
        notes.append("Only factors to ultimate are given, so the scatter of development cannot be measured.")
    elif not analysis.has_a_scatter:
        notes.append("No step has two link ratios, so the scatter of development cannot be measured.")
    elif triangle.given:
        notes.append("The link ratios are given without their amounts, so each counts equally in the scatter.")
    if lacking:
        notes.append(
            f"The total leaves out {listed(lacking)}: a year that needs a step with no factor has no ultimate."
        )
    if tail.value != 1 and triangle.given != "to_ultimate":
        notes.append(f"The tail, {tail.text}, scales these errors and adds none of its own.")
    return StandardErrors(id=triangle.id, title=triangle.name, years=years, total=total, notes=notes)
