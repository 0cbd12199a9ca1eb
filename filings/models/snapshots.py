"""Moving a snapshot's text between its column and a file, without ever holding it whole in memory."""

import io
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.db import connection

_PART_BYTES = 2 * 1024 * 1024

_IN_PARTS = """
    SELECT substring(whole FROM start FOR %(part)s)
    FROM (SELECT convert_to(snapshot, 'UTF8') whole FROM filings_result WHERE revision_id = %(id)s OFFSET 0) stored,
        generate_series(1, octet_length(whole), %(part)s) start
"""
_FROM_PARTS = """
    UPDATE filings_result SET snapshot = (SELECT string_agg(part, '' ORDER BY start) FROM snapshot_parts)
    WHERE revision_id = %s
"""


@contextmanager
def spooled(pieces: Iterable[str]) -> Iterator[IO[bytes]]:
    """A file of the pieces, which is on disk if it is large."""
    with tempfile.SpooledTemporaryFile(_PART_BYTES) as file:
        for piece in pieces:
            file.write(piece.encode("ascii"))
        yield file


def write(revision_id: int, file: IO[bytes]) -> None:
    """Inside a transaction."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    with connection.cursor() as cursor:
        if size <= _PART_BYTES:
            text = file.read().decode()
            cursor.execute("UPDATE filings_result SET snapshot = %s WHERE revision_id = %s", [text, revision_id])
        elif connection.vendor == "sqlite":
            # SQLite makes room without using memory only for a blob, in the last column. Its bytes are the same text.
            cursor.execute(
                "UPDATE filings_result SET snapshot = zeroblob(%s) WHERE revision_id = %s", [size, revision_id]
            )
            with _in_sqlite(revision_id, readonly=False) as column:
                shutil.copyfileobj(file, column, _PART_BYTES)
        else:
            cursor.execute("CREATE TEMPORARY TABLE snapshot_parts (start bigint, part text)")
            cursor.execute("ALTER TABLE snapshot_parts ALTER part SET STORAGE EXTERNAL")
            for start in range(0, size, _PART_BYTES):
                cursor.execute("INSERT INTO snapshot_parts VALUES (%s, %s)", [start, file.read(_PART_BYTES).decode()])
            cursor.execute(_FROM_PARTS, [revision_id])
            cursor.execute("DROP TABLE snapshot_parts")


def size_of(revision_id: int) -> int:
    """In bytes. Neither database reads the text for this."""
    if connection.vendor == "sqlite":
        with _in_sqlite(revision_id) as column:
            return len(column)
    with connection.cursor() as cursor:
        cursor.execute("SELECT octet_length(snapshot) FROM filings_result WHERE revision_id = %s", [revision_id])
        return int(cursor.fetchone()[0])


@contextmanager
def opened(revision_id: int) -> Iterator[IO[str]]:
    with tempfile.SpooledTemporaryFile(_PART_BYTES) as file:
        if connection.vendor == "sqlite":
            with _in_sqlite(revision_id) as column:
                shutil.copyfileobj(column, file, _PART_BYTES)
        else:
            with connection.cursor() as cursor, connection.wrap_database_errors:
                for (part,) in cursor.stream(_IN_PARTS, {"part": _PART_BYTES, "id": revision_id}):
                    file.write(part)
        file.seek(0)
        yield io.TextIOWrapper(file, "utf-8")


def _in_sqlite(revision_id: int, readonly: bool = True) -> Any:
    with connection.cursor() as cursor:
        cursor.execute("SELECT rowid FROM filings_result WHERE revision_id = %s", [revision_id])
        row = cursor.fetchone()[0]
    return connection.connection.blobopen("filings_result", "snapshot", row, readonly=readonly)
