"""Work on a triangle that one calculation keeps for the next.

Triangles are most of a large filing's figures, and an edit leaves most triangles as they were.
"""

from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from ratemaking.errors import Problem
from ratemaking.figures.expression import Figure
from ratemaking.figures.worksheet import Worksheet

Result = TypeVar("Result")


class Done(NamedTuple):
    """A piece of work: what it was made from, and its result, figures and doubts."""

    sources: object
    result: Any
    figures: dict[str, Figure]
    doubts: list[Problem]


class Keeper:
    """`done` has this calculation's work, by name. Two calculations may share a result, so nothing may alter one."""

    def __init__(self, sheet: Worksheet, earlier: Mapping[str, Done]) -> None:
        self.sheet = sheet
        self.earlier = earlier
        self.done: dict[str, Done] = {}

    def reuse_or(self, work: Callable[[], Result], name: str, sources: object) -> Result:
        """`sources` must hold everything that the `work` reads. If they are as before, so is its result."""
        sheet = self.sheet
        done = self.earlier.get(name)
        if done and done.sources == sources:
            sheet.figures.update(done.figures)
            sheet.doubts += done.doubts
        else:
            figures_before = len(sheet.figures)
            doubts_before = len(sheet.doubts)
            made = work()
            figures = dict(islice(sheet.figures.items(), figures_before, None))
            done = Done(sources, made, figures, sheet.doubts[doubts_before:])
        self.done[name] = done
        result: Result = done.result
        return result
