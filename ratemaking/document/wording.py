"""The parts from which the sentence about a change is made. Neither document need be valid."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ratemaking.declarations.schema import Member
from ratemaking.document.labels import describe_value
from ratemaking.wording import joined, runs_of


@dataclass(frozen=True, slots=True)
class Difference:
    """`names` fills the blanks of a wording, such as {year}. `before` or `after` is None where there was nothing."""

    path: str
    before: Any
    after: Any
    names: Mapping[str, str] = field(default_factory=dict)
    first_age: int | None = None

    def age(self, report: int) -> str:
        """In months, where the filing gives the age at its first report."""
        return f"{self.first_age + 12 * (report - 1)} months" if self.first_age else f"report {report}"

    def spans(self, steps: Iterable[int]) -> str:
        """Such as `report 2 to 3`, or `27 to 39 months`."""
        if self.first_age:
            starts = [self.first_age + 12 * (step - 1) for step in steps]
            return joined(f"{start} to {start + 12}" for start in starts) + " months"
        return "report " + joined(f"{step} to {step + 1}" for step in steps)

    def shown(self, value: Any) -> str:
        return describe_value(self.path, value)


# Gives what was done, as in "left out the 2012 link ratio from report 2 to 3", or "" if it cannot say.
Wording = Callable[[Difference], str]


def runs(numbers: Iterable[int]) -> str:
    """Such as `1992-1995 and 1998`."""
    parts: list[object] = []
    for run in runs_of(numbers):
        parts += run if len(run) < 3 else [f"{run[0]}-{run[-1]}"]
    return joined(parts)


def plural(count: int, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def quoted(text: object, most: int = 120) -> str:
    line = " ".join(str(text).split())
    return f"“{line}”" if len(line) <= most else f"“{line[: most - 1]}…”"


def setting(noun: str, default: str) -> Wording:
    """A choice that always has a value, since a default stands in for it."""

    def say(difference: Difference) -> str:
        name = noun.format_map(difference.names)
        before = default if difference.before is None else difference.shown(difference.before)
        after = default if difference.after is None else difference.shown(difference.after)
        if before == after:
            return f"kept {name} at {after}, which is the default"
        return f"changed {name} from {before} to {after}"

    return say


def entry(noun: str, verb: str = "entered") -> Wording:
    """A value that may be absent."""

    def say(difference: Difference) -> str:
        name = noun.format_map(difference.names)
        before = difference.shown(difference.before)
        after = difference.shown(difference.after)
        if difference.before is None:
            return f"{verb} {after} as {name}"
        if difference.after is None:
            return f"removed {name}, which was {before}"
        return f"changed {name} from {before} to {after}"

    return say


def override(noun: str, otherwise: str) -> Wording:
    """A typed value that takes the place of a calculated one."""

    def say(difference: Difference) -> str:
        name = noun.format_map(difference.names)
        before = difference.shown(difference.before)
        after = difference.shown(difference.after)
        if difference.before is None:
            return f"selected {after} as {name}, in place of {otherwise}"
        if difference.after is None:
            return f"went back to {otherwise} for {name}, from the selected {before}"
        return f"changed {name} from {before} to {after}"

    return say


def switch(on: str, off: str) -> Wording:
    def say(difference: Difference) -> str:
        if bool(difference.before) == bool(difference.after):
            return ""
        return on if difference.after else off

    return say


def text(noun: str) -> Wording:
    def say(difference: Difference) -> str:
        name = noun.format_map(difference.names)
        if difference.before is None:
            return f"gave {quoted(difference.after)} as {name}"
        if difference.after is None:
            return f"removed {name}, {quoted(difference.before)}"
        return f"changed {name} from {quoted(difference.before)} to {quoted(difference.after)}"

    return say


def whole(describe: Callable[[Any, Difference], str]) -> Wording:
    """Something that comes or goes in one piece, as a year of experience does."""

    def say(difference: Difference) -> str:
        if difference.before is None and isinstance(difference.after, dict | list):
            return f"added {describe(difference.after, difference)}"
        if difference.after is None and isinstance(difference.before, dict | list):
            return f"removed {describe(difference.before, difference)}"
        return ""

    return say


def left_out(describe: Callable[[list[int], Difference], str], out: str = "", back: str = "") -> Wording:
    """A list of exclusions: only those that came or went are named."""

    def say(difference: Difference) -> str:
        before = difference.before or []
        after = difference.after or []
        if not (is_numbers(before) and is_numbers(after)):
            return ""
        parts = []
        if added := sorted(set(after) - set(before)):
            parts.append(f"left out {describe(added, difference)}{out}")
        if restored := sorted(set(before) - set(after)):
            parts.append(f"put back {describe(restored, difference)}{back}")
        return "; ".join(parts)

    return say


def is_numbers(value: Any) -> bool:
    return isinstance(value, list) and all(type(item) is int for item in value)


def declared_wording(member: Member) -> Wording:
    """How a change to one selection is told, from what it declares."""
    declared = member.selection
    noun = declared.in_a_sentence
    if member.default is False:
        return switch(f"turned on {noun}", f"turned off {noun}")
    if declared.in_place_of:
        return override(noun, declared.in_place_of)
    if member.default is not None:
        return lambda difference: setting(noun, difference.shown(member.default))(difference)
    blank = getattr(declared.control, "blank", "")
    if declared.otherwise and (blank or declared.in_use):
        return setting(noun, blank or "the default")
    return entry(noun, "selected")
