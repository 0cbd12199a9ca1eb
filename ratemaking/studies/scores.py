"""Ranking choices by how their forecasts turned out."""

from collections.abc import Sequence
from math import fsum
from typing import Literal, NamedTuple

from pydantic import Field

from ratemaking.studies.study import Finding, Trial
from ratemaking.wording import counted

# Below this many trials, the order of close choices is mostly luck.
FEW_TRIALS = 30

Contested = Literal["trend", "development", "ultimate"]


class Forecast(Finding):
    """Of one year's loss ratio, frequency or ultimate, or of one amount of a triangle, made with some years hidden."""

    hidden: int
    year: int
    forecast: float
    actual: float


class Score(Finding):
    choice: str
    selected: bool = Field(description="Whether the filing makes this choice.")
    rank: int | None = None
    bias: float | None = Field(None, description="Forecasts less outcomes, as a share of the outcomes.")
    error: float | None = Field(None, description="The same, without signs.")
    untested: str | None = Field(None, description="Why it has no score.")
    forecasts: list[Forecast] = []
    trial: Trial | None = Field(None, description="For ultimates: the edits that make this choice, and its indication.")


class Ranking(Finding):
    id: str
    title: str
    kind: Contested
    hidden: int = Field(description="How many years or diagonals could be hidden.")
    trials: int
    scores: list[Score] = Field(description="The smallest error first.")
    notes: list[str]


class Subject(NamedTuple):
    id: str
    title: str
    kind: Contested

    @property
    def unit(self) -> str:
        return "diagonal" if self.kind == "development" else "year"


def untested(subject: Subject, reason: str) -> Ranking:
    return Ranking(**subject._asdict(), hidden=0, trials=0, scores=[], notes=[reason])


def too_short(subject: Subject, reason: str) -> Ranking:
    return untested(subject, f"The history is too short to test. {reason}")


def ranked(subject: Subject, scores: Sequence[Score], hidden: int, asked: int, obstacle: str = "") -> Ranking:
    """Every choice is scored on the same trials: those that all the tested choices could make.

    An `obstacle` is what kept more from being hidden, where that was not the length of the history.
    """
    tested = [score for score in scores if score.untested is None]
    made = [{(each.hidden, each.year) for each in score.forecasts} for score in tested]
    shared = set.intersection(*made) if made else set()
    for score in tested:
        score.forecasts = [each for each in score.forecasts if (each.hidden, each.year) in shared]
        if not (size := fsum(abs(each.actual) for each in score.forecasts)):
            return untested(subject, f"The hidden {subject.unit}s have no outcome above zero that could be forecast.")
        misses = [each.forecast - each.actual for each in score.forecasts]
        score.bias, score.error = fsum(misses) / size, fsum(map(abs, misses)) / size
    if not tested:
        return untested(subject, f"No choice could be tested. {scores[-1].untested}")
    errors = [round(score.error or 0, 10) for score in tested]
    for score, error in zip(tested, errors, strict=True):
        score.rank = 1 + sum(other < error for other in errors)
    notes = [_strength(subject, len(shared), hidden)]
    if hidden < asked:
        notes.append(obstacle or f"The history is too short to hide {counted(asked, subject.unit)}.")
    notes += [f"The filing's own choice could not be tested. {s.untested}" for s in scores if s.selected and s.untested]
    ordered = sorted(scores, key=lambda score: score.rank or len(scores) + 1)
    return Ranking(**subject._asdict(), hidden=hidden, trials=len(shared), scores=ordered, notes=notes)


def _strength(subject: Subject, trials: int, hidden: int) -> str:
    few = "only " if trials < FEW_TRIALS else ""
    said = f"This ranking rests on {few}{counted(trials, 'trial')}, from {counted(hidden, f'hidden {subject.unit}')}"
    if subject.kind != "development" and hidden > 1:
        said += "; the trials overlap, so they are worth fewer"
    return f"{said}. {'That is too few to tell close choices apart' if few else 'Close choices may swap by chance'}."
