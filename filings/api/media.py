"""Reading and writing bodies."""

from collections.abc import Mapping
from typing import IO, Any

import orjson
from pydantic import BaseModel
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from ratemaking.formats.reading.document import read_document
from ratemaking.formats.reading.limits import FILE_BYTES


class StrictJSONParser(BaseParser):
    """The reader of document files, which refuses repeated keys and names the line of a mistake."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        return read_document(stream.read(FILE_BYTES + 1))


def _plain(value: object) -> object:
    return value.model_dump() if isinstance(value, BaseModel) else str(value)


class FastJSONRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Mapping[str, Any] | None = None
    ) -> bytes:
        options = orjson.OPT_UTC_Z | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
        return b"" if data is None else orjson.dumps(data, default=_plain, option=options)


def as_text(cell: object) -> object:
    # A spreadsheet would run these as formulas.
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


class CSVRenderer(BaseRenderer):
    """Lets a client ask for CSV. The view supplies the text."""

    media_type = "text/csv"
    format = "csv"

    def render(
        self, data: Any, accepted_media_type: str | None = None, renderer_context: Mapping[str, Any] | None = None
    ) -> bytes:
        return str(data).encode()
