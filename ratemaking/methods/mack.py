"""Mack's standard errors of chain-ladder ultimates.

They are built up step by step, as in Mack (1999), which never divides by a factor or an amount. So zeros, holes
and downward development need no special case, and a simple average fits in beside the volume-weighted one.
"""

from collections.abc import Mapping, Sequence
from math import hypot, nan, sqrt
from typing import NamedTuple

Pair = tuple[float, float]


class Step(NamedTuple):
    """`variance` is Mack's sigma squared. `error` is the standard error of the step's average."""

    factor: float
    variance: float
    error: float


class Error(NamedTuple):
    """Of an amount projected to the last report: from chance still to come, and from the estimated factors."""

    projected: float
    process: float
    estimation: float

    @property
    def total(self) -> float:
        return hypot(self.process, self.estimation)


def variances(pairs: Sequence[Sequence[Pair]], by_volume: bool) -> list[float]:
    """Each step's sigma squared, from its (before, after) amounts. All are blank if no step has two ratios.

    A step with fewer takes Mack's minimum rule from the two steps before it, or else its nearest neighbour's.
    """
    measured = [_variance([pair for pair in step if pair[0] > 0], by_volume) for step in pairs]
    first = next((variance for variance in measured if variance is not None), nan)
    found: list[float] = []
    for variance in measured:
        if variance is not None:
            found.append(variance)
        elif len(found) < 2:
            found.append(found[-1] if found else first)
        else:
            earlier, later = found[-2:]
            found.append(min(later * later / earlier, earlier, later) if earlier else 0.0)
    return found


def _variance(pairs: Sequence[Pair], by_volume: bool) -> float | None:
    if len(pairs) < 2:
        return None
    ratios = [(before if by_volume else 1.0, after / before) for before, after in pairs]
    mean = sum(weight * ratio for weight, ratio in ratios) / sum(weight for weight, _ in ratios)
    return sum(weight * (ratio - mean) ** 2 for weight, ratio in ratios) / (len(ratios) - 1)


def error_of_average(variance: float, bases: Sequence[float], by_volume: bool) -> float:
    """`bases` are the earlier amounts of the ratios averaged. With none, there is no estimate to be wrong."""
    if not by_volume:
        return sqrt(variance / len(bases)) if bases else 0.0
    return sqrt(variance * sum(map(abs, bases))) / abs(sum(bases)) if sum(bases) else 0.0


def standard_errors(
    latest: Mapping[int, tuple[int, float]], steps: Sequence[Step], by_volume: bool
) -> tuple[dict[int, Error], Error]:
    """For each year's latest (report, amount), and for their total, whose years share the same factors."""
    amounts = {year: amount for year, (_, amount) in latest.items()}
    process, estimation, shared = dict.fromkeys(latest, 0.0), dict.fromkeys(latest, 0.0), 0.0
    for number, (factor, variance, error) in enumerate(steps, 1):
        developing = [year for year, (report, _) in latest.items() if report <= number]
        if developing:
            shared = shared * factor * factor + _square(sum(amounts[year] for year in developing) * error)
        for year in developing:
            amount = amounts[year]
            process[year] = process[year] * factor * factor + variance * (abs(amount) if by_volume else _square(amount))
            estimation[year] = estimation[year] * factor * factor + _square(amount * error)
            amounts[year] = amount * factor
    years = {year: Error(amounts[year], sqrt(process[year]), sqrt(estimation[year])) for year in latest}
    return years, Error(sum(amounts.values()), sqrt(sum(process.values())), sqrt(shared))


def _square(value: float) -> float:
    # Unlike a power, a product overflows to infinity without raising.
    return value * value
