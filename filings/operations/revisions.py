"""Saving, reading and restoring revisions."""

from datetime import date
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import QuerySet

from filings.errors import Conflict, NotFound, Stale
from filings.models import Action, Filing, LossTriangle, PolicyYear, Result, Revision, Role, Status
from filings.operations import access, activity, jobs, results
from filings.operations.text import checked_note
from ratemaking import calculate
from ratemaking.document import validate


class Checked(NamedTuple):
    """A document that calculates, and all that a save needs of its calculation."""

    document: dict[str, Any]
    name: str
    effective_date: date
    headline: dict[str, Any]


def history(filing: Filing) -> QuerySet[Revision]:
    """Newest first, each with its author and its `result`."""
    bulky = (f"result__{name}" for name in Result.BULKY)
    return filing.revisions.select_related("author", "result").defer("document", *bulky).order_by("-number")


def get_revision(filing: Filing, which: int | str = "latest") -> Revision:
    """By its number, or as `latest`, `approved` or `filed`."""
    which = str(which)
    if which == "approved" and filing.approved_at is None:
        raise NotFound("No revision of this filing stands approved.")
    if which == "filed" and not filing.is_filed:
        raise NotFound("This filing has not been filed.")
    if which in ("latest", "approved", "filed", str(filing.latest.number)):
        return filing.latest
    numbered = which.isascii() and which.isdigit() and len(which) < 10
    if numbered and (revision := history(filing).filter(number=int(which)).first()):
        return revision
    raise NotFound(f"There is no such revision. The latest is {filing.latest.number}.")


def document_in_passing(revision: Revision) -> dict[str, Any]:
    """Without leaving it on the revision: a page of threads may be about hundreds, of megabytes each."""
    if "document" in revision.get_deferred_fields():
        revision = Revision.objects.only("document").get(pk=revision.pk)
    document: dict[str, Any] = revision.document
    return document


def require_latest(filing: Filing, number: int) -> None:
    latest = filing.latest
    if number != latest.number:
        by = f", saved by {latest.author}" if latest.author else ""
        raise Stale(f"You were working from revision {number}, but the latest is revision {latest.number}{by}.")


def checked(document: dict[str, Any]) -> Checked:
    """It calculates, so call it before taking any lock."""
    typed = validate(document)
    return Checked(document, typed.name, typed.effective_date, results.headline(calculate(typed)))


def save_revision(user: User, filing: Filing, document: dict[str, Any], base: int, note: str = "") -> Revision:
    """`base` is the number of the revision that the edits started from. If it is not the latest: `Stale`."""
    access.require_role(user, filing, Role.ACTUARY)
    access.require_editable(filing)
    note = checked_note(note)
    return save_checked(user, filing, checked(document), base, note)


def save_checked(user: User, filing: Filing, new: Checked, base: int, note: str) -> Revision:
    """For an operation that does more under the same lock."""
    with access.locked(user, filing, Role.ACTUARY):
        access.require_editable(filing)
        require_latest(filing, base)
        lapsed = filing.approved_by
        if lapsed:
            filing.status, filing.approved_by, filing.approved_at = Status.DRAFT, None, None
        revision = append_revision(user, filing, new, note)
        activity.record(user, filing, Action.SAVED, note)
        if lapsed:
            activity.record(user, filing, Action.APPROVAL_LAPSED, f"{lapsed} had approved revision {base}")
    return revision


def restore_revision(user: User, filing: Filing, number: int, base: int, note: str = "") -> Revision:
    """Save an earlier revision's document again, as the latest."""
    access.require_role(user, filing, Role.ACTUARY)
    earlier = get_revision(filing, number)
    if earlier.number == base == filing.latest.number:
        raise Conflict(f"Revision {number} is the latest already.")
    return save_revision(user, filing, earlier.document, base, note or f"Restored revision {number}")


def append_revision(user: User | None, filing: Filing, new: Checked, note: str) -> Revision:
    """Write a revision and all that goes with it. The caller holds the filing's lock."""
    previous = filing.head
    document = new.document
    number = previous.number + 1 if previous else 1
    revision = Revision.objects.create(filing=filing, number=number, document=document, author=user, note=note)
    Result.objects.create(revision=revision, **new.headline)
    filing.head, filing.name, filing.effective_date = revision, new.name, new.effective_date
    access.save_change(filing)
    if previous is None or previous.document["data"] != document["data"]:
        _store_data(filing, document["data"])
    jobs.start_computing(revision)
    return revision


def _store_data(filing: Filing, data: dict[str, Any]) -> None:
    filing.years.all().delete()
    filing.triangles.all().delete()
    columns = ("year", "premium", "on_level_factor", "claim_frequency")
    PolicyYear.objects.bulk_create(
        PolicyYear(filing=filing, entry=entry, **{name: entry.get(name) for name in columns})
        for entry in data.get("years", [])
    )
    LossTriangle.objects.bulk_create(
        LossTriangle(filing=filing, coverage=coverage["id"], kind=kind, amounts=amounts)
        for coverage in data["coverages"]
        for kind, amounts in (coverage.get("triangles") or {}).items()
    )
