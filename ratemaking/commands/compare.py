"""`ratemaking compare`: why the indication moved between two filing documents."""

import argparse
import json
from pathlib import Path
from typing import Any

from ratemaking import Problem, Refusal, indicate
from ratemaking.cli import Commands
from ratemaking.formats.reading.document import read_document
from ratemaking.formats.text import table_text


def register(commands: Commands) -> None:
    parser = commands.add_parser("compare", help="split the change in the indication among its causes")
    parser.add_argument("old", metavar="OLD", type=Path)
    parser.add_argument("new", metavar="NEW", type=Path)
    parser.add_argument("--json", action="store_true", help="print one line of JSON, with each step's label and effect")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    # Every command is loaded at each start, and only this one needs the studies.
    from ratemaking.studies.attribution import why_it_moved
    from ratemaking.studies.exhibits.attribution import waterfall

    result = why_it_moved(_read(options.old), _read(options.new))
    if options.json:
        print(json.dumps(result.model_dump()))
    else:
        print(table_text(waterfall(result, options.old.name, options.new.name)[0].tables[0]))
    return 0


def _read(file: Path) -> dict[str, Any]:
    """Calculated here too, so that a refusal can say which of the two files it is about."""
    try:
        document = read_document(file.read_bytes())
        indicate(document)
    except Refusal as refusal:
        raise Refusal(*(Problem(str(file), str(problem)) for problem in refusal.problems)) from None
    return document
