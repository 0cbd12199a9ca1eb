"""How each step's link ratios scatter about its average. It is read from their table, which may be a frozen one."""

from collections.abc import Sequence
from math import nan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Table

# Multiples of a step's mean distance from its average. A ratio's shade is how many of them it reaches.
SHADES = (0.5, 1.0, 2.0)
# With fewer, each ratio is about one mean distance away, whatever it is.
FEWEST_RATIOS = 3
# Half the last printed digit.
UNSEEN = 5e-5


class Scatter(NamedTuple):
    """`ratios`, `marks` and `shades` have a row for each of the `years`, and a column for each step from 1.

    Where there is no ratio, or it is undefined, `ratios` has NaN. A shade is negative below the average.
    """

    years: list[int]
    ratios: NDArray[np.float64]
    marks: list[list[str]]
    shades: list[list[int]]
    averages: list[Figure]
    selected: list[Figure]
    diagonals: list[int]


def scatter_of(links: Table) -> Scatter:
    """`links` is a table of link ratios: its years, then its averages and its selected factors, and a tail column."""
    *rows, averages, selected = links.rows
    steps = len(links.columns) - 1
    years = [int(row.label) for row in rows]
    cells = [row.cells[:steps] for row in rows]
    shape = (len(rows), steps)
    ratios = np.array([[each.value if isinstance(each, Figure) else nan for each in row] for row in cells]).reshape(
        shape
    )
    marks = [[each.mark if isinstance(each, Figure) else "" for each in row] for row in cells]
    words = np.array(marks, dtype=object).reshape(shape)
    centres = _figures(averages.cells[:steps])
    shades = shades_of(np.where(words == "excluded", nan, ratios), np.array([each.value for each in centres]))
    places, columns = np.nonzero(~np.isnan(ratios) | (words != ""))
    diagonals = np.unique(np.array(years, dtype=int)[places] + columns + 1)
    return Scatter(years, ratios, marks, shades.tolist(), centres, _figures(selected.cells[:steps]), diagonals.tolist())


def _figures(cells: Sequence[Cell]) -> list[Figure]:
    return [cell for cell in cells if isinstance(cell, Figure)]


def shades_of(ratios: NDArray[np.float64], averages: NDArray[np.float64]) -> NDArray[np.int64]:
    """Each ratio's distance from its column's average ÷ the column's mean distance, as a signed count of `SHADES`."""
    with np.errstate(all="ignore"):
        gaps = ratios - averages
        distances = np.abs(gaps)
        counts = np.count_nonzero(~np.isnan(distances), axis=0)
        multiples = distances / (np.nansum(distances, axis=0) / counts)
    seen = (distances >= UNSEEN) & (counts >= FEWEST_RATIOS)
    shades = np.where(seen, np.digitize(multiples, SHADES), 0)
    return np.where(gaps < 0, -shades, shades)
