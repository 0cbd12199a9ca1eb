"""xlsx, xls and ods workbooks."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.sheets import Sheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SECONDS = 60
_TOO_MANY_CELLS = f"The sheets together span more than the limit of {limits.CELLS:,} cells."
_DAMAGED = "The file is damaged, or is not an xlsx, xls or ods workbook."


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes) -> list[Sheet]:
    if content.startswith(_ZIP):
        _check_unpacked_size(content)
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise Refusal.at("", "The workbook has a password. Save a copy without one.")
    # The workbook library is native code that aborts its process when a sheet does not fit in memory.
    # In a process of its own, that ends one reading and not the server.
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), *map(str, (limits.SHEETS, limits.ROWS, limits.CELLS))]
    try:
        process = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise Refusal.at("", f"The workbook took over {_SECONDS} s to open. Copy the table to a new one.") from None
    if b"memory allocation" in process.stderr or b"MemoryError" in process.stderr:
        raise Refusal.at(
            "",
            f"The workbook's values spread over more than the limit of {limits.CELLS:,} cells. Delete stray "
            "cells far from the table, or copy the table to a new file.",
        )
    if process.returncode:
        raise Refusal.at("", _DAMAGED)
    return _sheets(process.stdout)


def _sheets(answer: bytes) -> list[Sheet]:
    book = json.loads(answer)
    if book["password"]:
        raise Refusal.at("", "The workbook has a password. Save a copy without one.")
    if "too_large" in book:
        limits.check_extent("", *book["too_large"])
        raise Refusal.at("", _TOO_MANY_CELLS)
    if book["count"] > limits.SHEETS:
        raise Refusal.at("", f"The workbook has {book['count']} sheets. The limit is {limits.SHEETS}.")
    for sheet in book["sheets"]:
        limits.check_extent(f"sheet {quoted(sheet['name'])}", sheet["height"], sheet["width"])
        if sheet["rows"] is None:
            raise Refusal.at("", _TOO_MANY_CELLS)
    return [Sheet(sheet["rows"], sheet["name"], hidden=sheet["hidden"]) for sheet in book["sheets"]]


def _check_unpacked_size(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise Refusal.at("", _DAMAGED) from None
    if size > limits.UNPACKED_BYTES:
        raise Refusal.at(
            "",
            f"The workbook unpacks to {size // limits.MEGABYTE:,} MB. The limit is "
            f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB. Copy the table to a new workbook.",
        )
