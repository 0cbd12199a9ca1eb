"""Reading settings from the environment. One that cannot be used is refused by name."""

from collections.abc import Callable
from ipaddress import IPv4Network, IPv6Network, ip_network
from math import inf
from os import environ as variables
from typing import Any, TypeVar
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured
from environ import Env

Value = TypeVar("Value")


def setting(name: str, read: Callable[[str], Value], default: str, expected: str) -> Value:
    """An empty variable counts as unset. The message leaves the value out, since it may hold a password."""
    try:
        return read(variables.get(name, "").strip() or default)
    except (ValueError, LookupError, OSError, ImproperlyConfigured):
        raise ImproperlyConfigured(f"The setting {name} must be {expected}.") from None


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def positive(text: str) -> float:
    _require(0 < float(text) < inf)
    return float(text)


def count(text: str) -> int:
    _require(int(text) > 0)
    return int(text)


def names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def networks(text: str) -> list[IPv4Network | IPv6Network]:
    return [ip_network(name, strict=False) for name in names(text)]


def site_address(text: str) -> str:
    address = urlsplit(text.rstrip("/"))
    _require(address.scheme in ("http", "https") and address.hostname and address.port != 0)
    _require(not (address.path or address.query or address.fragment or address.username))
    return address.geturl().lower()


def time_zone(text: str) -> str:
    return ZoneInfo(text).key


def redis_address(text: str) -> str:
    _require(not text or urlsplit(text).scheme in ("redis", "rediss", "redis+socket"))
    return text


def database(text: str) -> dict[str, Any]:
    _require(not text or urlsplit(text).scheme in ("postgres", "postgresql", "sqlite"))
    return dict(Env.db_url_config(text)) if text else {}


def email(text: str) -> dict[str, Any]:
    return dict(Env.email_url_config(text))


def who(text: str) -> str:
    _require(text.lower() in ("anyone", "administrators"))
    return text.lower()
