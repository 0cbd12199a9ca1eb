"""Neighbouring rows as one row of many lines. It looks the same, and hundreds of class pages set much faster."""

from itertools import groupby
from typing import Any

RowContent = dict[str, Any]
# Its text, with a mark if it has one.
CellContent = str | tuple[str, str]
_FIXED_SPACE = "\u00a0"


def merged(rows: list[RowContent]) -> list[RowContent]:
    """None of their texts may need to wrap, or its column would slip against the others."""
    result = []
    for is_plain, neighbours in groupby(rows, lambda row: not (row["style"] or row["formula"])):
        run = list(neighbours)
        result += [_as_one(run)] if is_plain else run
    return result


def _as_one(rows: list[RowContent]) -> RowContent:
    columns = zip(*(row["cells"] for row in rows), strict=True)
    return {
        "line": _lines([row["line"] for row in rows]),
        "label": _lines([row["label"] for row in rows]),
        "formula": "",
        "style": "",
        "cells": [_cell(list(column)) for column in columns],
    }


def _lines(texts: list[str]) -> str:
    return "\n".join((text or " ").replace(" ", _FIXED_SPACE) for text in texts)


def _cell(cells: list[CellContent]) -> dict[str, list[CellContent]]:
    pieces: list[CellContent] = []
    for is_unmarked, neighbours in groupby(cells, lambda cell: isinstance(cell, str)):
        run = list(neighbours)
        pieces += [_lines([str(cell) for cell in run])] if is_unmarked else run
    return {"lines": pieces}
