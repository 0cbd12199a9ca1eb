from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from filings.backup.restoring import restore_backup
from ratemaking.site.home import one_at_a_time


class Command(BaseCommand):
    help = "The work of `ratemaking restore`."
    stealth_options = ("stream", "replace")

    def handle(self, *args: Any, **options: Any) -> None:
        if "stream" not in options:
            raise CommandError("Run `ratemaking restore FILE`.")
        with one_at_a_time(settings.RATEMAKING_HOME):
            self.stdout.write(restore_backup(options["stream"], options["replace"]), ending="")
