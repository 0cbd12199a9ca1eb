"""`ratemaking migrate`: what `serve` does at each start, for a team's server."""

import argparse

from ratemaking.cli import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("migrate", help="bring the database up to this version, and load the examples")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from ratemaking.site.management import manage

    # The first account's link is not printed, since this output goes to a log.
    manage("prepare", quiet=True)
    print("The database is up to date.")
