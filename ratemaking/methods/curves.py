"""Development curves, by least squares in the original scale.

Each is a scale times a shape with one parameter. The best scale for a shape is a ratio of sums, so the fit is a
search along one line: a grid finds every valley, and a root finder the bottom of each. That needs no starting
guess, and cannot settle in a worse valley or step across a pole.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import exp, expm1, nan
from operator import mul
from types import ModuleType
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ratemaking.methods.arrays import Array
from ratemaking.methods.trend import NO_SOLUTION, Solution

GRID_POINTS = 160
# A valley that explains less than this share of what the best one does cannot overtake it when refined.
RIVAL = 0.9
TOO_LARGE_TO_SQUARE = 1e50
NO_SPREAD = 1e-24
MOST_REFINEMENTS = 60
PRECISION = 1e-13


def _grid(low: float, high: float, finest: float) -> Array:
    """Past a curve's bounds it is a spike at one end, and changes no printed digit."""
    evenly: Array = np.linspace(np.arcsinh(low / finest), np.arcsinh(high / finest), GRID_POINTS)
    return finest * np.sinh(evenly)


class Shape(ABC):
    """A shape at the steps of one fit. `ts` are the steps on the shape's own scale, and `grid` the parameters tried."""

    ts: list[float]
    grid: Array
    can_be_zero: bool
    # A value moves with the parameter as t × the value does, or as t × its square.
    moves_as_its_square: bool

    @abstractmethod
    def values(self, parameter: float) -> list[float]: ...

    @abstractmethod
    def table(self, parameters: Array) -> Array:
        """A row of values for each parameter."""

    @abstractmethod
    def coefficients(self, parameter: Any, scale: Any, maths: ModuleType) -> tuple[Any, Any]:
        """The a and b of the curve's equation. `maths` is `math` for numbers, and numpy for arrays."""

    @cached_property
    def directions(self) -> Array:
        """A column for each parameter of the grid: its values, scaled to a length of 1."""
        table = self.table(self.grid)
        directions: Array = np.ascontiguousarray(table.T / np.sqrt((table * table).sum(axis=1)))
        return directions


class Decay(Shape):
    """a × e^(b × t), where t is `along(step)`."""

    can_be_zero = True
    moves_as_its_square = False

    def __init__(self, xs: Sequence[float], along: Callable[[float], float], grid: Array) -> None:
        self.origin = along(xs[0])
        self.ts = [along(x) - self.origin for x in xs]
        self.grid = grid[(grid * (self.ts[-1] + self.origin) < 300) & (grid * self.origin > -600)]

    def values(self, parameter: float) -> list[float]:
        return [exp(parameter * t) for t in self.ts]

    def table(self, parameters: Array) -> Array:
        return np.exp(parameters[:, None] * self.ts)

    def coefficients(self, parameter: Any, scale: Any, maths: ModuleType) -> tuple[Any, Any]:
        return scale * maths.exp(-parameter * self.origin), parameter


class Hyperbola(Shape):
    """1 ÷ (a + b × step). The denominator runs straight from 1 at step 1 to e^parameter at the cutoff: never zero."""

    can_be_zero = False
    moves_as_its_square = True
    grid = _grid(-14, 18, 2.0)

    def __init__(self, xs: Sequence[float], cutoff: int) -> None:
        self.span = cutoff - 1
        self.ts = [(x - 1) / self.span for x in xs]

    def values(self, parameter: float) -> list[float]:
        rise = expm1(parameter)
        return [1 / (1 + rise * t) for t in self.ts]

    def table(self, parameters: Array) -> Array:
        table: Array = 1 / (1 + np.expm1(parameters)[:, None] * self.ts)
        return table

    def coefficients(self, parameter: Any, scale: Any, maths: ModuleType) -> tuple[Any, Any]:
        b = maths.expm1(parameter) / self.span / scale
        return 1 / scale - b, b


# Gives the shape for a fit's steps and cutoff.
Family = Callable[[Sequence[float], int], Shape]
# By the name of a form. Each curve enters its own when it is declared.
FAMILIES: dict[str, Family] = {}


def decaying(along: Callable[[float], float], lowest: float, highest: float, finest: float) -> Family:
    """Curves a × e^(b × along(step)), with b scanned from `lowest` to `highest`."""
    grid = _grid(lowest, highest, finest)
    return lambda xs, cutoff: Decay(xs, along, grid)


@lru_cache(maxsize=64)
def _shape(form: str, xs: tuple[float, ...], cutoff: int) -> Shape:
    """Kept, with its table over the grid, since new averages seldom come with new steps."""
    return FAMILIES[form](xs, cutoff)


def fit_curve(form: str, xs: Sequence[float], ys: Sequence[float], cutoff: int) -> Solution:
    """The best curve of a form that has no pole from step 1 to the cutoff. Steps are in rising order."""
    if not all(abs(y) < TOO_LARGE_TO_SQUARE for y in ys):
        return NO_SOLUTION
    shape = _shape(form, tuple(xs), cutoff)
    explained = _explained(shape, np.array(ys))
    most = explained[explained.argmax()]
    if not most > 0:  # Nothing develops.
        return Solution(0.0, 0.0, nan) if shape.can_be_zero and not any(ys) else NO_SOLUTION
    (valleys,) = _valleys(explained, most)
    error, parameter, scale = min(_bottom(shape, ys, index) for index in valleys.tolist())
    mean = sum(ys) / len(ys)
    spread = sum([(y - mean) ** 2 for y in ys])
    a, b = shape.coefficients(parameter, scale, math)
    return Solution(a, b, 1 - error / spread if spread > NO_SPREAD else nan)


def _explained(shape: Shape, series: Array) -> Array:
    """For each series and each parameter of the grid, how much of the sum of squares the best scale explains."""
    # For many series, `@` would start threads that keep every core busy and save no time.
    along: Array = series @ shape.directions if series.ndim == 1 else np.einsum("ij,jk->ik", series, shape.directions)
    return along * along


def _valleys(explained: Array, most: Any) -> tuple[Any, ...]:
    """The place on the grid of each valley that is worth refining, after its row if there are several series."""
    rising = explained[..., 1:] >= explained[..., :-1]
    found = explained > RIVAL * most
    found[..., 1:] &= rising
    found[..., :-1] &= ~rising
    places: tuple[Any, ...] = found.nonzero()
    return places


def _bottom(shape: Shape, ys: Sequence[float], index: int) -> tuple[float, float, float]:
    """A valley's least squared error, with its parameter and scale."""

    points = list(zip(shape.ts, ys, strict=True))
    squared = shape.moves_as_its_square

    def gradient(parameter: float) -> float:
        value_by_y = value_by_value = slope_by_y = slope_by_value = 0.0
        for (t, y), value in zip(points, shape.values(parameter), strict=True):
            square = value * value
            slope = t * square if squared else t * value
            value_by_y += value * y
            value_by_value += square
            slope_by_y += slope * y
            slope_by_value += slope * value
        scale = value_by_y / value_by_value
        return scale * (slope_by_y - scale * slope_by_value)

    around = shape.grid[max(index - 1, 0) : index + 2].tolist()
    try:
        parameter = brentq(gradient, around[0], around[-1], xtol=PRECISION)
    except (ValueError, RuntimeError):  # The error is level here, or falls all the way to the grid's end.
        parameter = float(shape.grid[index])
    values = shape.values(parameter)
    scale = _dot(values, ys) / _dot(values, values)
    return sum([(y - scale * value) ** 2 for value, y in zip(values, ys, strict=True)]), parameter, scale


def _dot(left: Sequence[float], right: Sequence[float]) -> float:
    total: float = sum(map(mul, left, right))
    return total


def fit_curves(form: str, xs: Sequence[float], series: Array, cutoff: int) -> Array:
    """`fit_curve` for a series in each row, all at once. Gives a row of a, b and R² for each."""
    shape = _shape(form, tuple(xs), cutoff)
    solutions = np.full((len(series), 3), nan)
    if shape.can_be_zero:
        solutions[~series.any(axis=1), :2] = 0.0
    with np.errstate(all="ignore"):
        usable = (np.abs(series) < TOO_LARGE_TO_SQUARE).all(axis=1, keepdims=True)
        explained = _explained(shape, np.where(usable, series, 0.0))
        rows, places = _valleys(explained, explained.max(axis=1, keepdims=True))
        ys = series[rows]
        parameters = _bottoms(shape, ys, places)
        values = shape.table(parameters)
        scales = _dots(values, ys) / _dots(values, values)
        errors = ((ys - scales[:, None] * values) ** 2).sum(axis=1)
        spreads = ((ys - ys.mean(axis=1, keepdims=True)) ** 2).sum(axis=1)
        r2 = np.where(spreads > NO_SPREAD, 1 - errors / spreads, nan)
        found = np.column_stack([*shape.coefficients(parameters, scales, np), r2])
    deepest_first = np.argsort(errors, kind="stable")
    fitted, first = np.unique(rows[deepest_first], return_index=True)
    solutions[fitted] = found[deepest_first[first]]
    return solutions


def _bottoms(shape: Shape, ys: Array, places: Any) -> Array:
    """The root of each valley's gradient, by false position with the Illinois rule."""
    ts = np.array(shape.ts)

    def gradient(parameters: Array, series: Array) -> Array:
        values = shape.table(parameters)
        slopes = ts * (values * values if shape.moves_as_its_square else values)
        scales = _dots(values, series) / _dots(values, values)
        return scales * (_dots(slopes, series) - scales * _dots(slopes, values))

    bottoms: Array = shape.grid[places]
    far = shape.grid[np.maximum(places - 1, 0)]
    near = shape.grid[np.minimum(places + 1, len(shape.grid) - 1)]
    at_far = gradient(far, ys)
    at_near = gradient(near, ys)
    going = np.flatnonzero(at_far * at_near < 0)
    for _ in range(MOST_REFINEMENTS):
        if not len(going):
            break
        move = at_near[going] * (near[going] - far[going]) / (at_near[going] - at_far[going])
        guess = near[going] - move
        at_guess = gradient(guess, ys[going])
        crossed = at_guess * at_near[going] < 0
        far[going] = np.where(crossed, near[going], far[going])
        at_far[going] = np.where(crossed, at_near[going], at_far[going] / 2)
        near[going] = bottoms[going] = guess
        at_near[going] = at_guess
        going = going[(np.abs(move) > 10 * PRECISION) & (at_guess != 0)]
    return bottoms


def _dots(left: Array, right: Array) -> Array:
    dots: Array = np.einsum("ij,ij->i", left, right)
    return dots


def fit_lines(xs: Sequence[float], series: Array) -> Array:
    """A row of a, b and R² for each series: its straight line, without its blank points. Two points are needed."""
    present = np.isfinite(series)
    counts = present.sum(axis=1)
    with np.errstate(all="ignore"):
        x_means = (present * np.asarray(xs)).sum(axis=1) / counts
        y_means = np.where(present, series, 0.0).sum(axis=1) / counts
        dx = np.where(present, np.asarray(xs) - x_means[:, None], 0.0)
        dy = np.where(present, series - y_means[:, None], 0.0)
        products = _dots(dx, dy)
        slopes = np.where(counts > 1, products / _dots(dx, dx), nan)
        return np.column_stack([y_means - slopes * x_means, slopes, slopes * products / _dots(dy, dy)])
