from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser, call_command

from filings.operations import examples, invitations
from ratemaking.site.home import one_at_a_time


class Command(BaseCommand):
    help = "Migrate, load the examples once, and print the first account's link if there is no account yet."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--quiet", action="store_true", help="make and print no link")

    def handle(self, *args: Any, **options: Any) -> None:
        with one_at_a_time(settings.RATEMAKING_HOME):
            call_command("migrate", interactive=False, verbosity=0)
            examples.load_examples()
        if not options["quiet"] and (path := invitations.first_account_path()):
            self.stdout.write("Open this link to create the first account. It works once:")
            self.stdout.write(f"\n    {settings.RATEMAKING_URL}{path}\n\n")
