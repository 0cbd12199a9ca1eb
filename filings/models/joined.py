"""Reading one joined row as models, for the lookups that every request makes.

The ORM takes several times longer to write such a query than the database takes to answer it.
"""

from collections.abc import Collection, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model


class JoinedRow:
    """`source` is the SQL after FROM. Fields named in `deferred` are read when first used, as with `defer()`."""

    def __init__(self, *models: type[Model], source: str, deferred: Collection[str] = (), extra: str = "NULL") -> None:
        self._fields = {model: [f for f in model._meta.concrete_fields if f.name not in deferred] for model in models}
        columns = [f'{model._meta.db_table}."{f.column}"' for model, fields in self._fields.items() for f in fields]
        self._sql = f"SELECT {', '.join(columns)}, {extra} FROM {source}"

    def read(self, *parameters: int | str) -> Sequence[Any] | None:
        """An instance of each model, and last the value of `extra`."""
        with connection.cursor() as cursor:
            cursor.execute(self._sql, parameters)
            rows, database = cursor.fetchall(), cursor.db
        if not rows:
            return None
        values, instances = iter(rows[0]), []
        for model, fields in self._fields.items():
            converted = [_converted(next(values), field.cached_col, database) for field in fields]
            instances.append(model.from_db(database.alias, [field.attname for field in fields], converted))
        return [*instances, next(values)]


def _converted(value: Any, column: Any, database: Any) -> Any:
    for convert in database.ops.get_db_converters(column) + column.get_db_converters(database):
        value = convert(value, column, database)
    return value
