"""Factors that bring a year to the current rate level or benefit level."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ratemaking.document.data import LevelChange
from ratemaking.errors import Refusal
from ratemaking.figures.expression import ONE, Constant, Figure, call, product, total
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.methods.on_level import Area, Change, areas
from ratemaking.methods.time import position
from ratemaking.steps.context import Context

# Shares and levels are carried unrounded, like coefficients: only the factor is rounded.
DATE = Line("levels", "date.{change}", "{name} change {change}, date", "date")
SIZE = Line("levels", "change.{change}", "{name} change {change}", "change")
AS_FACTOR = Line("levels", "step.{change}", "{name} change {change}, as a factor", rounded=False)
CURRENT = Line("levels", "current", "{name} level, current", "coefficient", rounded=False)
SHARE = Line(
    "levels",
    "share.{year}.{area}",
    "{name} level, {year}, area {area}: share of the year",
    "coefficient",
    rounded=False,
)
LEVEL = Line("levels", "level.{year}.{area}", "{name} level, {year}, area {area}", "coefficient", rounded=False)
AVERAGE = Line("levels", "average.{year}", "{name} level, {year} average", "coefficient", rounded=False)


class Entered(NamedTuple):
    """A change at its path in the data. One that is priced has the figure of its `size`."""

    change: LevelChange
    path: str
    size: Figure | None = None


@dataclass(slots=True)
class Levels:
    """A history of changes and its parallelograms. Changes are numbered from 1 in date order."""

    figures: Ledger
    changes: list[LevelChange]
    areas: dict[int, list[Area]] = field(default_factory=dict)
    factors: dict[int, Figure] = field(default_factory=dict)


def level_factors(
    context: Context,
    figures: Ledger,
    changes: Sequence[LevelChange],
    path: str,
    years: Iterable[int],
    factor: tuple[Ledger, Line],
    priced: Sequence[Entered] = (),
) -> Levels:
    """The parallelogram method: current level ÷ Σ (share of the year × its level). Werner and Modlin, chapter 5.

    `factor` says where the results go, and as which line.
    """
    typed = [Entered(change, f"{path}.{index}") for index, change in enumerate(changes)]
    in_order = sorted([*typed, *priced], key=lambda entered: entered.change.date)
    levels = Levels(figures, [entered.change for entered in in_order])
    dates = []
    steps = []
    for number, (change, at, worked_out) in enumerate(in_order, 1):
        dates.append(figures.given_date(DATE, change.date, f"{at}.date", number))
        if worked_out:
            size = figures.quote(SIZE, worked_out, number)
        else:
            size = figures.given(SIZE, change.change, f"{at}.change", number)
        steps.append(figures.put(AS_FACTOR, ONE + size, number))
    current = figures.put(CURRENT, product(steps))
    if not 1e-6 < current.value < 1e6:
        raise Refusal.at(path, f"{figures.owner.name} changes: together they are too large to be real. 0.05 is +5%.")

    calendar = context.calendar
    cuts = [Change(position(change.date), change.applies == "all_in_force") for change in levels.changes]
    results, line = factor
    for year in years:
        start = calendar.start(year)
        levels.areas[year] = areas(cuts, start, start + 1, calendar.by_policy, calendar.term_months / 12)
        average = _average_level(figures, year, levels.areas[year], dates, steps)
        levels.factors[year] = results.put(line, current / average, year)
    return levels


def _average_level(figures: Ledger, year: int, parts: list[Area], dates: list[Figure], steps: list[Figure]) -> Figure:
    dividing = [day for change, day in enumerate(dates) if len({change in part.carries for part in parts}) > 1]
    terms = []
    for number, part in enumerate(parts, 1):
        share = figures.put(SHARE, call("area", Constant(part.share), *dividing), year, number)
        share.fixed = "the area that the dates of the changes mark out"
        level = figures.put(LEVEL, product([steps[change] for change in part.carries]), year, number)
        terms.append(share * level)
    return figures.put(AVERAGE, total(terms), year)
