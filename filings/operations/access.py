"""Who may see a filing, and what each role may do."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound
from filings.models import Filing, Membership, Result, Revision, Role
from filings.models.joined import JoinedRow

NO_SUCH_FILING = "There is no such filing, or you are not one of its members."

# What the latest revision holds beyond its headline is read only when it is asked for.
_BULKY = ("head__document", *(f"head__result__{name}" for name in Result.BULKY))
_OPENED = JoinedRow(
    Filing,
    Revision,
    Result,
    deferred=("document", *Result.BULKY),
    extra="(SELECT role FROM filings_membership WHERE filing_id = filings_filing.id AND user_id = %s)",
    source="""filings_filing JOIN filings_revision ON filings_revision.id = head_id
        JOIN filings_result ON revision_id = head_id WHERE filings_filing.id = %s""",
)


def visible_filings(user: User) -> QuerySet[Filing]:
    """The user's filings and the examples, each with `role` and `is_member`."""
    mine = Membership.objects.filter(user=user)
    membership = mine.filter(filing=OuterRef("pk"))
    role = Coalesce(Subquery(membership.values("role")), Value(Role.READER.value))
    filings = Filing.objects.select_related("head__result", "head__author", "approved_by", "filed_by").defer(*_BULKY)
    filings = filings.filter(Q(pk__in=mine.values("filing")) | ~Q(example=""))
    return filings.annotate(role=role, is_member=Exists(membership))  # type: ignore[no-redef]


def open_filing(user: User, filing_id: int) -> Filing:
    """With `role` and `is_member`, as in `visible_filings`, but cheaper: every request starts here."""
    # SQLite cannot even be asked for a larger id.
    found = _OPENED.read(user.pk, filing_id) if user.is_authenticated and 0 < filing_id < 2**63 else None
    if found is None:
        raise NotFound(NO_SUCH_FILING)
    filing: Filing
    filing, head, result, role = found
    if not (role or filing.example):
        raise NotFound(NO_SUCH_FILING)
    filing.head, head.result = head, result
    filing.role, filing.is_member = role or Role.READER.value, bool(role)
    return filing


def role_of(user: User, filing: Filing) -> Role | None:
    role = filing.memberships.filter(user=user).values_list("role", flat=True).first()
    return Role(role) if role else Role.READER if filing.example else None


def require_role(user: User, filing: Filing, *roles: Role) -> Role:
    """With no roles named, any will do."""
    role = role_of(user, filing)
    if role is None:
        raise NotFound(NO_SUCH_FILING)
    if roles and role not in roles:
        who = " or ".join(f"an {r.value}" if r == Role.ACTUARY else f"a {r.value}" for r in roles)
        advice = " Copy the example to work on it." if filing.example and role == Role.READER else ""
        raise Forbidden(f"Only {who} of this filing may do that, and your role is {role.value}.{advice}")
    return role


def can_edit(filing: Filing) -> bool:
    """Whether the user who opened this filing could save a revision of it now."""
    return filing.role == Role.ACTUARY and not filing.is_filed and not filing.archived


def can_comment(filing: Filing) -> bool:
    return filing.role != Role.READER and not filing.archived


def require_unarchived(filing: Filing) -> None:
    if filing.archived:
        raise Conflict("This filing is archived. Restore it first.")


def require_editable(filing: Filing) -> None:
    require_unarchived(filing)
    if filing.is_filed:
        raise Conflict("This filing has been filed, and is locked. Amend it to make a change.")


@contextmanager
def locked(user: User, filing: Filing, *roles: Role) -> Iterator[None]:
    """A transaction in which `filing` is up to date, nobody else changes it, and the user has the role."""
    with transaction.atomic():
        # SQLite has no row locks; there, the transaction itself excludes other writers.
        filing.refresh_from_db(from_queryset=Filing.objects.select_for_update(no_key=True))
        require_role(user, filing, *roles)
        yield


def save_change(filing: Filing) -> None:
    filing.version += 1
    filing.updated_at = timezone.now()
    filing.save()
