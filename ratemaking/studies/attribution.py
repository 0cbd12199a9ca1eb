"""Why it moved: Shapley values over the causes that changed."""

from collections.abc import Sequence
from typing import Any

import orjson
from pydantic import Field

from ratemaking.methods.rounding import round_half_away
from ratemaking.pipeline import work_out
from ratemaking.steps.workings import Workings
from ratemaking.studies.causes import DATA, Mixer, changes_by_cause, part_named, passing
from ratemaking.studies.last_year.stages import OTHER
from ratemaking.studies.last_year.valuation import Valuation, valuation_of
from ratemaking.studies.last_year.wording import ids_of, label_of, notes_on
from ratemaking.studies.shapley import Game, Leg, Split, calculations
from ratemaking.studies.study import Document, Finding, Findings, Progress, Study, plain, require_room_for_two
from ratemaking.wording import joined

MOST_STEPS, FEWEST_STEPS = 9, 2
# Each step doubles the work, and a comparison is made while the user waits.
MOST_FIGURES = 400_000
MOST_CHANGES_LISTED = 4
PRINTED = 10_000


class Bar(Finding):
    label: str
    effect: float = Field(description="On the indicated factor: 0.012 is 1.2 points. The effects add up to `change`.")
    printed: float = Field(description="To four decimals, rounded so that the printed steps add up too.")
    causes: list[str]
    changes: list[str] = Field(description="The first few edits behind it, in words.")
    more_changes: int


class Step(Bar):
    parts: list[Bar] = Field(
        default_factory=list,
        description="The data's step, split. The parts add up to it, and a waterfall shows them in its place. Their "
        "`causes` are `rate_level`, `other`, `development`, `new_year` and `year_dropped`, and any tied to the data.",
    )


class Attribution(Findings):
    before: float
    after: float
    change: float
    steps: list[Step]

    @property
    def printed_before(self) -> float:
        return round_half_away(self.before - 1, 4)

    @property
    def bars(self) -> list[Bar]:
        """The steps, with the parts of one that is split in its place."""
        return [bar for step in self.steps for bar in step.parts or [step]]


class AttributionStudy(Study[Attribution]):
    """`stored` are the two factors as they were signed off, which an earlier engine may have made."""

    def __init__(self, old: Document, new: Document, stored: Sequence[float | None] = (None, None)) -> None:
        super().__init__(new)
        self.old = plain(old)
        require_room_for_two(self.old)
        workings = work_out(self.old)
        earlier = workings.context.sheet
        self.calculated = (earlier["indication.factor"].value, self.indicated)
        self.before, self.after = (a if b is None else b for a, b in zip(self.calculated, stored, strict=True))
        # The work is always done from the earlier document to the later, so going back undoes each step exactly.
        self.forward = _place_in_time(self.old, workings) <= _place_in_time(self.document, self.workings)
        if self.forward:
            self.mixer = Mixer(self.old, self.document, workings, self.workings)
        else:
            self.mixer = Mixer(self.document, self.old, self.workings, workings)
        parts = len(self.mixer.parts)
        self.affordable = MOST_FIGURES / max(len(earlier.figures), len(self.sheet.figures))
        within_reach = [steps for steps in range(MOST_STEPS + 1) if calculations(steps, parts) <= self.affordable]
        self.most_steps = max([FEWEST_STEPS, *within_reach])
        self.work = calculations(min(len(self.mixer.causes), self.most_steps), parts) * MOST_FIGURES / self.affordable

    def shares(self) -> list[Any]:
        # Which mixtures are needed depends on which are refused, so this short study is one piece.
        return [None]

    def run(self, share: Any, progress: Progress) -> Any:
        ends = self.calculated if self.forward else (self.calculated[1], self.calculated[0])
        return self._worded(Game(self.mixer, ends, progress).split(self.most_steps, self.affordable)).model_dump()

    def combine(self, parts: list[Any]) -> Attribution:
        return Attribution.model_validate(parts[0])

    def _worded(self, split: Split) -> Attribution:
        mixer = self.mixer
        changes = changes_by_cause(mixer, self.forward)
        steps = []
        notes = []
        places = {cause.id: place for place, cause in enumerate(mixer.causes)}
        for group in sorted(split.effects, key=lambda g: (g == split.pooled, min(places[id] for id in g))):
            causes = [cause for cause in mixer.causes if cause.id in group]
            label = names = joined([cause.label for cause in causes])
            is_split = DATA in group and mixer.stages.taken not in ([], [OTHER])
            if group == split.pooled:
                label = "Other causes"
                notes.append(f"To keep to {self.most_steps} causes, these are taken as one: {names}.")
            elif reason := next((reason for tied, reason in split.reasons if tied <= group), ""):
                label = _as_one([cause.label for cause in causes])
                taken = "are taken in the order shown" if is_split else "are one step"
                notes.append(f"{names} {taken}, because they cannot be applied apart. For one thing: {reason}")
            texts = [text for cause in causes for text in changes[cause.id]]
            steps.append(_step(label, self._signed(split.effects[group]), [cause.id for cause in causes], texts))
            if is_split:
                steps[-1].parts = [self._part(leg, changes, notes) for leg in split.legs]
                notes += notes_on(mixer.stages, self.forward)
        if only := list(passing(mixer.old, mixer.new).values()):
            notes.append(f"Selections for what only one of the two has count as data: {joined(only)}.")
        drift = (self.after - self.calculated[1]) - (self.before - self.calculated[0])
        if abs(drift) > 1e-12:
            steps.append(_step("Version of the engine", drift, ["engine"], []))
            notes.append("A signed-off figure was made by another version of the engine, which gave another result.")
        if not steps:
            notes.append("Nothing that reaches the indicated change differs.")
        ends = [round(round_half_away(factor - 1, 4) * PRINTED) for factor in (self.before, self.after)]
        _apportion(steps, ends[1] - ends[0])
        for step in (step for step in steps if step.parts):
            _apportion(step.parts, round(step.printed * PRINTED))
        return Attribution(
            before=self.before, after=self.after, change=self.after - self.before, steps=steps, notes=notes
        )

    def _signed(self, effect: float) -> float:
        return effect if self.forward else -effect

    def _part(self, leg: Leg, changes: dict[str, list[str]], notes: list[str]) -> Bar:
        stages = self.mixer.stages
        labels = []
        causes = []
        texts = []
        for link in leg.links:
            for stage in (stage for stage in stages.taken if part_named(stage) in link):
                labels.append(label_of(stages, stage, self.forward))
                causes += ids_of(stages, stage)
                texts += changes[part_named(stage)]
            for cause in (cause for cause in self.mixer.causes if cause.id in link):
                labels.append(cause.label)
                causes.append(cause.id)
                texts += changes[cause.id]
        if leg.reason:
            notes.append(f"{joined(labels)} are one step, because what lies between cannot be calculated. {leg.reason}")
        step = _step(_as_one(labels), self._signed(leg.effect), causes, texts)
        return Bar(**step.model_dump(exclude={"parts"}))


def why_it_moved(old: Document, new: Document, stored: Sequence[float | None] = (None, None)) -> Attribution:
    return AttributionStudy(old, new, stored).result()


def _place_in_time(document: Document, workings: Workings) -> tuple[Valuation, bytes]:
    """The spelling breaks a tie."""
    return valuation_of(workings.context.filing), orjson.dumps(document, option=orjson.OPT_SORT_KEYS)


def _as_one(labels: list[str]) -> str:
    return joined(labels) if len(labels) < 4 else f"{labels[0]} and {len(labels) - 1} more causes"


def _step(label: str, effect: float, causes: list[str], changes: list[str]) -> Step:
    shown = changes[:MOST_CHANGES_LISTED]
    more = len(changes) - len(shown)
    return Step(label=label, effect=effect or 0.0, printed=0, causes=causes, changes=shown, more_changes=more)


def _apportion(bars: Sequence[Bar], total: int) -> None:
    """Largest remainders, in units of the last printed digit. A step of no effect stays at zero."""
    steps = sorted(bars, key=lambda bar: sorted(bar.causes))
    moving = [step for step in steps if step.effect] or steps
    units = [round(round_half_away(step.effect * PRINTED, 0)) for step in moving]
    if short := total - sum(units):
        way = 1 if short > 0 else -1
        order = sorted(range(len(moving)), key=lambda i: -way * (moving[i].effect * PRINTED - units[i]))
        for rank, index in enumerate(order):
            units[index] += way * len(range(rank, abs(short), len(order)))
    for step, unit in zip(moving, units, strict=True):
        step.printed = unit / PRINTED
