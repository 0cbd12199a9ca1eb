"""Accounts, and links that set a password without a mail server."""

from collections.abc import Iterator

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils.http import urlsafe_base64_encode

from filings.errors import Conflict, Forbidden, NotFound
from filings.models import Invitation
from filings.operations import examples, lookalikes
from filings.operations.text import storable
from ratemaking.errors import Problem, Refusal

_TAKEN = Problem("username", "Someone has that name already. Choose another.")


def find_account(username: str) -> User | None:
    return User.objects.filter(username__iexact=username.strip()).first() if storable(username) else None


def _faults_of_name(name: str) -> Iterator[Problem]:
    if find_account(name):
        yield _TAKEN
    elif name and not lookalikes.outline(name):
        # A name is part of some addresses, where dots alone would mean a folder.
        yield Problem("username", "A name needs a letter or a digit.")
    elif lookalikes.is_taken(name):
        yield Problem("username", "That name looks too like someone else’s. Choose one that cannot be taken for it.")


def create_account(username: str, password: str | None, email: str = "", administrator: bool = False) -> User:
    """With no password, the account cannot sign in until a reset link has set one."""
    user = User(username=User.normalize_username(username.strip()), email=email.strip(), is_staff=administrator)
    problems = list(_faults_of_name(user.username))
    try:
        user.clean_fields(exclude=["password"])
    except ValidationError as error:
        problems += [Problem(field, text) for field, texts in error.message_dict.items() for text in texts]
    try:
        if password is not None:
            validate_password(password, user)
    except ValidationError as error:
        problems += [Problem("password", text) for text in error.messages]
    if problems:
        raise Refusal(*problems)
    user.set_password(password)
    try:
        with transaction.atomic():
            user.save()
            if administrator:
                examples.join_examples(user)
    except IntegrityError:
        raise Refusal(_TAKEN) from None
    return user


def create_account_by_command(username: str, password: str | None = None, administrator: bool = False) -> User:
    """The first account made this way is an administrator, like the one made by the first link."""
    invited = Invitation.objects.exclude(used_by=None).values("used_by")
    first = not User.objects.exclude(pk__in=invited).exists()
    return create_account(username, password, administrator=administrator or first)


def reset_path(user: User) -> str:
    """Good for three days, and only until the password changes or the user signs in."""
    uid = urlsafe_base64_encode(str(user.pk).encode())
    return f"/accounts/reset/{uid}/{default_token_generator.make_token(user)}/"


def list_accounts(user: User) -> QuerySet[User]:
    if not user.is_staff:
        raise Forbidden("Only an administrator may manage accounts.")
    return User.objects.order_by("username")


def _managed(user: User, username: str) -> User:
    person = list_accounts(user).filter(username=username).first() if storable(username) else None
    if person is None:
        raise NotFound("There is no such account.")
    return person


def reset_path_for(user: User, username: str) -> str:
    """An administrator's way to help someone who has forgotten their password."""
    return reset_path(_managed(user, username))


def set_enabled(user: User, username: str, enabled: bool) -> None:
    """A disabled account's sign-ins, tokens and invitations stop working. Its work and its name in the record stay."""
    person = _managed(user, username)
    if person == user:
        raise Conflict("You cannot disable your own account.")
    person.is_active = enabled
    person.save(update_fields=["is_active"])
