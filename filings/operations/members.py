"""Who belongs to a filing."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from filings.errors import Conflict, NotFound
from filings.models import Action, Filing, Membership, Role
from filings.operations import access, activity
from filings.operations.text import storable
from ratemaking.errors import Refusal


def members_of(filing: Filing) -> QuerySet[Membership]:
    return filing.memberships.select_related("user").order_by("id")


def get_member(filing: Filing, username: str) -> Membership:
    if storable(username) and (member := members_of(filing).filter(user__username=username).first()):
        return member
    raise NotFound("This filing has no such member.")


def checked_role(role: str) -> Role:
    if role not in Role.values:
        raise Refusal.at("role", "A role is actuary, reviewer or reader.")
    return Role(role)


def add_member(user: User, filing: Filing, username: str, role: str) -> Membership:
    with access.locked(user, filing, Role.ACTUARY):
        accounts = User.objects.filter(is_active=True)
        person = accounts.filter(username__iexact=username.strip()).first() if storable(username) else None
        if person is None:
            raise Refusal.at("username", "There is no account with that name. Make an invitation instead.")
        if filing.memberships.filter(user=person).exists():
            raise Conflict(f"{person} is a member already.")
        return join(user, filing, person, checked_role(role))


def join(actor: User | None, filing: Filing, person: User, role: Role) -> Membership:
    """Add a member and record it. The caller has decided that it is allowed."""
    member = filing.memberships.create(user=person, role=role)
    activity.record(actor, filing, Action.MEMBER_ADDED, f"{person}, as {role.value}")
    return member


def carry_over(user: User, earlier: Filing, filing: Filing) -> None:
    """Last year's members keep their roles. Someone who has left last year's filing may not learn who they are."""
    if not earlier.memberships.filter(user=user).exists():
        return
    for member in members_of(earlier).filter(user__is_active=True).exclude(user=user):
        join(user, filing, member.user, Role(member.role))


def change_role(user: User, filing: Filing, username: str, role: str) -> Membership:
    with access.locked(user, filing, Role.ACTUARY):
        member = get_member(filing, username)
        if member.role != checked_role(role):
            _require_another_actuary(filing, member)
            activity.record(user, filing, Action.ROLE_CHANGED, f"{member.user}, from {member.role} to {role}")
            member.role = role
            member.save()
    return member


def remove_member(user: User, filing: Filing, username: str) -> None:
    """An actuary may remove anyone, and anyone may leave."""
    roles = () if username == user.username else (Role.ACTUARY,)
    with access.locked(user, filing, *roles):
        member = get_member(filing, username)
        _require_another_actuary(filing, member)
        member.delete()
        activity.record(user, filing, Action.MEMBER_REMOVED, f"{member.user}, who was {member.role}")


def _require_another_actuary(filing: Filing, member: Membership) -> None:
    if member.role == Role.ACTUARY and filing.memberships.filter(role=Role.ACTUARY).count() == 1:
        raise Conflict("A filing needs an actuary. Give that role to someone else first.")
