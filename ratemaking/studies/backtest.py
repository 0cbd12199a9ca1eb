"""What would have worked: each choice, scored on years that were hidden from it."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from pydantic import Field

from ratemaking.document.fields import WHOLE
from ratemaking.studies.backtest_development import rank_averages
from ratemaking.studies.backtest_trend import coverage_contest, frequency_contest, rank_trends
from ratemaking.studies.backtest_ultimates import rank_ultimates
from ratemaking.studies.scores import Ranking
from ratemaking.studies.study import Document, Findings, Options, Progress, Study

MOST_HIDDEN = 3
# Each hidden year develops every triangle about this many times.
_CHOICES = 30


class BacktestOptions(Options):
    hidden: Annotated[int, Field(ge=1, le=MOST_HIDDEN), WHOLE] = Field(
        MOST_HIDDEN, description="How many of the latest years and diagonals to hide."
    )


class Backtest(Findings):
    indicated: float
    hidden: int
    rankings: list[Ranking]


class BacktestStudy(Study[Backtest]):
    def __init__(self, document: Document, options: BacktestOptions) -> None:
        super().__init__(document)
        workings, self.hidden = self.workings, options.hidden
        contests = [coverage_contest(self.document, workings, trend) for trend in workings.trends]
        if workings.uses_frequency and workings.frequency.series:
            contests.append(frequency_contest(workings))
        self.tasks: list[Callable[[int, Progress], Ranking]] = [partial(rank_trends, c, workings) for c in contests]
        self.tasks += [partial(rank_averages, workings.context.filing, triangle) for triangle in workings.triangles]
        self.tasks += [partial(rank_ultimates, self.document, each) for each in workings.experiences if each.triangles]
        self.bound(self.hidden * _CHOICES, "Hide fewer years.")

    def shares(self) -> list[Any]:
        return list(range(len(self.tasks)))

    def run(self, share: Any, progress: Progress) -> Any:
        return self.tasks[share](self.hidden, progress).model_dump()

    def combine(self, parts: list[Any]) -> Backtest:
        rankings = [Ranking(**part) for part in parts]
        return Backtest(indicated=self.indicated, hidden=self.hidden, rankings=rankings, notes=[])
