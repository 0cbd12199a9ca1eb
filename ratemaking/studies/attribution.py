"""Why it moved: Shapley values over the causes that changed."""

from collections.abc import Sequence
from math import log2
from typing import Any

import orjson
from pydantic import Field

from ratemaking.methods.rounding import round_half_away
from ratemaking.pipeline import work_out
from ratemaking.studies.causes import Mixer, changes_by_cause, passing
from ratemaking.studies.shapley import Game, Split
from ratemaking.studies.study import Document, Finding, Findings, Progress, Study, plain
from ratemaking.wording import joined

MOST_STEPS, FEWEST_STEPS = 9, 2
# Each step doubles the work, and a comparison is made while the user waits.
MOST_FIGURES = 400_000
MOST_CHANGES_LISTED = 4
PRINTED = 10_000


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


class AttributionStudy(Study[Attribution]):
    """`stored` are the two factors as they were signed off, which an earlier engine may have made."""

    def __init__(self, old: Document, new: Document, stored: Sequence[float | None] = (None, None)) -> None:
        super().__init__(new)
        self.old = plain(old)
        earlier = work_out(self.old).context.sheet
        self.calculated = (earlier["indication.factor"].value, self.indicated)
        self.before, self.after = (a if b is None else b for a, b in zip(self.calculated, stored, strict=True))
        self.affordable = MOST_FIGURES / max(len(earlier.figures), len(self.sheet.figures))
        self.most_steps = min(max(int(log2(self.affordable)), FEWEST_STEPS), MOST_STEPS)
        self.mixer = Mixer(self.old, self.document)
        self.work = 2 ** min(len(self.mixer.causes), self.most_steps) * MOST_FIGURES / self.affordable

    def shares(self) -> list[Any]:
        # Which mixtures are needed depends on which are refused, so this short study is one piece.
        return [None]

    def run(self, share: Any, progress: Progress) -> Any:
        mixer = self.mixer
        # Ties in grouping and rounding are broken in one fixed direction, so going back undoes each step exactly.
        spelled = [orjson.dumps(side, option=orjson.OPT_SORT_KEYS) for side in (mixer.old, mixer.new)]
        sign = 1 if spelled[0] <= spelled[1] else -1
        game = Game(mixer if sign == 1 else Mixer(self.document, self.old), progress)
        return self._worded(mixer, game.split(self.most_steps, self.affordable), sign).model_dump()

    def combine(self, parts: list[Any]) -> Attribution:
        return Attribution.model_validate(parts[0])

    def _worded(self, mixer: Mixer, split: Split, sign: int) -> Attribution:
        changes, steps, notes = changes_by_cause(mixer), [], []
        places = {cause.id: place for place, cause in enumerate(mixer.causes)}
        for group in sorted(split.effects, key=lambda g: (g == split.pooled, min(places[id] for id in g))):
            causes = [cause for cause in mixer.causes if cause.id in group]
            label = names = joined([cause.label for cause in causes])
            if group == split.pooled:
                label = "Other causes"
                notes.append(f"To keep to {self.most_steps} steps, these are taken as one: {names}.")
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
