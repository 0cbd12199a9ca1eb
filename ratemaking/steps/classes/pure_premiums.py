"""Each class's indicated, present and national pure premiums, and their blend (Werner and Modlin, Appendix E)."""

from collections.abc import Sequence

import numpy as np

from ratemaking.figures.columns import Columnar, FigureColumn, across, each, where
from ratemaking.figures.expression import ONE, Constant, Expression, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.credibility import ZERO, PartExperience, credibility
from ratemaking.steps.classes.desk import Desk
from ratemaking.steps.classes.factors import loss_factors
from ratemaking.steps.classes.roster import Pool
from ratemaking.steps.classes.selections import PATH, PartChoices
from ratemaking.steps.workings import Workings
from ratemaking.wording import capitalized

_NONE: dict[str, float] = {}


def formula_pure_premiums(
    workings: Workings, desk: Desk, current: FigureColumn, level: Columnar, payrolls: Sequence[FigureColumn]
) -> FigureColumn:
    """The sum of the parts' blends. With no experience, every class takes its group's change."""
    parts = desk.roster.parts
    if not (parts and payrolls):
        return desk.put(lines.TOTAL_FORMULA, current * level)
    payroll = desk.put(lines.TOTAL_PAYROLL, across(payrolls))
    hundreds = payroll / 100
    hundreds_by_year = [column / 100 for column in payrolls]
    by_year = {part: adjusted_by_year(workings, desk, part, payrolls) for part in parts}
    adjusted = {part: desk.put(lines.ADJUSTED, across(by_year[part]), part) for part in parts}
    for part in parts:
        _sum_by_pool(desk, lines.POOL_ADJUSTED, adjusted[part], part)
    underlying = {part: underlying_pure_premium(desk, part, current) for part in parts}
    _doubt_underlying(desk, current, list(underlying.values()))
    indications = []
    blends = []
    for part in parts:
        expected = desk.put(lines.EXPECTED, hundreds * underlying[part], part)
        _sum_by_pool(desk, lines.POOL_EXPECTED, expected, part)
        present = desk.put(lines.PRESENT, underlying[part] * level, part)
        indicated = indicated_pure_premium(desk, part, adjusted[part], hundreds, present)
        expected_by_year = [column * underlying[part] for column in hundreds_by_year]
        own = credibility(desk, PartExperience(part, adjusted[part], expected, by_year[part], expected_by_year))
        national = national_pure_premium(desk, part, hundreds, expected, own)
        if national:
            on_level, weight = national
            blend = own * indicated + weight * on_level + (ONE - own - weight) * present
        else:
            blend = own * indicated + (ONE - own) * present
        indications.append(indicated)
        blends.append(desk.put(lines.FORMULA, blend, part))
    desk.put(lines.INDICATED_CHANGE, desk.put(lines.TOTAL_INDICATED, across(indications)) / current - ONE)
    return desk.put(lines.TOTAL_FORMULA, across(blends))


def _sum_by_pool(desk: Desk, line: Line, column: FigureColumn, part: str) -> None:
    desk.for_pools(line, lambda pool, _: column.total(pool.with_payroll), part)


def adjusted_by_year(workings: Workings, desk: Desk, part: str, payrolls: Sequence[FigureColumn]) -> list[Columnar]:
    """Reported losses × the year's factor × (1 + any excess loading)."""
    roster = desk.roster
    tables = [each.losses.get(part, _NONE) for each in roster.classes]
    factors: Sequence[Expression] = loss_factors(workings, desk, part)
    excess = desk.selections.parts.get(part, PartChoices()).excess
    if excess is not None:
        loading = desk.overall.given(lines.EXCESS, excess, f"{PATH}.parts.{part}.excess", part, **desk.words([part]))
        factors = [factor * (ONE + loading) for factor in factors]
    columns = []
    unmatched = np.zeros(len(tables), dtype=bool)
    for year, factor, payroll in zip(roster.years, factors, payrolls, strict=True):
        key = str(year)
        reported = desk.given(lines.LOSSES, [table.get(key, np.nan) for table in tables], "losses", part, year)
        unmatched |= (reported.values > 0) & (payroll.values == 0)
        columns.append(reported * factor)
        if not reported.values.any():
            said = f"no class has losses in {year}, though there is payroll. They count as zero."
            desk.context.warn("data.classes", f"Class losses, {roster.parts[part]}: {said}")
    if unmatched.any():
        whose = roster.named(np.flatnonzero(unmatched).tolist())
        desk.context.warn(
            "data.classes", f"{roster.parts[part]}: there are losses in a year with no payroll, in {whose}."
        )
    return columns


def underlying_pure_premium(desk: Desk, part: str, current: FigureColumn) -> FigureColumn:
    """As given; or the current loss cost × the part's share of its group's adjusted losses."""

    def share(pool: Pool, figures: Ledger) -> Expression:
        whole = total([figures.at(lines.POOL_ADJUSTED, each) for each in desk.roster.parts])
        if not whole.value:
            return ONE / Constant(len(desk.roster.parts))
        return figures.at(lines.POOL_ADJUSTED, part) / whole

    given = [(each.underlying or _NONE).get(part, np.nan) for each in desk.roster.classes]
    shared = current * desk.for_pools(lines.SHARE, share, part)
    return desk.given(lines.UNDERLYING, given, "underlying", part, otherwise=shared)


def _doubt_underlying(desk: Desk, current: FigureColumn, parts: Sequence[FigureColumn]) -> None:
    # Printed parts may each be out by half a cent.
    gaps = np.abs(np.sum([part.values for part in parts], axis=0) - current.values)
    rows = np.flatnonzero(gaps > 0.005 * len(parts) + 0.01 * current.values).tolist()
    if rows:
        said = "the underlying pure premiums do not add up to the current loss cost."
        desk.context.warn("data.classes", f"{capitalized(desk.roster.named(rows))}: {said}")


def indicated_pure_premium(
    desk: Desk, part: str, adjusted: FigureColumn, hundreds: Columnar, present: FigureColumn
) -> FigureColumn:
    """Adjusted losses for each 100 of payroll, × the factor that brings the group to its present ones on level.

    A class with no payroll indicates nothing new, and nor does a group with no losses: the present figure stands.
    """

    def balancing(pool: Pool, figures: Ledger) -> Expression:
        losses = figures.at(lines.POOL_ADJUSTED, part)
        return figures.at(lines.LEVEL) * figures.at(lines.POOL_EXPECTED, part) / losses if losses.value else ZERO

    balance = desk.for_pools(lines.BALANCE, balancing, part)
    speaks = (hundreds.values > 0) & (balance.values > 0)
    return desk.put(lines.INDICATED, where(speaks, balance * adjusted / hundreds, present), part)


def national_pure_premium(
    desk: Desk, part: str, hundreds: Columnar, expected: FigureColumn, own: FigureColumn
) -> tuple[FigureColumn, FigureColumn] | None:
    """Balanced over the classes that have one, and its credibility: at most half of what the class's own leaves."""
    given = [(each.national or _NONE).get(part, np.nan) for each in desk.roster.classes]
    has_one = ~np.isnan(given)
    if not has_one.any():
        return None
    national = desk.given(lines.NATIONAL, given, "national", part)
    losses = desk.put(lines.NATIONAL_LOSSES, hundreds * national, part)
    matched = expected if has_one.all() else desk.put(lines.NATIONAL_EXPECTED, where(has_one, expected, ZERO), part)

    def balancing(pool: Pool, figures: Ledger) -> Expression:
        outside = losses.total(pool.with_payroll)
        return figures.at(lines.LEVEL) * matched.total(pool.with_payroll) / outside if outside.value else ZERO

    balance = desk.for_pools(lines.NATIONAL_BALANCE, balancing, part)
    on_level = desk.put(lines.NATIONAL_ON_LEVEL, national * balance, part)
    weight = each("min", desk.selected(lines.MOST_NATIONAL, "national_credibility"), (ONE - own) / 2)
    # A figure that cannot be brought to this state's level is not used.
    return on_level, desk.put(lines.NATIONAL_CREDIBILITY, where(has_one & (balance.values > 0), weight, ZERO), part)
