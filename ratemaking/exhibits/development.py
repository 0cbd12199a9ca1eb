"""Selected factors, and factors to ultimate."""

from collections.abc import Mapping

from ratemaking.document.fields import KINDS
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import CoverageContext
from ratemaking.exhibits.link_ratios import Triangle, chosen_averages, compare_averages, read_triangle
from ratemaking.exhibits.tail import compare_curves, fitted_factors, tail_factor
from ratemaking.figures.expression import Figure
from ratemaking.figures.worksheet import Worksheet


def develop(sheet: Worksheet, coverage: CoverageContext) -> list[Triangle]:
    triangles = [read_triangle(sheet, coverage, kind) for kind in KINDS if kind in (coverage.data.triangles or {})]
    for triangle in triangles:
        averages = chosen_averages(sheet, triangle)
        fitted = fitted_factors(sheet, triangle, averages)
        selected = _select(sheet, triangle, averages, fitted)
        tail = tail_factor(sheet, triangle, selected, fitted)
        factors = {step: selected[step] for step in averages}
        _compound(sheet, f"{triangle.id}.to_ultimate", f"{triangle.name} factor to ultimate", factors, tail)
    return triangles


def _select(
    sheet: Worksheet, triangle: Triangle, averages: Mapping[int, Figure], fitted: Mapping[int, Figure]
) -> dict[int, Figure]:
    chosen, selected = triangle.selections, {}
    # A typed factor can also replace a fitted one in the tail, where the curve gives the tail.
    in_tail = fitted if chosen.tail is None and chosen.bondy is None else {}
    for step in chosen.factors:
        if step not in averages and step not in in_tail:
            raise Refusal.at(
                f"{triangle.path}.factors.{step}",
                f"{triangle.name}: a factor is typed for step {step}, but the steps end at report "
                f"{max(len(in_tail) + 1, triangle.reports)}. Put later development in the tail.",
            )
    for step in sorted({*averages, *chosen.factors}):
        id, label = f"{triangle.id}.selected.{step}", f"{triangle.name} selected factor, step {step}"
        if step in chosen.factors:
            selected[step] = sheet.given_ratio(id, label, chosen.factors[step], f"{triangle.path}.factors.{step}")
        elif chosen.curve and step >= chosen.curve.from_step:
            selected[step] = sheet.exact(id, label, fitted[step], origin="fitted")
        else:
            selected[step] = sheet.exact(id, label, averages[step])
            if averages[step].value <= 0:
                sheet.warn(
                    f"{triangle.path}.factors.{step}", f"{label} is {averages[step].text}, which is not above zero."
                )
    return selected


def _compound(sheet: Worksheet, id: str, label: str, factors: Mapping[int, Figure], tail: Figure) -> None:
    last = len(factors) + 1
    beyond = sheet.exact(f"{id}.{last}", f"{label}, report {last}", tail)
    for report in range(last - 1, 0, -1):
        beyond = sheet.ratio(f"{id}.{report}", f"{label}, report {report}", factors[report] * beyond)


def compare_development(sheet: Worksheet, triangle: Triangle) -> None:
    """The other averages and curves, which Page 1 does not use."""
    averages = {step: sheet[f"{triangle.id}.average.{step}"] for step in triangle.links}
    label = f"{triangle.name} factor to ultimate by the average"
    _compound(sheet, f"{triangle.id}.average_to_ultimate", label, averages, sheet[f"{triangle.id}.tail"])
    compare_averages(sheet, triangle)
    compare_curves(sheet, triangle)
