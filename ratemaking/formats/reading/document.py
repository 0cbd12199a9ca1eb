"""A filing document from the bytes of a JSON file. Its validation checks what it holds."""

import json
import re
from collections import Counter
from typing import Any

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.text import decode, looks_western

_TOO_DEEP = f"The document is nested more than {limits.DOCUMENT_DEPTH} levels deep."
_HALF_LETTER = re.compile("[\ud800-\udfff]")


class _Repeating(dict[str, Any]):
    """An object that gave a key twice, of which JSON would quietly keep the last."""

    repeated = ""


def read_document(content: bytes, encoding: str | None = None) -> dict[str, Any]:
    limits.check_size(content)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Refusal.at("", "This is a workbook, not a filing document (JSON). Import it as a filing's data.")
    decoded = decode(content, encoding)
    if decoded.guessed_at_line and not looks_western(decoded):
        raise Refusal.at(
            f"line {decoded.guessed_at_line}",
            "The file is not UTF-8, and does not say which encoding (code page) it has. Save it as UTF-8.",
        )
    if not decoded.text.strip():
        raise Refusal.at("", "The file is empty.")
    try:
        document = json.loads(decoded.text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise Refusal.at(f"line {error.lineno}, column {error.colno}", _cause(error)) from None
    except RecursionError:
        raise Refusal.at("", _TOO_DEEP) from None
    if not isinstance(document, dict):
        raise Refusal.at("", "A filing document is a JSON object: it starts with { and ends with }.")
    _check(document, ())
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        members = _Repeating(members)
        members.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return members


def _integer(digits: str) -> int | float:
    # Python refuses to convert very long integers. As a float, validation can name the field.
    return int(digits) if len(digits) <= 18 else float(digits)


def _check(value: object, keys: tuple[str, ...]) -> None:
    if len(keys) > limits.DOCUMENT_DEPTH:
        raise Refusal.at(".".join(keys[:3]), _TOO_DEEP)
    if isinstance(value, _Repeating):
        raise Refusal.at(".".join(keys), f"The key {quoted(value.repeated)} appears more than once.")
    if isinstance(value, str) and _HALF_LETTER.search(value):
        raise Refusal.at(".".join(keys), "The text holds an incomplete \\u escape, which is no character.")
    if isinstance(value, dict):
        for key, member in value.items():
            _check(key, keys)
            _check(member, (*keys, key))
    elif isinstance(value, list):
        for index, member in enumerate(value):
            if isinstance(member, str | list | dict):
                _check(member, (*keys, str(index)))


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if rest.startswith(("//", "/*", "#")) and not rest.startswith(("#N/A", "#REF", "#DIV", "#VALUE")):
        return "JSON does not allow comments. Delete this one."
    if "trailing comma" in error.msg or (before.endswith(",") and rest.startswith(("}", "]"))):
        return "JSON does not allow a comma after the last item. Delete that comma."
    if rest.startswith(("'", "“", "”", "‘")):
        return 'JSON needs straight double quotes (") around keys and text.'
    if not rest.strip():
        return "The file ends before the document does: a closing bracket is missing."
    if not before:
        return "This is not a filing document, which is JSON and starts with {."
    found = quoted(rest.split("\n", 1)[0][:20])
    return f"This is not valid JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}, at {found}."
