from typing import TYPE_CHECKING

from django.contrib.auth.models import User
from django.http import HttpRequest
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from filings.models import Token
from filings.operations import tokens

if TYPE_CHECKING:
    from rest_framework.views import APIView


def bearer_secret(request: HttpRequest) -> str | None:
    scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else None


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        secret = bearer_secret(request)
        if secret is None:
            return None
        token = tokens.authenticate(secret)
        if token is None:
            raise AuthenticationFailed("This token is unknown, expired or revoked.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class SignedInAndAllowed(BasePermission):
    """A view that takes a POST but `stores_nothing` is open to read-only tokens."""

    message = "This token is read-only."

    def has_permission(self, request: Request, view: "APIView") -> bool:
        if not request.user.is_authenticated:
            return False
        reads = request.method in SAFE_METHODS or getattr(view, "stores_nothing", False)
        return reads or not (isinstance(request.auth, Token) and request.auth.read_only)
