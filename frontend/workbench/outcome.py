"""What a document on the workbench comes to: its figures, or its problems beside the last good figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.core.signals import request_finished

from frontend.workbench.structure import Document
from frontend.workbench.subject import Subject
from ratemaking import Calculation, Problem, Refusal, calculate, turns
from ratemaking.document import validate
from ratemaking.document.data import Data
from ratemaking.document.weight import megabytes_of
from ratemaking.pipeline import LiveCalculation, recalculate
from ratemaking.steps.workings import Workings

_FEW_FIGURES = 20_000


@dataclass(frozen=True, slots=True)
class Outcome:
    """With `problems`, the figures are those of `shown`: the last document that could be calculated."""

    document: Document
    shown: Document | None
    calculation: Calculation | None
    problems: Sequence[Problem] = ()


class _Latest:
    """Scrolling, switching and opening a tab all ask again for the document that was just calculated."""

    outcome: Outcome | None = None
    # Freeing a calculation takes a tenth as long as making it, so that waits until the answer has gone.
    _spent: Outcome | None = None

    def forget(self) -> None:
        self.outcome = self._spent = None

    def free_spent(self, **_: object) -> None:
        self._spent = None

    def _put_aside(self) -> LiveCalculation | None:
        """For the next to start from. A large one is let go at once, so that two are never held."""
        known, self.outcome = self.outcome, None
        calculation = known and known.calculation
        if not isinstance(calculation, LiveCalculation) or len(calculation.at_hand) >= _FEW_FIGURES:
            return None
        self._spent = known
        return calculation

    def recall(self, document: Document, fallbacks: Sequence[Document | None]) -> Outcome | None:
        known = self.outcome
        if known and known.document == document and (not known.problems or known.shown in fallbacks):
            return known
        return None

    def _calculation_of(self, shown: Document) -> Calculation | None:
        known = self.outcome
        return known.calculation if known and known.shown == shown else None

    def _valid_data(self, document: Document) -> Data | None:
        known = self.outcome
        if not (known and known.shown and isinstance(known.calculation, LiveCalculation)):
            return None
        return known.calculation.workings.context.data if known.shown["data"] == document.get("data") else None

    def calculate(self, document: Document, shown: Document, problems: Sequence[Problem] = ()) -> Outcome:
        calculation = self._calculation_of(shown)
        if calculation is None:
            # Most refusals come here, and then the last good figures are still at hand.
            filing = validate(shown, valid_data=self._valid_data(shown))
            earlier = self._put_aside()
            is_light = megabytes_of(filing) <= turns.HEAVY_MEGABYTES
            calculation = recalculate(filing, earlier) if is_light else calculate(filing)
        outcome = self.outcome = Outcome(document, shown, calculation, problems)
        return outcome


_latest = _Latest()
# Other heavy work needs its room.
turns.makes_room(_latest.forget)
request_finished.connect(_latest.free_spent)


def outcome_of(subject: Subject, document: Document, fallbacks: Sequence[Document | None] = ()) -> Outcome:
    problems: Sequence[Problem] = ()
    saved = subject.saved
    for candidate in (document, *filter(None, fallbacks), *([saved.document] if saved else [])):
        if saved and saved.calculation and candidate == saved.document:
            return Outcome(document, candidate, saved.calculation, problems)
        if candidate is document and (known := _latest.recall(document, fallbacks)):
            return known
        try:
            return _latest.calculate(document, candidate, problems)
        except Refusal as refusal:
            problems = problems or refusal.problems
    return Outcome(document, None, None, problems)


def workings_of(calculation: Calculation | None, document: Document | None) -> Workings | None:
    """A frozen calculation or an outline has none, so they are made anew: a control's first move starts from them."""
    if document and not isinstance(calculation, LiveCalculation):
        try:
            calculation = _latest.calculate(document, document).calculation
        except Refusal:
            return None
    return calculation.workings if isinstance(calculation, LiveCalculation) else None
