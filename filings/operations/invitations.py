"""One-time links that make an account, join a filing, or both."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound
from filings.models import Action, Filing, Invitation, Role
from filings.operations import access, accounts, activity, members
from filings.operations.digests import digest_of, new_secret
from filings.operations.text import checked_text

LIFETIME = timedelta(days=7)
ADMINISTRATORS_ONLY = "On this installation only an administrator can add an account."
SPENT = "This link has been used, has expired or was revoked. Ask for a new one."


def _pending() -> QuerySet[Invitation]:
    unused = Invitation.objects.filter(used_by=None, expires_at__gt=timezone.now())
    return unused.select_related("invited_by", "filing").order_by("id")


def _create(**fields: Any) -> tuple[Invitation, str]:
    secret = new_secret()
    expires_at = timezone.now() + LIFETIME
    return Invitation.objects.create(digest=digest_of(secret), expires_at=expires_at, **fields), secret


def may_add_accounts(user: User | None) -> bool:
    """Whether this person's links can make accounts. Nobody's link is the one that makes the first."""
    return user is None or user.is_staff or settings.WHO_ADDS_ACCOUNTS == "anyone"


def first_account_path() -> str | None:
    """While nobody has an account, a link that makes the first. It replaces any earlier one."""
    if User.objects.exists():
        return None
    Invitation.objects.filter(invited_by=None).delete()
    return f"/accounts/first/{_create()[1]}/"


def invite(user: User, filing: Filing | None = None, role: str = "", invitee: str = "") -> tuple[Invitation, str]:
    """The invitation and its link's path, which cannot be shown again. With no filing, it makes an account."""
    invitee = checked_text(invitee, "invitee", 150)
    if filing is None:
        if not may_add_accounts(user):
            raise Forbidden(ADMINISTRATORS_ONLY)
        invitation, secret = _create(invited_by=user, invitee=invitee)
    else:
        with access.locked(user, filing, Role.ACTUARY):
            role = members.checked_role(role)
            invitation, secret = _create(invited_by=user, invitee=invitee, filing=filing, role=role)
            activity.record(user, filing, Action.INVITED, f"{invitee or 'Unnamed'}, as {role}")
    return invitation, f"/accounts/invitation/{secret}/"


def pending_invitations(user: User, filing: Filing | None = None) -> QuerySet[Invitation]:
    """Those to a filing; or, with none, the user's own invitations to make an account."""
    if filing is None:
        return _pending().filter(invited_by=user, filing=None)
    access.require_role(user, filing, Role.ACTUARY)
    return _pending().filter(filing=filing)


def revoke_invitation(user: User, filing: Filing | None, invitation_id: int) -> None:
    with transaction.atomic():
        invitation = pending_invitations(user, filing).filter(pk=invitation_id).first()
        if invitation is None or not _pending().filter(pk=invitation_id).delete()[0]:
            raise NotFound("There is no such invitation waiting.")
        if filing:
            activity.record(user, filing, Action.INVITATION_REVOKED, invitation.invitee)


def open_invitation(secret: str) -> Invitation:
    """For both kinds of link. Opening one does not use it up."""
    invitation = _pending().filter(digest=digest_of(secret)).first()
    if invitation is None or not _stands(invitation):
        raise NotFound(SPENT)
    return invitation


def _stands(invitation: Invitation) -> bool:
    inviter, filing = invitation.invited_by, invitation.filing
    if inviter is None:
        return not User.objects.exists()
    # Someone who has left a filing must not get back in by a link that they made earlier.
    return inviter.is_active and (filing is None or access.role_of(inviter, filing) == Role.ACTUARY)


def accept_as_new_user(secret: str, username: str, password: str, email: str = "") -> User:
    """For both kinds of link. The first account is an administrator, and an actuary of the examples."""
    with transaction.atomic():
        invitation = open_invitation(secret)
        if not may_add_accounts(invitation.invited_by):
            raise Forbidden(ADMINISTRATORS_ONLY)
        user = accounts.create_account(username, password, email, administrator=invitation.invited_by is None)
        _use(invitation, user)
    return user


def accept(user: User, secret: str) -> Filing:
    """Join a filing with an account that exists."""
    with transaction.atomic():
        invitation = open_invitation(secret)
        filing = invitation.filing
        if filing is None:
            raise Conflict("This link makes an account, and you have one. It stays unused.")
        if filing.memberships.filter(user=user).exists():
            raise Conflict("You are a member of this filing already. The link stays unused.")
        _use(invitation, user)
    return access.open_filing(user, filing.pk)


def _use(invitation: Invitation, user: User) -> None:
    if not Invitation.objects.filter(pk=invitation.pk, used_by=None).update(used_by=user):
        raise NotFound(SPENT)
    if invitation.filing:
        members.join(invitation.invited_by, invitation.filing, user, Role(invitation.role))
