"""How sure: a seeded simulation of the indication, with Mack's standard errors beside it."""

from math import ceil
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from ratemaking.document.fields import WHOLE
from ratemaking.errors import Refusal
from ratemaking.studies.draws import Simulator, Sources, unsupported
from ratemaking.studies.replay import Draws
from ratemaking.studies.standard_errors import StandardErrors, standard_errors
from ratemaking.studies.study import FIGURES_IN_A_PIECE, Document, Finding, Findings, Options, Progress, Study, watched

FEWEST_DRAWS, MOST_DRAWS = 100, 100_000
MOST_SEED = 999_999_999
MOST_STEPS = 300_000_000
PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
BINS = 40
MANY_REFUSED = 0.05
# Beyond this multiple of the indication, a 99th percentile says only that the tail is heavy.
WILDEST_SHOWN = 20


class RangeOptions(Options):
    draws: Annotated[int, Field(ge=FEWEST_DRAWS, le=MOST_DRAWS), WHOLE] = 10_000
    seed: Annotated[int, Field(ge=0, le=MOST_SEED), WHOLE] = 1
    sources: Sources = Field("both", description="Which uncertainty to carry.")


class Percentile(Finding):
    percent: int
    factor: float


class Histogram(Finding):
    """From the lowest percentile given to the highest. The draws beyond are counted in `below` and `above`."""

    edges: list[float]
    counts: list[int]
    below: int
    above: int


class Range(Findings):
    indicated: float
    draws: int
    seed: int
    sources: Sources
    refused: int = Field(description="Draws that give no indication, which the percentiles leave out.")
    percentiles: list[Percentile] = Field(description="Empty if the data cannot support a range; the notes say why.")
    increase: float | None = Field(description="The share of the draws that indicate an increase.")
    histogram: Histogram | None
    standard_errors: list[StandardErrors]

    def percentile(self, percent: int) -> float:
        """Raises LookupError for one that is not given."""
        for each in self.percentiles:
            if each.percent == percent:
                return each.factor
        raise LookupError(f"This range has no percentile {percent}. {' '.join(self.notes)}")


class RangeStudy(Study[Range]):
    def __init__(self, document: Document, options: RangeOptions) -> None:
        super().__init__(document)
        self.options = options
        self.simulator = Simulator(self.workings, options.sources, options.seed)
        most = MOST_STEPS // self.simulator.steps
        if options.draws > most:
            raise Refusal.at("draws", f"Draws: a filing of this size may have {most:,} at most.")
        self.blocks = self.simulator.blocks(options.draws)
        self.work = options.draws * self.simulator.figures_a_draw

    def shares(self) -> list[Any]:
        # A piece for each block, until there are too many, so that progress shows.
        return self.spans(len(self.blocks), FIGURES_IN_A_PIECE)

    def run(self, share: Any, progress: Progress) -> Any:
        """The indicated factors of the draws that give one."""
        first, beyond = share
        blocks = watched(list(enumerate(self.blocks))[first:beyond], progress)
        return [factor for number, count in blocks for factor in self.simulator.block(number, count)[0].tolist()]

    def combine(self, parts: list[Any]) -> Range:
        factors = np.concatenate(parts)
        draws = self.options.draws
        refused = draws - len(factors)
        notes = self.simulator.notes
        obstacle = unsupported(factors, draws, self.indicated)
        levels = {} if obstacle else percentiles_of(factors)
        if obstacle:
            notes.insert(0, obstacle)
        elif levels[99] > WILDEST_SHOWN * max(self.indicated, 1):
            del levels[1], levels[99]
            notes.append("The data cannot support the 1st and 99th percentiles, which are left out.")
        if refused and levels:
            notes.append(
                f"{refused:,} of the {draws:,} draws give no indication, as when a fitted line falls below zero, "
                "and are left out."
                + (" That is many, so the range is too narrow." if refused > MANY_REFUSED * draws else "")
            )
        return Range(
            indicated=self.indicated,
            **self.options.model_dump(),
            refused=refused,
            percentiles=[Percentile(percent=percent, factor=factor) for percent, factor in levels.items()],
            increase=float((factors > 1).mean()) if levels else None,
            histogram=self._histogram(factors, min(levels.values()), max(levels.values())) if levels else None,
            standard_errors=standard_errors(self.workings),
            notes=notes,
        )

    def _histogram(self, factors: Draws, low: float, high: float) -> Histogram:
        # Bins of whole printed digits, edged between them, so that rounded draws do not comb the bars.
        digit = 1e-4
        width = max(ceil((high - low + digit) / digit / BINS), 1) * digit
        edges = low - digit / 2 + width * np.arange(ceil((high - low + digit) / width) + 1)
        counts = np.histogram(factors, edges)[0]
        below = int((factors < edges[0]).sum())
        above = len(factors) - below - int(counts.sum())
        return Histogram(edges=edges.tolist(), counts=counts.tolist(), below=below, above=above)


def percentiles_of(factors: Draws) -> dict[int, float]:
    """Each is one of the draws, so that it is rounded as the indication is."""
    return dict(zip(PERCENTILES, np.percentile(factors, PERCENTILES, method="inverted_cdf").tolist(), strict=True))
