"""Seeded draws of a filing's indication, and whether they can support a range."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ratemaking.figures.expression import Expression
from ratemaking.steps.workings import Workings
from ratemaking.studies.replay import Draws, Replay, Shock
from ratemaking.studies.shared_risk import SharedRisk
from ratemaking.studies.shocks import Development, SeparateSeries, Trends
from ratemaking.studies.study import Progress, unwatched

Sources = Literal["both", "development", "trend"]

TARGET = "indication.factor"
# Each block has a random stream of its own, so the draws do not depend on how the blocks are shared out.
BLOCK = 2000
# A block holds each step's draws in memory, so a filing of more figures has smaller blocks.
LARGE_FILING = 3000
SMALL_BLOCK = 500
# One step of a replay, for this many draws, costs about what the engine spends on a figure.
DRAWS_IN_A_FIGURE = 50

# A range is wild if its 95th percentile is above this multiple of the indicated factor, and of present rates.
WILD = 5
# The indication may be wild itself.
ABSURD = 100
MOST_REFUSED = 0.5
NO_SCATTER = "There is no range: nothing that reaches the indication has a scatter that can be measured."
UNSUPPORTED = "The data cannot support a range"
_REMEDY = "A curve or a trend on thin data does this. Fit to more points, or type the tail."


class Simulator:
    """It draws the indicated factor, and any formulas `beside` it."""

    def __init__(self, workings: Workings, sources: Sources, seed: int, beside: Sequence[Expression] = ()) -> None:
        self.seed = seed
        self.beside = beside
        # By the number of its random stream, so that leaving one out does not disturb the others.
        self.sources: dict[int, Development | SharedRisk | Trends | SeparateSeries] = {}
        if sources != "trend":
            self.sources[0] = Development(workings)
            self.sources[2] = SharedRisk(workings)
        if sources != "development":
            self.sources[1] = Trends(workings)
            self.sources[3] = SeparateSeries(workings)
        figures = workings.context.sheet.figures
        self.block_size = BLOCK if len(figures) < LARGE_FILING else SMALL_BLOCK
        self.replay = Replay(figures, self._shocks(0, 1), TARGET, beside)
        self.steps = max(self.replay.steps_to_target, 1)
        self.figures_a_draw = self.steps / DRAWS_IN_A_FIGURE

    @property
    def notes(self) -> list[str]:
        return [note for source in self.sources.values() for note in source.notes]

    def blocks(self, draws: int) -> list[int]:
        """The size of each."""
        return [min(self.block_size, draws - first) for first in range(0, draws, self.block_size)]

    def block(self, number: int, count: int, progress: Progress = unwatched) -> Draws:
        """A row of factors, then a row for each formula beside it. Draws that the engine would refuse are left out."""
        found = self.replay.evaluate(self._shocks(number, count), count, progress)
        rows = np.array([found[formula] for formula in (self.replay.target, *self.beside)])
        usable = np.isfinite(rows[0])
        for figure in self.replay.positive:
            usable &= found[figure] > 0
        kept: Draws = rows[:, usable]
        return kept

    def _shocks(self, block: int, count: int) -> dict[str, Shock]:
        shocks: dict[str, Shock] = {}
        with np.errstate(all="ignore"):
            for stream, source in self.sources.items():
                random = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(block, stream)))
                for id, shock in source.draw(random, count).items():
                    shocks[id] = shocks[id].then(shock) if id in shocks else shock
        return shocks


def unsupported(factors: Draws, drawn: int, indicated: float) -> str:
    """Why the factors that came of so many draws give no range. Empty, if they give one."""
    refused = drawn - len(factors)
    if refused > MOST_REFUSED * drawn:
        return f"{UNSUPPORTED}: {refused:,} of the {drawn:,} draws give no indication. {_REMEDY}"
    if factors.min() == factors.max():
        return NO_SCATTER
    low, high = np.percentile(factors, (5, 95), method="inverted_cdf")
    if high > WILD * max(indicated, 1):
        return f"{UNSUPPORTED}: more than one draw in 20 is over {WILD} times the indication. {_REMEDY}"
    if high > ABSURD and high > 2 * indicated:
        return f"{UNSUPPORTED}: more than one draw in 20 is over {ABSURD} times present rates. {_REMEDY}"
    if low < 0 < indicated:
        return f"{UNSUPPORTED}: more than one draw in 20 has losses below zero. {_REMEDY}"
    return ""
