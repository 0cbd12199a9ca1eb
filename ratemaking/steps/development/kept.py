"""A triangle's link ratios and averages, kept from one calculation for the next.

They are most of a large filing's figures, and most edits leave them as they were.
"""

from collections.abc import Callable
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from ratemaking.errors import Problem
from ratemaking.figures.expression import Figure

if TYPE_CHECKING:
    from ratemaking.steps.context import Context
    from ratemaking.steps.development.calculate import Triangle

# What averaging fills in. Two calculations may share these, so no later step may alter them or their figures.
_PARTS = ("given", "decimals", "amounts", "empty_years", "width", "reports", "ratios", "links", "averages")


class Averaged(NamedTuple):
    """`sources` is everything that the `parts`, their `figures` and their `doubts` were made from."""

    sources: tuple[object, ...]
    parts: dict[str, Any]
    figures: dict[str, Figure]
    doubts: list[Problem]


def average_or_reuse(
    context: "Context", triangle: "Triangle", earlier: Averaged | None, average: Callable[[], None]
) -> Averaged:
    """Fill in a new triangle: from the `earlier` one if its sources are the same, and otherwise by `average`."""
    sheet = context.sheet
    sources = _sources(context, triangle)
    if earlier and earlier.sources == sources:
        for name, part in earlier.parts.items():
            setattr(triangle, name, part)
        sheet.figures.update(earlier.figures)
        sheet.doubts += earlier.doubts
        return earlier
    figures_before = len(sheet.figures)
    doubts_before = len(sheet.doubts)
    average()
    parts = {name: getattr(triangle, name) for name in _PARTS}
    figures = dict(islice(sheet.figures.items(), figures_before, None))
    return Averaged(sources, parts, figures, sheet.doubts[doubts_before:])


def _sources(context: "Context", triangle: "Triangle") -> tuple[object, ...]:
    data = triangle.coverage.data
    chosen = vars(triangle.selections).copy()
    if triangle.selections.curve:
        # Of all its selections only this is left out, since it has a slider.
        chosen["curve"] = vars(triangle.selections.curve) | {"cutoff": None}
    return (
        triangle.figures.owner,
        triangle.data_path,
        (data.triangles or {})[triangle.kind],
        data.link_ratios.get(triangle.kind),
        triangle.kind in data.to_ultimate,
        chosen,
        context.calendar,
        context.selections.factor_decimals,
        context.sheet.rounded,
        context.sheet.assumed,
    )
