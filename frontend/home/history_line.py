"""The indicated change across a filing's revisions, as a small line and in words."""

from collections.abc import Sequence
from typing import NamedTuple

from filings.operations.listing import Indicated

WIDTH = 76
HEIGHT = 24
_MARGIN = 3
# The height stands for at least two points of change, so that a small move does not look like a large one.
_LEAST_RANGE = 0.02


class HistoryLine(NamedTuple):
    """`points` are as SVG takes them."""

    points: str
    end: tuple[str, str]
    words: str
    width: int = WIDTH
    height: int = HEIGHT


def history_line(history: Sequence[Indicated]) -> HistoryLine:
    changes = [each.change for each in history]
    middle = (min(changes) + max(changes)) / 2
    rise = (HEIGHT - 2 * _MARGIN) / max(max(changes) - min(changes), _LEAST_RANGE)
    run = (WIDTH - 2 * _MARGIN) / max(len(history) - 1, 1)
    places = [
        (f"{_MARGIN + place * run:.1f}", f"{HEIGHT / 2 - (change - middle) * rise:.1f}")
        for place, change in enumerate(changes)
    ]
    texts = ", ".join(each.text for each in history)
    words = f"Indicated change in revisions {history[0].number} to {history[-1].number}: {texts}"
    return HistoryLine(" ".join(map(",".join, places)), places[-1], words)
