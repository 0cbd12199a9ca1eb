"""A histogram of changes."""

from typing import NamedTuple

import numpy as np

from ratemaking.figures.layout import Chart, Series
from ratemaking.methods.arrays import Array

_WIDTHS = (0.005, 0.01, 0.02, 0.025, 0.05, 0.1, 0.2, 0.25, 0.5)
_MOST_BARS = 16


class Bands(NamedTuple):
    """A band has its lower end, which is its entry in `starts`. The last may be open."""

    width: float
    starts: list[float]
    names: list[str]
    counts: list[int]


def _percent(change: float) -> str:
    points = round(change * 100, 1)
    return f"{points:+g}%" if points else "0%"


def bands_of(changes: Array) -> Bands:
    spread = float(changes.max() - changes.min())
    width = next((width for width in _WIDTHS if spread / width < _MOST_BARS), _WIDTHS[-1])
    # A change that is on a boundary but for binary noise belongs above it.
    places = np.floor(changes / width + 1e-9)
    first = int(places.min())
    counts = np.bincount(np.minimum(places - first, _MOST_BARS).astype(int)).tolist()
    starts = [(first + place) * width for place in range(len(counts))]
    names = [f"{_percent(start)} to {_percent(start + width)}" for start in starts]
    if places.max() - first > _MOST_BARS:
        names[-1] = f"{_percent(starts[-1])} or more"
    return Bands(width, starts, names, counts)


def changes_chart(id: str, title: str, what: str, changes: Array) -> Chart:
    bands = bands_of(changes)
    series = Series(what, "bar", what, [(place, float(count)) for place, count in enumerate(bands.counts)])
    return Chart(id, title, "Change", what, [series], categories=bands.names, sideways=True, y_format="count")
