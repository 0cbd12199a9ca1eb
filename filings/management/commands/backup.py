from typing import Any

from django.core.management import BaseCommand, CommandError

from filings.backup.writing import write_backup


class Command(BaseCommand):
    help = "The work of `ratemaking backup`."
    stealth_options = ("stream",)

    def handle(self, *args: Any, **options: Any) -> None:
        if "stream" not in options:
            raise CommandError("Run `ratemaking backup FILE`.")
        self.stdout.write(write_backup(options["stream"]), ending="")
