"""From each group's change to a loss cost and a rate for every class."""

from collections.abc import Sequence

import numpy as np

from ratemaking.errors import Refusal
from ratemaking.figures.columns import Columnar, Constants, FigureColumn, Mask, each, where
from ratemaking.figures.expression import ONE, Constant, Expression, call, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Owner
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.correction import solve_correction
from ratemaking.steps.classes.credibility import ZERO
from ratemaking.steps.classes.desk import Desk
from ratemaking.steps.classes.pure_premiums import formula_pure_premiums
from ratemaking.steps.classes.roster import Pool
from ratemaking.steps.classes.selections import PATH
from ratemaking.steps.groups.calculate import INDICATED_FOR_GROUP, PROPOSED, PROPOSED_FOR_GROUP
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.workings import Workings
from ratemaking.wording import capitalized, listed

CENTS = Constant(2)
# How far from 1 the check of a test correction may be.
TOLERANCE = 1e-9


def class_loss_costs(workings: Workings) -> None:
    """Blend each class's pure premiums, limit its swing, and bring its group back to the group's change."""
    if not workings.context.data.classes:
        return
    desk = Desk(workings.context)
    workings.worked[PATH] = desk
    classes = desk.roster.classes
    current = desk.given(lines.CURRENT, [each.current for each in classes], "current")
    level = desk.for_pools(lines.LEVEL, lambda pool, _: change_in_level(desk, pool))
    tables = [each.payroll for each in classes]
    payrolls = []
    for year in desk.roster.years:
        key = str(year)
        payrolls.append(desk.given(lines.PAYROLL, [table.get(key, np.nan) for table in tables], "payroll", year))
    formula = formula_pure_premiums(workings, desk, current, level, payrolls)
    if np.isnan(formula.values).any():
        whose = desk.roster.named(np.flatnonzero(np.isnan(formula.values)).tolist())
        raise Refusal.at("data.classes", f"The amounts of {whose} are too large or too small to compute with.")
    latest = payrolls[-1] / 100 if payrolls else Constants([0.0] * len(classes))
    loss_cost = loss_costs(desk, current, formula, latest)
    desk.put(lines.CHANGE, loss_cost / current - ONE)
    rates(desk, loss_cost)
    _doubt(desk, loss_cost)


def change_in_level(desk: Desk, pool: Pool) -> Expression:
    """The group's change, or else Page 1's: the proposed one, if there is one."""
    context = desk.context
    if pool.group is None:
        return context.indication.get(PROPOSED) or context.indication.at(FACTOR)
    group = context.ledger(Owner(f"group.{pool.group}", pool.owner.name))
    return group.get(PROPOSED_FOR_GROUP) or group.at(INDICATED_FOR_GROUP)


def loss_costs(desk: Desk, current: FigureColumn, formula: FigureColumn, latest: Columnar) -> FigureColumn:
    """Formula pure premium × the test correction, within the swing limits, plus any flat loading, to the cent."""
    swing = desk.selected(lines.SWING, "swing")
    lowest = desk.for_pools(lines.LOWEST, lambda _, figures: call("max", ZERO, figures.at(lines.LEVEL) - swing))
    highest = desk.for_pools(lines.HIGHEST, lambda _, figures: figures.at(lines.LEVEL) + swing)
    lower = desk.put(lines.LOWER, current * lowest)
    upper = desk.put(lines.UPPER, current * highest)
    at_current = desk.put(lines.AT_CURRENT, latest * current)
    desk.for_pools(lines.POOL_AT_CURRENT, lambda pool, _: at_current.total(pool.rows))
    desk.for_pools(lines.TARGET, lambda _, figures: figures.at(lines.LEVEL) * figures.at(lines.POOL_AT_CURRENT))

    # A typed loss cost is a class whose two limits are the same.
    is_typed: Mask = np.zeros(len(current), dtype=bool)
    floors = lower.values.copy()
    ceilings = upper.values.copy()
    for row, _, value in desk.typed_rows("loss_cost"):
        is_typed[row] = True
        floors[row] = ceilings[row] = value

    def correction(pool: Pool, figures: Ledger) -> Expression:
        rows = slice(pool.rows.start, pool.rows.stop)
        target = figures.at(lines.TARGET)
        found = solve_correction(latest.values[rows], formula.values[rows], floors[rows], ceilings[rows], target.value)
        return call("solved", Constant(found), target)

    corrected = formula * desk.for_pools(lines.CORRECTION, correction)
    limited = desk.put(lines.LIMITED, each("min", upper, each("max", lower, corrected)))
    loaded: Columnar = limited
    if any(desk.typed_rows("loading")):
        loaded = limited + desk.typed(lines.LOADING, "loading", Constants([0.0] * len(current)))
    loss_cost = desk.typed(lines.LOSS_COST, "loss_cost", each("round", loaded, CENTS))
    as_tested = desk.put(lines.AS_TESTED, latest * where(~is_typed, limited, loss_cost))
    balance(desk, as_tested, desk.put(lines.AT_PROPOSED, latest * loss_cost))
    return loss_cost


def balance(desk: Desk, as_tested: FigureColumn, at_proposed: FigureColumn) -> None:
    """The check of each test correction; and the change achieved, which also has the rounding and the loadings."""
    for pool, figures in desk.pools():
        figures.at(lines.CORRECTION).fixed = "the factor that brings its classes to their target"
        figures.put(lines.POOL_AT_PROPOSED, at_proposed.total(pool.rows))
        _changes(figures)
        if not figures.at(lines.TARGET).value:
            continue
        check = figures.put(lines.CHECK, as_tested.total(pool.rows) / figures.at(lines.TARGET))
        if abs(check.value - 1) > TOLERANCE:
            wanted = figures.at(lines.TARGET_CHANGE).text
            reached = figures.at(lines.ACHIEVED_CHANGE).text
            said = f"the classes cannot reach the target of {wanted} within their swing limits and typed loss costs."
            desk.context.warn(f"{PATH}.swing", f"{pool.owner.name}: {said} They come to {reached}.")
    if len(desk.ledgers) > 1:
        for line in (lines.POOL_AT_CURRENT, lines.TARGET, lines.POOL_AT_PROPOSED):
            desk.overall.put(line, total([figures.at(line) for figures in desk.ledgers]))
        _changes(desk.overall)


def _changes(figures: Ledger) -> None:
    at_current = figures.at(lines.POOL_AT_CURRENT)
    if at_current.value:
        figures.put(lines.TARGET_CHANGE, figures.at(lines.TARGET) / at_current - ONE)
        figures.put(lines.ACHIEVED_CHANGE, figures.at(lines.POOL_AT_PROPOSED) / at_current - ONE)


def rates(desk: Desk, loss_cost: FigureColumn) -> None:
    """Loss cost × multiplier, to the cent; and rate × a factor + the expense constant, up to a maximum."""
    rate = desk.put(lines.RATE, each("round", loss_cost * desk.selected(lines.MULTIPLIER, "multiplier", 1.0), CENTS))
    if desk.selections.minimum_factor is None:
        return
    minimum = rate * desk.selected(lines.MINIMUM_FACTOR, "minimum_factor")
    minimum += desk.selected(lines.EXPENSE_CONSTANT, "expense_constant")
    if desk.selections.highest_minimum is not None:
        minimum = each("min", desk.selected(lines.HIGHEST_MINIMUM, "highest_minimum"), minimum)
    desk.put(lines.MINIMUM_PREMIUM, each("round", minimum, ZERO))


def _doubt(desk: Desk, loss_cost: FigureColumn) -> None:
    roster = desk.roster
    warn = desk.context.warn
    if not (roster.parts and roster.years):
        warn("data.classes", "The classes lack payroll or losses, so each takes the change of its group.")
    elif roster.years_without_payroll:
        warn(
            "data.classes",
            f"Class losses of {listed(roster.years_without_payroll)} are not used: they have no payroll.",
        )
    if (desk.selections.years or 0) > len(roster.all_years):
        said = f"{desk.selections.years} are selected, but there is payroll for only {len(roster.all_years)}."
        warn(f"{PATH}.years", f"Class years: {said}")
    diagonal = desk.context.data.class_diagonal
    if diagonal and roster.parts:
        said = f"are as valued when {diagonal} was at its first report. Import them anew when they are valued again."
        warn("data.class_diagonal", f"The classes’ losses {said}")
    for pool, figures in desk.pools():
        if pool.group is None and desk.context.data.industry_groups:
            warn("data.classes", f"Page 1’s change, and no industry group’s, goes to {roster.named(pool.rows)}.")
        if pool.with_payroll and not figures.at(lines.POOL_AT_CURRENT).value:
            said = f"no class has payroll in {roster.years[-1]}, so there is no test correction."
            warn("data.classes", f"{pool.owner.name}: {said}")
    _doubt_zeros(desk, np.flatnonzero(loss_cost.values == 0).tolist())
    _doubt_parts(desk)


def _doubt_zeros(desk: Desk, rows: Sequence[int]) -> None:
    if rows:
        desk.context.warn(f"{PATH}.swing", f"{capitalized(desk.roster.named(rows))}: the loss cost comes to 0.00.")


def _doubt_parts(desk: Desk) -> None:
    """Losses that are taken as they were reported, though an actuary would expect them to be developed."""
    triangles = {coverage.id: bool(coverage.triangles) for coverage in desk.context.data.loss_coverages}
    for part, title in desk.roster.parts.items() if desk.roster.years else ():
        chosen = desk.selections.parts.get(part)
        lacking = [year for year in desk.roster.years if not chosen or year not in chosen.factors]
        if lacking and not triangles.get(part):
            how = "trended but not developed" if part in triangles else "neither developed nor trended"
            cause = "the coverage has no triangle" if part in triangles else "no coverage has the part’s id"
            said = f"{listed(lacking)} is {how}, because {cause}. Type the factors."
            desk.context.warn(f"{PATH}.parts.{part}.factors.{lacking[0]}", f"Class losses, {title}: {said}")
