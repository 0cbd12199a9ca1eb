"""Controls bound to places in the document: what each shows, given the document and its problems."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.elements import Field, Option
from frontend.workbench.entries import entry_text
from frontend.workbench.help_lines import help_ids
from frontend.workbench.structure import Document, mapping_at
from frontend.workbench.subject import Saved
from ratemaking import Calculation, Problem
from ratemaking.declarations.controls import Unit
from ratemaking.declarations.schema import Member
from ratemaking.document.labels import member_of
from ratemaking.document.paths import get_path, is_within, split_path, value_at


@lru_cache(maxsize=8192)
def declared_at(path: str) -> Member | None:
    """The key that a path names, or is within."""
    return member_of(split_path(path))[0]


def help_at(path: str) -> str:
    """The id of its line of help."""
    member = declared_at(path)
    return help_ids()[member.declared.help] if member else ""


@lru_cache(maxsize=4096)
def _plain_field(path: str, label: str, owner: str) -> Field:
    return Field(path, label, f"{owner} {label[0].lower()}{label[1:]}" if owner else label, help_at(path))


class Controls:
    """An `owner` goes before a label in its accessible name, as in "Medical cutoff"."""

    def __init__(
        self,
        document: Document,
        calculation: Calculation | None,
        problems: Sequence[Problem],
        last_year: Saved | None = None,
    ) -> None:
        self.last_year = last_year
        self.document = document
        self.calculation = calculation
        self.problems = problems
        self.reasons = mapping_at(document, "selections.reasons")
        self.assumed = mapping_at(document, "assumed")
        self._groups: dict[str, Any] = {}

    def value(self, path: str) -> Any:
        """A group or a row is found once, and not for each of its values."""
        outer, _, key = path.rpartition(".")
        if outer not in self._groups:
            self._groups[outer] = get_path(self.document, outer)
        group = self._groups[outer]
        if isinstance(group, dict):
            return group.get(key)
        return value_at(group, key) if isinstance(group, list) else get_path(self.document, path)

    def group(self, path: str) -> dict[str, Any]:
        """Empty where the document has none."""
        group = self._groups[path] = self.value(path)
        return group if isinstance(group, dict) else {}

    def problems_under(self, path: str) -> list[Problem]:
        return [problem for problem in self.problems if is_within(problem.path, path)]

    def own_error(self, path: str) -> Markup:
        """Of a group or a row itself, and not of its fields."""
        if not self.problems:
            return elements.NOTHING
        return elements.error(path, " ".join(problem.message for problem in self.problems if problem.path == path))

    def field(self, path: str, label: str, owner: str = "") -> Field:
        field = _plain_field(path, label, owner)
        if not (self.problems or path in self.reasons or path in self.assumed):
            return field
        return field._replace(
            reason=str(self.reasons.get(path) or ""),
            assumed=path in self.assumed and self.assumed[path] == self.value(path),
            error=" ".join(problem.message for problem in self.problems_under(path)),
        )

    def entry(self, path: str, label: str, unit: Unit, blank: str = "", hint: str = "", owner: str = "") -> Markup:
        text = entry_text(unit, self.value(path))
        return elements.entry(self.field(path, label, owner), unit, text, blank, elements.remark(hint))

    def choice(self, path: str, label: str, options: Iterable[Option], default: str = "", owner: str = "") -> Markup:
        return elements.choice(self.field(path, label, owner), tuple(options), str(self.value(path) or default))

    def tick(self, path: str, label: str, owner: str = "") -> Markup:
        return elements.tick(self.field(path, label, owner), self.value(path) is True)

    def adder(self, path: str, text: str, row: dict[str, Any]) -> Markup:
        return elements.adder(path, text, [{"action": "append", "path": path, "value": row}], help_at(path))
