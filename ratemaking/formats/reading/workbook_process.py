"""A script: a workbook on standard input, its cells as JSON on standard output.

It imports nothing from the package, so that it starts in a few hundredths of a second.
"""

import contextlib
import io
import json
import math
import re
import runpy
import sys
import zipfile
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MEMORY_BYTES = 1024**3
UNSAVED = b"a formula with no saved result"

_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_XLSX_UNSAVED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^<>]*calcext:value-type="error"[^<>]*>')
_ODS_VALUE = re.compile(rb'office:(?:string-value|value|value-type)="[^"]*"')
# An xls file's records for a typed error and for a formula whose result is one, around the error's code.
_XLS_TYPED = rb"(\x05\x02\x08\x00...\x00..)%s\x01"
_XLS_CALCULATED = rb"(\x06\x00.....\x00..)\x02\x00%s(...\xff\xff)"
# #N/A is not here, since it stands for a blank.
_XLS_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def main(most_sheets: int, most_rows: int, most_cells: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    content = sys.stdin.buffer.read()
    # Only Linux enforces the cap above, so what would pass it is refused unopened.
    extents = runpy.run_path(str(Path(__file__).with_name("workbook_extent.py")))["extents"](content)
    areas = [*map(math.prod, extents)]
    if sum(areas) > most_cells:
        largest = extents[areas.index(max(areas))]
        print(json.dumps({"password": False, "too_large": largest}))
        return
    try:
        book = CalamineWorkbook.from_filelike(_with_errors_as_text(content))
    except PasswordError:
        print(json.dumps({"password": True}))
        return
    worksheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    sheets: list[dict[str, Any]] = []
    for about in worksheets if len(worksheets) <= most_sheets else []:
        sheet = book.get_sheet_by_name(about.name)
        height, width = (edge + 1 for edge in sheet.end or (-1, -1))
        most_cells -= height * width
        rows = None
        if most_cells >= 0 and height <= most_rows:
            rows = [[_plain(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "hidden": hidden, "height": height, "width": width, "rows": rows})
        if rows is None:
            break
    if not content.startswith(b"PK"):
        _show_xls_errors(content, {sheet["name"]: sheet["rows"] for sheet in sheets if sheet["rows"]})
    print(json.dumps({"password": False, "count": len(worksheets), "sheets": sheets}))


def _is_worksheet(name: str) -> bool:
    return "worksheets/" in name and name.endswith(".xml")


def _with_errors_as_text(content: bytes) -> io.BytesIO:
    """The library gives #REF! and uncalculated formulas as empty cells, which would pass for blanks."""
    if not content.startswith(b"PK"):
        return io.BytesIO(content)
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as rewritten:
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            if name == "content.xml":
                part = _ODS_ERROR.sub(
                    lambda tag: _ODS_VALUE.sub(b"", tag[0]).replace(b" ", b' office:value-type="string" ', 1), part
                )
            elif _is_worksheet(name):
                part = _XLSX_ERROR.sub(rb"\1str", part)
                part = _XLSX_UNSAVED.sub(rb'<c r="\1" t="str"><v>' + UNSAVED + rb"</v></c>", part)
            rewritten.writestr(name, part)
    copy.seek(0)
    return copy


def _show_xls_errors(content: bytes, sheets: dict[str, list[list[str | float]]]) -> None:
    """An xls record has no room for text. In a copy, each error becomes TRUE, and the cells that change are those."""
    for code, name in _XLS_ERRORS.items():
        byte = re.escape(bytes([code]))
        copy = re.sub(_XLS_TYPED % byte, b"\\1\x01\x00", content, flags=re.DOTALL)
        copy = re.sub(_XLS_CALCULATED % byte, b"\\1\x01\x00\x01\\2", copy, flags=re.DOTALL)
        if copy == content:
            continue
        book = CalamineWorkbook.from_filelike(io.BytesIO(copy))
        for title, rows in sheets.items():
            marked = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
            for row, marks in zip(rows, marked, strict=False):
                row[:] = [name if cell == "" and mark is True else cell for cell, mark in zip(row, marks, strict=True)]


def _plain(cell: object) -> str | float:
    if isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    return str(cell).replace("\0", "").strip()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
