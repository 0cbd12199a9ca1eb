"""`ratemaking read-triangle`: what a file's triangle is understood to be, or the triangles of a loss run."""

import argparse
import io
import json
import sys
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from ratemaking.cli import Commands
from ratemaking.commands import _reading
from ratemaking.formats.loss_runs import limits
from ratemaking.formats.loss_runs import options as run_options
from ratemaking.formats.reading.findings import Alternative, Findings
from ratemaking.formats.reading.options import TriangleOptions

if TYPE_CHECKING:
    from ratemaking.formats.loss_runs.result import RunTotals

_PLACEHOLDERS = {"limit": "AMOUNT", "valuation_date": "DATE", "valuations": "FILE=DATE", "codes": "CODE=MEANING"}


def register(commands: Commands) -> None:
    summary = "Read a loss triangle from a spreadsheet, a text file or a loss run"
    parser = commands.add_parser("read-triangle", help=summary, description=f"{summary}.")
    _reading.add_arguments(parser, TriangleOptions)
    parser.add_argument("more", metavar="FILE", nargs="*", help="More files of one loss run, such as one a valuation")
    parser.add_argument("--show-increments", action="store_true", help="Print the change at each report too.")
    of_runs = parser.add_argument_group(
        "loss runs",
        "--year-column and --age-column may name columns of dates. --incremental means transactions, and "
        "--cumulative snapshots.",
    )
    for name, text in run_options.HELP.items():
        flag = "--" + name.replace("_", "-")
        answers = run_options.ANSWERS.get(name)
        of_runs.add_argument(flag, action="append", choices=answers, metavar=_PLACEHOLDERS.get(name), help=text)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from ratemaking.formats.loss_runs.measures import read_any_triangle
    from ratemaking.formats.loss_runs.tables import RunFile
    from ratemaking.formats.reading.display import amount_text, triangle_grid
    from ratemaking.formats.reading.increments import increments

    own = {name: getattr(arguments, name) or [] for name in run_options.HELP}
    options = run_options.run_options(_reading.options_from(arguments, TriangleOptions), own)
    with ExitStack() as stack:
        names = [arguments.file, *arguments.more]
        files = [RunFile(Path(name).name, stack.enter_context(_opened(name))) for name in names]
        reading, totals = read_any_triangle(files, options)
    _spell_out_valuations(reading.findings)
    _reading.report(reading.findings)
    triangle = reading.triangle or {}
    shown = {"triangle": triangle}
    if arguments.show_increments:
        shown["increments"] = {year: increments(row) for year, row in triangle.items()}
    if arguments.json:
        about: dict[str, Any] = {
            "ages": reading.ages,
            "first_report_months": reading.first_report_months,
            "year_start_month": reading.year_start_month,
            "control_total": _reading.control_json(reading.findings),
        }
        print(json.dumps(shown | about | (totals.model_dump(mode="json", exclude_unset=True) if totals else {})))
        return
    for name, rows in shown.items():
        print("Cumulative amounts" if name == "triangle" else "\nIncrements")
        _reading.print_table(triangle_grid(rows, reading.ages))
    print(f"\nLatest diagonal: {amount_text(reading.latest_total)}")
    if totals and totals.limit:
        _print_excess(totals)
    _reading.print_control_total(reading.findings)


def _opened(name: str) -> IO[bytes]:
    """A stream that can seek. Of a pipe, one byte past the limit is enough to be refused."""
    if name == "-":
        return io.BytesIO(sys.stdin.buffer.read(limits.BYTES + 1))
    if Path(name).is_file():
        return Path(name).open("rb")
    with Path(name).open("rb") as pipe:
        return io.BytesIO(pipe.read(limits.BYTES + 1))


def _spell_out_valuations(findings: Findings) -> None:
    """The answer names its file, which a form would do by itself."""
    for at, question in enumerate(findings.questions):
        if question.option == "valuations":
            findings.questions[at] = replace(question, alternatives=(Alternative(f"{question.column}=DATE", "DATE"),))


def _print_excess(totals: "RunTotals") -> None:
    from ratemaking.formats.loss_runs.display import excess_grid, largest_claims_grid

    print("\nExcess over the limit")
    _reading.print_table(excess_grid(totals.model_dump()["excess"]))
    print("\nLargest claims, before the limit")
    _reading.print_table(largest_claims_grid(totals.largest_claims))
