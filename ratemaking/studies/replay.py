"""A calculation's own formulas, evaluated again for many draws at once. Nothing of the method is repeated here."""

from collections.abc import Collection, Mapping
from math import nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.figures.operations import OPERATIONS, apply
from ratemaking.methods.rounding import round_half_away

Draws = NDArray[np.float64]
_ARITHMETIC = ("+", "-", "*", "/")
_FIT_PARTS = ("fit.a", "fit.b", "fit.r2")


class Shock(NamedTuple):
    """A figure becomes `scale` × itself + `shift`, before any rounding."""

    scale: Draws | float = 1.0
    shift: Draws | float = 0.0


class Replay:
    """Only what lies on a path from a shocked figure to the target is evaluated."""

    def __init__(self, figures: Mapping[str, Figure], shocked: Collection[str], target: str) -> None:
        self.target, self.order = figures[target], list[Expression]()
        needed, waiting = {target}, [self.target]
        while waiting:
            fresh = [figure for figure in waiting.pop().inputs if figure.id not in needed]
            needed.update(figure.id for figure in fresh)
            waiting += fresh
        self._moves: dict[Expression, bool] = {}
        # Figures come after their inputs, so no formula is followed further back than the figures it names.
        for figure in figures.values():
            if figure.id in needed:
                moves = figure.formula is not None and self._follow(figure.formula)
                self._note(figure, moves or figure.id in shocked)

    def _follow(self, node: Expression) -> bool:
        if node not in self._moves:
            arguments = node.arguments if isinstance(node, Call | Fit) else ()
            self._note(node, sum(self._follow(argument) for argument in arguments) > 0)
        return self._moves[node]

    def _note(self, node: Expression, moves: bool) -> None:
        self._moves[node] = moves
        if moves:
            self.order.append(node)

    def run(self, shocks: Mapping[str, Shock], count: int) -> dict[str, Draws]:
        """The draws of the target, and of each figure that moves on the way to it. A blank is NaN."""
        found: dict[Expression, Draws] = {}

        def draws(node: Expression) -> Draws:
            return found[node] if node in found else np.full(count, node.value, dtype=float)

        def rows(node: Call | Fit) -> list[list[float]]:
            table: list[list[float]] = np.column_stack([draws(argument) for argument in node.arguments]).tolist()
            return table

        with np.errstate(all="ignore"):
            for node in self.order:
                if isinstance(node, Figure):
                    values = _settled(node, draws(node.formula or node), shocks.get(node.id))
                elif isinstance(node, Fit):
                    values = np.array([_solved(node, ys) for ys in rows(node)])
                else:
                    assert isinstance(node, Call)
                    if node.operation in _FIT_PARTS:
                        values = found[node.arguments[0]][:, _FIT_PARTS.index(node.operation)]
                    elif node.operation in _ARITHMETIC:
                        values = np.asarray(OPERATIONS[node.operation](*map(draws, node.arguments)))
                    else:
                        values = np.array([apply(node.operation, row) for row in rows(node)])
                found[node] = np.where(np.isfinite(values), values, nan)
        moved = {node.id: values for node, values in found.items() if isinstance(node, Figure)}
        return moved | {self.target.id: draws(self.target)}


def _settled(figure: Figure, values: Draws, shock: Shock | None) -> Draws:
    if shock:
        values = values * shock.scale + shock.shift
    if figure.decimals is None:
        return values
    return np.array([round_half_away(value, figure.decimals) for value in values.tolist()])


def _solved(fit: Fit, ys: list[float]) -> tuple[float, float, float]:
    try:
        return fit.solve(ys)
    except (ArithmeticError, ValueError):
        return nan, nan, nan
