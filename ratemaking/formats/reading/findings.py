"""What the reader tells its caller besides the values: remarks, the choices it made, and its questions."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ratemaking.errors import Problem, Refusal


@dataclass(frozen=True, slots=True)
class Alternative:
    value: str
    label: str


@dataclass(frozen=True, slots=True)
class Choice:
    """One decision, which the option named changes. With a `question`, it is still open."""

    option: str
    label: str
    value: str | None
    # Empty where the answer is typed.
    alternatives: tuple[Alternative, ...] = ()
    question: str | None = None
    # For `where` and `columns`, which take one entry for each column.
    column: str | None = None


@dataclass(frozen=True, slots=True)
class Excerpt:
    """The top left of the table as the file has it, to answer questions by."""

    columns: list[str]
    lines: list[int]
    cells: list[list[str]]


@dataclass(frozen=True, slots=True)
class ControlTotal:
    """Where a file's amounts went. Those taken and those left out add up to those in the file."""

    in_file: float
    taken: float
    # By reason, such as "Valued after 2021".
    left_out: dict[str, float] = field(default_factory=dict)
    # What was taken, by field, where it is of several kinds.
    taken_as: dict[str, float] = field(default_factory=dict)


@dataclass(slots=True)
class Findings:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    questions: list[Choice] = field(default_factory=list)
    excerpt: Excerpt | None = None
    # `policy_year` or `accident_year`, where the file says which its years are.
    basis: str | None = None
    # None while a question is open.
    control_total: ControlTotal | None = None

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def chose(
        self,
        option: str,
        label: str,
        value: object,
        among: Mapping[str, str] | None = None,
        column: str | None = None,
    ) -> None:
        self._forget(option, column)
        shown = None if value is None else str(value)
        self.choices.append(Choice(option, label, shown, _alternatives(among), None, column))

    def ask(
        self,
        option: str,
        label: str,
        question: str,
        among: Mapping[str, str] | None = None,
        column: str | None = None,
    ) -> None:
        self._forget(option, column)
        self.questions.append(Choice(option, label, None, _alternatives(among), question, column))

    def value_of(self, option: str) -> str | None:
        return next((choice.value for choice in self.choices if choice.option == option), None)

    def is_open(self, option: str) -> bool:
        return any(question.option == option for question in self.questions)

    def _forget(self, option: str, column: str | None) -> None:
        for made in (self.choices, self.questions):
            made[:] = [choice for choice in made if (choice.option, choice.column) != (option, column)]

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Ends a reading at a question that blocks it, and keeps the choices so far with a refusal."""
        try:
            yield
        except Unanswered:
            pass
        except Refusal as refusal:
            raise Unreadable(self, *refusal.problems) from None


class Unanswered(Exception):
    """Reading cannot go on until the open questions are answered."""


class Unreadable(Refusal):
    """A refusal with the choices that led to it, since another choice may be the cure."""

    def __init__(self, findings: Findings, *problems: Problem) -> None:
        super().__init__(*problems)
        self.findings = findings


def listed(items: Iterable[object], most: int = 6) -> str:
    """`a, b and c`, or `a, b and 7 more`."""
    texts = [str(item) for item in items]
    if len(texts) > most + 1:
        texts[most:] = [f"{len(texts) - most:,} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def _alternatives(among: Mapping[str, str] | None) -> tuple[Alternative, ...]:
    return tuple(Alternative(value, label) for value, label in (among or {}).items())
