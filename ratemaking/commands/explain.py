"""`ratemaking explain`: how one figure came about."""

import argparse
import json
from pathlib import Path

from ratemaking import calculate
from ratemaking.cli import Commands
from ratemaking.formats.explanation import explain, explanation_text, trace_text
from ratemaking.formats.reading.document import read_document


def register(commands: Commands) -> None:
    parser = commands.add_parser("explain", help="show how a figure of a filing document came about")
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument(
        "figure", metavar="FIGURE", nargs="?", default="indication.factor", help="its id (default: %(default)s)"
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one line of JSON")
    form.add_argument("--trace", action="store_true", help="follow every input down to the data and selections")
    form.add_argument("--list", action="store_true", help="list every figure's id, value and label")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    document = read_document(options.file.read_bytes())
    calculation = calculate(document)
    if options.list:
        print(*(f"{id}\t{figure.text}\t{figure.label}" for id, figure in calculation.all.items()), sep="\n")
        return
    explanation = explain(calculation, document, options.figure)
    print(json.dumps(explanation.as_json()) if options.json else explanation_text(explanation))
    if options.trace:
        print("", trace_text(calculation.all[options.figure]), sep="\n")
