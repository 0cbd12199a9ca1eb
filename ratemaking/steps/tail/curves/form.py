"""What a form of curve must say. A curve gives y, a step's factor less 1, from its coefficients and the step x."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ratemaking.figures.expression import Expression
from ratemaking.figures.symbols import equation
from ratemaking.methods.curves import FAMILIES, Family


@dataclass(frozen=True, kw_only=True)
class Shape:
    """`excess(a, b, x)` is y, where x may be a figure or a column. `decays(a, b)` says whether y falls toward zero."""

    excess: Callable[[Expression, Expression, Any], Any]
    decays: Callable[[float, float], bool]

    @cached_property
    def equation(self) -> str:
        """Spelt from `excess`, so that no curve can print one equation over another's numbers."""
        return "y = " + equation(self.excess).replace(" ^ ", "^")


@dataclass(frozen=True, kw_only=True)
class InOriginalScale(Shape):
    """Fitted by least squares to y itself, so that averages below 1 count. `family` says how to search for it."""

    family: Family


@dataclass(frozen=True, kw_only=True)
class OnLogarithms(Shape):
    """Fitted as the straight line `straightened(y)` = ln a + b × `along(x)`, as a spreadsheet's trend line is."""

    straightened: Callable[[Expression], Expression]
    along: Callable[[Expression], Expression]


@dataclass(frozen=True, kw_only=True)
class Form:
    """`name` is as it stands in a sentence. A form has a shape for one scale or for both."""

    key: str
    name: str
    original: InOriginalScale | None = None
    log: OnLogarithms | None = None

    def __post_init__(self) -> None:
        if not self.shapes:
            raise TypeError(f"The {self.name} curve has no shape.")
        if self.original:
            FAMILIES[self.key] = self.original.family

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        """By scale, the default first."""
        return {scale: shape for scale, shape in (("original", self.original), ("log", self.log)) if shape}

    def scale_for(self, wanted: str | None) -> str:
        return wanted if wanted in self.shapes else next(iter(self.shapes))

    @property
    def title(self) -> str:
        return self.name.capitalize()
