"""Restoring a backup, in one transaction: all of it, or nothing changes."""

import gzip
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import Any, BinaryIO

import orjson
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from filings.backup import tables
from filings.models.fields import JSONText
from ratemaking.errors import Refusal
from ratemaking.version import VERSION

_UNREADABLE = (gzip.BadGzipFile, zlib.error, EOFError, ValueError, LookupError, TypeError, StopIteration)


def restore_backup(stream: BinaryIO, replace: bool) -> str:
    """The tables are made as they were at the backup, filled, and then migrated. Return a summary in words."""
    lines = map(orjson.loads, gzip.GzipFile(fileobj=stream, mode="rb"))
    migrations = _migrations_of(lines)
    # SQLite can change tables inside a transaction only if its checks were turned off before.
    with connection.constraint_checks_disabled(), transaction.atomic():
        tables.allow_pauses()
        _drop_tables(replace)
        executor = MigrationExecutor(connection)
        latest = {app: (app, name) for app, name in sorted(migrations)}
        executor.migrate(list(latest.values()))
        models = tables.carried_models(executor.loader, migrations)
        try:
            rows = _fill(models, lines)
            connection.check_constraints()
        except (*_UNREADABLE, ValidationError, IntegrityError, DataError):
            raise Refusal.at("", "This backup is damaged or cut short. Nothing was changed.") from None
        call_command("migrate", interactive=False, verbosity=0)
    return tables.summary(rows)


def _migrations_of(lines: Iterator[Any]) -> list[tuple[str, str]]:
    try:
        heading = next(lines)
        form, made_by = heading["format"], heading["by"]
        migrations = [(app, name) for app, name in heading["migrations"]]
    except _UNREADABLE:
        raise Refusal.at("", "This file was not made by `ratemaking backup`. Nothing was changed.") from None
    if form != tables.FORMAT or not set(migrations) <= MigrationExecutor(connection).loader.graph.nodes.keys():
        raise Refusal.at("", f"Version {made_by} made this backup, and this is {VERSION}. Upgrade first.")
    return migrations


def _drop_tables(replace: bool) -> None:
    present = connection.introspection.table_names()
    if not replace and User._meta.db_table in present and User.objects.exists():
        raise Refusal.at("", "This installation has accounts. To discard them and their filings, add --replace.")
    ours = {*connection.introspection.django_table_names(), "django_migrations"}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in present:
            if table in ours or table.startswith("filings_"):
                cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _fill(models: dict[str, type[Model]], lines: Iterator[Any]) -> Counter[str]:
    rows, heading = Counter[str](), next(lines)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Tables refer to each other, and a migration leaves the keys that it adds checked at once.
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        while "table" in heading:
            table, last_id = heading["table"], heading["last_id"]
            # Names reach the SQL from the models, never from the file.
            known = {field.column: field for field in models[table]._meta.concrete_fields}
            fields = [known[column] for column in heading["columns"]]
            names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
            insert = f"INSERT INTO {models[table]._meta.db_table} ({names}) VALUES ({', '.join(['%s'] * len(fields))})"
            while isinstance(line := next(lines), list):
                cursor.execute(insert, [_stored(field, value) for field, value in zip(fields, line, strict=True)])
                rows[table] += 1
            if last_id:
                tables.set_last_id(table, last_id)
            heading = line
    # Reading on to the end makes gzip compare its checksum.
    if heading["rows"] != rows or next(lines, None) is not None:
        raise ValueError
    return rows


def _stored(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, JSONText):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)
