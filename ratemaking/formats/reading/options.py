"""What a caller may tell the reader. Every question that it asks is answered by one of these."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeVar

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.numbers import DecimalMark, quoted

# As the value of `where`: add up the rows of every value in that column.
ALL = "*"

ALLOWED: dict[str, tuple[str | int, ...]] = {
    "separator": ("comma", "semicolon", "tab", "bar", "space", "none"),
    "decimal": ("point", "comma"),
    "scale": (1, 1000, 1_000_000),
    "repeats": ("sum", "first", "last"),
    "amounts": ("cumulative", "incremental"),
    "blanks": ("unknown", "zero"),
    "orientation": ("rows", "columns"),
    "age_unit": ("reports", "months", "quarters", "half_years"),
    "named_for": ("start", "end"),
    "shape": ("keep",),
    "written_as": ("percent", "fraction", "factor", "index"),
    "day_order": ("month_first", "day_first"),
    "ratios": ("fraction", "percent"),
}
BOUNDS = {
    "first_year": (limits.FIRST_YEAR, limits.LAST_YEAR),
    "as_of": (limits.FIRST_YEAR, limits.LAST_YEAR),
    "first_report": (1, limits.REPORTS),
    "valuation_month": (1, 12),
    "year_start": (1, 12),
    "month": (1, 12),
}
HELP = {
    "sheet": "The sheet of a workbook, by name or number.",
    "table": "One of several tables on a sheet, by title or number.",
    "cells": "Read only this range, such as B5:L15.",
    "encoding": "The encoding of a text file, such as cp1252.",
    "separator": "What separates the fields of a text file.",
    "decimal": "The decimal mark.",
    "scale": "Multiply the amounts by this, for a file in thousands or millions.",
    "where": "COLUMN=VALUE keeps only those rows; COLUMN=* adds up the rows of every value.",
    "repeats": "What to do with rows that give the same cell.",
    "year_column": "The column that holds the years, by heading or letter.",
    "first_year": "The oldest year, where the file does not name its years in full.",
    "year_start": "The month in which each year starts, 1 to 12. A year is named for the one in which it starts.",
    "named_for": "Whether the file names a fiscal year for its start or for its end.",
    "columns": "COLUMN=FIELD says what a column holds; COLUMN=ignore leaves it out.",
    "measure": "The column, table or sheet that holds the amounts.",
    "age_column": "The column that holds the ages or valuation dates, by heading or letter.",
    "amounts": "Whether the amounts are cumulative or incremental.",
    "blanks": "What a blank means among increments, or before a company's or a claim's first amount.",
    "orientation": "Whether each year is a row or a column.",
    "as_of": "Leave out valuations after this year.",
    "age_unit": "What ages that are bare numbers count.",
    "first_report": "The report at which the youngest age stands.",
    "valuation_month": "The month whose valuations are kept, where a year has several.",
    "shape": "Keep a triangle whose shape is unlikely.",
    "date_column": "The column that holds the effective dates, by heading or letter.",
    "change_column": "The column that holds the changes, by heading or letter.",
    "written_as": "How a change of 5% is written: 5, 0.05, 1.05, or as a cumulative level.",
    "day_order": "Which comes first in a date such as 4/1/2024.",
    "month": "The month in which a change took effect, where only its year is given.",
    "ratios": "Whether a loss ratio without a percent sign is a fraction (0.65) or a percentage (65).",
    "coverages": "ID=NAME of a coverage whose loss ratios the table may hold.",
}
WHOLE_NUMBERS = ("scale", *BOUNDS)
PAIRS = ("where", "columns", "coverages")


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """How to find a table in a file, and which of its rows to keep."""

    sheet: str | None = None
    table: str | None = None
    cells: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    where: Mapping[str, str] = field(default_factory=dict)
    repeats: Literal["sum", "first", "last"] | None = None

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            value = getattr(self, name)
            if value is None:
                continue
            if name in ALLOWED and value not in ALLOWED[name]:
                raise Refusal.at(name, f"Choose one of: {', '.join(map(str, ALLOWED[name]))}.")
            if name in BOUNDS and not BOUNDS[name][0] <= value <= BOUNDS[name][1]:
                raise Refusal.at(name, "Give a whole number from {} to {}.".format(*BOUNDS[name]))


@dataclass(frozen=True, kw_only=True)
class Options(FileOptions):
    """For a table that goes by year."""

    scale: int | None = None
    orientation: Literal["rows", "columns"] | None = None
    year_column: str | None = None
    first_year: int | None = None
    year_start: int | None = None
    named_for: Literal["start", "end"] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class TriangleOptions(Options):
    measure: str | None = None
    age_column: str | None = None
    amounts: Literal["cumulative", "incremental"] | None = None
    blanks: Literal["unknown", "zero"] | None = None
    as_of: int | None = None
    age_unit: Literal["reports", "months", "quarters", "half_years"] | None = None
    first_report: int | None = None
    valuation_month: int | None = None
    shape: Literal["keep"] | None = None


@dataclass(frozen=True, kw_only=True)
class ExperienceOptions(Options):
    ratios: Literal["fraction", "percent"] | None = None
    # None: take the coverages from the headings. Empty: the filing takes no typed loss ratios.
    coverages: Mapping[str, str] | None = None


@dataclass(frozen=True, kw_only=True)
class LevelChangeOptions(FileOptions):
    date_column: str | None = None
    change_column: str | None = None
    written_as: Literal["percent", "fraction", "factor", "index"] | None = None
    day_order: Literal["month_first", "day_first"] | None = None
    month: int | None = None


Kind = TypeVar("Kind", bound=FileOptions)


def options_of(kind: type[Kind], given: Mapping[str, Any]) -> Kind:
    """Options from flags or form fields, in which a mapping is a list of NAME=VALUE."""
    values: dict[str, Any] = {name: _pairs(name, value) if name in PAIRS else value for name, value in given.items()}
    return kind(**values)


def options_from_form(kind: type[Kind], form: Iterable[tuple[str, Sequence[str]]]) -> Kind:
    """Options from a query or a form, whose values are all text. An empty one is as good as absent."""
    known = [each.name for each in fields(kind)]
    given: dict[str, Any] = {}
    for name, entries in form:
        texts = [entry.strip() for entry in entries if entry.strip()]
        if name not in known:
            raise Refusal.at(name, f"{quoted(name)} is not an option. The options are: {', '.join(known)}.")
        if name in PAIRS:
            given[name] = [*given.get(name, []), *texts]
        elif len(texts) + (name in given) > 1:
            raise Refusal.at(name, "It is given more than once.")
        elif texts and name in WHOLE_NUMBERS and not re.fullmatch(r"[0-9]{1,9}", texts[0]):
            raise Refusal.at(name, f"{quoted(texts[0])} is not a whole number.")
        elif texts:
            given[name] = int(texts[0]) if name in WHOLE_NUMBERS else texts[0]
    return options_of(kind, given)


def _pairs(option: str, entries: Iterable[str]) -> dict[str, str]:
    """The mapping that entries such as `GRCODE=86` spell."""
    mapping: dict[str, str] = {}
    for entry in entries:
        key, equals, value = (part.strip() for part in entry.partition("="))
        if not key or not equals:
            raise Refusal.at(option, f"{quoted(entry)} is not of the form NAME=VALUE.")
        if mapping.setdefault(key, value) != value:
            raise Refusal.at(option, f"{quoted(key)} is given twice.")
    return mapping
