"""A calculation's own formulas, evaluated again for many draws at once. Nothing of the method is repeated here."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ratemaking.figures.expression import Call, Expression, Figure, Fit, Fitted, figures_in
from ratemaking.figures.operations import OPERATIONS
from ratemaking.methods.arrays import Array, blank_unless_finite
from ratemaking.methods.curves import fit_lines
from ratemaking.methods.rounding import round_each
from ratemaking.steps.tail.fit import STRAIGHTENED
from ratemaking.studies.study import Progress, unwatched, watched

Draws = Array


class Shock(NamedTuple):
    """A figure becomes `scale` × itself + `shift`, before any rounding."""

    scale: Draws | float = 1.0
    shift: Draws | float = 0.0

    def then(self, later: "Shock") -> "Shock":
        return Shock(self.scale * later.scale, self.shift * later.scale + later.shift)


class Replayed:
    """The draws of any formula that was replayed. A blank is NaN."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.moved: dict[Expression, Any] = {}

    def __getitem__(self, node: Expression) -> Any:
        return self.moved[node] if node in self.moved else np.full(self.count, node.value, dtype=float)


class Replay:
    """Only what lies on a path from a shocked figure to the target, or to a formula `beside` it, is evaluated.

    A figure that is not among `figures` stands still.
    """

    def __init__(
        self, figures: Mapping[str, Figure], shocked: Collection[str], target: str, beside: Sequence[Expression] = ()
    ) -> None:
        self.target = figures[target]
        self.order: list[Expression] = []
        self._moves: dict[Expression, bool] = {}
        self._include(figures, shocked, [self.target])
        self.steps_to_target = len(self.order)
        # The engine refuses a filing in which one of these is not above zero.
        self.positive = [node for node in self.order if isinstance(node, Figure) and node.line.positive]
        self._include(figures, shocked, [figure for formula in beside for figure in figures_in(formula)])
        for formula in beside:
            self._follow(formula)

    def _include(self, figures: Mapping[str, Figure], shocked: Collection[str], waiting: list[Figure]) -> None:
        needed = set()
        while waiting:
            figure = waiting.pop()
            if figure not in needed and figure not in self._moves and figure.id in figures:
                needed.add(figure)
                waiting += figure.inputs
        # Figures come after their inputs, so no formula is followed further back than the figures it names.
        for figure in figures.values():
            if figure in needed:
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

    def evaluate(self, shocks: Mapping[str, Shock], count: int, progress: Progress = unwatched) -> Replayed:
        found = Replayed(count)
        with np.errstate(all="ignore"):
            for node in watched(self.order, progress):
                if isinstance(node, Figure):
                    found.moved[node] = _settled(node, found[node.formula or node], shocks.get(node.id))
                elif isinstance(node, Fit):
                    found.moved[node] = _refitted(node, np.column_stack([found[each] for each in node.arguments]))
                else:
                    assert isinstance(node, Call)
                    values = OPERATIONS[node.operation].array(*[found[each] for each in node.arguments])
                    found.moved[node] = blank_unless_finite(values)
        return found

    def run(self, shocks: Mapping[str, Shock], count: int) -> dict[str, Draws]:
        """By id: the draws of the target, and of each figure that moves on the way to it."""
        found = self.evaluate(shocks, count)
        return {node.id: found[node] for node in (*self.order, self.target) if isinstance(node, Figure)}


def _refitted(fit: Fit, series: Array) -> Fitted:
    """A curve on logarithms leaves out an average that is drawn at 1 or less, as the engine would."""
    point = fit.arguments[0]
    if isinstance(point, Figure) and point.line is STRAIGHTENED:
        a, b, r2 = fit_lines(fit.xs, series).T
        return Fitted(a, b, r2, None)
    return fit.solve_many(series)


def _settled(figure: Figure, values: Draws, shock: Shock | None) -> Draws:
    if shock:
        values = blank_unless_finite(values * shock.scale + shock.shift)
    return values if figure.decimals is None else round_each(values, figure.decimals)
