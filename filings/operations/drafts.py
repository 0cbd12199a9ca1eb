"""Filings that are still being entered, in the guided start or after rolling forward."""

import json
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import NotFound
from filings.models import Draft, Filing
from filings.operations import access, classes, filings, revisions
from filings.operations.text import checked_note
from ratemaking.errors import Refusal

NO_SUCH_DRAFT = "There is no such draft. It may have become a filing."


def drafts_of(user: User) -> QuerySet[Draft]:
    return Draft.objects.filter(owner=user).order_by("-updated_at", "-id")


def get_draft(user: User, draft_id: int) -> Draft:
    if draft := drafts_of(user).filter(pk=draft_id).first():
        return draft
    raise NotFound(NO_SUCH_DRAFT)


def _storable(document: dict[str, Any]) -> dict[str, Any]:
    try:
        json.dumps(document, allow_nan=False, ensure_ascii=False).encode()
    except ValueError:
        raise Refusal.at("", "The draft holds NaN, infinity or broken text, which cannot be stored.") from None
    return document


def create_draft(user: User, document: dict[str, Any], rolled_from: Filing | None = None) -> Draft:
    if rolled_from:
        access.require_role(user, rolled_from)
    return Draft.objects.create(owner=user, document=_storable(document), rolled_from=rolled_from)


def roll_filing_forward(user: User, filing: Filing) -> Draft:
    access.require_role(user, filing)
    return create_draft(user, classes.rolled(filing.latest), rolled_from=filing)


def update_draft(user: User, draft: Draft, document: dict[str, Any]) -> None:
    now = timezone.now()
    if not drafts_of(user).filter(pk=draft.pk).update(document=_storable(document), updated_at=now):
        raise NotFound(NO_SUCH_DRAFT)
    draft.document, draft.updated_at = document, now


def delete_draft(user: User, draft: Draft) -> None:
    if not drafts_of(user).filter(pk=draft.pk).delete()[0]:
        raise NotFound(NO_SUCH_DRAFT)


def finish_draft(user: User, draft: Draft, note: str = "") -> Filing:
    """Make it a filing. If it does not calculate, it is refused and stays a draft."""
    origin = draft.rolled_from
    note = checked_note(note or (f"Rolled forward from {origin.name}" if origin else ""))
    new = revisions.checked(draft.document)
    with transaction.atomic():
        # Deleting first lets only one of two clicks on Finish make a filing.
        delete_draft(user, draft)
        return filings.create_checked(user, new, note, rolled_from=origin)
