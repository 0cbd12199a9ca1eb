"""`ratemaking backup`: everything that is stored, as one file."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from ratemaking.cli import Commands
from ratemaking.errors import Refusal


def register(commands: Commands) -> None:
    parser = commands.add_parser("backup", help="write every account and filing to one file, even while serving")
    parser.add_argument("file", metavar="FILE", help="a new file, such as filings.jsonl.gz; - for standard output")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    from ratemaking.site.management import manage

    if options.file == "-":
        print(f"Backed up {manage('backup', stream=sys.stdout.buffer)}.", file=sys.stderr)
        return
    path = Path(options.file)
    if path.exists():
        raise Refusal.at(options.file, "It exists already. Name a new file.")
    if not path.parent.is_dir():
        raise Refusal.at(options.file, "Its folder does not exist.")
    # The file is private, and gets its name only once it is whole.
    handle, unfinished = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=".part")
    try:
        with os.fdopen(handle, "wb") as file:
            summary = manage("backup", stream=file)
            file.flush()
            os.fsync(handle)
        Path(unfinished).replace(path)
    finally:
        Path(unfinished).unlink(missing_ok=True)
    print(f"Backed up {summary} to {path}.")
