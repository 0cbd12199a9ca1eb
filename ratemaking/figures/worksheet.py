"""Where a calculation writes its figures and its doubts."""

from collections.abc import Mapping
from datetime import date
from math import isfinite, nan

from ratemaking.errors import Problem
from ratemaking.figures.expression import Constant, Expression, Figure
from ratemaking.figures.formats import Format
from ratemaking.methods.rounding import round_half_away

BLANK = Constant(nan)


class Worksheet:
    """Figures in the order they were made, so each comes after its inputs."""

    def __init__(self, rounded: bool, assumed: Mapping[str, float]) -> None:
        self.figures: dict[str, Figure] = {}
        self.doubts: list[Problem] = []
        self.rounded = rounded
        self.get = self.figures.get
        self._assumed = assumed

    def __getitem__(self, id: str) -> Figure:
        return self.figures[id]

    def warn(self, path: str, message: str) -> None:
        self.doubts.append(Problem(path, message))

    def ratio(
        self,
        id: str,
        label: str,
        formula: Expression,
        format: Format = "ratio",
        origin: str = "calculated",
        decimals: int = 4,
    ) -> Figure:
        """A printed ratio or factor: under exhibit rounding, later lines use it as printed."""
        value = formula.value
        if not (self.rounded and isfinite(value)):
            return self.exact(id, label, formula, format, origin)
        figure = Figure(id, label, round_half_away(value, decimals), format, formula, decimals, origin)
        self.figures[id] = figure
        return figure

    def dollars(self, id: str, label: str, formula: Expression) -> Figure:
        return self.ratio(id, label, formula, "dollars", "calculated", 0)

    def exact(
        self, id: str, label: str, formula: Expression, format: Format = "ratio", origin: str = "calculated"
    ) -> Figure:
        """A figure that is never rounded before use."""
        value = formula.value if isfinite(formula.value) else nan
        figure = self.figures[id] = Figure(id, label, value, format, formula, None, origin)
        return figure

    def given(
        self, id: str, label: str, value: float, path: str, format: Format = "ratio", default: bool = False
    ) -> Figure:
        """An input: data, a typed selection, or the default that stands in for one."""
        if default or (self._assumed and self._assumed.get(path) == value):
            origin = "assumed"
        else:
            origin = "data" if path[0] == "d" else "typed"
        figure = self.figures[id] = Figure(id, label, value, format, None, None, origin, path)
        return figure

    def given_ratio(self, id: str, label: str, value: float, path: str, format: Format = "ratio") -> Figure:
        """An input that stands in for a calculated line, and so is rounded as that line would be."""
        decimals = 0 if format == "dollars" else 4
        if not self.rounded or round_half_away(value, decimals) == value:
            return self.given(id, label, value, path, format)
        entered = self.given(f"{id}.entered", f"{label}, as entered", value, path, format)
        return self.ratio(id, label, entered, format, entered.origin, decimals)

    def given_date(self, id: str, label: str, day: date, path: str, default: bool = False) -> Figure:
        return self.given(id, label, day.toordinal(), path, "date", default)
