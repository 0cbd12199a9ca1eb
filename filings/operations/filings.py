"""Making, copying and archiving filings, and their documents as files."""

import json
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.text import slugify

from filings.errors import Conflict
from filings.models import Action, Filing, Revision, Role
from filings.operations import access, activity, members, revisions
from filings.operations.text import checked_note
from ratemaking.formats.reading.document import read_document

NAME_LENGTH = 200


def create_filing(
    user: User | None,
    document: dict[str, Any],
    note: str = "",
    *,
    example: str = "",
    amends: Filing | None = None,
    rolled_from: Filing | None = None,
) -> Filing:
    """The user becomes its actuary. Only an example has no user."""
    note = checked_note(note)
    return create_checked(
        user, revisions.checked(document), note, example=example, amends=amends, rolled_from=rolled_from
    )


def create_checked(
    user: User | None,
    new: revisions.Checked,
    note: str,
    *,
    example: str = "",
    amends: Filing | None = None,
    rolled_from: Filing | None = None,
) -> Filing:
    """For an operation that does more in the same transaction."""
    with transaction.atomic():
        filing = Filing.objects.create(
            effective_date=new.effective_date, example=example, amends=amends, rolled_from=rolled_from
        )
        if user:
            filing.memberships.create(user=user, role=Role.ACTUARY)
        revisions.append_revision(user, filing, new, note)
        activity.record(user, filing, Action.CREATED, note)
        if user and rolled_from:
            members.carry_over(user, rolled_from, filing)
    filing.role, filing.is_member = Role.ACTUARY, True
    return filing


def name_with(name: str, suffix: str) -> str:
    return name[: NAME_LENGTH - len(suffix)] + suffix


def copy_filing(
    user: User, filing: Filing, name: str = "", document: dict[str, Any] | None = None, note: str = ""
) -> Filing:
    """The user's own draft of any filing they can read. `document` carries unsaved edits into the copy."""
    access.require_role(user, filing)
    document = dict(filing.latest.document if document is None else document)
    if name.strip() or document.get("name", filing.name) == filing.name:
        document["name"] = name.strip() or name_with(filing.name, " (copy)")
    return create_filing(user, document, note or f"Copied from {filing.name}, revision {filing.latest.number}")


def archive_filing(user: User, filing: Filing) -> None:
    """Take it off the list and stop its edits. It can still be read."""
    with access.locked(user, filing, Role.ACTUARY):
        if filing.archived:
            raise Conflict("This filing is archived already.")
        filing.archived = True
        access.save_change(filing)
        activity.record(user, filing, Action.ARCHIVED)


def restore_filing(user: User, filing: Filing) -> None:
    with access.locked(user, filing, Role.ACTUARY):
        if not filing.archived:
            raise Conflict("This filing is not archived.")
        filing.archived = False
        access.save_change(filing)
        activity.record(user, filing, Action.UNARCHIVED)


def upload_filing(user: User, content: bytes) -> Filing:
    return create_filing(user, read_document(content), "Uploaded the document")


def upload_revision(user: User, filing: Filing, content: bytes, base: int, note: str = "") -> Revision:
    access.require_role(user, filing, Role.ACTUARY)
    return revisions.save_revision(user, filing, read_document(content), base, note or "Uploaded the document")


def file_name(revision: Revision, extension: str) -> str:
    """Of plain letters and digits, so that it is safe in a header and on any disk."""
    stem = slugify(revision.document.get("name", ""))[:80].strip("-_") or "filing"
    return f"{stem}-revision-{revision.number}.{extension}"


def download_document(revision: Revision) -> tuple[str, bytes]:
    """The file's name and content."""
    text = json.dumps(revision.document, indent=2, ensure_ascii=False)
    return file_name(revision, "json"), f"{text}\n".encode()
