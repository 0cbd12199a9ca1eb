"""A triangle's amounts, its link ratios, and their averages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ratemaking.document.fields import Kind
from ratemaking.document.selections import DevelopmentSelections
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import CoverageContext, listed
from ratemaking.figures.expression import Constant, Expression, Figure, call, total
from ratemaking.figures.worksheet import BLANK, Worksheet
from ratemaking.methods.development import extremes


class Link(NamedTuple):
    year: int
    ratio: Figure
    before: Figure
    after: Figure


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
    """One triangle on its way to ultimate. `links` has, for each step, the ratios that are not excluded."""

    id: str
    kind: Kind
    name: str
    path: str
    data_path: str
    selections: DevelopmentSelections
    amounts: dict[int, dict[int, Figure]] = field(default_factory=dict)
    links: dict[int, list[Link]] = field(default_factory=dict)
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
        amount, label, path = f"{id}.amount.{year}", f"{name} losses, {year}, report", f"{data_path}.{year}"
        cells = {
            r: sheet.given(f"{amount}.{r}", f"{label} {r}", value, f"{path}.{r - 1}", "dollars")
            for r, value in enumerate(row, 1)
            if value is not None
        }
        if cells:
            triangle.amounts[year] = cells
            triangle.reports = max(triangle.reports, *cells)
    if not triangle.amounts:
        raise Refusal.at(data_path, f"{name} triangle: it has no amounts yet.")
    _link(sheet, triangle)
    _check_exclusions(sheet, triangle)
    return triangle


def _link(sheet: Worksheet, triangle: Triangle) -> None:
    chosen = triangle.selections
    triangle.links = {step: [] for step in range(1, triangle.reports)}
    steps_excluded = set()
    for year, cells in triangle.amounts.items():
        excluded = chosen.excluded.get(year, ())
        id, label = f"{triangle.id}.link.{year}", f"{triangle.name} link ratio, {year}, step"
        for step, before in cells.items():
            if (after := cells.get(step + 1)) is None:
                continue
            ratio = sheet.ratio(f"{id}.{step}", f"{label} {step}", after / before)
            if step in excluded or year + step in chosen.excluded_diagonals:
                ratio.mark = "excluded"
                steps_excluded.add(step)
                continue
            triangle.links[step].append(Link(year, ratio, before, after))
            if not before.value:
                ratio.mark = "undefined"
                sheet.warn(
                    before.path,
                    f"{triangle.name}, {year}: the link ratio of step {step} is undefined, because report {step} "
                    "is zero. Only a volume average counts its amounts.",
                )
    for step in sorted(steps_excluded):
        if not triangle.links[step] and step not in chosen.factors:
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


def _window(links: Sequence[Link], how: Average) -> Sequence[Link]:
    usable = links if how.kind == "volume" else [link for link in links if link.before.value]
    return usable[-how.years :] if how.years else usable


def _average(links: Sequence[Link], how: Average) -> tuple[Expression, list[Link]]:
    """A step's average, and the links dropped as high or low."""
    window = _window(links, how)
    if not window:
        return BLANK, []
    kept, dropped = window, []
    if how.drop_high or how.drop_low:
        places = extremes([link.ratio.value for link in window], how.drop_high, how.drop_low)
        kept, dropped = [link for i, link in enumerate(window) if i not in places], [window[i] for i in places]
    if how.kind == "volume":
        return total([link.after for link in kept]) / total([link.before for link in kept]), dropped
    if how.kind == "geometric":
        return call("geomean", *[link.ratio for link in kept]), dropped
    ratios = [link.ratio for link in window]
    if not dropped:
        return call("average", *ratios), dropped
    # Written by rank, so that the formula still holds when another ratio becomes the highest.
    remaining = total(ratios)
    for end, ranked, count in (("max", "large", how.drop_high), ("min", "small", how.drop_low)):
        for rank in range(1, count + 1):
            remaining -= call(end, *ratios) if rank == 1 else call(ranked, Constant(rank), *ratios)
    return remaining / len(kept), dropped


def chosen_averages(sheet: Worksheet, triangle: Triangle) -> dict[int, Figure]:
    how, averages = triangle.average, {}
    label = f"{triangle.name} {how.title.lower()} average, step"
    for step, links in triangle.links.items():
        formula, dropped = _average(links, how)
        figure = averages[step] = sheet.ratio(f"{triangle.id}.average.{step}", f"{label} {step}", formula)
        for link in dropped:
            link.ratio.mark = "dropped"
        if dropped and how.kind != "simple":
            figure.fixed = "which ratios are dropped as high or low"
        if figure.blank and how.kind == "geometric" and step not in triangle.selections.factors:
            for link in _window(links, how):
                if link.ratio.value <= 0 and link not in dropped:
                    raise Refusal.at(
                        f"{triangle.path}.average",
                        f"{triangle.name}: a geometric average takes logarithms, and the link ratio of "
                        f"{link.year}, step {step}, is {link.ratio.text}. Exclude it, or choose another average.",
                    )
    return averages


def compare_averages(sheet: Worksheet, triangle: Triangle) -> None:
    for how in COMPARED:
        id, label = f"{triangle.id}.{how.key}", f"{triangle.name} {how.title.lower()} average, step"
        for step, links in triangle.links.items():
            sheet.ratio(f"{id}.{step}", f"{label} {step}", _average(links, how)[0])
