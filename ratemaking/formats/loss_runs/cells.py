"""A column's cells, gathered chunk by chunk. Each distinct text is read once."""

import re
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ratemaking.formats.loss_runs.dates import without_time
from ratemaking.formats.reading.amounts import LARGEST
from ratemaking.formats.reading.numbers import is_blank, spell
from ratemaking.formats.reading.sheets import shown

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

# Stands for a cell that is no number. A blank is NaN.
UNREADABLE = np.inf
# Most amounts that come as text. `spell` reads the others, ten times as slowly.
_DOLLARS = re.compile(r"(-?)\$?([0-9]{1,3}(?:,[0-9]{3})*|[0-9]+)(\.[0-9]{2})")
_EUROS = re.compile(r"(-?)([0-9]{1,3}(?:\.[0-9]{3})*|[0-9]+),([0-9]{2})")
_MOST_QUOTED = 100


@dataclass(slots=True)
class Texts:
    """Row `i` holds `texts[codes[i]]`."""

    codes: Integers
    texts: list[str]

    def where(self, holds: list[bool]) -> Flags:
        """The rows whose text has a property, given for each text."""
        return np.array(holds, dtype=bool)[self.codes]

    def used(self, rows: Flags) -> list[int]:
        return list(np.flatnonzero(np.bincount(self.codes[rows])).tolist())


def joined(parts: list[Texts]) -> Texts:
    """One after another, with one code for each text."""
    every = np.fromiter(chain.from_iterable(part.texts for part in parts), dtype=object)
    renumbered, texts = pd.factorize(every)
    offsets = np.cumsum([0, *(len(part.texts) for part in parts)])
    codes = [renumbered[offset + part.codes] for offset, part in zip(offsets, parts, strict=False)]
    return Texts(np.concatenate(codes), texts.tolist())


def texts_of(cells: "pd.Series[Any]", are_dates: bool = False) -> Texts:
    if cells.dtype.kind == "S":
        codes, texts = _distinct_bytes(cells.to_numpy())
    else:
        codes, distinct = pd.factorize(cells.to_numpy())
        texts = [cell.strip() if type(cell) is str else shown(cell) for cell in distinct.tolist()]
    # A missing cell has the code -1.
    part = Texts(np.where(codes < 0, len(texts), codes), [*texts, ""])
    if are_dates and ":" in "".join(texts):
        return joined([Texts(part.codes, [without_time(text) for text in part.texts])])
    return part


def _distinct_bytes(cells: NDArray[np.bytes_]) -> tuple[Integers, list[str]]:
    """Compares eight bytes at a time, as integers, which spares making a string of every cell."""
    words = np.ascontiguousarray(cells).view(np.uint64).reshape(len(cells), -1)
    codes = pd.factorize(words[:, 0])[0]
    for word in words.T[1:]:
        if not word.any():
            break
        word_codes, distinct = pd.factorize(word)
        codes = pd.factorize(codes * len(distinct) + word_codes)[0]
    rows = np.empty(codes.max() + 1, dtype=np.int64)
    rows[codes] = np.arange(len(codes))
    texts = b"\0".join(cells[rows].tolist()).decode(errors="replace").split("\0")
    return codes, list(map(str.strip, texts))


@dataclass(slots=True)
class Numbers:
    """Each row's amount under either decimal mark."""

    point: Floats
    comma: Floats
    # The first texts that are no number, by row.
    unread: dict[int, str] = field(default_factory=dict)

    def under(self, mark: str) -> Floats:
        return self.point if mark == "point" else self.comma


def numbers_of(cells: "pd.Series[Any]") -> Numbers:
    if cells.dtype.kind in "iuf":
        values = cells.to_numpy(dtype=float)
        values = np.where(np.abs(values) >= LARGEST, UNREADABLE, values)
        return Numbers(values, values)
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    both = np.array([*map(_number, distinct), (np.nan, np.nan)])[codes]
    both[np.abs(both) >= LARGEST] = UNREADABLE
    unread = np.flatnonzero(np.isinf(both).all(axis=1))[:_MOST_QUOTED]
    return Numbers(both[:, 0], both[:, 1], {int(row): str(distinct[codes[row]]) for row in unread})


def joined_numbers(parts: list[Numbers]) -> Numbers:
    point = np.concatenate([part.point for part in parts])
    is_same = all(part.point is part.comma for part in parts)
    comma = point if is_same else np.concatenate([part.comma for part in parts])
    unread = {}
    offset = 0
    for part in parts:
        unread.update({offset + row: text for row, text in part.unread.items()})
        offset += len(part.point)
    return Numbers(point, comma, unread)


def _number(cell: object) -> tuple[float, float]:
    if isinstance(cell, float):
        return cell, cell
    text = str(cell).strip()
    if dollars := _DOLLARS.fullmatch(text):
        return float(dollars[1] + dollars[2].replace(",", "") + dollars[3]), UNREADABLE
    if euros := _EUROS.fullmatch(text):
        return UNREADABLE, float(f"{euros[1]}{euros[2].replace('.', '')}.{euros[3]}")
    spelling = spell(text)
    if spelling is None or spelling.percent:
        is_empty = is_blank(text) and not text.startswith("#")
        return (np.nan, np.nan) if is_empty else (UNREADABLE, UNREADABLE)
    return (
        UNREADABLE if spelling.point is None else spelling.point,
        UNREADABLE if spelling.comma is None else spelling.comma,
    )
