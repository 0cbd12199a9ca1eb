"""The size of a benefit change: what a distribution of workers gets after it ÷ before. Werner and Modlin, chapter 6."""

from collections.abc import Sequence
from typing import NamedTuple

from ratemaking.document.data import BenefitChange, PricedChange
from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Expression, Figure, call, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.methods.time import short_date
from ratemaking.steps.context import Context, CoverageContext
from ratemaking.steps.premium.levels import Entered

WAGES = Owner("indication.wages", "Wage distribution")

WORKERS = Line("wages", "workers.{band}", "Workers in wage band {band}", "count")
BAND_WAGES = Line("wages", "total.{band}", "Wages in wage band {band}", "dollars")
AVERAGE_WAGE = Line("wages", "average.{band}", "Average wage in wage band {band}", "number", rounded=False)
TERMS = {
    "rate": Line("benefits", "replaced.{side}", "{name}, share of wages replaced {side}", "percent"),
    "minimum": Line("benefits", "minimum.{side}", "{name}, minimum benefit {side}", "number"),
    "maximum": Line("benefits", "maximum.{side}", "{name}, maximum benefit {side}", "number"),
}
WAGE_FACTOR = Line("benefits", "wage_factor", "{name}, factor to its wage level")
BENEFIT = Line("benefits", "each.{side}.{band}", "{name}, benefit {side}, wage band {band}", "number", rounded=False)
COST = Line("benefits", "cost.{side}.{band}", "{name}, benefits {side}, wage band {band}", "dollars", rounded=False)
ALL_COST = Line("benefits", "all.{side}", "{name}, all benefits {side}", "dollars", rounded=False)
EFFECT = Line("benefits", "effect", "{name}, effect on these benefits", "change")
SHARE = Line("benefits", "share", "{name}, share of losses that it reaches", "percent")
ON_LOSSES = Line("benefits", "on_losses", "{name}, effect on losses", "change")


class Priced(NamedTuple):
    figures: Ledger
    entered: Entered


def pricing_owner(coverage: Owner, number: int, change: PricedChange) -> Owner:
    name = f"{coverage.name} benefit change of {short_date(change.date)}"
    return coverage._replace(id=f"{coverage.id}.priced.{number}", name=name)


def price_changes(context: Context, coverage: CoverageContext) -> list[Priced]:
    path = f"{coverage.data_path}.priced_changes"
    if not context.data.wage_distribution:
        raise Refusal.at(path, f"{coverage.name}: pricing a benefit change needs a wage distribution.")
    _read_wages(context)
    found = []
    for index, change in enumerate(coverage.data.priced_changes):
        figures = context.ledger(pricing_owner(coverage.figures.owner, index + 1, change))
        size = _price(context, figures, change, f"{path}.{index}")
        if not size.value > -1:
            raise Refusal.at(f"{path}.{index}", f"{size.label}: it leaves no benefits. Check the rates and limits.")
        if any(typed.date == change.date for typed in coverage.data.benefit_changes):
            said = "a typed change has the same date, and both are applied."
            context.warn(f"{path}.{index}.date", f"{figures.owner.name}: {said}")
        as_change = BenefitChange.model_construct(date=change.date, change=size.value, applies=change.applies)
        found.append(Priced(figures, Entered(as_change, f"{path}.{index}", size)))
    return found


def bands(context: Context) -> Sequence[int]:
    return range(1, len(context.data.wage_distribution) + 1)


def _read_wages(context: Context) -> None:
    """Once, for all coverages."""
    figures = context.ledger(WAGES)
    for number, band in enumerate(() if figures.get(WORKERS, 1) else context.data.wage_distribution, 1):
        path = f"data.wage_distribution.{number - 1}"
        workers = figures.given(WORKERS, band.workers, f"{path}.workers", number)
        wages = figures.given(BAND_WAGES, band.wages, f"{path}.wages", number)
        figures.put(AVERAGE_WAGE, wages / workers, number)


def _price(context: Context, figures: Ledger, change: PricedChange, path: str) -> Figure:
    if change.wage_factor is not None:
        figures.given(WAGE_FACTOR, change.wage_factor, f"{path}.wage_factor")
    before: dict[str, Figure] = {}
    changed: dict[str, Figure] = {}
    for term, line in TERMS.items():
        for terms, key, side in ((before, term, "before"), (changed, f"new_{term}", "after")):
            if getattr(change, key) is not None:
                terms[term] = figures.given(line, getattr(change, key), f"{path}.{key}", side)
    old = _cost(context, figures, before, "before")
    new = _cost(context, figures, before | changed, "after")
    effect = figures.put(EFFECT, new / old - ONE)
    if not effect.value:
        said = "it moves no wage band’s benefit. Check its new terms, and that the limits are in the wages’ units."
        context.warn(path, f"{figures.owner.name}: {said}")
    if change.share is None:
        return effect
    return figures.put(ON_LOSSES, effect * figures.given(SHARE, change.share, f"{path}.share"))


def _cost(context: Context, figures: Ledger, terms: dict[str, Figure], side: str) -> Figure:
    """Σ workers × (rate × the band's average wage, held between the minimum and the maximum)."""
    least = terms.get("minimum")
    most = terms.get("maximum")
    if least and most and least.value > most.value:
        raise Refusal.at(least.path, f"{figures.owner.name}: the minimum {side} it is above the maximum.")
    wages = context.ledger(WAGES)
    level = figures.get(WAGE_FACTOR)
    costs = []
    for band in bands(context):
        benefit: Expression = wages.at(AVERAGE_WAGE, band) * terms["rate"]
        if level:
            benefit *= level
        if least:
            benefit = call("max", benefit, least)
        if most:
            benefit = call("min", benefit, most)
        each = figures.put(BENEFIT, benefit, side, band)
        costs.append(figures.put(COST, wages.at(WORKERS, band) * each, side, band))
    return figures.put(ALL_COST, total(costs), side)
