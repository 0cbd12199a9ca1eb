"""What every kind of reading shows: its problems, questions, choices and control total."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.http import HttpResponse
from django.template.loader import render_to_string

from frontend.requests import json_response
from ratemaking.errors import Problem
from ratemaking.formats.loss_runs import options as run_options
from ratemaking.formats.reading.diagonal import CellChange
from ratemaking.formats.reading.display import amount_text, control_grid
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.options import HELP
from ratemaking.wording import capitalized

# Choices about the file itself, which are seldom wrong.
_SELDOM = ("encoding", "separator", "cells")


def answer(
    template: str, findings: Findings, context: dict[str, Any], problems: Iterable[Problem] = ()
) -> HttpResponse:
    """What was understood, as HTML, and the `value` to take if nothing is left to ask."""
    offered = context.get("offered", [])
    choices = [choice for choice in findings.choices if choice not in offered]
    shown = {
        "findings": findings,
        "problems": [(_place(problem.path), problem.message) for problem in problems],
        "choices": sorted(choices, key=lambda choice: choice.option in _SELDOM),
    }
    if findings.control_total:
        shown["control_grid"] = control_grid(findings.control_total)
        shown["in_file"] = amount_text(findings.control_total.in_file)
        shown["taken"] = amount_text(findings.control_total.taken)
    if findings.excerpt:
        shown["excerpt_rows"] = zip(findings.excerpt.lines, findings.excerpt.cells, strict=True)
    html = render_to_string(f"frontend/importing/{template}.html", context | shown)
    return json_response({"html": html, **{key: context.get(key) for key in ("value", "carried", "effect")}})


def history_grid(changed: Mapping[str, Sequence[CellChange]]) -> list[list[str]]:
    """`changed` is by the name of each triangle. Empty if nothing changed."""
    rows = [
        [f"{name} {cell.year}".strip(), str(cell.report), amount_text(cell.before), amount_text(cell.after)]
        for name, cells in changed.items()
        for cell in cells
    ]
    return [["Year", "Report", "The filing has", "The file has"], *rows] if rows else []


def _place(path: str) -> str:
    """A place in the file, or an option by the words of its control."""
    words = path.replace("_", " ") if path in HELP or path in run_options.HELP else path
    return capitalized(words)
