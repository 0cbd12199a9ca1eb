"""What a document on the workbench comes to: its figures, or its problems beside the last good figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from frontend.workbench.structure import Document
from frontend.workbench.subject import Subject
from ratemaking import Calculation, Problem, Refusal, calculate, turns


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

    def forget(self) -> None:
        self.outcome = None

    def recall(self, document: Document, fallbacks: Sequence[Document | None]) -> Outcome | None:
        known = self.outcome
        if known and known.document == document and (not known.problems or known.shown in fallbacks):
            return known
        return None


_latest = _Latest()
# Other heavy work needs its room.
turns.makes_room(_latest.forget)


def outcome_of(subject: Subject, document: Document, fallbacks: Sequence[Document | None] = ()) -> Outcome:
    problems: Sequence[Problem] = ()
    saved = subject.saved
    for candidate in (document, *filter(None, fallbacks), *([saved.document] if saved else [])):
        if saved and saved.calculation and candidate == saved.document:
            return Outcome(document, candidate, saved.calculation, problems)
        if candidate is document and (known := _latest.recall(document, fallbacks)):
            return known
        # It is let go first, so that two large calculations are never held at once.
        _latest.forget()
        try:
            outcome = _latest.outcome = Outcome(document, candidate, calculate(candidate), problems)
        except Refusal as refusal:
            problems = problems or refusal.problems
        else:
            return outcome
    return Outcome(document, None, None, problems)
