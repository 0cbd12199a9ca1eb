"""How far a class's own losses are believed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ratemaking.figures.columns import Columnar, FigureColumn, across, each, where
from ratemaking.figures.expression import ONE, Constant, Expression
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.desk import Desk
from ratemaking.steps.classes.selections import PATH
from ratemaking.wording import joined

ZERO = Constant(0)


class PartExperience(NamedTuple):
    """One part's adjusted and expected losses, in all and by year."""

    part: str
    adjusted: FigureColumn
    expected: FigureColumn
    adjusted_by_year: Sequence[Columnar]
    expected_by_year: Sequence[Columnar]


def credibility(desk: Desk, experience: PartExperience) -> FigureColumn:
    typed = experience.part in desk.selections.full_standard
    formula = by_a_standard(desk, experience) if typed else buhlmann_straub(desk, experience)
    return desk.put(lines.CREDIBILITY, formula, experience.part)


def by_a_standard(desk: Desk, experience: PartExperience) -> Columnar:
    """(Expected losses ÷ full standard) ^ exponent, up to 1 (Werner and Modlin, chapter 12)."""
    part = experience.part
    path = f"{PATH}.full_standard.{part}"
    typed = desk.selections.full_standard[part]
    standard = desk.overall.given(lines.FULL_STANDARD, typed, path, part, **desk.words([part]))
    return each("min", ONE, (experience.expected / standard) ** desk.selected(lines.EXPONENT, "exponent"))


def buhlmann_straub(desk: Desk, experience: PartExperience) -> Columnar:
    """Expected ÷ (expected + K), where K is the variance within classes ÷ that between them, in each group.

    The variances are the unbiased estimates, from the yearly ratios of adjusted to expected losses, weighted by
    expected losses (Bühlmann and Gisler, A Course in Credibility Theory, section 4.8).
    """
    part, adjusted, expected, adjusted_by_year, expected_by_year = experience
    words = desk.words([part])
    counts = np.sum([weight.values > 0 for weight in expected_by_year], axis=0)
    weighted = counts > 0
    ratio = adjusted / expected
    squares = [
        where(weight.values > 0, weight * (losses / weight - ratio) ** 2, ZERO)
        for losses, weight in zip(adjusted_by_year, expected_by_year, strict=True)
    ]
    pool_expected = desk.gathered([figures.at(lines.POOL_EXPECTED, part) for figures in desk.ledgers])
    pool_adjusted = desk.gathered([figures.at(lines.POOL_ADJUSTED, part) for figures in desk.ledgers])
    apart = expected * (ratio - pool_adjusted / pool_expected) ** 2
    within = desk.put(lines.WITHIN, across(squares), part)
    between = desk.put(lines.BETWEEN, where(weighted, apart, ZERO), part)
    concentration = desk.put(lines.CONCENTRATION, where(weighted, expected**2 / pool_expected, ZERO), part)

    constants: list[Expression] = []
    too_few = []
    alike = []
    for pool, figures in desk.pools():
        rows = pool.with_payroll
        classes = int(weighted[rows.start : rows.stop].sum())
        freedom = int(counts[rows.start : rows.stop].sum()) - classes
        constants.append(Constant(np.nan))
        if classes < 2 or not freedom:
            too_few += [pool.owner.name] if classes > 1 else []
            continue
        noise = figures.put(lines.WITHIN_VARIANCE, within.total(rows) / freedom, part, **words)
        spread = figures.at(lines.POOL_EXPECTED, part) - concentration.total(rows)
        signal = (between.total(rows) - noise * (classes - 1)) / spread
        signal_figure = figures.put(lines.BETWEEN_VARIANCE, signal, part, **words)
        if signal_figure.value > 0:
            constants[-1] = figures.put(lines.HALF_CREDIBLE, noise / signal_figure, part, **words)
        else:
            alike.append(pool.owner.name)
    _warn(desk, part, too_few, "Bühlmann-Straub needs two years of payroll")
    _warn(desk, part, alike, "the classes depart from their current loss costs no more than chance explains")
    half_credible = desk.gathered(constants)
    return where(weighted & ~np.isnan(half_credible.values), expected / (expected + half_credible), ZERO)


def _warn(desk: Desk, part: str, pools: Sequence[str], cause: str) -> None:
    if pools:
        said = f"it is 0 for {joined(pools)}, because {cause}. A full standard would give them some."
        desk.context.warn(f"{PATH}.full_standard.{part}", f"Class credibility, {desk.roster.parts[part]}: {said}")
