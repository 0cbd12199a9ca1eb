"""Which value of one selection gives a stated indication."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, floor
from typing import Any

from pydantic import Field

from ratemaking.errors import Refusal
from ratemaking.figures.formats import display
from ratemaking.methods.rounding import round_half_away
from ratemaking.studies.levers import lever_named, levers_of
from ratemaking.studies.sensitivity import LeverId, Setting, lever_notes, setting
from ratemaking.studies.study import Document, Findings, Options, Progress, Study, watched

SCAN = 40
HALVINGS = 40
# Of the value sought: as many as a page shows of a typed rate.
MOST_DECIMALS = 8


class GoalOptions(Options):
    selection: LeverId
    change: float = Field(gt=-1, le=100, description="The indicated change sought: 0.05 is +5%.")


class GoalSeek(Findings):
    indicated: float
    selection: str
    label: str
    kind: str
    current: str
    goal: float = Field(description="As a factor.")
    reached: bool
    answers: list[Setting] = Field(description="The value that reaches the goal, or else those that come nearest.")
    curve: list[tuple[float, float]] = Field(description="Values that were tried, with their indicated factors.")


class GoalStudy(Study[GoalSeek]):
    """Exhibit rounding makes the indication a staircase, with no slope to follow. So a scan brackets the goal,
    and halving closes in on it."""

    def __init__(self, document: Document, options: GoalOptions) -> None:
        super().__init__(document)
        self.lever = lever = lever_named(levers_of(self.workings), options.selection, "selection")
        if lever.bounds is None:
            raise Refusal.at("selection", f"{lever.label}: goal seek needs a rate or a factor. Use a grid for this.")
        self.low, self.high = lever.bounds
        self.start = lever.current if isinstance(lever.current, float) else 0.0
        rounded = self.sheet.rounded
        self.goal = round_half_away(1 + options.change, 4) if rounded else 1 + options.change
        self.tolerance = 1e-9 if rounded else 5e-7
        self.bound(SCAN + HALVINGS + 2 * MOST_DECIMALS, "Try a few values in a grid.")

    def shares(self) -> list[Any]:
        # Each try depends on the one before.
        return [None]

    def run(self, share: Any, progress: Progress) -> Any:
        places = [round(self.low + (self.high - self.low) * n / SCAN, 6) for n in range(SCAN + 1)]
        scan = [self._try(place) for place in watched(places, lambda done: progress(done / 2))]
        curve = [(float(each.value), each.factor) for each in scan if each.factor is not None]
        if not curve:
            raise Refusal.at("selection", f"{self.lever.label}: every value is refused. {scan[0].refused}")
        answers, notes = self._seek(scan, progress)
        return GoalSeek(
            indicated=self.indicated,
            selection=self.lever.id,
            label=self.lever.label,
            kind=self.lever.kind,
            current=self.lever.text(self.lever.current),
            goal=self.goal,
            reached=self._hits(answers[0]),
            answers=answers,
            curve=curve,
            notes=notes + lever_notes(self.lever),
        ).model_dump(mode="json")

    def combine(self, parts: list[Any]) -> GoalSeek:
        return GoalSeek.model_validate(parts[0])

    def _try(self, value: float) -> Setting:
        return setting(self.document, self.lever, value + 0.0)

    def _miss(self, tried: Setting) -> float:
        return float("nan") if tried.factor is None else tried.factor - self.goal

    def _hits(self, tried: Setting) -> bool:
        return abs(self._miss(tried)) <= self.tolerance

    def _seek(self, scan: list[Setting], progress: Progress) -> tuple[list[Setting], list[str]]:
        if self._hits(standing := self._try(self.start)):
            return [standing], []
        brackets = [(each, each) for each in scan if self._hits(each)]
        brackets += [(a, b) for a, b in pairwise(scan) if self._miss(a) * self._miss(b) < 0]
        goal = display(self.goal - 1, "change")
        if not brackets:
            usable = [each for each in scan if each.factor is not None]
            ends = [display(self.goal - 1 + pick(map(self._miss, usable)), "change") for pick in (min, max)]
            span = f"from {usable[0].text} to {usable[-1].text}"
            note = f"{goal} cannot be reached: values {span} give indications from {ends[0]} to {ends[1]}."
            return [min(usable, key=lambda each: abs(self._miss(each)))], [note]
        left, right = min(brackets, key=lambda pair: abs(float(pair[0].value) + float(pair[1].value) - 2 * self.start))
        for _ in watched(range(HALVINGS), lambda done: progress(0.5 + done / 2)):
            middle = self._try((float(left.value) + float(right.value)) / 2)
            if self._hits(middle):
                return [next((each for each in self._shortened(middle) if self._hits(each)), middle)], []
            if middle.factor is None:
                return [left, right], [f"{goal} lies between these, but {middle.text} is refused. {middle.refused}"]
            left, right = (middle, right) if self._miss(middle) * self._miss(left) > 0 else (left, middle)
        sides = [next((each for each in self._shortened(s) if each.factor == s.factor), s) for s in (left, right)]
        sides.sort(key=lambda each: abs(self._miss(each)))
        return sides, [f"No value gives exactly {goal}: rounding makes the indication jump past it, between these two."]

    def _shortened(self, found: Setting) -> Iterator[Setting]:
        """Its neighbours with the fewest digits first, since someone will type the answer."""
        value = float(found.value)
        for scale in (10**decimals for decimals in range(2, MOST_DECIMALS + 1)):
            for near in sorted({floor(value * scale), ceil(value * scale)}, key=lambda n: abs(n - value * scale)):
                yield self._try(near / scale)
