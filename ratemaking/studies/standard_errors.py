"""Mack's standard errors for a filing's triangles, under its own averages, exclusions and selected factors."""

from typing import NamedTuple

from pydantic import Field

from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.ultimates import latest
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods import mack
from ratemaking.studies.study import Finding, finite


class Analysis(NamedTuple):
    steps: list[mack.Step]
    years: dict[int, mack.Error]
    total: mack.Error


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


def analyse(sheet: Worksheet, triangle: Triangle) -> Analysis:
    """Scatter is measured on every ratio that is not excluded; only those averaged make the average surer."""
    how = triangle.average
    by_volume = how.kind == "volume"
    pairs = [[(a.value, b.value) for a, b in zip(k.before, k.after, strict=True)] for k in triangle.links.values()]
    steps = []
    for (step, links), variance in zip(triangle.links.items(), mack.variances(pairs, by_volume), strict=True):
        named = set(sheet[f"{triangle.id}.average.{step}"].inputs)
        bases = [
            before.value
            for before, ratio in zip(links.before, links.ratios, strict=True)
            if (before if by_volume else ratio) in named and ratio.mark != "dropped"
        ]
        error = mack.error_of_average(variance, bases, by_volume)
        steps.append(mack.Step(sheet[f"{triangle.id}.selected.{step}"].value, variance, error))
    reported = {year: latest(sheet, triangle, year) for year in triangle.amounts}
    amounts = {year: (report, amount.value) for year, (report, amount, _) in reported.items()}
    return Analysis(steps, *mack.standard_errors(amounts, steps, by_volume))


def standard_errors(workings: Workings) -> list[StandardErrors]:
    return [_of_triangle(workings.context.sheet, triangle) for triangle in workings.triangles]


def _of_triangle(sheet: Worksheet, triangle: Triangle) -> StandardErrors:
    analysis, tail = analyse(sheet, triangle), sheet[f"{triangle.id}.tail"]

    def line(year: int | None, amount: float, ultimate: float, error: mack.Error) -> Ultimate:
        process, estimation, both = (finite(e * tail.value) for e in (error.process, error.estimation, error.total))
        return Ultimate(
            year=year,
            latest=amount,
            ultimate=finite(ultimate),
            process=process,
            estimation=estimation,
            standard_error=both,
        )

    reported = {year: latest(sheet, triangle, year)[1:] for year in triangle.amounts}
    amounts = {year: (amount.value, amount.value * factor.value) for year, (amount, factor) in reported.items()}
    years = [line(year, *amounts[year], error) for year, error in analysis.years.items()]
    total = line(None, sum(a for a, _ in amounts.values()), sum(u for _, u in amounts.values()), analysis.total)
    notes = []
    if not analysis.steps or any(step.variance != step.variance for step in analysis.steps):
        notes.append("No step has two link ratios, so the scatter of development cannot be measured.")
    elif total.standard_error is None:
        notes.append("A year that needs a step with no factor has no ultimate, and so no standard error.")
    if tail.value != 1:
        notes.append(f"The tail, {tail.text}, scales these errors and adds none of its own.")
    return StandardErrors(id=triangle.id, title=triangle.name, years=years, total=total, notes=notes)
