"""Logs that say where a fault is, and hold no token, one-time link or filing data.

An exception's text can quote any value and a path can be a secret link, so neither is written.
"""

import logging
import re
import traceback
from typing import Any

from django.db import OperationalError
from django.http import HttpRequest

WITHHELD = "[withheld]"

# For lines that a library has put together before they reach us. The first group stays.
_PRIVATE = re.compile(
    "|".join(
        [
            r"(/accounts/(?:first|invitation|reset)/)\S+",
            r"(/\S*?\?)\S+",
            r"(\brm_)[\w-]+",
            r"(://[^/\s:]*:)[^@\s]+(?=@)",
            r"(^Invalid request from ip=\S*: ).*",
            r"(^\S+:\d+: \w*Warning: ).*",
        ]
    ),
    re.DOTALL,
)


def describe(error: BaseException) -> str:
    """Its type; and its reason, only where that comes from the system and not from what was being worked on."""
    name = type(error).__name__
    if isinstance(error, OperationalError | ImportError):
        return f"{name}: {str(error).partition(chr(10))[0]}"
    return f"{name}: {error.strerror}" if isinstance(error, OSError) and error.strerror else name


def _trace(error: BaseException | None) -> str:
    chain: list[BaseException] = []
    while error is not None and error not in chain:
        chain.append(error)
        error = error.__cause__ or error.__context__
    parts = ["".join(traceback.format_tb(link.__traceback__)) + describe(link) for link in reversed(chain)]
    return "Traceback (most recent call last):\n" + "\nwhich led to:\n".join(parts)


def _message(record: logging.LogRecord) -> str:
    request = getattr(record, "request", None)
    if isinstance(request, HttpRequest):
        route = f"/{request.resolver_match.route}" if request.resolver_match else "an address"
        return f"{request.method} of {route} was answered with {getattr(record, 'status_code', 'an error')}."
    if isinstance(record.msg, BaseException):
        return describe(record.msg)
    arguments: Any = record.args
    if isinstance(arguments, dict) and record.exc_info:
        # Celery passes a failed task's exception as text.
        arguments = arguments | {"exc": WITHHELD, "traceback": WITHHELD}
    elif isinstance(arguments, tuple):
        arguments = tuple(describe(one) if isinstance(one, BaseException) else one for one in arguments)
    return str(record.msg) % arguments if arguments else str(record.msg)


class DiscreetFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        message = _PRIVATE.sub(lambda found: found[found.lastindex or 0] + WITHHELD, _message(record))
        line = f"{self.formatTime(record)} {record.levelname} {record.name}: {message}"
        error = record.exc_info[1] if record.exc_info else None
        if error is None:
            return line
        # Where the code stood tells nothing about an absent database or a refused request.
        if isinstance(error, OperationalError) or record.name.startswith("django.security"):
            return f"{line} {describe(error)}"
        return f"{line}\n{_trace(error)}"


def configuration(debug: bool = False) -> dict[str, Any]:
    whole = {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"plain": whole if debug else {"()": DiscreetFormatter}},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
        "root": {"handlers": ["console"], "level": "WARNING"},
        "loggers": {
            "django": {"handlers": [], "level": "ERROR"},
            "axes": {"level": "ERROR"},
            "waitress.queue": {"level": "ERROR"},
            "gunicorn.error": {"handlers": [], "level": "INFO", "propagate": True},
            "gunicorn.access": {"handlers": [], "propagate": False},
        },
    }
