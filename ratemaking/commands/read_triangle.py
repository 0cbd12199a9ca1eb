"""`ratemaking read-triangle`: what a file's triangle is understood to be."""

import argparse
import json

from ratemaking.cli import Commands
from ratemaking.commands import _reading
from ratemaking.formats.reading.options import TriangleOptions


def register(commands: Commands) -> None:
    summary = "Read a loss triangle from a spreadsheet or a text file"
    parser = commands.add_parser("read-triangle", help=summary, description=f"{summary}.")
    _reading.add_arguments(parser, TriangleOptions)
    parser.add_argument("--show-increments", action="store_true", help="Print the change at each report too.")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from ratemaking.formats.reading.display import amount_text, triangle_grid
    from ratemaking.formats.reading.increments import increments
    from ratemaking.formats.reading.triangle import read_triangle

    options = _reading.options_from(arguments, TriangleOptions)
    reading = read_triangle(_reading.content_of(arguments.file), options)
    _reading.report(reading.findings)
    triangle = reading.triangle or {}
    shown = {"triangle": triangle}
    if arguments.show_increments:
        shown["increments"] = {year: increments(row) for year, row in triangle.items()}
    if arguments.json:
        print(json.dumps(shown))
        return
    for name, rows in shown.items():
        print("Cumulative amounts" if name == "triangle" else "\nIncrements")
        _reading.print_table(triangle_grid(rows, reading.ages))
    print(f"\nLatest diagonal: {amount_text(reading.latest_total)}")
