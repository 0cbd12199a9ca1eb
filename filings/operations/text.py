"""Checks on what users type."""

import re

from ratemaking.errors import Refusal

NOTE_LENGTH = 2_000
COMMENT_LENGTH = 10_000

_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> bool:
    return not _UNSTORABLE.search(text)


def checked_text(text: str, field: str, longest: int, required: bool = False) -> str:
    text = text.replace("\r\n", "\n").strip()
    if required and not text:
        raise Refusal.at(field, f"The {field} is empty.")
    if len(text) > longest:
        raise Refusal.at(field, f"The {field} has {len(text):,} characters, and the limit is {longest:,}.")
    if not storable(text):
        raise Refusal.at(field, f"The {field} has a control character, which cannot be stored or printed.")
    return text


def checked_note(note: str) -> str:
    return checked_text(note, "note", NOTE_LENGTH)
