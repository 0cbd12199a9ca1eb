"""Which tables a backup carries, and their counters of ids."""

from collections.abc import Mapping

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, Model

FORMAT = "ratemaking backup 1"

# Sessions, lock-outs and request counts last minutes or days, and a session's key would sign its reader in.
# An upload that waits to be read holds personal data.
_PASSING = {"filings.RequestCount", "filings.UploadPart"}
_COUNTED = {"auth_user": "account", "filings_filing": "filing", "filings_revision": "revision"}


def carried_models(loader: MigrationLoader, migrations: list[tuple[str, str]]) -> dict[str, type[Model]]:
    """By table, as they were after these migrations: so a backup outlives changes to the models."""
    apps = loader.project_state(migrations).apps
    models = [apps.get_model("auth", "User"), *apps.get_app_config("filings").get_models(include_auto_created=True)]
    return {model._meta.db_table: model for model in models if model._meta.label not in _PASSING}


def summary(rows: Mapping[str, int]) -> str:
    accounts, filings, revisions = (f"{rows[t]:,} {noun}{'s' * (rows[t] != 1)}" for t, noun in _COUNTED.items())
    return f"{accounts}, {filings} and {revisions}"


def last_id(model: type[Model]) -> int | None:
    """The last id given out. Were that of a deleted row given again, old links would lead to the new row."""
    if not isinstance(model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", [model._meta.db_table])
        found: int | None = cursor.fetchone()[0]
    return found


def set_last_id(table: str, last: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last])


def allow_pauses() -> None:
    """For this transaction, which may wait on a slow pipe."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
