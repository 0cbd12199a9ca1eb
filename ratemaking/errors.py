"""What the library says about input that it refuses or doubts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True, slots=True)
class Problem:
    """A message about one place, such as `data.years.3.premium` or a cell of a file."""

    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class Refusal(ValueError):
    """Input that cannot be honoured. Its problems are fit to show to a user."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @classmethod
    def at(cls, path: str, message: str) -> "Refusal":
        return cls(Problem(path, message))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse(problems: Iterable[Problem]) -> None:
    """Raise one refusal for all the problems, if there are any."""
    found = [*problems]
    if found:
        raise Refusal(*dict.fromkeys(found))


def for_each(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Go on past a refused item, so that one refusal names every place."""
    results = []
    problems: list[Problem] = []
    for item in items:
        try:
            results.append(work(item))
        except Refusal as refusal:
            problems += refusal.problems
    refuse(problems)
    return results
