"""The test correction: the one factor that brings a group to its target, though some classes stop at their limits."""

import numpy as np

from ratemaking.methods.arrays import Array


def solve_correction(weights: Array, formula: Array, lower: Array, upper: Array, target: float) -> float:
    """The T at which Σ weights × (formula × T, within its limits) is the target, or comes nearest to it.

    That sum is a straight line between the values of T at which some class reaches a limit, and never falls.
    So it is found at each of those, and read between them.
    """
    at_one = float(weights @ np.clip(formula, lower, upper))
    moving = (weights > 0) & (formula > 0)
    if not moving.any() or abs(at_one - target) <= 1e-13 * abs(target):
        return 1.0
    corners = np.unique(np.concatenate([lower[moving] / formula[moving], upper[moving] / formula[moving]]))

    def total_at(corner: int) -> float:
        return float(weights @ np.clip(formula * corners[corner], lower, upper))

    below = 0
    above = len(corners) - 1
    if target <= total_at(below):
        return min(float(corners[below]), 1.0)
    if target >= total_at(above):
        return max(float(corners[above]), 1.0)
    while above - below > 1:
        middle = (below + above) // 2
        if total_at(middle) < target:
            below = middle
        else:
            above = middle
    share = (target - total_at(below)) / (total_at(above) - total_at(below))
    return float(corners[below] + share * (corners[above] - corners[below]))
