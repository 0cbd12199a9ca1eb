"""Saving the cover and the actuary's own text. They are part of the document, so each save is a revision."""

import copy
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib.auth.models import User

from filings.errors import Clashes
from filings.models import Filing, Revision, Role
from filings.operations import access, revisions
from ratemaking.document.labels import describe_path
from ratemaking.document.merge import Clash

NOTE = "Edited the text of the package"
_ON_EXHIBITS = "package.exhibits."


class Rewording(NamedTuple):
    """`was` is what its writer saw at `path`. Empty text is none."""

    path: str
    was: str
    text: str


def tidied(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


def words_of(document: dict[str, Any]) -> dict[str, str]:
    """By path."""
    package = dict(document.get("package") or {})
    on_exhibits = package.pop("exhibits", {})
    words = {f"package.{key}": text for key, text in package.items() if text}
    # The cover's are one line each, whatever a document from elsewhere has.
    words = {path: text if path == "package.summary" else " ".join(text.splitlines()) for path, text in words.items()}
    words |= {exhibit_path(id): text for id, text in on_exhibits.items()}
    return {path: tidied(text) for path, text in words.items() if text}


def exhibit_path(id: str) -> str:
    return _ON_EXHIBITS + id


def exhibits_with_words(document: dict[str, Any]) -> list[str]:
    return [path.removeprefix(_ON_EXHIBITS) for path in words_of(document) if path.startswith(_ON_EXHIBITS)]


def save_words(user: User, filing: Filing, edits: Sequence[Rewording]) -> Revision:
    """On top of the latest revision, whichever they were written beside. Nobody else's words are overwritten."""
    access.require_role(user, filing, Role.ACTUARY)
    latest = filing.latest
    saved = words_of(latest.document)
    fresh = [edit for edit in edits if edit.text != saved.get(edit.path, "")]
    clashes = [
        Clash(edit.path, edit.path, describe_path(edit.path, latest.document), edit.was, edit.text, theirs)
        for edit in fresh
        if (theirs := saved.get(edit.path, "")) != edit.was
    ]
    if clashes:
        raise Clashes(clashes)
    if not fresh:
        return latest
    return revisions.save_revision(user, filing, _reworded(latest.document, fresh), latest.number, NOTE)


def _reworded(document: dict[str, Any], edits: Sequence[Rewording]) -> dict[str, Any]:
    package = copy.deepcopy(document.get("package") or {})
    on_exhibits = package.setdefault("exhibits", {})
    for path, _, text in edits:
        # An exhibit's id is one key, whatever dots it has.
        place = on_exhibits if path.startswith(_ON_EXHIBITS) else package
        key = path.removeprefix(_ON_EXHIBITS if place is on_exhibits else "package.")
        if text:
            place[key] = text
        else:
            place.pop(key, None)
    if not on_exhibits:
        del package["exhibits"]
    rest = {key: value for key, value in document.items() if key != "package"}
    return rest | {"package": package} if package else rest
