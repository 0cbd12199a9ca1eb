"""Django's management commands, run on behalf of the `ratemaking` command."""

import io
from typing import Any

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, connections

from ratemaking.errors import Refusal
from ratemaking.site import use_settings


def manage(command: str, *arguments: str, **options: Any) -> str:
    """Return what the command prints."""
    use_settings()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise Refusal.at("", str(error)) from None
    printed = io.StringIO()
    try:
        call_command(command, *arguments, stdout=printed, **options)
    except DatabaseError as error:
        raise Refusal.at("", f"The database cannot be used: {str(error).splitlines()[0]}") from None
    finally:
        connections.close_all()
    return printed.getvalue()
