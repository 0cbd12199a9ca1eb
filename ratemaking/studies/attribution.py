"""Why it moved: Shapley values over the causes that changed."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb, fsum, log2
from typing import Any, NamedTuple

import orjson
from pydantic import Field

from ratemaking.errors import Problem, Refusal
from ratemaking.methods.rounding import round_half_away
from ratemaking.pipeline import indicate, work_out
from ratemaking.studies.causes import DATA, Mixer, changes_by_cause, passing
from ratemaking.studies.study import Document, Finding, Findings, Progress, Study, joined, plain, unwatched

MOST_STEPS, FEWEST_STEPS = 9, 2
# Each step doubles the work, and a comparison is made while the user waits.
MOST_FIGURES = 400_000
MOST_CHANGES_LISTED = 4
PRINTED = 10_000

Causes = frozenset[str]


class Step(Finding):
    label: str
    effect: float = Field(description="On the indicated factor: 0.012 is 1.2 points. The effects add up to `change`.")
    printed: float = Field(description="To four decimals, rounded so that the printed steps add up too.")
    causes: list[str]
    changes: list[str] = Field(description="The first few edits behind it, in words.")
    more_changes: int


class Attribution(Findings):
    before: float
    after: float
    change: float
    steps: list[Step]

    @property
    def printed_before(self) -> float:
        return round_half_away(self.before - 1, 4)


class _Split(NamedTuple):
    effects: dict[Causes, float]
    pooled: Causes
    reasons: list[tuple[Causes, str]]


class AttributionStudy(Study[Attribution]):
    """`stored` are the two factors as they were signed off, which an earlier engine may have made."""

    def __init__(self, old: Document, new: Document, stored: Sequence[float | None] = (None, None)) -> None:
        super().__init__(new)
        self.old = plain(old)
        earlier = work_out(self.old).context.sheet
        self.calculated = (earlier["indication.factor"].value, self.indicated)
        self.before, self.after = (a if b is None else b for a, b in zip(self.calculated, stored, strict=True))
        affordable = int(log2(MOST_FIGURES / max(len(earlier.figures), len(self.sheet.figures))))
        self.most_steps = min(max(affordable, FEWEST_STEPS), MOST_STEPS)

    def shares(self) -> list[Any]:
        # Which mixtures are needed depends on which are refused, so this short study is one piece.
        return [None]

    def run(self, share: Any, progress: Progress) -> Any:
        mixer = Mixer(self.old, self.document)
        # Ties in grouping and rounding are broken in one fixed direction, so going back undoes each step exactly.
        spelled = [orjson.dumps(side, option=orjson.OPT_SORT_KEYS) for side in (mixer.old, mixer.new)]
        sign = 1 if spelled[0] <= spelled[1] else -1
        split = _Game(mixer if sign == 1 else Mixer(self.document, self.old), progress).split(self.most_steps)
        return self._worded(mixer, split, sign).model_dump()

    def combine(self, parts: list[Any]) -> Attribution:
        return Attribution.model_validate(parts[0])

    def _worded(self, mixer: Mixer, split: _Split, sign: int) -> Attribution:
        changes, steps, notes = changes_by_cause(mixer), [], []
        places = {cause.id: place for place, cause in enumerate(mixer.causes)}
        for group in sorted(split.effects, key=lambda g: (g == split.pooled, min(places[id] for id in g))):
            causes = [cause for cause in mixer.causes if cause.id in group]
            label = names = joined([cause.label for cause in causes])
            if group == split.pooled:
                label = "Smaller causes"
                notes.append(f"To keep to {self.most_steps} steps, the smaller causes are taken as one: {names}.")
            elif reason := next((reason for tied, reason in split.reasons if tied <= group), ""):
                label = names if len(causes) < 4 else f"{causes[0].label} and {len(causes) - 1} more causes"
                notes.append(f"{names} are one step, because they cannot be applied apart. For one thing: {reason}")
            texts = [text for cause in causes for text in changes[cause.id]]
            shown = texts[:MOST_CHANGES_LISTED]
            steps.append(_step(label, sign * split.effects[group], [c.id for c in causes], shown, len(texts)))
        if only := list(passing(mixer.old, mixer.new).values()):
            notes.append(f"Selections for what only one of the two has count as data: {joined(only)}.")
        drift = (self.after - self.calculated[1]) - (self.before - self.calculated[0])
        if abs(drift) > 1e-12:
            steps.append(_step("Version of the engine", drift, ["engine"], [], 0))
            notes.append("A signed-off figure was made by another version of the engine, which gave another result.")
        if not steps:
            notes.append("Nothing that reaches the indicated change differs.")
        ends = [round(round_half_away(factor - 1, 4) * PRINTED) for factor in (self.before, self.after)]
        _apportion(sorted(steps, key=lambda step: sorted(step.causes)), ends[1] - ends[0])
        return Attribution(
            before=self.before, after=self.after, change=self.after - self.before, steps=steps, notes=notes
        )


def why_it_moved(old: Document, new: Document, stored: Sequence[float | None] = (None, None)) -> Attribution:
    return AttributionStudy(old, new, stored).result()


def _step(label: str, effect: float, causes: list[str], changes: list[str], count: int) -> Step:
    more = count - len(changes)
    return Step(label=label, effect=effect or 0.0, printed=0, causes=causes, changes=changes, more_changes=more)


def _apportion(steps: list[Step], total: int) -> None:
    """Largest remainders, in units of the last printed digit. A step of no effect stays at zero."""
    moving = [step for step in steps if step.effect] or steps
    units = [round(round_half_away(step.effect * PRINTED, 0)) for step in moving]
    if short := total - sum(units):
        way = 1 if short > 0 else -1
        order = sorted(range(len(moving)), key=lambda i: -way * (moving[i].effect * PRINTED - units[i]))
        for rank, index in enumerate(order):
            units[index] += way * len(range(rank, abs(short), len(order)))
    for step, unit in zip(moving, units, strict=True):
        step.printed = unit / PRINTED


class _Refused(Exception):
    def __init__(self, applied: Causes, problem: Problem) -> None:
        self.applied, self.problem = applied, problem


class _Game:
    """The indication of every mixture of groups of causes. Groups merge until the engine accepts them all."""

    def __init__(self, mixer: Mixer, progress: Progress = unwatched) -> None:
        self.mixer, self.progress = mixer, progress
        self.groups = [frozenset([id]) for id in sorted(cause.id for cause in mixer.causes)]
        self.everything = _union(self.groups)
        self.pooled: Causes = frozenset()
        self.reasons: list[tuple[Causes, str]] = []
        self._known: dict[Causes, float | Problem] = {}

    def split(self, most_steps: int) -> _Split:
        while True:
            try:
                self._pool(most_steps)
                return _Split(self._shapley(), self.pooled, self.reasons)
            except _Refused as refused:
                applied, problem = self._simplest(refused.applied, refused.problem)
                self.reasons.append((self._merge(self._inseparable(applied, problem)), problem.message))

    def _outcome(self, applied: Causes) -> float | Problem:
        if applied not in self._known:
            self.progress(len(self._known) / 2 ** min(len(self.groups), MOST_STEPS))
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
            self.pooled = self._merge(sorted(sizes, key=sizes.__getitem__)[: len(sizes) - most_steps + 1])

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


def _union(groups: Iterable[Causes]) -> Causes:
    return frozenset().union(*groups)
