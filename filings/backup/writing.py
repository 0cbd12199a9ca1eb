"""Writing a backup of one moment, while others go on saving."""

import base64
import gzip
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import orjson
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from filings.backup import tables
from filings.models.fields import JSONText
from ratemaking.errors import Refusal
from ratemaking.version import VERSION


def write_backup(stream: BinaryIO) -> str:
    """Return a summary in words. It never migrates, so it can be run first after an upgrade."""
    rows = Counter[str]()
    with _one_moment():
        loader = MigrationLoader(connection)
        applied = sorted(loader.applied_migrations)
        if not any(app == "filings" for app, _ in applied):
            raise Refusal.at("", "There is nothing to back up here. Check RATEMAKING_HOME and DATABASE_URL.")
        if not set(applied) <= loader.graph.nodes.keys():
            raise Refusal.at("", "A later version has used this database. Back it up with that version.")
        with gzip.GzipFile(filename="", fileobj=stream, mode="wb", compresslevel=6) as file:
            file.write(_line({"format": tables.FORMAT, "by": VERSION, "at": timezone.now(), "migrations": applied}))
            for table, model in tables.carried_models(loader, applied).items():
                columns = [field.column for field in model._meta.concrete_fields]
                file.write(_line({"table": table, "columns": columns, "last_id": tables.last_id(model)}))
                for row in _rows(model):
                    file.write(_line(row))
                    rows[table] += 1
            file.write(_line({"rows": rows}))
    return tables.summary(rows)


@contextmanager
def _one_moment() -> Iterator[None]:
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        # A transaction that only reads sees one moment, and stops no writer. The next connection resets this.
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        tables.allow_pauses()
        yield


def _rows(model: type[Model]) -> Iterator[tuple[Any, ...]]:
    # Stored JSON is carried as its text, so that not a digit changes.
    fields = model._meta.concrete_fields
    columns = [Cast(field.name, TextField()) if isinstance(field, JSONText) else field.attname for field in fields]
    return model._default_manager.order_by("pk").values_list(*columns).iterator(chunk_size=50)


def _line(value: object) -> bytes:
    return orjson.dumps(value, default=lambda file: base64.b64encode(file).decode(), option=orjson.OPT_APPEND_NEWLINE)
