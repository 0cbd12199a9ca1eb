"""`ratemaking calculate`: Page 1 of each filing document."""

import argparse
import json
import sys
from pathlib import Path

from ratemaking import Refusal, calculate
from ratemaking.cli import Commands
from ratemaking.formats.reading.document import read_document
from ratemaking.formats.text import table_text


def register(commands: Commands) -> None:
    parser = commands.add_parser("calculate", help="print Page 1 of filing documents")
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--json", action="store_true", help="print a line of figures and warnings for each file")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    status = 0
    for file in options.files:
        try:
            document = read_document(file.read_bytes())
            calculation = calculate(document)
        except (Refusal, OSError) as error:
            status = 1
            for problem in error.problems if isinstance(error, Refusal) else [error.strerror]:
                print(f"{file}: {problem}", file=sys.stderr)
            continue
        if options.json:
            print(json.dumps({"figures": calculation.figures, "warnings": calculation.warnings}))
            continue
        parts = [document.get("name", str(file)), *map(table_text, calculation.exhibits["page-1"].tables)]
        parts += [f"Assumed: {assumption}" for assumption in document.get("assumptions", [])]
        print(*parts, *(f"Warning: {warning}" for warning in calculation.warnings), sep="\n\n", end="\n\n")
    return status
