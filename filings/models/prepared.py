"""One row in one trip to the database, for a caller that has a slower way to fall back on."""

from collections.abc import Mapping
from typing import Any

from django.db import connection


def read_if_connected(sql: str, values: Mapping[str, Any]) -> tuple[Any, ...] | None:
    """None if there is no such row, or no working connection to PostgreSQL is open."""
    if connection.vendor != "postgresql":
        with connection.cursor() as cursor:
            row: tuple[Any, ...] | None = cursor.execute(sql, values).fetchone()
            return row
    if connection.connection is None:
        return None
    # Django's own cursor would first test the connection, and have PostgreSQL plan the query afresh: each costs more
    # than running it. Here the query is the test, and its plan is kept.
    psycopg = connection.Database  # type: ignore[attr-defined]
    try:
        row = psycopg.Cursor(connection.connection).execute(sql, values, prepare=True).fetchone()
    except psycopg.Error:
        connection.close()
        return None
    return row
