"""Where a calculation writes its figures and its doubts."""

from collections.abc import Iterator, Mapping
from datetime import date
from math import isfinite, nan

from ratemaking.errors import Problem
from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.formats import Format
from ratemaking.methods.rounding import round_half_away


class RepeatedFigure(Exception):
    """A step made one id twice. That is a fault of the engine, never of a filing."""


class Worksheet:
    """Figures in the order they were made, so each comes after its inputs.

    The steps write through a `Ledger`. The methods from `ratio` on make a figure that belongs to no step.
    """

    def __init__(self, rounded: bool, assumed: Mapping[str, float]) -> None:
        self.figures: dict[str, Figure] = {}
        # Each after so many single figures.
        self.columns: list[tuple[int, FigureColumn]] = []
        self.doubts: list[Problem] = []
        self.rounded = rounded
        self.assumed = assumed

    def __getitem__(self, id: str) -> Figure:
        figure = self.get(id)
        if figure is None:
            raise KeyError(id)
        return figure

    def get(self, id: str, default: Figure | None = None) -> Figure | None:
        if not self.columns or id in self.figures:
            return self.figures.get(id, default)
        return next(filter(None, (column.find(id) for _, column in self.columns)), default)

    def in_order(self) -> Iterator[Figure | FigureColumn]:
        singles = list(self.figures.values())
        done = 0
        for place, column in self.columns:
            yield from singles[done:place]
            yield column
            done = place
        yield from singles[done:]

    def add(self, figure: Figure) -> Figure:
        if self.figures.setdefault(figure.id, figure) is not figure:
            raise RepeatedFigure(figure.id)
        return figure

    def add_column(self, column: FigureColumn) -> FigureColumn:
        self.columns.append((len(self.figures), column))
        return column

    def warn(self, path: str, message: str) -> None:
        self.doubts.append(Problem(path, message))

    def origin_of(self, path: str, value: float) -> str:
        """Of an input that the document gives."""
        if path in self.assumed and self.assumed[path] == value:
            return "assumed"
        return "data" if path[:4] == "data" else "typed"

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
        if not (self.rounded and isfinite(formula.value)):
            return self.exact(id, label, formula, format, origin)
        return self.add(Figure(id, label, round_half_away(formula.value, decimals), format, formula, decimals, origin))

    def dollars(self, id: str, label: str, formula: Expression) -> Figure:
        return self.ratio(id, label, formula, "dollars", "calculated", 0)

    def exact(
        self, id: str, label: str, formula: Expression, format: Format = "ratio", origin: str = "calculated"
    ) -> Figure:
        """A figure that is never rounded before use."""
        value = formula.value if isfinite(formula.value) else nan
        return self.add(Figure(id, label, value, format, formula, None, origin))

    def given(
        self, id: str, label: str, value: float, path: str, format: Format = "ratio", default: bool = False
    ) -> Figure:
        """An input: data, a typed selection, or the default that stands in for one."""
        origin = "assumed" if default else self.origin_of(path, value)
        return self.add(Figure(id, label, value, format, None, None, origin, path))

    def given_ratio(self, id: str, label: str, value: float, path: str, format: Format = "ratio") -> Figure:
        """An input that stands in for a calculated line, and so is rounded as that line would be."""
        decimals = 0 if format == "dollars" else 4
        if not self.rounded or round_half_away(value, decimals) == value:
            return self.given(id, label, value, path, format)
        entered = self.given(f"{id}.entered", f"{label}, as entered", value, path, format)
        return self.ratio(id, label, entered, format, entered.origin, decimals)

    def given_date(self, id: str, label: str, day: date, path: str, default: bool = False) -> Figure:
        return self.given(id, label, day.toordinal(), path, "date", default)
