"""The exhibits that were left out of a package, but that its formulas read."""

from collections.abc import Iterable, Iterator

from ratemaking.figures.expression import Call, Expression, Figure
from ratemaking.figures.layout import Exhibit
from ratemaking.formats.package import Package
from ratemaking.steps import STEPS
from ratemaking.steps.classes.step import CLASS_WORKINGS, CLASSES

# A figure that several exhibits show is worked out in the earliest of these, and quoted by the rest.
_WORKING_ORDER = [exhibit.slug for step in STEPS for exhibit in step.exhibits]
CLASS_EXHIBITS = (CLASSES, CLASS_WORKINGS)
# Labels and charts follow these, wherever they are.
_ALWAYS_READ = ("trend_to", "trend_to.position")


def working_rank(slug: str) -> int:
    return _WORKING_ORDER.index(slug) if slug in _WORKING_ORDER else len(_WORKING_ORDER)


def needed_unseen(package: Package) -> list[Exhibit]:
    """Each is where a figure is worked out that a chosen exhibit shows or depends on."""
    calculation = package.calculation
    shown = {exhibit.slug for exhibit in package.exhibits}
    if shown.issuperset(calculation.exhibits):
        return []
    homes: dict[Figure, str] = {}
    # Nothing else reads the classes, whose many figures need not be made if they were left out.
    unread = () if shown.intersection(CLASS_EXHIBITS) else CLASS_EXHIBITS
    for slug in sorted(set(calculation.exhibits).difference(unread), key=working_rank):
        for table in calculation.exhibits[slug].tables:
            for figure in table.figures:
                homes.setdefault(figure, slug)
    waiting: list[Expression] = [calculation.all[id] for id in _ALWAYS_READ]
    waiting += _expressions(package.exhibits)
    kept = set(shown)
    followed: set[Figure] = set()
    while waiting:
        node = waiting.pop()
        if isinstance(node, Call):
            waiting += node.arguments
        elif isinstance(node, Figure) and node not in followed:
            followed.add(node)
            waiting += node.inputs
            home = homes.get(node)
            if home and home not in kept:
                kept.add(home)
                waiting += _expressions([calculation.exhibits[home]])
    return [calculation.exhibits[slug] for slug in calculation.exhibits if slug in kept - shown]


def _expressions(exhibits: Iterable[Exhibit]) -> Iterator[Expression]:
    for exhibit in exhibits:
        for table in exhibit.tables:
            yield from table.figures
        for chart in exhibit.charts:
            yield from (y for series in chart.series for _, y in series.points if isinstance(y, Expression))
