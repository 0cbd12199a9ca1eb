"""Shapley values over the causes that differ between two documents."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from math import comb, fsum
from typing import NamedTuple

from ratemaking.errors import Problem, Refusal
from ratemaking.pipeline import indicate
from ratemaking.studies.causes import DATA, Mixer
from ratemaking.studies.study import Progress

Causes = frozenset[str]


class Leg(NamedTuple):
    """Some of the data's effect. It has one link, or else several and the `reason` that they cannot be parted.

    A link is one part of the data, or all the causes that cannot be applied apart from the data.
    """

    links: list[Causes]
    effect: float
    reason: str


class Split(NamedTuple):
    """The `legs` add up to the effect of the group that has the data."""

    effects: dict[Causes, float]
    pooled: Causes
    reasons: list[tuple[Causes, str]]
    legs: list[Leg]


class _Refused(Exception):
    def __init__(self, applied: Causes, problem: Problem) -> None:
        self.applied, self.problem = applied, problem


class Game:
    """The indication of every mixture of groups of causes. Groups merge until the engine accepts them all."""

    def __init__(self, mixer: Mixer, ends: tuple[float, float], progress: Progress) -> None:
        """`ends` are the indications with no cause applied, and with all."""
        self.mixer, self.progress = mixer, progress
        self.groups = [frozenset([id]) for id in sorted(cause.id for cause in mixer.causes)]
        self.everything = _union(self.groups)
        self.pooled: Causes = frozenset()
        self.reasons: list[tuple[Causes, str]] = []
        self._expected = 1.0
        self._known: dict[Causes, float | Problem] = {frozenset(): ends[0], self.everything: ends[1]}

    def split(self, most_steps: int, affordable: float) -> Split:
        """`affordable` is about how many calculations there is time for."""
        self._expected = calculations(min(len(self.groups), most_steps), len(self.mixer.parts))
        if len(self.groups) > max(most_steps, affordable):
            # Even to measure each cause would take too long, so they are kept in the filing's order.
            self.pooled = self._merge([frozenset([cause.id]) for cause in self.mixer.causes[most_steps - 1 :]])
        while True:
            try:
                self._pool(most_steps)
                return Split(self._shapley(), self.pooled, self.reasons, self._legs())
            except _Refused as refused:
                applied, problem = self._simplest(refused.applied, refused.problem)
                self.reasons.append((self._merge(self._inseparable(applied, problem)), problem.message))

    def _outcome(self, applied: Causes) -> float | Problem:
        if applied not in self._known:
            self.progress(min(len(self._known) / self._expected, 1))
            try:
                self._known[applied] = indicate(self.mixer.mixed(applied))
            except Refusal as refusal:
                self._known[applied] = refusal.problems[0]
        return self._known[applied]

    def _value(self, applied: Causes) -> float:
        if isinstance(outcome := self._outcome(applied), Problem):
            raise _Refused(applied, outcome)
        return outcome

    def _merge(self, groups: Sequence[Causes]) -> Causes:
        merged = _union(groups)
        self.groups = [merged, *(group for group in self.groups if group not in groups)]
        if self.pooled & merged:
            self.pooled = merged
        return merged

    def _pool(self, most_steps: int) -> None:
        """A cause's size is its effect when applied first, and when applied last."""
        if len(self.groups) > most_steps:
            first, last = self._value(frozenset()), self._value(self.everything)
            sizes = {g: abs(self._value(g) - first) + abs(last - self._value(self.everything - g)) for g in self.groups}
            # The parts of the data can be large and cancel, so they are always shown.
            smallest = sorted(sizes, key=lambda group: (DATA in group and len(self.mixer.parts) > 1, sizes[group]))
            self.pooled = self._merge(smallest[: len(sizes) - most_steps + 1])

    def _simplest(self, applied: Causes, problem: Problem) -> tuple[Causes, Problem]:
        """A refused mixture within this one, which is accepted once any of its groups is taken back."""
        for group in self.groups:
            if group <= applied and isinstance(outcome := self._outcome(applied - group), Problem):
                return self._simplest(applied - group, outcome)
        return applied, problem

    def _inseparable(self, applied: Causes, problem: Problem) -> list[Causes]:
        """One group that is applied and one that is not: on each side, the one most to blame for the refusal."""

        def blame(group: Causes) -> tuple[bool, bool, bool, bool]:
            outcome = self._outcome(applied ^ group)
            named = any(cause.touches(problem.path) for cause in self.mixer.causes if cause.id in group)
            return not isinstance(outcome, Problem), named, DATA in group, outcome != problem

        return [max((g for g in self.groups if (g <= applied) == side), key=blame) for side in (True, False)]

    def _shapley(self) -> dict[Causes, float]:
        """Each group's effect, averaged over every order in which the groups could be applied."""
        count = len(self.groups)
        # The simplest mixtures come first, since they show most plainly which two groups clash.
        sizes = sorted(range(count + 1), key=lambda size: min(size, count - size))
        values = {
            (applied := _union(chosen)): (size, self._value(applied))
            for size in sizes
            for chosen in combinations(self.groups, size)
        }
        return {
            group: fsum(
                (values[applied | group][1] - value) / (count * comb(count - 1, size))
                for applied, (size, value) in values.items()
                if not group <= applied
            )
            for group in self.groups
        }

    def _legs(self) -> list[Leg]:
        """The data's parts are applied in their own order, at whichever point among the other causes the data come."""
        if not self.mixer.parts:
            return []
        own = next(group for group in self.groups if DATA in group)
        others = [group for group in self.groups if group != own]
        count = len(self.groups)
        weights = {
            _union(chosen): 1 / (count * comb(count - 1, size))
            for size in range(count)
            for chosen in combinations(others, size)
        }
        links = self._links(own - {DATA}, [frozenset(), _union(others)])
        levels = {}
        reasons = {}
        for done in range(len(links) + 1):
            applied = own if done == len(links) else self._whole(_union(links[:done]))
            try:
                levels[done] = fsum(weight * self._value(rest | applied) for rest, weight in weights.items())
            except _Refused as refused:
                reasons[done] = refused.problem.message
        return [
            Leg(links[start:end], levels[end] - levels[start], reasons.get(start + 1, ""))
            for start, end in pairwise(levels)
        ]

    def _links(self, tied: Causes, settings: list[Causes]) -> list[Causes]:
        """Causes that are `tied` to the data come at the latest point that leaves the most to be calculated."""
        parts = [frozenset([part]) for part in self.mixer.parts]
        if not tied:
            return parts

        def refusals(links: list[Causes]) -> int:
            stops = [self._whole(_union(links[:done])) for done in range(1, len(links))]
            return sum(any(isinstance(self._outcome(rest | stop), Problem) for rest in settings) for stop in stops)

        return min(([*parts[:at], tied, *parts[at:]] for at in range(len(parts), -1, -1)), key=refusals)

    def _whole(self, applied: Causes) -> Causes:
        """All the parts are the data, whose mixtures are known already."""
        parts = frozenset(self.mixer.parts)
        return applied - parts | {DATA} if parts <= applied else applied


def calculations(steps: int, parts: int) -> float:
    """Each mixture of the other steps is calculated before the data change, and after each of their parts."""
    return 2.0 ** (steps - 1) * (max(parts, 1) + 1)


def _union(groups: Iterable[Causes]) -> Causes:
    return frozenset().union(*groups)
