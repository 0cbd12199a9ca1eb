"""Django's own sessions and accounts, read more cheaply: each keystroke on the workbench reads both."""

from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils import timezone

from filings.models.joined import JoinedRow

BACKEND = "filings.sessions.Accounts"

_SESSION = JoinedRow(Session, source="django_session WHERE session_key = %s")
_USER = JoinedRow(User, source="auth_user WHERE id = %s")


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        """Any session but a live one is left to Django."""
        key = self.session_key
        found = _SESSION.read(key) if key and key.isalnum() else None
        if found and found[0].expire_date > timezone.now():
            return self.decode(found[0].session_data)
        return super().load()


class Accounts(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> User | None:
        user = super().authenticate(request, username, password, **more)
        if user is None:
            # Or the next backend would hash the same password again.
            raise PermissionDenied
        return user

    def get_user(self, user_id: int) -> User | None:
        found = _USER.read(user_id)
        return found[0] if found and self.user_can_authenticate(found[0]) else None
