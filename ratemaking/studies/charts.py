"""The one kind of chart that only studies need."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ratemaking.figures.layout import Chart

Tone = Literal["total", "up", "down", "plain"]


class Bar(NamedTuple):
    """It lies in a row, from `start` to `end`. Its `text` stands beyond `end`."""

    row: int
    start: float
    end: float
    tone: Tone
    text: str = ""


@dataclass(slots=True)
class BarChart(Chart):
    """Lying bars, in `rows` named from the top down. It has markers, and no series. Its scale is in percent."""

    rows: list[str] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
