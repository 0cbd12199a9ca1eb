"""The methods of taking a year's latest amount to ultimate. This list gives the choices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.wording import capitalized


class Immature(NamedTuple):
    """A year that takes the method. `share` is what is still to develop: 1 − 1 ÷ its factor to ultimate."""

    figures: Ledger
    year: int
    latest: Figure
    expected: Figure
    share: Figure


@dataclass(frozen=True, kw_only=True)
class Method:
    """Its expected loss `ratio` is `typed`, or comes from the `triangle`; without one, it is development alone.

    `estimate` gives an immature year's ultimate. `columns` are the lines that it makes on the way, by heading.
    """

    name: str
    ratio: Literal["typed", "triangle"] | None
    estimate: Callable[[Immature], Expression] | None
    columns: tuple[tuple[str, Line], ...] = ()

    @property
    def title(self) -> str:
        return capitalized(self.name)


def bornhuetter_ferguson(year: Immature) -> Expression:
    """Latest amount + expected losses × share to develop. Friedland, chapter 9; with Cape Cod's ratio, chapter 10."""
    return year.latest + year.expected * year.share


FIRST_ESTIMATE = Line("triangle", "first_estimate.{year}", "{name} Bornhuetter-Ferguson estimate, {year}", "dollars")


def benktander(year: Immature) -> Expression:
    """Bornhuetter-Ferguson again, with its own result as the expected losses. Friedland, chapter 9."""
    first_estimate = year.figures.put(FIRST_ESTIMATE, bornhuetter_ferguson(year), year.year)
    return bornhuetter_ferguson(year._replace(expected=first_estimate))


METHODS = {
    "development": Method(name="development", ratio=None, estimate=None),
    "bornhuetter_ferguson": Method(name="Bornhuetter-Ferguson", ratio="typed", estimate=bornhuetter_ferguson),
    "cape_cod": Method(name="Cape Cod", ratio="triangle", estimate=bornhuetter_ferguson),
    "benktander": Method(
        name="Benktander", ratio="typed", estimate=benktander, columns=(("Bornhuetter-Ferguson", FIRST_ESTIMATE),)
    ),
}
