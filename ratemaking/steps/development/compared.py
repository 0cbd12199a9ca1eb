"""The other averages, which Page 1 does not use."""

from ratemaking.figures.lines import Line, Owner
from ratemaking.figures.side import SideSheet
from ratemaking.steps.development.averages import COMPARED, Average
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.workings import Workings

COMPARED_AVERAGE = Line("average", "{step}", "{name} average, step {step}")


_OF_ALL = {how.kind: how for how in COMPARED if how.years is None}
_NAMES = {how: (how.key, how.name) for how in COMPARED}


def average_owner(triangle: Triangle, how: Average) -> Owner:
    id, name, path, coverage = triangle.figures.owner
    key, title = _NAMES[how]
    return Owner(f"{id}.{key}", f"{name} {title}", path, coverage)


def compared_for(triangle: Triangle) -> list[Average]:
    """Link ratios that are given have no volume."""
    return [how for how in COMPARED if not (triangle.given and how.kind == "volume")]


def compare_averages(workings: Workings, sheet: SideSheet) -> None:
    """Each of `COMPARED`, after the triangle's exclusions."""
    for triangle in workings.triangles:
        of_all = {kind: how.of(triangle.links) for kind, how in _OF_ALL.items()}
        for how in compared_for(triangle):
            formulas = of_all[how.kind]
            if how.years:
                # A step with too few ratios for the count of years, or for any to be dropped, is as for all years.
                most = how.drop_high + how.drop_low or how.years
                others = {step: links for step, links in triangle.links.items() if len(links.ratios) > most}
                formulas = formulas | how.of(others)
            sheet.put_results(average_owner(triangle, how), COMPARED_AVERAGE, formulas)
