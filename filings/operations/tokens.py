"""API tokens."""

from datetime import datetime, timedelta

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from filings.errors import NotFound
from filings.models import Token
from filings.models.joined import JoinedRow
from filings.models.waiting import unless_busy
from filings.operations.digests import digest_of, new_secret
from filings.operations.text import checked_text
from ratemaking.errors import Refusal

# So that reading does not write on every request.
USE_NOTED_EVERY = timedelta(minutes=1)
_WITH_OWNER = JoinedRow(Token, User, source="filings_token JOIN auth_user ON auth_user.id = user_id WHERE digest = %s")


def tokens_of(user: User) -> QuerySet[Token]:
    return Token.objects.filter(user=user).order_by("-id")


def create_token(
    user: User, name: str, read_only: bool = False, expires_at: datetime | None = None
) -> tuple[Token, str]:
    """The token and its secret, which cannot be shown again."""
    name = checked_text(name, "name", 100, required=True)
    if expires_at and expires_at <= timezone.now():
        raise Refusal.at("expires_at", "The expiry must be in the future.")
    secret = f"rm_{new_secret()}"
    token = Token.objects.create(
        user=user, name=name, digest=digest_of(secret), prefix=secret[:9], read_only=read_only, expires_at=expires_at
    )
    return token, secret


def revoke_token(user: User, token_id: int) -> None:
    if not tokens_of(user).filter(pk=token_id).delete()[0]:
        raise NotFound("You have no such token.")


def authenticate(secret: str) -> Token | None:
    found = _WITH_OWNER.read(digest_of(secret))
    if found is None:
        return None
    token: Token = found[0]
    token.user = found[1]
    if token.expired or not token.user.is_active:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at >= USE_NOTED_EVERY:
        with unless_busy():
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token
