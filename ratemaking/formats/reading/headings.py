"""Whether a row of a sheet is a row of headings: of names, of ages or years, or of column numbers."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import TypeAlias

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.labels import SPAN, Label, age_span, is_regular, label, settled, steps
from ratemaking.formats.reading.sheets import Cell, Sheet, shown
from ratemaking.formats.reading.tables import has_value, spelling

# A row's cells that are not empty, by column.
Filled: TypeAlias = dict[int, Cell]

_BRACKETED = re.compile(r"\((\d\d?)\)(?: ?=.*)?")
# How many rows of stacked headings may stand between the column numbers and the ages.
_REACH = 4
# Column numbers have one of these pairs, which rules most rows out quickly. Schedule P sets 11 and 12 apart.
_STARTS = [("1", "2"), (1.0, 2.0), ("11", "12"), (11.0, 12.0)]


def filled_cells(row: list[Cell]) -> Filled:
    return {index: cell for index, cell in enumerate(row) if cell != ""}


def is_datum(cell: Cell) -> bool:
    found = label(cell)
    return spelling(cell) is not None or (found is not None and found.familiar)


def is_names(filled: Filled) -> bool:
    """A row of headings has no numbers, though it may name a date, as in `Valued 12/31/2021`."""
    if any(spelling(cell) for cell in filled.values()):
        return False
    return sum(map(has_value, filled.values())) > 1 + 2 * sum(map(is_datum, filled.values()))


def is_usual(labels: list[Label]) -> bool:
    """1, 2, 3 or 12, 24, 36, in order."""
    values = [each.order for each in labels]
    gaps = set(steps(values))
    is_run = (gaps == {1} and values[0] <= 1) or (gaps in ({3}, {6}, {12}) and values[0] % 3 == 0)
    return is_run and values == sorted(set(values))


def axis_of(filled: Filled) -> dict[int, Label]:
    """The headings of a row that is a run of ages or years."""
    found = _labels(filled)
    if not found:
        return {}
    labels = list(found.values())
    starts_with_date = min(filled) in found and is_usual(labels[1:]) and labels[0].is_year > labels[1].is_year
    if starts_with_date and (labels[0].month or labels[0].length or labels[1].value == 12):
        # The corner holds the date of the valuation.
        del found[min(found)]
    if not is_regular(found.values()):
        return {}
    start = min(found)
    corner = " ".join(shown(cell) for index, cell in filled.items() if index < start)
    is_total = vocabulary.is_summary(corner) and len(vocabulary.words(corner)) < 3
    if is_total and not (len(found) > 2 and is_usual(list(found.values()))):
        return {}
    if SPAN in found[start].words and not re.match(r"\D*0", shown(filled[start])):
        # 12-24, 24-36 head link ratios.
        return {}
    if f"{filled.get(start - 1)}+1" == shown(filled[start]).replace(" ", ""):
        return {start - 1: replace(found[start], value=0), **found}
    if len({each.order for each in found.values()}) == 1:
        names_years = vocabulary.mentions(corner, vocabulary.ORIGIN | vocabulary.YEAR)
        return found if len(found) == 1 and names_years and found[start].value in (1, 12) else {}
    return found


def lone_valuation(filled: Filled, below: Filled) -> dict[int, Label]:
    """The heading of a single diagonal: `Accident year, 2024` over rows that start with a year."""
    if len(filled) != 2 or len(below) < 2:
        return {}
    corner, at = filled
    valuation = label(filled[at])
    first_year = label(below.get(corner, ""))
    if not (valuation and valuation.is_year and first_year and first_year.is_year) or is_datum(filled[corner]):
        return {}
    names_years = vocabulary.mentions(shown(filled[corner]), vocabulary.ORIGIN | vocabulary.YEAR)
    return {at: settled([valuation])[valuation]} if names_years and valuation.familiar else {}


def _labels(filled: Filled) -> dict[int, Label]:
    """The labels of a row, without those of the columns that stand beside the ages. None if it has amounts."""
    found = {index: each for index, cell in filled.items() if (each := label(cell))}
    unlabelled = [cell for index, cell in filled.items() if index not in found]
    if any(spelling(cell) and not vocabulary.is_ultimate(shown(cell)) for cell in unlabelled):
        return {}
    if any(SPAN in each.words for each in found.values()):
        found = {index: age_span(shown(filled[index])) or each for index, each in found.items()}
    shared = Counter(each.words for each in found.values())
    found = {index: each for index, each in found.items() if each.familiar or shared[each.words] > 1}
    if any(SPAN not in each.words for each in found.values()):
        found = {index: each for index, each in found.items() if SPAN not in each.words}
    if sum(each.is_year for each in found.values()) > 1:
        # "1 year" and "2 year" head the changes since earlier valuations.
        found = {index: each for index, each in found.items() if each.is_year or not each.words}
    reading = settled(found.values())
    return {index: reading[each] for index, each in found.items()}


def without_column_numbers(sheet: Sheet) -> Sheet:
    """Exhibits number their columns (1), (2), (3) or 1, 2, 3, which would pass for amounts or for ages."""
    rows = list(sheet.rows)
    for at, row in enumerate(sheet.rows):
        if not any(first in row and second in row for first, second in _STARTS) and not _has_brackets(row):
            continue
        filled = filled_cells(row)
        if _are_bracketed(filled):
            rows[at] = [""] * len(row)
        elif _are_column_numbers(sheet, at, filled):
            rows[at] = ["" if spelling(cell) else cell for cell in row]
    return replace(sheet, rows=rows)


def _has_brackets(row: list[Cell]) -> bool:
    return any(isinstance(cell, str) and cell.startswith("(1)") for cell in row)


def _are_bracketed(filled: Filled) -> bool:
    found = [_BRACKETED.fullmatch(shown(cell)) for cell in filled.values()]
    if not found[0] and not is_datum(filled[min(filled)]):
        del found[0]
    return len(found) > 1 and [int(each[1]) if each else 0 for each in found] == list(range(1, len(found) + 1))


def _counted(filled: Filled) -> list[int]:
    """The columns of a row's numbers, if they count upwards."""
    numbers = {index: int(shown(cell)) for index, cell in filled.items() if re.fullmatch("[1-9][0-9]?", shown(cell))}
    values = list(numbers.values())
    if len(values) < 2 or values != sorted(set(values)) or values[1] != values[0] + 1:
        return []
    return [] if any(is_datum(cell) for index, cell in filled.items() if index not in numbers) else list(numbers)


def _are_column_numbers(sheet: Sheet, at: int, filled: Filled) -> bool:
    """They are, where the true headings stand next to them."""
    numbered = _counted(filled)
    if not numbered:
        return False
    above = filled_cells(sheet.rows[at - 1]) if at else {}
    below = [each for each in map(filled_cells, sheet.rows[at + 1 : at + 2 * _REACH]) if each]
    if not below:
        return False
    first_cell = shown(below[0][min(below[0])])
    first_label = label(first_cell)
    has_years_below = vocabulary.is_summary(first_cell) or (first_label is not None and first_label.is_year)
    if has_years_below and _names_the_years(above, numbered):
        return True
    years_above = [index for index, each in axis_of(above).items() if each.is_year]
    if years_above:
        return has_years_below and years_above != numbered and shown(filled[numbered[0]]) == "1"
    if any(map(spelling, above.values())) and not _counted(above):
        return False
    return _names_the_years(below[0], numbered) or _leads_to_an_axis(below)


def _names_the_years(names: Filled, numbered: list[int]) -> bool:
    """Whether a row of names has the heading of the years in the first of the columns."""
    if not is_names(names) or len(set(names.values())) < len(names):
        return False
    return vocabulary.mentions(shown(names.get(numbered[0], "")), vocabulary.ORIGIN | vocabulary.YEAR)


def _leads_to_an_axis(below: list[Filled]) -> bool:
    for row, following in pairwise(below[: _REACH + 1]):
        if _counted(row) or not any(map(is_datum, row.values())):
            continue
        labels = list(axis_of(row).values())
        has_corner = not is_datum(row[min(row)]) or min(following) < min(row) or len(following) > len(row)
        return has_corner and len(labels) > 1 and (labels[0].is_year or is_usual(labels))
    return False
