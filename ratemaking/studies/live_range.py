"""The range as the workbench shows it: its ends, and a fan about each projection of loss ratios."""

from typing import NamedTuple

import numpy as np

from ratemaking.figures.expression import Expression
from ratemaking.figures.layout import Series
from ratemaking.pipeline import work_out
from ratemaking.steps.trend.graphs import all_loss_ratios_chart, loss_ratio_charts
from ratemaking.steps.workings import Workings
from ratemaking.studies.draws import Simulator, unsupported
from ratemaking.studies.replay import Draws
from ratemaking.studies.simulation import RangeOptions, percentiles_of
from ratemaking.studies.study import FIGURES_IN_A_MOMENT, Document, Progress, unwatched, watched

FEWEST_DRAWS = 500
MOST_WORK = 0.6 * FIGURES_IN_A_MOMENT
# The percentiles between which each band of a fan lies, by the share of the draws that it holds.
BANDS = {90: (5, 95), 50: (25, 75)}

# Rising (x, low, high).
Band = list[tuple[float, float, float]]


class LiveRange(NamedTuple):
    """`ends` are the 5th and 95th percentiles of the indicated factor. Without them, the first note says why.

    `fans` are by the id of a chart, and then as `BANDS` is.
    """

    draws: int
    ends: tuple[float, float] | None
    fans: dict[str, dict[int, Band]]
    notes: list[str]


def live_range(document: Document, progress: Progress = unwatched) -> LiveRange:
    """That of the range study with its default options; with fewer draws, if those would take too long."""
    workings = work_out(document)
    options = RangeOptions()
    curves = _projections(workings)
    heights = [height for curve in curves.values() for _, height in curve.points if isinstance(height, Expression)]
    simulator = Simulator(workings, options.sources, options.seed, heights)
    affordable = int(MOST_WORK / simulator.figures_a_draw) // FEWEST_DRAWS * FEWEST_DRAWS
    draws = min(max(affordable, FEWEST_DRAWS), options.draws)
    blocks = [simulator.block(number, count, progress) for number, count in enumerate(simulator.blocks(draws))]
    factors, *rows = np.concatenate(blocks, axis=1)
    obstacle = unsupported(factors, draws, simulator.replay.target.value)
    if obstacle:
        return LiveRange(draws, None, {}, [obstacle])
    levels = percentiles_of(factors)
    drawn = dict(zip(heights, rows, strict=True))
    fans = {id: _fan(curve, drawn) for id, curve in watched(list(curves.items()), progress)}
    return LiveRange(draws, (levels[5], levels[95]), fans, simulator.notes)


def _projections(workings: Workings) -> dict[str, Series]:
    """The dashed curve of each chart. Where there are several, the last is the total's."""
    charts = (all_loss_ratios_chart(workings), *loss_ratio_charts(workings).values())
    return {chart.id: series for chart in charts for series in chart.series if series.style == "projected"}


def _fan(curve: Series, drawn: dict[Expression, Draws]) -> dict[int, Band]:
    fan: dict[int, Band] = {share: [] for share in BANDS}
    for x, height in curve.points:
        assert isinstance(height, Expression)
        values = drawn[height][np.isfinite(drawn[height])]
        if len(values):
            levels = percentiles_of(values)
            for share, (low, high) in BANDS.items():
                fan[share].append((x, levels[low], levels[high]))
    return fan
