"""The studies by name: their options, their result, and how it is laid out."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ratemaking.figures.layout import Section
from ratemaking.studies.backtest import Backtest, BacktestOptions, BacktestStudy
from ratemaking.studies.exhibits import backtest, sensitivity, simulation
from ratemaking.studies.goal_seek import GoalOptions, GoalSeek, GoalStudy
from ratemaking.studies.sensitivity import Grid, GridOptions, GridStudy, Tornado, TornadoOptions, TornadoStudy
from ratemaking.studies.simulation import Range, RangeOptions, RangeStudy
from ratemaking.studies.study import Document, Findings, Options, Study


class Entry(NamedTuple):
    title: str
    options: type[Options]
    study: Callable[[Document, Any], Study[Any]]
    result: type[Findings]
    sections: Callable[[Any], list[Section]]


# These study one document. `attribution` compares two, and so stands apart.
STUDIES = {
    "tornado": Entry("What matters", TornadoOptions, TornadoStudy, Tornado, sensitivity.tornado),
    "grid": Entry("Two-way grid", GridOptions, GridStudy, Grid, sensitivity.grid),
    "goal-seek": Entry("Goal seek", GoalOptions, GoalStudy, GoalSeek, sensitivity.goal_seek),
    "backtest": Entry("What would have worked", BacktestOptions, BacktestStudy, Backtest, backtest.rankings),
    "range": Entry("How sure", RangeOptions, RangeStudy, Range, simulation.range_of),
}
