"""The parallelogram method, for policies written evenly through time.

Each unit of exposure has a date written and a date earned. A change for new policies cuts the first axis, and
a change for all policies in force cuts the second, so each rate level is a rectangle cut by the policy term.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple


class Change(NamedTuple):
    position: float
    in_force: bool


class Area(NamedTuple):
    """A part of a period's exposure, the changes that it already carries, and its outline.

    The outline's corners are (date earned, share of the term expired).
    """

    share: float
    carries: tuple[int, ...]
    outline: list[tuple[float, float]]


def areas(changes: Sequence[Change], start: float, end: float, by_policy: bool, term: float) -> list[Area]:
    """Split the exposure written (`by_policy`) or earned from start to end by the level it carries."""
    written = (start, end) if by_policy else (start - term, end)
    earned = (start, end + term) if by_policy else (start, end)
    found = []
    for first, last in _spans(written, [c.position for c in changes if not c.in_force]):
        for since, until in _spans(earned, [c.position for c in changes if c.in_force]):
            policies = [(first, 0.0), (last, 0.0), (last + term, 1.0), (first + term, 1.0)]
            outline = _clip(_clip(policies, since, inf), -inf, until)
            share = _area(outline, start) / (end - start)
            if share > 1e-10:
                carries = (i for i, c in enumerate(changes) if c.position <= (since if c.in_force else first))
                found.append(Area(share, tuple(carries), outline))
    return found


def _spans(whole: tuple[float, float], cuts: Sequence[float]) -> list[tuple[float, float]]:
    return list(pairwise(sorted({*whole, *(cut for cut in cuts if whole[0] < cut < whole[1])})))


def _clip(outline: list[tuple[float, float]], low: float, high: float) -> list[tuple[float, float]]:
    """The part of a convex outline on the inner side of one upright edge."""
    edge = high if low == -inf else low
    kept = []
    for (x0, y0), (x1, y1) in pairwise(outline + outline[:1]):
        if low <= x0 <= high:
            kept.append((x0, y0))
        if (x0 - edge) * (x1 - edge) < 0:
            kept.append((edge, y0 + (y1 - y0) * (edge - x0) / (x1 - x0)))
    return kept


def _area(outline: list[tuple[float, float]], origin: float) -> float:
    sides = pairwise(outline + outline[:1])
    return abs(sum((x0 - origin) * y1 - (x1 - origin) * y0 for (x0, y0), (x1, y1) in sides)) / 2
