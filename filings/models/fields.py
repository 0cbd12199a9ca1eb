import json
from typing import TYPE_CHECKING, Any

import orjson
from django.db import models

from ratemaking import turns

if TYPE_CHECKING:
    AnyField = models.Field[Any, Any]
else:
    AnyField = models.Field


# Parsed, such a text takes several times its length.
HEAVY_CHARACTERS = 4_000_000


class JSONText(AnyField):
    """JSON kept as text. PostgreSQL's jsonb would reorder keys, rewrite numbers and refuse NUL."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def get_prep_value(self, value: Any) -> str:
        return json.dumps(value, allow_nan=False, separators=(",", ":"))

    def from_db_value(self, value: str | bytes | None, expression: object, connection: Any) -> Any:
        if value is not None and len(value) > HEAVY_CHARACTERS and not connection.in_atomic_block:
            turns.take()
        return None if value is None else orjson.loads(value)

    def to_python(self, value: Any) -> Any:
        return orjson.loads(value) if isinstance(value, str) else value

    def value_to_string(self, obj: models.Model) -> str:
        return self.get_prep_value(self.value_from_object(obj))
