"""A selection that a study can move."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from dateutil.relativedelta import relativedelta
from pydantic import BaseModel, ConfigDict, Field

from ratemaking.errors import Refusal
from ratemaking.figures.formats import display

Kind = Literal["rate", "factor", "count", "date", "choice"]
Value = bool | int | float | str

_EXPECTED: dict[Kind, str] = {
    "rate": "a rate, such as -0.048",
    "factor": "a number",
    "count": "a whole number",
    "date": "a date, such as 2025-04-01",
}


class Edit(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, json_schema_serialization_defaults_required=True)

    path: str
    value: Any = Field(description="Null clears the selection.")


@dataclass(frozen=True, slots=True)
class Lever:
    """Its `id` is its path in the document, with `*` where it moves every coverage or triangle at once.

    A tornado tries its `trials`, a grid offers its `values`, and goal seek looks within its `bounds`.
    `instead` has the edits for a value that is not simply set, and `also` those that go with any value.
    It is `detached` if setting it changes the method too, so that its trials compare only with each other.
    `together` labels the lever that moves all its like at once, whose id is `pattern`.
    `spoken` has the words for its choices.
    """

    id: str
    label: str
    kind: Kind
    current: Value | None
    trials: Sequence[Value]
    values: Sequence[Value]
    bounds: tuple[float, float] | None = None
    instead: Mapping[Value, list[Edit]] = field(default_factory=dict)
    also: Callable[[Value], list[Edit]] | None = None
    members: Sequence["Lever"] = ()
    note: str = ""
    detached: bool = False
    together: str = ""
    pattern: str = ""
    spoken: Mapping[str, str] = field(default_factory=dict)

    @property
    def paths(self) -> set[str]:
        return {member.id for member in self.members} or {self.id}

    def edits(self, value: Value) -> list[Edit]:
        if self.members:
            return [edit for member in self.members for edit in member.edits(value)]
        if value in self.instead:
            return self.instead[value]
        return [Edit(path=self.id, value=value), *(self.also(value) if self.also else ())]

    def text(self, value: Value | None) -> str:
        if value is None:
            return "various"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, str):
            if self.kind == "date":
                return display(date.fromisoformat(value).toordinal(), "date")
            return self.spoken.get(value, value.replace("_", " "))
        if self.kind == "count":
            return str(value)
        return display(value, "percent" if self.kind == "rate" else "ratio", whole=True)

    def checked(self, value: Value, path: str) -> Value:
        """Only the kind of value is checked here. Whether the filing can take it is for the engine to say."""
        number = not isinstance(value, bool | str) and abs(value) < 1e9
        if self.kind == "choice":
            if any(value == choice and type(value) is type(choice) for choice in self.values):
                return value
        elif self.kind == "date":
            try:
                return date.fromisoformat(str(value)).isoformat()
            except ValueError:
                pass
        elif number and (self.kind != "count" or value == int(value)):
            return int(value) if self.kind == "count" else float(value)
        expected = _EXPECTED.get(self.kind) or f"one of {', '.join(str(v).lower() for v in self.values)}"
        raise Refusal.at(path, f"{self.label}: “{str(value)[:40]}” is not {expected}.")


def rate(id: str, label: str, current: float, note: str = "", bounds: tuple[float, float] = (-0.5, 0.5)) -> Lever:
    """Tried a point either way."""
    current = round(current, 4) if note else current
    values = [round(round(current, 3) + 0.005 * n, 6) for n in range(-4, 5)]
    trials = [round(current + move, 10) for move in (-0.01, 0.01)]
    return Lever(id, label, "rate", current, _within(trials, bounds), _within(values, bounds), bounds, note=note)


def factor(id: str, label: str, current: float, note: str = "") -> Lever:
    """Tried 1% either way."""
    values = [float(f"{current * (1 + 0.01 * n):.5g}") for n in range(-4, 5)]
    bounds = (current / 4, current * 4)
    return Lever(id, label, "factor", current, [values[3], values[5]], values, bounds, note=note)


def share(id: str, label: str, current: float, highest: float = 1.0) -> Lever:
    """A weight from 0 to 1, tried a tenth either way."""
    bounds = (1 - highest, highest)
    trials = [round(current + move, 10) for move in (-0.1, 0.1)]
    values = [n / 10 for n in range(11)]
    return Lever(id, label, "factor", current, _within(trials, bounds), _within(values, bounds), bounds)


def count(id: str, label: str, current: int, low: int, high: int, reach: int) -> Lever:
    """Tried at each count within `reach`, because the extremes need not be at the ends."""
    trials = [n for n in range(current - reach, current + reach + 1) if low <= n <= high and n != current]
    first = max(low, min(current - 5, high - 10))
    return Lever(id, label, "count", current, trials, list(range(first, min(high, first + 10) + 1)) or [current])


def choice(id: str, label: str, current: Value, choices: Sequence[Value]) -> Lever:
    return Lever(id, label, "choice", current, [other for other in choices if other != current], choices)


def day(id: str, label: str, current: date) -> Lever:
    """Tried three months either way."""
    values = [(current + relativedelta(months=3 * n)).isoformat() for n in range(-4, 5)]
    return Lever(id, label, "date", current.isoformat(), [values[3], values[5]], values)


def _within(values: Sequence[float], bounds: tuple[float, float]) -> list[Value]:
    low, high = bounds
    return [value for value in values if low <= value <= high] or [min(max(values[0], low), high)]
