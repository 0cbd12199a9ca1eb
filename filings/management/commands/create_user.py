from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from filings.operations import accounts, tokens
from ratemaking.errors import Refusal


class Command(BaseCommand):
    help = "Make an account. See `ratemaking create-user --help`."
    stealth_options = ("password",)

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        for flag in ("--token", "--reset", "--admin"):
            parser.add_argument(flag, action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        name, password = options["name"], options.get("password")
        user = accounts.find_account(name)
        needs_link = options["reset"] or (user is None and password is None)
        if user is None and options["reset"]:
            raise Refusal.at("", f"There is no account named {name}.")
        if user is None:
            user = accounts.create_account_by_command(name, password, options["admin"])
            self.stdout.write(f"Created the account {user}.")
        elif password is not None or options["admin"] or not (options["token"] or options["reset"]):
            advice = "Use --token for a new token, or --reset for a link that sets its password."
            raise Refusal.at("", f"The account {user} exists already. {advice}")
        if needs_link:
            self.stdout.write("This link sets its password. It works once, within three days:")
            self.stdout.write(f"{settings.RATEMAKING_URL}{accounts.reset_path(user)}")
        if options["token"]:
            self.stdout.write("Its API token, which cannot be shown again:")
            self.stdout.write(tokens.create_token(user, "Command line")[1])
