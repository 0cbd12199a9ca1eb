"""Writing a formula down. A printer knows its figures and numbers; the table of operations knows the rest."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Literal

from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.figures.operations import OPERATIONS
from ratemaking.figures.spellings import ATOM, Spelled, Spelling, Term, Terms, between


class Printer(ABC):
    notation: Literal["words", "numbers", "symbols", "excel"]
    brackets: ClassVar[tuple[Term, Term]] = (Term("("), Term(")"))
    before_list: ClassVar[str] = ""
    separator: ClassVar[str] = ", "

    @abstractmethod
    def figure(self, figure: Figure) -> Spelled: ...

    @abstractmethod
    def number(self, value: float) -> Spelled: ...

    @abstractmethod
    def part_of_fit(self, call: Call, fit: Fit) -> Spelled: ...

    def constant(self, constant: Expression) -> Spelled:
        return self.number(constant.value)

    def spell(self, node: Expression) -> Spelled:
        """The terms, and how tightly they bind."""
        if isinstance(node, Figure):
            return self.figure(node)
        if not isinstance(node, Call):
            return self.constant(node)
        spelling: Spelling | None = getattr(OPERATIONS[node.operation], self.notation)
        return spelling(self, node) if spelling else self.number(node.value)

    def operand(self, node: Expression, at_least: int) -> Terms:
        terms, binding = self.spell(node)
        if binding >= at_least:
            return terms
        return [self.brackets[0], *terms, self.brackets[1]]

    def items(self, nodes: Sequence[Expression]) -> list[Terms]:
        """The items of a list. A printer may make one item of several figures."""
        return [self.spell(node)[0] for node in nodes]

    def function(self, name: str, nodes: Sequence[Expression]) -> Spelled:
        opening, closing = self.brackets
        listed = between(self.separator, self.items(nodes))
        return [Term(name + self.before_list + opening.text), *listed, closing], ATOM
