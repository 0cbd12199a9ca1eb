"""A triangle's amounts, its link ratios, and their averages."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ratemaking.document.fields import MOST_REPORTS, Kind
from ratemaking.document.selections import DevelopmentSelections
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import CoverageContext, listed
from ratemaking.figures.expression import Constant, Expression, Figure, average, call, total
from ratemaking.figures.worksheet import BLANK, Worksheet
from ratemaking.methods.development import extremes

MOST_FLAGGED = 10
# Spelled once: writing out numbers for ids and labels is a good part of the time that a triangle takes.
_NUMERALS = [str(number) for number in range(MOST_REPORTS + 1)]


@dataclass(slots=True)
class Links:
    """A step's link ratios that are not excluded, oldest first, beside their years and amounts.

    `defined` leaves out the ratios on a zero base.
    """

    years: list[int]
    ratios: list[Figure]
    before: list[Figure]
    after: list[Figure]
    defined: list[Figure]


class Average(NamedTuple):
    """A way to average a step's link ratios. `years` of None is all of them."""

    kind: str
    years: int | None
    drop_high: int = 0
    drop_low: int = 0

    @property
    def key(self) -> str:
        return f"{'medial' if self.drop_high else self.kind}.{self.years or 'all'}"

    @property
    def title(self) -> str:
        dropped = [f"{n} {end}" for n, end in ((self.drop_high, "high"), (self.drop_low, "low")) if n]
        without = f" without {' and '.join(dropped)}" if dropped else ""
        return f"{self.years or 'All'}-year {self.kind}{without}"


COMPARED = (
    *(Average("simple", years) for years in (3, 5, 7, None)),
    *(Average("volume", years) for years in (3, 5, None)),
    Average("geometric", None),
    Average("simple", 5, 1, 1),
)


@dataclass(slots=True)
class Triangle:
    """One triangle on its way to ultimate. `amounts` are by year and report, and `links` by step."""

    id: str
    kind: Kind
    name: str
    path: str
    data_path: str
    selections: DevelopmentSelections
    amounts: dict[int, dict[int, Figure]] = field(default_factory=dict)
    links: dict[int, Links] = field(default_factory=dict)
    reports: int = 0

    @property
    def average(self) -> Average:
        chosen = self.selections
        return Average(chosen.average, chosen.years, chosen.drop_high, chosen.drop_low)


def read_triangle(sheet: Worksheet, coverage: CoverageContext, kind: Kind) -> Triangle:
    id, name, data_path = f"{coverage.id}.{kind}", f"{coverage.name} {kind}", f"{coverage.data_path}.triangles.{kind}"
    chosen = coverage.selections.development.get(kind) or DevelopmentSelections()
    triangle = Triangle(id, kind, name, f"{coverage.path}.development.{kind}", data_path, chosen)
    for year, row in sorted((coverage.data.triangles or {})[kind].items()):
        amount, label, path = f"{id}.amount.{year}.", f"{name} losses, {year}, report ", f"{data_path}.{year}."
        cells = {
            r: sheet.given(amount + _NUMERALS[r], label + _NUMERALS[r], value, path + _NUMERALS[r - 1], "dollars")
            for r, value in enumerate(row, 1)
            if value is not None
        }
        if cells:
            triangle.amounts[year] = cells
    if not triangle.amounts:
        raise Refusal.at(data_path, f"{name} triangle: it has no amounts yet.")
    triangle.reports = max(map(max, triangle.amounts.values()))
    _link(sheet, triangle)
    _check_exclusions(sheet, triangle)
    return triangle


def _link(sheet: Worksheet, triangle: Triangle) -> None:
    chosen, diagonals = triangle.selections, triangle.selections.excluded_diagonals
    triangle.links = {step: Links([], [], [], [], []) for step in range(1, triangle.reports)}
    steps_excluded, undefined = set(), []
    for year, cells in triangle.amounts.items():
        excluded = chosen.excluded.get(year, ())
        id, label = f"{triangle.id}.link.{year}.", f"{triangle.name} link ratio, {year}, step "
        for step, before in cells.items():
            if (after := cells.get(step + 1)) is None:
                continue
            ratio = sheet.ratio(id + _NUMERALS[step], label + _NUMERALS[step], after / before)
            if step in excluded or year + step in diagonals:
                ratio.mark = "excluded"
                steps_excluded.add(step)
                continue
            links = triangle.links[step]
            links.years.append(year)
            links.ratios.append(ratio)
            links.before.append(before)
            links.after.append(after)
            if ratio.value == ratio.value:
                links.defined.append(ratio)
            else:
                ratio.mark = "undefined"
                undefined.append((year, step))
    for year, step in undefined[:MOST_FLAGGED]:
        sheet.warn(
            triangle.amounts[year][step].path,
            f"{triangle.name}, {year}: the link ratio of step {step} is undefined, because report {step} "
            "is zero. Only a volume average counts its amounts.",
        )
    if more := undefined[MOST_FLAGGED:]:
        message = f"{triangle.name}: {len(more)} more link ratios are undefined, in {listed({y for y, _ in more})}."
        sheet.warn(triangle.data_path, message)
    for step in sorted(steps_excluded):
        if not triangle.links[step].ratios and step not in chosen.factors:
            years = [year for year, cells in triangle.amounts.items() if step in cells and step + 1 in cells]
            key = "excluded" if any(step in chosen.excluded.get(y, ()) for y in years) else "excluded_diagonals"
            raise Refusal.at(
                f"{triangle.path}.{key}",
                f"{triangle.name}: every link ratio of step {step} is excluded ({listed(years)}). "
                "Keep one, or type a factor for the step.",
            )


def _check_exclusions(sheet: Worksheet, triangle: Triangle) -> None:
    for year, steps in triangle.selections.excluded.items():
        for step in steps:
            if sheet.get(f"{triangle.id}.link.{year}.{step}") is None:
                path = f"{triangle.path}.excluded.{year}"
                message = f"{triangle.name}: step {step} of {year} is excluded, but has no link ratio."
                if year not in triangle.amounts or step >= triangle.reports:
                    raise Refusal.at(path, message)
                sheet.warn(path, message)
    for diagonal in triangle.selections.excluded_diagonals:
        if not any(sheet.get(f"{triangle.id}.link.{year}.{diagonal - year}") for year in triangle.amounts):
            message = f"{triangle.name}: the {diagonal} diagonal is excluded, but has no link ratios."
            raise Refusal.at(f"{triangle.path}.excluded_diagonals", message)


def _average(links: Links, how: Average) -> Expression:
    kind, years, drop_high, drop_low = how
    start = -years if years else 0
    if kind == "volume":
        before, after = links.before[start:], links.after[start:]
        if (drop_high or drop_low) and (places := _dropped(links.ratios[start:], how)):
            before, after = _without(before, places), _without(after, places)
        return total(after) / total(before) if before else BLANK
    if not (ratios := links.defined[start:]):
        return BLANK
    if kind == "geometric":
        return call("geomean", *(_without(ratios, _dropped(ratios, how)) if drop_high or drop_low else ratios))
    if not 0 < drop_high + drop_low < len(ratios):
        return average(ratios)
    # Written by rank, so that the formula still holds when another ratio becomes the highest.
    remaining = total(ratios)
    for end, ranked, count in (("max", "large", drop_high), ("min", "small", drop_low)):
        for rank in range(1, count + 1):
            remaining -= call(end, *ratios) if rank == 1 else call(ranked, Constant(rank), *ratios)
    return remaining / (len(ratios) - drop_high - drop_low)


def _dropped(ratios: list[Figure], how: Average) -> list[int]:
    return extremes([ratio.value for ratio in ratios], how.drop_high, how.drop_low)


def _without(figures: list[Figure], places: list[int]) -> list[Figure]:
    return [figure for place, figure in enumerate(figures) if place not in places]


def chosen_averages(sheet: Worksheet, triangle: Triangle) -> dict[int, Figure]:
    how, averages = triangle.average, {}
    label = f"{triangle.name} {how.title.lower()} average, step"
    for step, links in triangle.links.items():
        figure = averages[step] = sheet.ratio(f"{triangle.id}.average.{step}", f"{label} {step}", _average(links, how))
        window = (links.ratios if how.kind == "volume" else links.defined)[-(how.years or 0) :]
        for place in _dropped(window, how) if how.drop_high or how.drop_low else ():
            window[place].mark = "dropped"
            figure.fixed = "" if how.kind == "simple" else "which ratios are dropped as high or low"
        if how.kind == "geometric" and figure.blank and step not in triangle.selections.factors:
            for year, ratio in zip(links.years, links.ratios, strict=True):
                if ratio in window and ratio.value <= 0 and not ratio.mark:
                    raise Refusal.at(
                        f"{triangle.path}.average",
                        f"{triangle.name}: a geometric average takes logarithms, and the link ratio of "
                        f"{year}, step {step}, is {ratio.text}. Exclude it, or choose another average.",
                    )
    if blanks := [
        step for step, figure in averages.items() if figure.blank and step not in triangle.selections.factors
    ]:
        sheet.warn(triangle.data_path, f"{triangle.name}: step {listed(blanks)} has no usable link ratio to average.")
    return averages


def compare_averages(sheet: Worksheet, triangle: Triangle) -> None:
    for how in COMPARED:
        id, label = f"{triangle.id}.{how.key}.", f"{triangle.name} {how.title.lower()} average, step "
        for step, links in triangle.links.items():
            sheet.ratio(id + _NUMERALS[step], label + _NUMERALS[step], _average(links, how))
