"""The ultimate losses that one triangle gives."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.factors.calculate import Named
from ratemaking.steps.ultimates.methods import METHODS, Immature
from ratemaking.wording import listed

ULTIMATE = Line(
    "losses",
    "ultimate.{year}",
    "{name} ultimate losses, {year}",
    "dollars",
    shaped_by=("{coverage}.ultimate.method", "{coverage}.ultimate.immature_years"),
)
DEVELOPED = Line("triangle", "developed.{year}", "{name} losses by development alone, {year}", "dollars")
UNDEVELOPED = Line("triangle", "undeveloped.{year}", "{name} share still to develop, {year}")
COST_LEVEL = Line("triangle", "cost_level.{year}", "{name} factor to {latest} costs, {year}")
USED_UP = Line("triangle", "used_up.{year}", "{name} premium used up, {year}", "dollars")
EXPECTED = Line("triangle", "expected.{year}", "{name} expected losses, {year}", "dollars")
CAPE_COD_RATIO = Line("triangle", "expected_loss_ratio", "{name} Cape Cod expected loss ratio")
TYPED_RATIO = Line("coverage", "expected_loss_ratio", "{name} expected loss ratio")
EXPECTED_TREND = Line("coverage", "expected_trend", "{name} trend of the expected loss ratio", "change")


class Basis(NamedTuple):
    """By year: adjusted premium, the factors to the current benefit level, and the other factors of losses."""

    premium: Mapping[int, Figure]
    benefits: Mapping[int, Figure]
    named: Sequence[Named] = ()


def to_ultimate(triangle: Triangle, year: int) -> Figure:
    """The factor of a year's latest report."""
    return triangle.to_ultimate[triangle.latest(year)[0]]


def developed(triangle: Triangle, year: int) -> Expression:
    """Latest amount × its factor to ultimate: the development method. Friedland, chapter 7."""
    report, amount = triangle.latest(year)
    return amount * triangle.to_ultimate[report]


def estimates(triangle: Triangle, results: Ledger, basis: Basis) -> dict[int, Figure]:
    """Each year's ultimate, by the coverage's method for immature years and by development for the rest."""
    method = METHODS[triangle.coverage.selections.ultimate.method]
    formulas = {year: developed(triangle, year) for year in triangle.amounts}
    if method.estimate:
        figures = triangle.figures
        for year, expected in expected_losses(triangle, basis).items():
            figures.put(DEVELOPED, formulas[year], year)
            share = figures.put(UNDEVELOPED, ONE - ONE / to_ultimate(triangle, year), year)
            formulas[year] = method.estimate(Immature(figures, year, triangle.latest(year)[1], expected, share))
    return results.put_each(ULTIMATE, formulas)


def expected_losses(triangle: Triangle, basis: Basis) -> dict[int, Figure]:
    """For the immature years: adjusted premium × expected loss ratio ÷ the year's factor to current costs."""
    coverage = triangle.coverage
    count = coverage.selections.ultimate.immature_years
    years = [year for year in triangle.amounts if year in basis.premium]
    if not years:
        return {}
    if count and count > len(years):
        message = f"{coverage.name}: {count} immature years are selected, but only {listed(years)} have premium."
        raise Refusal.at(f"{coverage.path}.ultimate.immature_years", message)
    levels = _cost_levels(triangle, years, basis)
    ratio = _expected_loss_ratio(triangle, years, basis.premium, levels)
    formulas = {}
    for year in years[-count:] if count else years:
        at_current_costs = basis.premium[year] * ratio
        formulas[year] = at_current_costs / levels[year] if levels else at_current_costs
    return triangle.figures.put_each(EXPECTED, formulas)


def _shared_input(triangle: Triangle, line: Line, key: str, value: float) -> Figure:
    """A coverage's two triangles use the same one."""
    coverage = triangle.coverage
    return coverage.figures.get(line) or coverage.figures.given(line, value, f"{coverage.path}.ultimate.{key}")


def _cost_levels(triangle: Triangle, years: list[int], basis: Basis) -> Mapping[int, Figure]:
    """A year's benefit and named factors × (1 + expected trend) for each year up to the latest. Empty without any."""
    trend = triangle.coverage.selections.ultimate.expected_trend
    if trend is None and not basis.named:
        return basis.benefits
    columns: list[Mapping[int, Expression]] = [basis.benefits, *(column.by_year for column in basis.named)]
    if trend is not None:
        growth = ONE + _shared_input(triangle, EXPECTED_TREND, "expected_trend", trend)
        columns.insert(0, {year: growth ** Constant(years[-1] - year) for year in years})
    factors = {year: reduce(mul, [column[year] for column in columns if column]) for year in years}
    return triangle.figures.put_each(COST_LEVEL, factors, latest=years[-1])


def _expected_loss_ratio(
    triangle: Triangle, years: list[int], premium: Mapping[int, Figure], levels: Mapping[int, Figure]
) -> Figure:
    """Typed; or Cape Cod's, Σ (latest amount × level) ÷ Σ (adjusted premium ÷ factor to ultimate)."""
    coverage = triangle.coverage
    chosen = coverage.selections.ultimate
    method = METHODS[chosen.method]
    if method.ratio == "typed":
        if chosen.expected_loss_ratio is None:
            message = f"{coverage.name}: {method.name} needs an expected loss ratio."
            raise Refusal.at(f"{coverage.path}.ultimate.expected_loss_ratio", message)
        return _shared_input(triangle, TYPED_RATIO, "expected_loss_ratio", chosen.expected_loss_ratio)
    used_up = triangle.figures.put_each(USED_UP, {year: premium[year] / to_ultimate(triangle, year) for year in years})
    amounts = {year: triangle.latest(year)[1] for year in years}
    losses = [amount * levels[year] if levels else amount for year, amount in amounts.items()]
    return triangle.figures.put(CAPE_COD_RATIO, total(losses) / total(list(used_up.values())))
