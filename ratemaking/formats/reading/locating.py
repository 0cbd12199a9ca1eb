"""Finds the tables on a sheet, among titles, footnotes and empty rows."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.headings import (
    Filled,
    axis_of,
    filled_cells,
    is_datum,
    is_names,
    is_usual,
    lone_valuation,
)
from ratemaking.formats.reading.labels import Label
from ratemaking.formats.reading.numbers import is_blank, quoted
from ratemaking.formats.reading.sheets import Cell, Sheet, letters, shown
from ratemaking.formats.reading.tables import Column, Table, spelling

_MOST_TABLES = 200
_HEADING_WORDS = (
    vocabulary.YEAR | vocabulary.ORIGIN | vocabulary.AGE | vocabulary.VALUATION | vocabulary.RATIO | {"date", "period"}
)


@dataclass
class _Block:
    titles: list[int]
    headers: list[int] = field(default_factory=list)
    # Headings that name no column: those repeated on each page, and those stacked above the ages.
    other_headers: list[int] = field(default_factory=list)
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
        goes_on = bool(block.rows) and block.key < len(row) and is_datum(row[block.key])
        if not (goes_on and block.headers and block.rows[-1] == at - 1):
            filled = filled_cells(row)
            if not filled:
                continue
            if len(filled) == 1 and not _is_entry(*filled.values()):
                texts.append(at)
                continue
            axis = _new_axis(sheet, block, at, goes_on, bool(texts))
            if axis or (is_names(filled) and not _is_stray(sheet, block, at, filled)):
                if not texts and _is_page_header(sheet, block, at):
                    block.other_headers.append(at)
                    continue
                if block.rows or not block.headers or at - block.headers[-1] > 1 or (axis and block.axis):
                    yield block
                    stacked = [] if block.rows else [*block.headers, *block.other_headers]
                    block = _Block([*_as_titles(sheet, block), *texts], other_headers=stacked)
                    section = ""
                block.headers.append(at)
                if axis:
                    block.axis_row, block.axis = at, axis
                texts = []
                continue
            if not block.rows:
                block.key = next((index for index, cell in filled.items() if is_datum(cell)), 0)
                if not block.headers:
                    block.titles, texts = texts, []
        if texts:
            section, texts = _text(sheet.rows[texts[-1]]), []
        block.rows.append(at)
        block.sections.append(section)
    yield block


def _is_preamble(sheet: Sheet, block: _Block) -> bool:
    """Lines such as `Valued: 12/31/2021` above a table hold numbers, but are no table themselves."""
    return not block.headers and all(len(filled_cells(sheet.rows[row])) < 3 for row in block.rows[:20])


def _as_titles(sheet: Sheet, block: _Block) -> list[int]:
    is_table = block.rows and not _is_preamble(sheet, block) and (len(block.rows) > 2 or block.axis)
    return [] if is_table else [*block.titles[-20:], *block.headers[-4:], *block.rows[:20]]


def _is_stray(sheet: Sheet, block: _Block, at: int, filled: Filled) -> bool:
    """Words in the thick of a table, with nothing of a heading about them, are a bad row and start no new table."""
    if not (block.headers and block.rows and block.rows[-1] == at - 1):
        return False
    following = sheet.rows[at + 1] if at + 1 < len(sheet.rows) else []
    goes_on = block.key < len(following) and is_datum(following[block.key])
    return goes_on and block.key in filled and not vocabulary.mentions(_text(sheet.rows[at]), _HEADING_WORDS)


def _is_page_header(sheet: Sheet, block: _Block, at: int) -> bool:
    """A repeated header only opens another page, unless the years start over beneath it."""
    if not block.rows or all(sheet.rows[at] != sheet.rows[header] for header in block.headers):
        return False
    following = next((row for row in sheet.rows[at + 1 : at + 4] if filled_cells(row)), [])
    keys = slice(block.key + (1 if block.axis else 2))
    return all(sheet.rows[row][keys] != following[keys] for row in block.rows[:200])


def _text(row: list[Cell]) -> str:
    return " ".join(" ".join(map(shown, row)).split())[:300]


def _is_entry(cell: Cell) -> bool:
    return spelling(cell) is not None or (is_blank(shown(cell)) and len(shown(cell)) < 5)


def _new_axis(sheet: Sheet, block: _Block, at: int, goes_on: bool, titled: bool) -> dict[int, Label]:
    """The ages or years that a row heads a new table with. Amounts can look like those, so its place counts."""
    filled = filled_cells(sheet.rows[at])
    axis = axis_of(filled)
    next_row = next(filter(None, map(filled_cells, sheet.rows[at + 1 : at + 4])), {})
    if not axis:
        return {} if goes_on else lone_valuation(filled, next_row)
    labels = list(axis.values())
    if block.headers and not block.rows and _is_first_row(sheet, block, axis):
        return {}
    if not is_datum(filled[min(filled)]) or min(next_row or filled) < min(filled):
        after_gap = bool(block.rows) and block.rows[-1] < at - 1
        is_first = _is_preamble(sheet, block) or (not block.headers and is_usual(labels))
        return axis if not goes_on or is_first or (after_gap and len(axis) > 2) else {}
    # The row has no corner. Only the usual run is believed, and only where a table may start.
    if not ((titled and block.rows and not labels[0].is_year) or _is_preamble(sheet, block)):
        return {}
    names = [shown(cell) for cell in filled.values() if not is_datum(cell)]
    if any(
        vocabulary.mentions(name, vocabulary.ORIGIN) and vocabulary.mentions(name, vocabulary.YEAR) for name in names
    ):
        return axis
    return axis if all(each.words or each.month for each in labels) or is_usual(labels) else {}


def _is_first_row(sheet: Sheet, block: _Block, axis: dict[int, Label]) -> bool:
    """Whether what looks like a run of ages under a table's headings is its first row, with small amounts."""
    labels = list(axis.values())
    if block.axis:
        is_bare = not any(each.is_year or each.words for each in labels)
        return is_bare and not is_usual(labels) and axis != block.axis
    headings = filled_cells(sheet.rows[block.headers[-1]])
    names = {shown(headings.get(index, "")) for index in axis}
    has_own_names = len(names) == len(axis) > 1 and "" not in names
    return has_own_names and any(vocabulary.mentions(name, vocabulary.ORIGIN | vocabulary.YEAR) for name in names)


def _tables(sheet: Sheet, block: _Block) -> Iterator[Table]:
    body = [sheet.rows[row] for row in block.rows]
    width = max(len(sheet.rows[row]) for row in (*block.rows, *block.headers))
    header = block.axis_row if block.axis else block.headers[-1] if block.headers else None
    headings = _headings(sheet, block, width)
    axis = block.axis
    if header is not None and sheet.separator:
        if 0 in axis and max(filled_cells(sheet.rows[header])) + 2 == max(max(filled_cells(row)) + 1 for row in body):
            # R, and a paste that lost its leading tab, leave out the corner.
            headings, axis = ["", *headings[:-1]], {index + 1: each for index, each in axis.items()}
        else:
            _check_widths(sheet, block, header)
    columns = [
        Column(at, letters(at), headings[at], [row[at] if at < len(row) else "" for row in body], axis.get(at))
        for at in range(width)
    ]
    columns = [column for column in columns if column.heading or column.cells.count("") < len(body)]
    parts = _interleaved(columns) or _side_by_side(columns)
    above = [*block.titles, *(row for row in block.headers if block.axis and row != header)]
    heading_rows = [*block.headers, *block.other_headers]
    for part in parts:
        span = slice(part[0].index, part[-1].index + 1) if len(parts) > 1 else slice(None)
        titles = [text for row in above if (text := _text(sheet.rows[row][span]))]
        if len(set(block.sections)) == 1 and block.sections[0]:
            titles.append(block.sections[0])
        titles += {" ".join(sorted(c.label.words)) for c in part if c.label and not c.label.familiar}
        shared = [column for column in parts[0] if not column.label] if part[0].label and part is not parts[0] else []
        yield Table(sheet, titles, header, block.rows, [*shared, *part], block.sections, heading_rows)


def _check_widths(sheet: Sheet, block: _Block, header: int) -> None:
    width = max(len(sheet.rows[row]) for row in block.headers)
    for row in block.rows:
        cells = sheet.rows[row]
        extra = [cell for cell in cells[width:] if spelling(cell)]
        if extra and block.key < len(cells) and is_datum(cells[block.key]):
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
        lone = block.titles and all(len(filled_cells(sheet.rows[row])) == 1 for row in block.rows)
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


def _interleaved(columns: list[Column]) -> list[list[Column]]:
    """Splits `Paid 2021, Incurred 2021, Paid 2022, ...` by measure."""
    ages = [column.label for column in columns if column.label]
    if len(ages) < 2 or ages[0].order != ages[1].order or ages[0].words == ages[1].words:
        return []
    measures = list(dict.fromkeys(age.words for age in ages))
    return [
        [column for column in columns if (column.label.words == words if column.label else words == measures[0])]
        for words in measures
    ]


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
