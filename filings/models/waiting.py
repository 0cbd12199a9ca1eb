"""Bookkeeping that a read does on the side must not make it wait for somebody's write."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

# Long enough for other requests' bookkeeping, and too short to be felt.
PATIENCE_MS = 100


@contextmanager
def unless_busy() -> Iterator[None]:
    """SQLite has one writer at a time. If it is taken, the rest of the block is skipped."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        usual = cursor.execute("PRAGMA busy_timeout").fetchone()[0]
        cursor.execute(f"PRAGMA busy_timeout = {PATIENCE_MS}")
        try:
            yield
        except OperationalError as error:
            if "locked" not in str(error):
                raise
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")
