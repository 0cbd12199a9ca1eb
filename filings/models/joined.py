"""Reading one joined row as models, for the lookups that every request makes.

The ORM takes several times longer to write such a query than the database takes to answer it.
"""

import threading
from collections.abc import Collection, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model


class JoinedRow:
    """`source` is the SQL after FROM. Fields named in `deferred` are read when first used, as with `defer()`."""

    def __init__(self, *models: type[Model], source: str, deferred: Collection[str] = (), extra: str = "NULL") -> None:
        fields = {model: [f for f in model._meta.concrete_fields if f.name not in deferred] for model in models}
        self._fields = [field for own in fields.values() for field in own]
        self._names = {model: [field.attname for field in own] for model, own in fields.items()}
        columns = [f'{model._meta.db_table}."{f.column}"' for model, own in fields.items() for f in own]
        self._known = threading.local()
        self._sql = f"SELECT {', '.join(columns)}, {extra} FROM {source}"

    def read(self, *parameters: int | str) -> Sequence[Any] | None:
        """An instance of each model, and last the value of `extra`."""
        with connection.cursor() as cursor:
            cursor.execute(self._sql, parameters)
            rows, database = cursor.fetchall(), cursor.db
        if not rows:
            return None
        values = list(rows[0])
        for place, column, convert in self._converters(database):
            values[place] = convert(values[place], column, database)
        instances = []
        for model, names in self._names.items():
            instances.append(model.from_db(database.alias, names, values[: len(names)]))
            del values[: len(names)]
        return [*instances, *values]

    def _converters(self, database: Any) -> list[tuple[int, Any, Any]]:
        """Each with its column and that column's place. They belong to a connection, and so to a thread."""
        if getattr(self._known, "database", None) is not database:
            self._known.database = database
            self._known.converters = [
                (place, field.cached_col, convert)
                for place, field in enumerate(self._fields)
                for convert in database.ops.get_db_converters(field.cached_col) + field.get_db_converters(database)
            ]
        converters: list[tuple[int, Any, Any]] = self._known.converters
        return converters
