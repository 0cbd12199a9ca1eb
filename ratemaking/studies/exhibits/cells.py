"""A study's numbers as figures."""

from collections.abc import Iterable, Sequence

from ratemaking.figures.expression import Constant, Figure
from ratemaking.figures.formats import Format, display
from ratemaking.figures.layout import Cell, Column, Series
from ratemaking.studies.study import Edit, Trial

_FIXED = "the result of a study"


class Tried(Figure):
    """An indicated change under other selections, which a page can offer to preview."""

    edits: Sequence[Edit] = ()


def number(id: str, label: str, value: float | None, format: Format) -> Figure | None:
    if value is None:
        return None
    return Figure(f"study.{id}", label, value, format, Constant(value), fixed=_FIXED)


def change_text(factor: float) -> str:
    return display(factor - 1, "change")


def headings(*texts: str) -> list[Column]:
    return [Column(text) for text in texts]


class Trials:
    """Makes the cells of trials, and numbers the reasons for those that were refused."""

    def __init__(self) -> None:
        self._reasons: dict[str, int] = {}

    def cell(self, id: str, label: str, trial: Trial) -> Cell:
        if trial.factor is None:
            return f"refused ({self._reasons.setdefault(trial.refused or '', len(self._reasons) + 1)})"
        change = trial.factor - 1
        return Tried(f"study.{id}", label, change, "change", Constant(change), fixed=_FIXED, edits=trial.edits)

    @property
    def notes(self) -> list[str]:
        return [f"Refused ({n}): {reason}" for reason, n in self._reasons.items()]


def bars(name: str, spans: Iterable[tuple[float, float, float]]) -> list[Series]:
    """From (place, start, end). With no spans there is no series."""
    found = list(spans)
    ends, starts = [(place, end) for place, _, end in found], [start for _, start, _ in found]
    return [Series(name, "bar", name, ends, starts)] if found else []
