"""How far each sheet's values spread, from the file's own records.

The workbook library sets aside memory for a sheet's whole rectangle before it says how large that is. Like
`workbook_process`, which runs it, this imports nothing from the package.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

# Rows by columns, from A1 to the furthest value.
Extent = tuple[int, int]

# A cell that is only formatted closes at once.
_XLSX_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})([0-9]{1,9})["'][^<>]*(?<!/)>(?!</)""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["']([0-9]{1,18})""")
_ODS_FILLED = re.compile(rb"office:[\w-]*value|table:formula")
_XLSB_ROW = 0
_XLSB_VALUES = range(2, 12)
_XLS_START = 0x0809
# A number, a short number, a run of those, three kinds of text, a truth or an error, and a formula.
_XLS_RUN = 0x00BD
_XLS_VALUES = {0x0203, 0x027E, _XLS_RUN, 0x00FD, 0x0204, 0x00D6, 0x0205, 0x0006}
_SMALL_SECTOR = 64
_SMALL_STREAM = 4096


def extents(content: bytes) -> list[Extent]:
    if not content.startswith(b"PK"):
        return _of_xls(_workbook_stream(content))
    found = []
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            if name == "content.xml":
                found += _of_ods(archive.read(name))
            elif "worksheets/" in name and name.endswith(".xml"):
                found.append(_of_xlsx(archive.read(name)))
            elif "worksheets/" in name and name.endswith(".bin") and "binaryIndex" not in name:
                found.append(_of_xlsb(archive.read(name)))
    return found


def _of_xlsx(sheet: bytes) -> Extent:
    height = 0
    columns = set()
    for address in _XLSX_FILLED.finditer(sheet):
        columns.add(address[1])
        height = max(height, int(address[2]))
    return height, max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _of_ods(book: bytes) -> list[Extent]:
    """Rows and cells have no addresses. One may stand for a million like it, with a value or without."""
    found: list[Extent] = []
    row = column = 0
    for tag in _ODS_TAG.finditer(book):
        name, attributes = tag.groups()
        repeats = _ODS_REPEATS.search(attributes)
        count = int(repeats[1]) if repeats else 1
        if name == b"table":
            found.append((0, 0))
            row = 0
        elif name == b"table-row":
            row += count
            column = 0
        else:
            column += count
            if found and _ODS_FILLED.search(attributes):
                found[-1] = (row, max(found[-1][1], column))
    return found


def _of_xlsb(sheet: bytes) -> Extent:
    height = width = row = place = 0
    while place < len(sheet):
        kind, place = _seven_bits_a_byte(sheet, place)
        size, place = _seven_bits_a_byte(sheet, place)
        number = int.from_bytes(sheet[place : place + 4], "little") + 1
        if kind == _XLSB_ROW:
            row = number
        elif kind in _XLSB_VALUES:
            height = max(height, row)
            width = max(width, number)
        place += size
    return height, width


def _seven_bits_a_byte(content: bytes, place: int) -> tuple[int, int]:
    """The number there, and the place after it."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte = content[place]
        number |= (byte & 0x7F) << shift
        place += 1
        if byte < 0x80:
            break
    return number, place


def _of_xls(stream: bytes) -> list[Extent]:
    found: list[Extent] = [(0, 0)]
    place = 0
    while place + 8 <= len(stream):
        kind, size, row, column = struct.unpack_from("<4H", stream, place)
        place += 4 + size
        # A chart within a sheet starts like a sheet, but comes after its cells.
        if kind == _XLS_START:
            found.append((0, 0))
        elif kind in _XLS_VALUES:
            columns = (size - 6) // 6 if kind == _XLS_RUN else 1
            height, width = found[-1]
            found[-1] = (max(height, row + 1), max(width, column + columns))
    return found


def _workbook_stream(content: bytes) -> bytes:
    """An xls file is a small file system (MS-CFB), whose tables chain each stream's sectors. Empty, if it has none."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    if size not in (512, 4096):
        return b""
    sectors = _cut(content[size:], size)
    directory_start, _, _, small_table_start, _, more = struct.unpack_from("<6I", content, 48)
    of_the_table = _numbers(content[76:512])
    for _ in sectors:
        if more >= len(sectors):
            break
        *listed, more = _numbers(sectors[more])
        of_the_table += listed
    table = _numbers(b"".join(sectors[each] for each in dict.fromkeys(of_the_table) if each < len(sectors)))
    root, *entries = _cut(b"".join(_chain(sectors, table, directory_start)), 128)
    for entry in entries:
        if entry[:64].decode("utf-16-le", "ignore").partition("\0")[0] in ("Workbook", "Book"):
            start, length = struct.unpack_from("<2I", entry, 116)
            if length < _SMALL_STREAM:
                small = b"".join(_chain(sectors, table, struct.unpack_from("<I", root, 116)[0]))
                table = _numbers(b"".join(_chain(sectors, table, small_table_start)))
                sectors = _cut(small, _SMALL_SECTOR)
            return b"".join(_chain(sectors, table, start))[:length]
    return b""


def _chain(sectors: list[bytes], table: list[int], start: int) -> Iterator[bytes]:
    # Counted, since a damaged chain may be a loop.
    for _ in sectors:
        if start >= min(len(sectors), len(table)):
            return
        yield sectors[start]
        start = table[start]


def _cut(content: bytes, size: int) -> list[bytes]:
    return [content[start : start + size] for start in range(0, len(content), size)]


def _numbers(content: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(content) // 4}I", content))
