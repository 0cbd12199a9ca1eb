"""`ratemaking read-experience`: what a file's experience table is understood to be."""

import argparse
import json

from ratemaking.cli import Commands
from ratemaking.commands import _reading
from ratemaking.formats.reading.options import ExperienceOptions


def register(commands: Commands) -> None:
    summary = "Read premium, frequency and loss ratios by year from a spreadsheet or a text file"
    parser = commands.add_parser("read-experience", help=summary, description=f"{summary}.")
    _reading.add_arguments(parser, ExperienceOptions)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from ratemaking.formats.reading.display import experience_grid
    from ratemaking.formats.reading.experience import read_experience

    options = _reading.options_from(arguments, ExperienceOptions)
    reading = read_experience(_reading.content_of(arguments.file), options)
    _reading.report(reading.findings)
    _reading.offer(reading.unmatched)
    if arguments.json:
        result = {
            "years": reading.years,
            "loss_ratios": reading.loss_ratios,
            "year_start_month": reading.year_start_month,
            "unmatched_columns": [choice.column for choice in reading.unmatched],
            "control_total": _reading.control_json(reading.findings),
        }
        print(json.dumps(result))
        return
    _reading.print_table(experience_grid(reading.years or [], reading.loss_ratios, options.coverages))
    _reading.print_control_total(reading.findings)
