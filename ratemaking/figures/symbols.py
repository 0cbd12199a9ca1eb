"""The formula that an exhibit prints beside a line or under a column, such as `(3) × [1 + (4)]`.

It is spelt from the figure's own formula, so it cannot say one thing while the engine does another.
"""

from collections.abc import Callable, Hashable, Mapping

from ratemaking.figures.expression import Call, Constant, Expression, Figure, Fit, Symbol
from ratemaking.figures.printer import Printer
from ratemaking.figures.spellings import ATOM, LOOSE, Spelled, Term, text_of

Numbers = Mapping[Expression, str]


class _Unnumbered(Exception):
    """The formula needs a figure that has no number here."""


class _Symbols(Printer):
    notation = "symbols"
    # Round brackets are taken by the numbers.
    brackets = (Term("["), Term("]"))

    def __init__(self, numbers: Numbers, by_label: bool = False) -> None:
        self.numbers = numbers
        self.by_label = by_label
        self.numbered = False

    def spell(self, node: Expression) -> Spelled:
        if node in self.numbers:
            self.numbered = True
            return [Term(self.numbers[node])], ATOM
        if self._is_times_unprinted_one(node):
            assert isinstance(node, Call)
            return self.spell(node.arguments[0])
        return super().spell(node)

    def _is_times_unprinted_one(self, node: Expression) -> bool:
        """Such as the permissible loss ratio of a loss cost filing."""
        if not isinstance(node, Call) or node.operation not in ("*", "/"):
            return False
        factor = node.arguments[1]
        if not isinstance(factor, Figure) or factor in self.numbers:
            return False
        return factor.line.goes_without_saying and factor.formula is None and factor.value == 1

    def figure(self, figure: Figure) -> Spelled:
        """One with no number of its own is spelt by what it is made of, if that has numbers."""
        if figure.formula is not None and all(part in self.numbers for part in figure.inputs):
            return self.spell(figure.formula)
        if self.by_label:
            return [Term(figure.label)], ATOM
        raise _Unnumbered

    def constant(self, constant: Expression) -> Spelled:
        if isinstance(constant, Symbol):
            return [Term(constant.letter)], ATOM
        return self.number(constant.value)

    def number(self, value: float) -> Spelled:
        return [Term(f"{value:,.10g}")], LOOSE if value < 0 else ATOM

    def part_of_fit(self, call: Call, fit: Fit) -> Spelled:
        raise _Unnumbered


def printed_formula(figure: Figure, numbers: Numbers, by_label: bool = False) -> str:
    """Empty for an input, or for a figure that is not made from numbered ones.

    With `by_label`, a figure that has no number goes by its label, so that nothing is left out.
    """
    if figure.formula is None:
        return ""
    printer = _Symbols(numbers, by_label)
    try:
        text = text_of(printer.spell(figure.formula)[0])
    except _Unnumbered:
        return ""
    return text if printer.numbered else ""


def shape_of(node: Expression, numbers: Numbers) -> Hashable:
    """Formulas of one shape are printed alike, so the rows of a column need not each be spelt."""
    if node in numbers:
        return numbers[node]
    if isinstance(node, Call):
        return node.operation, *[shape_of(argument, numbers) for argument in node.arguments]
    if isinstance(node, Symbol):
        return node.letter, None
    return node.value if isinstance(node, Constant) else node


def spelled(formula: Expression) -> str:
    """A formula of letters and numbers alone, where round brackets are free."""
    text = text_of(_Symbols({}).spell(formula)[0])
    return text.replace("[", "(").replace("]", ")")


def equation(curve: Callable[[Expression, Expression, Expression], Expression]) -> str:
    """The right side of a curve's equation, in a, b and x."""
    return spelled(curve(Symbol(1, "a"), Symbol(1, "b"), Symbol(1, "x")))
