"""The last line of each table of ultimate loss ratios."""

from collections.abc import Mapping

from ratemaking.figures.expression import Expression, Figure, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.figures.worksheet import Worksheet
from ratemaking.steps.ultimates.calculate import AT_CURRENT_BENEFITS, level_of
from ratemaking.steps.ultimates.estimates import ULTIMATE
from ratemaking.steps.workings import Workings

ALL_EARNED = Line("premium", "earned.all", "Premium, all years", "dollars")
ALL_ADJUSTED = Line("premium", "adjusted.all", "Adjusted premium, all years", "dollars")
ALL_TO_DATE = Line("triangle", "latest.all", "{name} losses to date, all years", "dollars")
ALL_ULTIMATE = Line("coverage", "ultimate.all", "{name} ultimate losses, all years", "dollars")
ALL_AT_CURRENT_BENEFITS = Line(
    "coverage", "adjusted_ultimate.all", "{name} ultimate losses {level}, all years", "dollars"
)
ALL_LOSS_RATIO = Line("coverage", "loss_ratio.all", "{name} loss ratio, all years")


def _sum(figures: Mapping[int, Figure]) -> Expression:
    return total(list(figures.values()))


def add_up_years(workings: Workings, sheet: Worksheet) -> None:
    """Sums over the years that have a loss ratio. The loss ratio of all years is the ratio of those sums."""
    premium = workings.premium
    developed = [experience for experience in workings.all_experiences if experience.triangles]
    years = sorted({year for experience in developed for year in experience.ratios})
    if not years:
        return
    premiums = Ledger(sheet, premium.figures.owner)
    premiums.put(ALL_EARNED, total([premium.earned[year] for year in years]))
    adjusted = premiums.put(ALL_ADJUSTED, total([premium.adjusted[year] for year in years]))
    by_owner = [(each.coverage.figures, each.losses, each.ultimates, level_of([each])) for each in developed]
    ultimates = workings.context.total.each(ULTIMATE, years)
    if ultimates:
        at_current_benefits = workings.context.total.each(AT_CURRENT_BENEFITS, years)
        by_owner.append((workings.context.total, at_current_benefits or ultimates, ultimates, level_of(developed)))
    for figures, adjusted_losses, ultimates, level in by_owner:
        own_years = list(adjusted_losses)
        sums = Ledger(sheet, figures.owner)
        losses = sums.put(ALL_ULTIMATE, total([ultimates[year] for year in own_years]))
        if adjusted_losses[own_years[0]].line is AT_CURRENT_BENEFITS:
            losses = sums.put(ALL_AT_CURRENT_BENEFITS, _sum(adjusted_losses), level=level)
        base = adjusted if own_years == years else total([premium.adjusted[year] for year in own_years])
        sums.put(ALL_LOSS_RATIO, losses / base)
    for experience in developed:
        for triangle in experience.triangles:
            amounts = {year: triangle.latest(year)[1] for year in experience.ratios if year in triangle.amounts}
            if amounts:
                Ledger(sheet, triangle.figures.owner).put(ALL_TO_DATE, _sum(amounts))
