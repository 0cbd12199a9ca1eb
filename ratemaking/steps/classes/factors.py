"""The factors that take a part's reported losses to ultimate, to current benefits and to the trend date."""

from ratemaking.errors import Refusal, for_each
from ratemaking.figures.expression import Expression, Figure, product
from ratemaking.figures.lines import Line
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.desk import Desk
from ratemaking.steps.classes.selections import PATH, PartChoices
from ratemaking.steps.frequency.calculate import BEYOND_LATEST, TO_LATEST
from ratemaking.steps.rates.calculate import growth_between
from ratemaking.steps.trend.calculate import FITTED_AT_TREND_DATE, Trend
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings


def loss_factors(workings: Workings, desk: Desk, part: str) -> list[Figure]:
    """For each class year: typed; or those of the coverage with the part's id; or 1."""
    title = desk.roster.parts[part]
    typed = desk.selections.parts.get(part, PartChoices()).factors
    trend = next((each for each in workings.trends if each.experience.coverage.id == part), None)

    def factor(year: int) -> Figure:
        path = f"{PATH}.parts.{part}.factors.{year}"
        if year in typed or trend is None:
            value = typed.get(year, 1.0)
            return desk.overall.given(lines.FACTOR, value, path, part, year, default=year not in typed, title=title)
        steps: list[Expression] = []
        if trend.experience.triangles:
            developed = _development(trend.experience, year, desk.context.data.class_diagonal)
            steps.append(_put(desk, lines.DEVELOPMENT, developed, part, year, "losses"))
        if trend.experience.benefits:
            steps.append(_required(desk, trend.experience.benefit_factors.get(year), part, year, "benefit level"))
        # Not the coverage's excess loading: a part has its own.
        for column in trend.experience.factors.applied if trend.experience.factors else ():
            steps.append(_required(desk, column.by_year.get(year), part, year, f"factor “{column.heading}”"))
        steps.append(_put(desk, lines.TREND, _trend(trend, year), part, year, "trend factor"))
        return desk.overall.put(lines.FACTOR, product(steps), part, year, title=title)

    for year in sorted(set(typed) - set(desk.roster.years)):
        said = f"the factor of {year} has no effect, since that is not a class year."
        desk.context.warn(f"{PATH}.parts.{part}.factors.{year}", f"Class losses, {title}: {said}")
    return for_each(factor, desk.roster.years)


def _required(desk: Desk, formula: Expression | None, part: str, year: int, what: str) -> Expression:
    if formula is None or not formula.value > 0:
        said = f"the coverage has no {what} for {year}. Type the factor of {year}, or use fewer class years."
        raise Refusal.at(f"{PATH}.parts.{part}.factors.{year}", f"Class losses, {desk.roster.parts[part]}: {said}")
    return formula


def _put(desk: Desk, line: Line, formula: Expression | None, part: str, year: int, what: str) -> Expression:
    return desk.overall.put(line, _required(desk, formula, part, year, what), part, year, **desk.words([part]))


def _development(experience: Experience, year: int, diagonal: int | None) -> Expression | None:
    """The selected ultimate ÷ the incurred amount, or else the paid one, when the classes' losses were valued."""
    triangle = min(experience.triangles, key=lambda each: each.kind != "incurred")
    if year not in experience.ultimates or year not in triangle.amounts:
        return None
    report, latest = triangle.latest(year)
    reported = triangle.amounts[year].get(min(report, diagonal - year + 1)) if diagonal else latest
    return reported and experience.ultimates[year] / reported


def _trend(trend: Trend, year: int) -> Expression | None:
    """Page 1's own factor; or, for a year that Page 1 does not average, one that is made in the same way."""
    if year in trend.combined:
        return trend.combined[year]
    context = trend.context
    if trend.apply == "annual_factor":
        own = growth_between(trend.stretches, context.midpoint(year), context.target)
    else:
        assert trend.regression is not None
        own = trend.figures.at(FITTED_AT_TREND_DATE) / trend.regression.at(trend.regression.x(year))
    if trend.of != "severity":
        return own
    frequency = trend.frequency
    if frequency.selections.history == "trended":
        return own * growth_between(frequency.stretches, context.midpoint(year), context.target)
    to_latest = frequency.figures.get(TO_LATEST, year)
    return to_latest and own * to_latest * frequency.figures.at(BEYOND_LATEST)
