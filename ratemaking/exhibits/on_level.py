"""Factors that bring a year to the current rate level or benefit level."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import isfinite

from ratemaking.document.data import LevelChange
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import Context
from ratemaking.figures.expression import ONE, Constant, Figure, call, product, total
from ratemaking.methods.on_level import Area, Change, areas
from ratemaking.methods.time import position


@dataclass(slots=True)
class Levels:
    """A history of changes and its parallelograms. Changes are numbered from 1 in date order."""

    id: str
    name: str
    factor_id: str
    changes: list[LevelChange]
    areas: dict[int, list[Area]] = field(default_factory=dict)
    factors: dict[int, Figure] = field(default_factory=dict)


def level_factors(
    context: Context, changes: Sequence[LevelChange], years: Iterable[int], path: str, factor_id: str, name: str
) -> Levels:
    """Shares and levels are carried unrounded, like coefficients: only the factor is rounded."""
    sheet, data = context.sheet, context.data
    order = sorted(range(len(changes)), key=lambda index: changes[index].date)
    levels = Levels(f"{factor_id}s", name, factor_id, [changes[index] for index in order])
    id, dates, steps = levels.id, [], []
    for n, (index, change) in enumerate(zip(order, levels.changes, strict=True), 1):
        label, at = f"{name} change {n}", f"{path}.{index}"
        dates.append(sheet.given_date(f"{id}.date.{n}", f"{label}, date", change.date, f"{at}.date"))
        size = sheet.given(f"{id}.change.{n}", label, change.change, f"{at}.change", "change")
        steps.append(sheet.exact(f"{id}.step.{n}", f"{label}, as a factor", ONE + size))
    current = sheet.exact(f"{id}.current", f"{name} level, current", product(steps), "coefficient")
    if not (isfinite(current.value) and 1e-6 < current.value < 1e6):
        raise Refusal.at(path, f"{name} changes: together they are too large to be real. 0.05 is +5%.")

    cuts = [Change(position(c.date), c.applies == "all_in_force") for c in levels.changes]
    for year in years:
        parts = areas(cuts, year, year + 1, data.basis == "policy_year", data.policy_term_months / 12)
        bounds = [dates[i] for i in range(len(cuts)) if len({i in part.carries for part in parts}) > 1]
        terms = []
        for n, part in enumerate(parts, 1):
            label = f"{name} level, {year}, area {n}"
            measured = call("area", Constant(part.share), *bounds)
            share = sheet.exact(f"{id}.share.{year}.{n}", f"{label}: share of the year", measured, "coefficient")
            share.fixed = "the area that the dates of the changes mark out"
            level = product([steps[i] for i in part.carries])
            terms.append(share * sheet.exact(f"{id}.level.{year}.{n}", label, level, "coefficient"))
        average = sheet.exact(f"{id}.average.{year}", f"{name} level, {year} average", total(terms), "coefficient")
        levels.areas[year] = parts
        levels.factors[year] = sheet.ratio(f"{factor_id}.{year}", f"{name} level factor, {year}", current / average)
    return levels
