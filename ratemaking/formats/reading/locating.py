"""Finds the tables on a sheet, among titles, footnotes and empty rows."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.labels import SPAN, Label, is_regular, label, steps
from ratemaking.formats.reading.numbers import is_blank, quoted
from ratemaking.formats.reading.sheets import Cell, Sheet, letters, shown
from ratemaking.formats.reading.tables import Column, Table, has_value, spelling

_COLUMN_NUMBER = re.compile(r"\((\d\d?)\)(?: ?=.*)?")
_MOST_TABLES = 200


@dataclass
class _Block:
    titles: list[int]
    headers: list[int] = field(default_factory=list)
    axis_row: int | None = None
    axis: dict[int, Label] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)
    # The first column that holds a number or a year. While it does, the table goes on.
    key: int = 0


def find_tables(sheet: Sheet) -> list[Table]:
    blocks = [block for block in _blocks(sheet) if block.rows]
    if len(blocks) > _MOST_TABLES:
        raise Refusal.at(sheet.name, f"There are more than {_MOST_TABLES} tables. Copy one to a new file.")
    return [table for block in blocks for table in _tables(sheet, block)]


def _blocks(sheet: Sheet) -> Iterator[_Block]:
    block = _Block([])
    texts: list[int] = []
    section = ""
    for at, row in enumerate(sheet.rows):
        goes_on = bool(block.rows) and block.key < len(row) and _is_datum(row[block.key])
        if not (goes_on and block.headers and block.rows[-1] == at - 1):
            filled = _filled(row)
            if not filled or _numbers_the_columns(filled):
                continue
            if len(filled) == 1 and not _is_entry(*filled.values()):
                texts.append(at)
                continue
            axis = _new_axis(sheet, block, at, goes_on, bool(texts))
            if axis or _is_names(filled):
                if not texts and _is_page_header(sheet, block, at):
                    continue
                if block.rows or not block.headers or at - block.headers[-1] > 1 or (axis and block.axis):
                    yield block
                    block, section = _Block([*_as_titles(sheet, block), *texts]), ""
                block.headers.append(at)
                if axis:
                    block.axis_row, block.axis = at, axis
                texts = []
                continue
            if not block.rows:
                block.key = next((index for index, cell in filled.items() if _is_datum(cell)), 0)
                if not block.headers:
                    block.titles, texts = texts, []
        if texts:
            section, texts = _text(sheet.rows[texts[-1]]), []
        block.rows.append(at)
        block.sections.append(section)
    yield block


def _is_preamble(sheet: Sheet, block: _Block) -> bool:
    """Lines such as `Valued: 12/31/2021` above a table hold numbers, but are no table themselves."""
    return not block.headers and all(len(_filled(sheet.rows[row])) < 3 for row in block.rows[:20])


def _as_titles(sheet: Sheet, block: _Block) -> list[int]:
    is_table = block.rows and not _is_preamble(sheet, block) and (len(block.rows) > 2 or block.axis)
    return [] if is_table else [*block.titles[-20:], *block.headers[-4:], *block.rows[:20]]


def _is_names(filled: dict[int, Cell]) -> bool:
    """A row of headings has no numbers, though it may name a date, as in `Valued 12/31/2021`."""
    if any(spelling(cell) for cell in filled.values()):
        return False
    return sum(map(has_value, filled.values())) > 1 + 2 * sum(map(_is_datum, filled.values()))


def _is_page_header(sheet: Sheet, block: _Block, at: int) -> bool:
    """A repeated header only opens another page, unless the years start over beneath it."""
    if not block.rows or all(sheet.rows[at] != sheet.rows[header] for header in block.headers):
        return False
    following = next((row for row in sheet.rows[at + 1 : at + 4] if _filled(row)), [])
    keys = slice(block.key + (1 if block.axis else 2))
    return all(sheet.rows[row][keys] != following[keys] for row in block.rows[:200])


def _filled(row: list[Cell]) -> dict[int, Cell]:
    return {index: cell for index, cell in enumerate(row) if cell != ""}


def _text(row: list[Cell]) -> str:
    return " ".join(" ".join(map(shown, row)).split())[:300]


def _is_datum(cell: Cell) -> bool:
    return spelling(cell) is not None or bool((found := label(cell)) and found.familiar)


def _is_entry(cell: Cell) -> bool:
    return spelling(cell) is not None or (is_blank(shown(cell)) and len(shown(cell)) < 5)


def _numbers_the_columns(filled: dict[int, Cell]) -> bool:
    """Exhibits print (1), (2), (3) over their columns, which would read as negative amounts."""
    found = [_COLUMN_NUMBER.fullmatch(shown(cell)) for cell in filled.values()]
    if not found[0] and not _is_datum(filled[min(filled)]):
        del found[0]
    return len(found) > 1 and [int(each[1]) if each else 0 for each in found] == list(range(1, len(found) + 1))


def _new_axis(sheet: Sheet, block: _Block, at: int, goes_on: bool, titled: bool) -> dict[int, Label]:
    """The ages or years that a row heads a new table with. Amounts can look like those, so its place counts."""
    filled = _filled(sheet.rows[at])
    axis = _axis(filled)
    if not axis:
        return {}
    next_row = next(filter(None, map(_filled, sheet.rows[at + 1 : at + 4])), {})
    if not _is_datum(filled[min(filled)]) or min(next_row or filled) < min(filled):
        after_gap = bool(block.rows) and block.rows[-1] < at - 1
        is_first = _is_preamble(sheet, block) or (not block.headers and _is_usual(list(axis.values())))
        return axis if not goes_on or is_first or (after_gap and len(axis) > 2) else {}
    # The row has no corner. Only the usual run is believed, and only where a table may start.
    labels = list(axis.values())
    if not ((titled and block.rows and not labels[0].is_year) or _is_preamble(sheet, block)):
        return {}
    return axis if all(each.words or each.month for each in labels) or _is_usual(labels) else {}


def _is_usual(labels: list[Label]) -> bool:
    """1, 2, 3 or 12, 24, 36, in order."""
    values = [each.order for each in labels]
    gaps = set(steps(values))
    is_run = (gaps == {1} and values[0] <= 1) or (gaps in ({3}, {6}, {12}) and values[0] % 3 == 0)
    return is_run and values == sorted(set(values))


def _axis(filled: dict[int, Cell]) -> dict[int, Label]:
    """The headings of a row that is a run of ages or years."""
    found = {index: each for index, cell in filled.items() if (each := label(cell))}
    if any(spelling(cell) for index, cell in filled.items() if index not in found):
        return {}
    shared = Counter(each.words for each in found.values())
    found = {index: each for index, each in found.items() if each.familiar or shared[each.words] > 1}
    if any(SPAN not in each.words for each in found.values()):
        found = {index: each for index, each in found.items() if SPAN not in each.words}
    labels = list(found.values())
    if _is_usual(labels[1:]) and labels[0].is_year > labels[1].is_year and (labels[0].month or labels[1].value == 12):
        # The corner holds the date of the valuation.
        del found[min(found)]
    if not found or not is_regular(found.values()):
        return {}
    start = min(found)
    corner = " ".join(shown(cell) for index, cell in filled.items() if index < start)
    is_total = vocabulary.is_summary(corner) and len(vocabulary.words(corner)) < 3
    if is_total and not (len(found) > 2 and _is_usual(list(found.values()))):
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


def _tables(sheet: Sheet, block: _Block) -> Iterator[Table]:
    body = [sheet.rows[row] for row in block.rows]
    width = max(len(sheet.rows[row]) for row in (*block.rows, *block.headers))
    header = block.axis_row if block.axis else block.headers[-1] if block.headers else None
    headings = _headings(sheet, block, width)
    axis = block.axis
    if header is not None and sheet.separator:
        if 0 in axis and max(_filled(sheet.rows[header])) + 2 == max(max(_filled(row)) + 1 for row in body):
            # R, and a paste that lost its leading tab, leave out the corner.
            headings, axis = ["", *headings[:-1]], {index + 1: each for index, each in axis.items()}
        else:
            _check_widths(sheet, block, header)
    columns = [
        Column(at, letters(at), headings[at], [row[at] if at < len(row) else "" for row in body], axis.get(at))
        for at in range(width)
    ]
    columns = [column for column in columns if column.heading or column.cells.count("") < len(body)]
    parts = _side_by_side(columns)
    above = [*block.titles, *(row for row in block.headers if block.axis and row != header)]
    for part in parts:
        span = slice(part[0].index, part[-1].index + 1) if len(parts) > 1 else slice(None)
        titles = [text for row in above if (text := _text(sheet.rows[row][span]))]
        if len(set(block.sections)) == 1 and block.sections[0]:
            titles.append(block.sections[0])
        titles += {" ".join(sorted(c.label.words)) for c in part if c.label and not c.label.familiar}
        shared = [column for column in parts[0] if not column.label] if part[0].label and part is not parts[0] else []
        yield Table(sheet, titles, header, block.rows, [*shared, *part], block.sections)


def _check_widths(sheet: Sheet, block: _Block, header: int) -> None:
    width = max(len(sheet.rows[row]) for row in block.headers)
    for row in block.rows:
        cells = sheet.rows[row]
        extra = [cell for cell in cells[width:] if spelling(cell)]
        if extra and block.key < len(cells) and _is_datum(cells[block.key]):
            hint = " Put amounts that have thousands commas in quotes." if sheet.separator == "comma" else ""
            raise Refusal.at(
                sheet.row_name(row),
                f"There are more fields than headings on {sheet.row_name(header)}: "
                f"{quoted(shown(extra[0]))} has none.{hint}",
            )


def _headings(sheet: Sheet, block: _Block, width: int) -> list[str]:
    """Stacked headings are joined: `Earned` over `Premium`."""
    rows = [
        [" ".join(shown(cell).split())[:120] for cell in sheet.rows[row]] + [""] * (width - len(sheet.rows[row]))
        for row in block.headers
    ]
    if not rows:
        lone = block.titles and all(len(_filled(sheet.rows[row])) == 1 for row in block.rows)
        return [_text(sheet.rows[block.titles[-1]][at : at + 1]) if lone else "" for at in range(width)]
    main = rows[block.headers.index(block.axis_row)] if block.axis_row is not None else rows[-1]
    stack = [row for row in rows[-4:] if row is main or not next(filter(None, row)).endswith(":")]
    named = [heading for heading in main if heading]
    if not block.axis and len(set(named)) < len(named):
        # Repeated headings stand under merged cells that tell them apart.
        for row in stack[:-1]:
            for at in range(1, width):
                row[at] = row[at] or (row[at - 1] if main[at] else "")
    return [main[at] if at in block.axis else " ".join(row[at] for row in stack if row[at]) for at in range(width)]


def _side_by_side(columns: list[Column]) -> list[list[Column]]:
    """Splits where the run of ages starts over."""
    parts: list[list[Column]] = [[]]
    for column in columns:
        ages = [each.label.order for each in parts[-1] if each.label] if column.label else []
        if column.label and len(set(ages)) > 1 and column.label.order == ages[0]:
            cut = max(at for at, each in enumerate(parts[-1]) if each.label) + 1
            between = parts[-1][cut:]
            cut += next((at for at, each in enumerate(between) if each.labels), len(between))
            parts[-1:] = [parts[-1][:cut], parts[-1][cut:]]
        parts[-1].append(column)
    return parts
