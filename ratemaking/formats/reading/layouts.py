"""What every shape of triangle is reduced to: cells with a period and an age."""

from dataclasses import dataclass, field

from ratemaking.formats.reading.groups import Groups
from ratemaking.formats.reading.labels import Label
from ratemaking.formats.reading.origins import Origins, Period
from ratemaking.formats.reading.tables import Column, Table


@dataclass(frozen=True, slots=True)
class Entry:
    period: Period
    age: Label
    row: int
    column: Column


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    entries: list[Entry]
    origins: Origins
    groups: Groups
    # The columns of years and ages, whose numbers are no amounts.
    labelling: list[Column]
    # The words that describe the amounts, and those that describe the ages.
    about_amounts: str
    about_ages: str
    # Columns that may carry a figure for each year, such as premium.
    spare: list[Column] = field(default_factory=list)
    # The rows that have a year, and an age where ages run down. Those not in `groups` are repeats.
    placed: frozenset[int] = frozenset()
