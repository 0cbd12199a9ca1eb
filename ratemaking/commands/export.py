"""`ratemaking export`: a filing document as a workbook or a PDF."""

import argparse
import sys
from pathlib import Path

from ratemaking import Refusal, calculate
from ratemaking.cli import Commands
from ratemaking.formats.reading.document import read_document


def register(commands: Commands) -> None:
    parser = commands.add_parser("export", help="write a filing document as a live workbook or a PDF")
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("-o", "--output", metavar="NAME", type=Path, required=True, help="NAME.xlsx or NAME.pdf")
    parser.add_argument("--bands", action="store_true", help="draw confidence bands on a PDF's trend charts")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> None:
    # Imported here, so that the other commands start without the writers.
    from ratemaking.formats.exporting import FILE_KINDS
    from ratemaking.formats.package import Package, unreported

    output: Path = options.output
    kind = FILE_KINDS.get(output.suffix.lower().removeprefix("."))
    if kind is None:
        raise Refusal.at("--output", f"“{output.name}” must end in .xlsx for a workbook, or .pdf.")
    document = read_document(options.file.read_bytes())
    calculation = calculate(document)
    output.write_bytes(kind.write(Package(document, calculation, bands=options.bands), unreported))
    for warning in calculation.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    print(f"Wrote {output}")
