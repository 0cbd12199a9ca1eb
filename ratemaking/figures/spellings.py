"""Ways to write an operation down. `operations.py` gives each operation one for each notation."""

from collections.abc import Callable, Iterable
from string import Formatter
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ratemaking.figures.expression import Call
    from ratemaking.figures.printer import Printer

# How tightly a spelling binds. What is LOOSE, such as a negative number, is bracketed wherever it is an operand.
LOOSE, SUM, PRODUCT, POWER, ATOM = range(5)


class Term(NamedTuple):
    """A piece of a formula. `figure` is the id of the figure that it stands for, if any; a `group` is several."""

    text: str
    figure: str = ""
    group: bool = False


Terms = list[Term]
Spelled = tuple[Terms, int]
Spelling = Callable[["Printer", "Call"], Spelled]


def text_of(terms: Iterable[Term]) -> str:
    return "".join([term.text for term in terms])


def between(separator: str, parts: Iterable[Terms]) -> Terms:
    gap = Term(separator)
    return [term for part in parts for term in (gap, *part)][1:]


def infix(sign: str, binding: int) -> Spelling:
    """`a − b`. Operations of one binding read from the left, but a power of a power is always bracketed."""
    middle = Term(sign)

    def spell(printer: "Printer", call: "Call") -> Spelled:
        left, right = call.arguments
        first = printer.operand(left, ATOM if binding == POWER else binding)
        return [*first, middle, *printer.operand(right, binding + 1)], binding

    return spell


def chain(
    sign: str, binding: int, at_least: int | None = None, around: str = "{}", gives: int | None = None
) -> Spelling:
    """`a + b + c`. `around` wraps the chain, and may use `{count}`; `gives` is then the binding of the whole."""
    before, _, after = around.partition("{}")

    def spell(printer: "Printer", call: "Call") -> Spelled:
        terms = between(sign, (printer.operand(node, at_least or binding) for node in call.arguments))
        if not before and not after:
            return terms, binding
        return [Term(before), *terms, Term(after.format(count=len(call.arguments)))], gives or binding

    return spell


def function(name: str) -> Spelling:
    """`name(a, b, c)`, with the list as short as the printer can make it."""
    return lambda printer, call: printer.function(name, call.arguments)


def template(text: str, binding: int, at_least: int = LOOSE) -> Spelling:
    """Text with `{0}`, `{1}` and so on for the arguments."""
    pieces = list(Formatter().parse(text))

    def spell(printer: "Printer", call: "Call") -> Spelled:
        terms = []
        for words, place, *_ in pieces:
            if words:
                terms.append(Term(words))
            if place:
                terms += printer.operand(call.arguments[int(place)], at_least)
        return terms, binding

    return spell


def either(test: Callable[["Printer", "Call"], object], then: Spelling, otherwise: Spelling) -> Spelling:
    return lambda printer, call: (then if test(printer, call) else otherwise)(printer, call)
