"""`ratemaking restore`: a backup, into SQLite or PostgreSQL."""

import argparse
import sys
from contextlib import nullcontext
from pathlib import Path

from ratemaking.cli import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("restore", help="load a backup into an installation that has no accounts yet")
    parser.add_argument("file", metavar="FILE", help="made by `ratemaking backup`; - for standard input")
    parser.add_argument("--replace", action="store_true", help="discard the accounts and filings that are here")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from ratemaking.site.management import manage

    with nullcontext(sys.stdin.buffer) if options.file == "-" else Path(options.file).open("rb") as file:
        print(f"Restored {manage('restore', stream=file, replace=options.replace)}.")
