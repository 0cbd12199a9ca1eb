"""`ratemaking export`: a filing document as a workbook or a PDF."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ratemaking import Calculation, Refusal, calculate
from ratemaking.cli import Commands
from ratemaking.document import validate
from ratemaking.figures.layout import Exhibit
from ratemaking.formats.reading.document import read_document

if TYPE_CHECKING:
    from ratemaking.formats.package import Package

# Those that need no options.
STUDIES = ("tornado", "backtest", "range")


def register(commands: Commands) -> None:
    parser = commands.add_parser("export", help="write a filing document as a live workbook or a PDF")
    parser.add_argument("file", metavar="FILE", type=Path)
    parser.add_argument("-o", "--output", metavar="NAME", type=Path, help="NAME.xlsx or NAME.pdf")
    parser.add_argument("--bands", action="store_true", help="draw confidence bands on the trend charts")
    parser.add_argument("--exhibits", metavar="ID,ID", type=_ids, help="show only these exhibits, and Page 1")
    parser.add_argument("--without", metavar="ID,ID", type=_ids, default=[], help="leave these exhibits out")
    parser.add_argument("--class-pages", action="store_true", help="add the derivation of each class to a PDF")
    parser.add_argument(
        "--coverages",
        metavar="ID,ID",
        type=_names,
        help="after Page 1, show only these; implies --values-only",
    )
    parser.add_argument("--values-only", action="store_true", help="write a workbook without formulas")
    parser.add_argument("--list-exhibits", action="store_true", help="print the ids of the filing's exhibits instead")
    parser.add_argument(
        "--study", choices=STUDIES, action="append", default=[], help="run this study with its defaults, and include it"
    )
    parser.set_defaults(run=run)


def _ids(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _names(text: str) -> list[str]:
    """A coverage's id may have spaces."""
    return [name.strip() for name in text.split(",") if name.strip()]


def run(options: argparse.Namespace) -> None:
    # Imported here, so that the other commands start without the writers.
    from ratemaking.formats.exporting import FILE_KINDS
    from ratemaking.formats.package import Package, contents, unreported
    from ratemaking.formats.package.coverages import chosen_coverages

    if options.list_exhibits:
        for offer in contents.on_offer(calculate(read_document(options.file.read_bytes()))):
            print(f"{offer.id}\t{offer.title}" + ("" if offer.usual else "\tonly if chosen"))
        return
    output: Path | None = options.output
    if output is None:
        raise Refusal.at("--output", "Name the file to write, as in --output filing.pdf.")
    extension = output.suffix.lower().removeprefix(".")
    kind = FILE_KINDS.get(extension)
    if kind is None:
        raise Refusal.at("--output", f"“{output.name}” must end in .xlsx for a workbook, or .pdf.")
    document = read_document(options.file.read_bytes())
    calculation = calculate(document)
    chosen = _chosen(calculation, options)
    coverages = chosen_coverages(validate(document), options.coverages, "--coverages")
    package = Package(document, calculation, chosen=chosen, coverages=coverages, formulas=not options.values_only)
    _check_size(package, extension)
    studies = [_study(document, name) for name in dict.fromkeys(options.study)]
    package = replace(package, studies=studies, bands=options.bands)
    output.write_bytes(kind.write(package, unreported))
    for warning in calculation.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    offered = [offer.id for offer in contents.on_offer(calculation)]
    for id in package.filing.package.exhibits:
        if id not in offered:
            print(f"Warning: The text for “{id}” is not printed: the filing has no such exhibit.", file=sys.stderr)
    print(f"Wrote {output}")


def _check_size(package: "Package", extension: str) -> None:
    from ratemaking.formats.package.size import check_size

    try:
        check_size(package, extension)
    except Refusal as refusal:
        flags = "--exhibits, --without, --coverages" + (" and --values-only" if extension == "xlsx" else "")
        raise Refusal.at("", f"{refusal.problems[0].message} See {flags}.") from None


def _chosen(calculation: Calculation, options: argparse.Namespace) -> list[str]:
    from ratemaking.formats.package.class_pages import CLASS_PAGES
    from ratemaking.formats.package.contents import PAGE_ONE, chosen_exhibits

    if PAGE_ONE in options.without:
        raise Refusal.at("--without", "Page 1 is in every package.")
    left_out = chosen_exhibits(calculation, options.without, "--without")
    chosen = chosen_exhibits(calculation, options.exhibits, "--exhibits")
    if options.class_pages:
        chosen += chosen_exhibits(calculation, [CLASS_PAGES], "--class-pages")
    return [id for id in chosen if id not in left_out]


def _study(document: dict[str, Any], name: str) -> Exhibit:
    from ratemaking.studies import catalog

    entry = catalog.STUDIES[name]
    result = entry.study(document, entry.options()).result()
    return Exhibit(f"study-{name}", entry.title, entry.sections(result))
