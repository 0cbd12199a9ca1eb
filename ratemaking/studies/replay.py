"""A calculation's own formulas, evaluated again for many draws at once. Nothing of the method is repeated here."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.figures.operations import OPERATIONS
from ratemaking.methods.arrays import Array, blank_unless_finite
from ratemaking.methods.rounding import round_each

Draws = Array


class Shock(NamedTuple):
    """A figure becomes `scale` × itself + `shift`, before any rounding."""

    scale: Draws | float = 1.0
    shift: Draws | float = 0.0


class Replay:
    """Only what lies on a path from a shocked figure to the target is evaluated."""

    def __init__(self, figures: Mapping[str, Figure], shocked: Collection[str], target: str) -> None:
        self.target = figures[target]
        self.order: list[Expression] = []
        needed = {target}
        waiting = [self.target]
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
        found: dict[Expression, Any] = {}

        def draws(node: Expression) -> Any:
            return found[node] if node in found else np.full(count, node.value, dtype=float)

        with np.errstate(all="ignore"):
            for node in self.order:
                if isinstance(node, Figure):
                    found[node] = _settled(node, draws(node.formula or node), shocks.get(node.id))
                elif isinstance(node, Fit):
                    found[node] = node.solve_many(np.column_stack([*map(draws, node.arguments)]))
                else:
                    assert isinstance(node, Call)
                    found[node] = blank_unless_finite(OPERATIONS[node.operation].array(*map(draws, node.arguments)))
        moved = {node.id: values for node, values in found.items() if isinstance(node, Figure)}
        return moved | {self.target.id: draws(self.target)}


def _settled(figure: Figure, values: Draws, shock: Shock | None) -> Draws:
    if shock:
        values = blank_unless_finite(values * shock.scale + shock.shift)
    return values if figure.decimals is None else round_each(values, figure.decimals)
