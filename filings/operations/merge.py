"""The second editor's way forward after a stale save."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from filings.models import Filing, Revision
from filings.operations import revisions
from ratemaking.document.changes import Change, changes_between
from ratemaking.document.merge import Clash, merge


@dataclass(frozen=True, slots=True)
class Reapplied:
    """Once no clashes remain, save `document` with `latest.number` as its base."""

    document: dict[str, Any]
    clashes: list[Clash]
    latest: Revision
    their_revisions: list[Revision]
    their_changes: list[Change]


def reapply(filing: Filing, document: dict[str, Any], base: int, choices: Mapping[str, str] | None = None) -> Reapplied:
    """Put edits made from revision `base` on top of the latest. Nothing is stored.

    `choices` settles clashes: each one's key, with `mine` or `theirs`.
    """
    started, latest = revisions.get_revision(filing, base).document, filing.latest
    merged = merge(started, document, latest.document, choices)
    since = revisions.history(filing).filter(number__gt=base, number__lte=latest.number)
    return Reapplied(merged.document, merged.clashes, latest, list(since), changes_between(started, latest.document))
