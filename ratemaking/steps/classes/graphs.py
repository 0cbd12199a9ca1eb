"""A histogram of changes."""

import numpy as np

from ratemaking.figures.layout import Chart, Series
from ratemaking.methods.arrays import Array

_WIDTHS = (0.005, 0.01, 0.02, 0.025, 0.05, 0.1, 0.2, 0.25, 0.5)
_MOST_BARS = 16


def _percent(change: float) -> str:
    return f"{round(change * 100, 1) + 0.0:+g}%".replace("+0%", "0%")


def bands_of(changes: Array) -> tuple[list[str], list[int]]:
    """The names of some round bands, and the count in each. A band has its lower end. The last may be open."""
    low = float(changes.min())
    high = float(changes.max())
    width = next((width for width in _WIDTHS if (high - low) / width < _MOST_BARS), _WIDTHS[-1])
    # A change that is on a boundary but for binary noise belongs above it.
    places = np.floor(changes / width + 1e-9)
    first = int(places.min())
    counts = np.bincount(np.minimum(places - first, _MOST_BARS).astype(int)).tolist()
    names = [f"{_percent((first + n) * width)} to {_percent((first + n + 1) * width)}" for n in range(len(counts))]
    if places.max() - first > _MOST_BARS:
        names[-1] = f"{_percent((first + _MOST_BARS) * width)} or more"
    return names, counts


def changes_chart(id: str, title: str, what: str, changes: Array) -> Chart:
    names, counts = bands_of(changes)
    series = Series(what, "bar", what, [(place, float(count)) for place, count in enumerate(counts)])
    return Chart(id, title, "Change", what, [series], categories=names, sideways=True, y_format="count")
