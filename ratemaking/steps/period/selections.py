"""What the actuary may choose about the experience period and the trend date."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Choice, Entry
from ratemaking.declarations.lever import Edit, Lever
from ratemaking.declarations.moves import as_choice, as_clearing, label_of, only_if
from ratemaking.declarations.selection import ALWAYS, Cause, Roll, SelectionGroup, Spot, When, dropped, kept, selection
from ratemaking.document import fields as f
from ratemaking.errors import Problem

DEFAULT_EXPERIENCE_YEARS = 3
MORE = "Weights, rounding, proposal"
DATES = Cause("dates", "Dates")
EXPERIENCE_PERIOD = Cause("experience", "Experience period")


def _experience_years_lever(spot: Spot) -> Iterator[Lever]:
    now = spot.in_use
    spans = (max(each.ratios) - min(each.ratios) + 1 for each in spot.workings.experiences)
    years = lever.count(spot.path, label_of(spot), now, 1, max(min(spans), now), 1)
    if not spot.group.experience_weights:
        yield years
        return
    unweighted = [Edit(path=spot.beside("experience_weights"), value=None)]
    note = "Another number of years is weighted equally."
    yield replace(years, instead={now: []}, also=lambda _: unweighted, note=note)


def _projections(spot: Spot) -> Iterator[Problem]:
    for trend in spot.workings.trends:
        if trend.apply == "projection":
            said = "a projection does not average the years, so their weights do not move it."
            yield Problem(spot.path, f"{trend.name}: {said}")


class PeriodSelections(SelectionGroup):
    trend_to: f.Day | None = selection(
        None,
        label="trend date",
        in_place_of="the one that the effective date gives",
        help="The date to which losses are trended: the average accident date of the policies that the new rates "
        "will cover.",
        otherwise="The effective date plus six months plus half the policy term",
        control=Entry("date", caption="Trend to"),
        applies=ALWAYS,
        in_use=lambda spot: date.fromordinal(int(spot.workings.context.trend_date.value)),
        lever=lambda spot: [lever.day(spot.path, label_of(spot), spot.in_use)],
        cause=DATES,
        # Premium is trended to it, and so it sets the unit of both a forecast and its outcome.
        backtest=kept,
        roll=Roll.A_YEAR_ON,
    )
    experience_years: f.YearCount | None = selection(
        None,
        label="experience years",
        noun="number of experience years",
        help="How many of the latest years' loss ratios Page 1 averages.",
        otherwise=f"The number of weights; else {DEFAULT_EXPERIENCE_YEARS}, or all if fewer",
        control=Entry("whole"),
        applies=ALWAYS,
        in_use=lambda spot: len(spot.workings.period.span),
        lever=_experience_years_lever,
        cause=EXPERIENCE_PERIOD,
        backtest=dropped,
        roll=Roll.KEPT,
    )
    weight_years_by: Literal["judgement", "premium"] = selection(
        "judgement",
        label="weighting of the years",
        help="Judgement takes the weights of the years, or equal ones. Premium gives total losses over total "
        "adjusted premium.",
        control=Choice({"judgement": "Judgement", "premium": "Premium"}, caption="Weight years by", fold=MORE),
        applies=ALWAYS,
        lever=only_if(lambda spot: spot.value == "premium", as_choice()),
        cause=EXPERIENCE_PERIOD,
        backtest=dropped,
        roll=Roll.KEPT,
    )
    experience_weights: Annotated[list[f.Quantity], Field(min_length=1, max_length=f.MOST_YEARS)] | None = selection(
        None,
        label="experience weights",
        noun="experience weights, oldest year first,",
        help="One weight for each experience year, oldest first, on any scale.",
        otherwise="Equal",
        control=Entry("ratios", caption="Weights of the years", blank="equal", hint="Oldest first", fold=MORE),
        applies=When(lambda chosen: chosen["weight_years_by"] != "premium", "while years are weighted by premium"),
        lever=as_clearing(),
        idle=_projections,
        cause=EXPERIENCE_PERIOD,
        backtest=dropped,
        roll=Roll.TIED_TO_YEARS,
    )
