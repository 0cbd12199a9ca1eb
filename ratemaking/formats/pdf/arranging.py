"""A section's tables and charts in tiers across the page, in their order and in the least height.

A tier is one table or chart, or two stacks of them side by side. It is read down the left stack, then the right.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ratemaking.formats.pdf.charts import ChartPart
from ratemaking.formats.pdf.measure import PAGE_HEIGHT, PAGE_WIDTH
from ratemaking.formats.pdf.tables import TALLEST_KEPT_WHOLE, TablePart

Part = TablePart | ChartPart

GUTTER = 16.0
GAP = 11.0
_MOST_IN_A_TIER = 5


class Stack(NamedTuple):
    parts: Sequence[Part]
    width: float

    @property
    def height(self) -> float:
        return sum(part.height(self.width) + GAP for part in self.parts)

    def content(self, tier_height: float) -> dict[str, Any]:
        """Its charts grow into the room that the other stack leaves."""
        charts = sum(isinstance(part, ChartPart) for part in self.parts)
        spare = (tier_height - self.height) / max(charts, 1)
        parts = [
            part.content(self.width, spare) if isinstance(part, ChartPart) else part.content(self.width)
            for part in self.parts
        ]
        return {"width": self.width, "height": tier_height, "parts": parts}


Tier = list[Stack]


def _height(tier: Tier) -> float:
    return max(stack.height for stack in tier)


def _side_by_side(left: Sequence[Part], right: Sequence[Part]) -> Tier | None:
    room = PAGE_WIDTH - GUTTER
    least_left = max(part.least_width for part in left)
    least_right = max(part.least_width for part in right)
    spare = room - least_left - least_right
    if spare < 0:
        return None
    if any(isinstance(part, ChartPart) for part in right) and isinstance(left[-1], TablePart):
        width = least_left + spare / 3
    else:
        width = min(max(room / 2, least_left), room - least_right)
    return [Stack(left, width), Stack(right, room - width)]


def _tiers_of(parts: Sequence[Part]) -> Iterator[Tier]:
    """Each way to set just these parts as one tier."""
    if len(parts) == 1:
        yield [Stack(parts, PAGE_WIDTH)]
    for cut in range(1, len(parts)):
        tier = _side_by_side(parts[:cut], parts[cut:])
        if tier is None:
            continue
        # Stacking must not make a tier too tall to keep whole; a long table is so already.
        tallest = max(part.height(stack.width) + GAP for stack in tier for part in stack.parts)
        if _height(tier) <= max(tallest, TALLEST_KEPT_WHOLE) < PAGE_HEIGHT:
            yield tier


def arranged(parts: Sequence[Part]) -> list[list[dict[str, Any]]]:
    # The best tiers for the first so many parts, with their height.
    best: list[tuple[float, list[Tier]]] = [(0, [])]
    for end in range(1, len(parts) + 1):
        ways = [
            (best[start][0] + _height(tier), [*best[start][1], tier])
            for start in range(max(end - _MOST_IN_A_TIER, 0), end)
            for tier in _tiers_of(parts[start:end])
        ]
        best.append(min(ways, key=lambda way: way[0]))
    return [[stack.content(_height(tier)) for stack in tier] for tier in best[-1][1]]


def across_the_page(parts: Sequence[Part], taken: float) -> list[list[dict[str, Any]]]:
    """For Page 1: each part has the whole width, and its charts grow to fill the page below what is `taken`."""
    charts = sum(isinstance(part, ChartPart) for part in parts)
    spare = (PAGE_HEIGHT - taken - Stack(parts, PAGE_WIDTH).height) / max(charts, 1)
    contents = [
        part.content(PAGE_WIDTH, spare) if isinstance(part, ChartPart) else part.content(PAGE_WIDTH, fills=True)
        for part in parts
    ]
    return [[{"width": PAGE_WIDTH, "parts": [content]}] for content in contents]
