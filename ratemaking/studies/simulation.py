"""How sure: a seeded simulation of the indication, with Mack's standard errors beside it."""

from math import ceil
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ratemaking.document.fields import WHOLE
from ratemaking.errors import Refusal
from ratemaking.studies.replay import Draws, Replay, Shock
from ratemaking.studies.shocks import Development, Trends
from ratemaking.studies.standard_errors import StandardErrors, standard_errors
from ratemaking.studies.study import Document, Finding, Findings, Options, Progress, Study, finite, watched

FEWEST_DRAWS, MOST_DRAWS = 100, 100_000
MOST_SEED = 999_999_999
MOST_STEPS = 300_000_000
# Each block has a random stream of its own, so the draws do not depend on how the blocks are shared out.
BLOCK = 250
PERCENTILES = (1, 5, 10, 25, 50, 75, 90, 95, 99)
BINS = 40
MANY_REFUSED = 0.05
TARGET = "indication.factor"

Sources = Literal["both", "development", "trend"]


class RangeOptions(Options):
    draws: Annotated[int, Field(ge=FEWEST_DRAWS, le=MOST_DRAWS), WHOLE] = 10_000
    seed: Annotated[int, Field(ge=0, le=MOST_SEED), WHOLE] = 1
    sources: Sources = Field("both", description="Which uncertainty to carry.")


class Percentile(Finding):
    percent: int
    factor: float


class Histogram(Finding):
    """From the 1st percentile to the 99th. The draws beyond are counted in `below` and `above`."""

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
    percentiles: list[Percentile] = Field(description="Empty if the filing has no uncertainty that can be measured.")
    increase: float | None = Field(description="The share of the draws that indicate an increase.")
    histogram: Histogram | None
    standard_errors: list[StandardErrors]

    def percentile(self, percent: int) -> float:
        return next(each.factor for each in self.percentiles if each.percent == percent)


class RangeStudy(Study[Range]):
    def __init__(self, document: Document, options: RangeOptions) -> None:
        super().__init__(document)
        self.options = options
        self.sources: dict[int, Development | Trends] = {}
        if options.sources != "trend":
            self.sources[0] = Development(self.workings)
        if options.sources != "development":
            self.sources[1] = Trends(self.workings)
        self.replay = Replay(self.sheet.figures, self._shocks(0, 1), TARGET)
        most = MOST_STEPS // max(len(self.replay.order), 1)
        if options.draws > most:
            raise Refusal.at("draws", f"Draws: a filing of this size may have {most:,} at most.")

    def shares(self) -> list[Any]:
        # A step of a replay costs about a tenth of what a figure does in the engine.
        return self.spans(ceil(self.options.draws / BLOCK), max(len(self.replay.order), 1) * BLOCK / 10)

    def run(self, share: Any, progress: Progress) -> Any:
        return [finite(factor) for block in watched(range(*share), progress) for factor in self._block(block).tolist()]

    def _shocks(self, block: int, count: int) -> dict[str, Shock]:
        shocks: dict[str, Shock] = {}
        with np.errstate(all="ignore"):
            for stream, source in self.sources.items():
                seed = np.random.SeedSequence(self.options.seed, spawn_key=(block, stream))
                shocks |= source.draw(np.random.default_rng(seed), count)
        return shocks

    def _block(self, block: int) -> Draws:
        found = self.replay.run(self._shocks(block, BLOCK), BLOCK)
        factors = found[TARGET]
        usable = np.abs(factors) < 1e12
        # The engine refuses a fitted value or a factor that is not above zero, and so must a draw.
        for id, values in found.items():
            if self.sheet[id].line.positive:
                usable &= values > 0
        return np.where(usable, factors, np.nan)

    def combine(self, parts: list[Any]) -> Range:
        drawn = [factor for part in parts for factor in part][: self.options.draws]
        factors = np.array([factor for factor in drawn if factor is not None])
        refused, notes = len(drawn) - len(factors), [note for s in self.sources.values() for note in s.notes]
        if refused:
            notes.append(
                f"{refused:,} of the {len(drawn):,} draws give no indication, as when a fitted line falls below zero, "
                "and are left out."
                + (" That is many, so the range is too narrow." if refused > MANY_REFUSED * len(drawn) else "")
            )
        varies = len(factors) > 0 and factors.min() < factors.max()
        if not varies:
            notes.insert(
                0, "There is no range: nothing that reaches the indication has a scatter that can be measured."
            )
        levels = np.percentile(factors, PERCENTILES, method="inverted_cdf").tolist() if varies else []
        return Range(
            indicated=self.indicated,
            **self.options.model_dump(),
            refused=refused,
            percentiles=[Percentile(percent=p, factor=f) for p, f in zip(PERCENTILES, levels, strict=False)],
            increase=float((factors > 1).mean()) if varies else None,
            histogram=self._histogram(factors, levels[0], levels[-1]) if varies else None,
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
