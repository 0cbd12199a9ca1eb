"""Django's management commands, run on behalf of the `ratemaking` command."""

import django
from django.core.management import call_command
from django.db import OperationalError, connections

from ratemaking.errors import Refusal
from ratemaking.site import use_settings


def manage(command: str, *arguments: str, **options: object) -> None:
    use_settings()
    django.setup()
    try:
        call_command(command, *arguments, **options)
    except OperationalError as error:
        raise Refusal.at("", f"The database cannot be used: {error}") from None
    finally:
        connections.close_all()
