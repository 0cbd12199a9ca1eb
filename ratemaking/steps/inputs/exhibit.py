"""The Data exhibit."""

from collections.abc import Mapping

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Section, Table
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.development.exhibit import triangle_table
from ratemaking.steps.frequency.calculate import CLAIM_COUNT, CLAIM_FREQUENCY, EXPOSURE, NORMALIZED
from ratemaking.steps.premium.calculate import EARNED, ON_LEVEL
from ratemaking.steps.ultimates.calculate import LOSS_RATIO, UNADJUSTED
from ratemaking.steps.workings import Workings


def sections(workings: Workings) -> list[Section]:
    triangles = [_amounts(workings, triangle) for triangle in workings.triangles]
    return [Section("", [*_experience(workings), *triangles])]


def _experience(workings: Workings) -> list[Table]:
    context = workings.context
    premium = workings.premium.figures
    frequency = workings.frequency.figures
    years = {row.year for row in context.data.years}
    years.update(year for coverage in context.data.coverages for year in coverage.loss_ratios or ())
    table = context.year_table(sorted(years))
    for heading, figures, line in (
        ("Premium", premium, EARNED),
        ("On-Level Factor", premium, ON_LEVEL),
        ("Claim Count", frequency, CLAIM_COUNT),
        ("Exposure", frequency, EXPOSURE),
        ("Claim Frequency", frequency, CLAIM_FREQUENCY),
        ("Normalized Frequency", frequency, NORMALIZED),
    ):
        table.add(heading, _as_reported(figures.each(line, years)))
    for coverage in context.all_coverages:
        ratios = coverage.figures.each(UNADJUSTED, years) or coverage.figures.each(LOSS_RATIO, years)
        table.add(f"{coverage.name} Loss Ratio", _as_reported(ratios))
    return [table.table("experience", "Experience")] if table.columns else []


def _as_reported(figures: Mapping[int, Figure]) -> dict[int, Figure]:
    """Those that are data. One that was rounded before use is made from the figure as it was entered."""
    data = {year: figure for year, figure in figures.items() if figure.origin == "data"}
    return {year: figure if figure.path else figure.inputs[0] for year, figure in data.items()}


def _amounts(workings: Workings, triangle: Triangle) -> Table:
    """As reported, whatever is developed."""
    restatements = (each for each in workings.restatements if each.coverage is triangle.coverage)
    cells = next((each.as_reported[triangle.kind] for each in restatements), triangle.amounts)
    return triangle_table(workings.context.calendar, f"{triangle.id}.amounts", f"{triangle.title} Losses", cells)
