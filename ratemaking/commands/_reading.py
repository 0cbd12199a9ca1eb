"""What `read-triangle` and `read-experience` share: options as flags, and findings as messages."""

import argparse
import re
import sys
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from ratemaking.errors import Problem, Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.findings import Alternative, Choice, Findings
from ratemaking.formats.reading.options import ALLOWED, HELP, PAIRS, WHOLE_NUMBERS, FileOptions, Kind, options_of

_SINGULAR = {"columns": "column", "coverages": "coverage"}
_MOST_ANSWERS = 20


def add_arguments(parser: argparse.ArgumentParser, kind: type[FileOptions]) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, xlsx, xls or ods; - reads standard input")
    parser.add_argument("--json", action="store_true", help="Print one line of JSON.")
    for name in (field.name for field in fields(kind)):
        flag, text = _flag(name), HELP[name]
        if name in PAIRS:
            parser.add_argument(flag, dest=name, action="append", metavar="NAME=VALUE", help=text)
        elif name == "amounts":
            either = parser.add_mutually_exclusive_group()
            for value in ALLOWED[name]:
                help_text = f"The file's amounts are {value}."
                either.add_argument(f"--{value}", dest=name, action="store_const", const=value, help=help_text)
        else:
            parser.add_argument(flag, type=int if name in WHOLE_NUMBERS else str, choices=ALLOWED.get(name), help=text)


def options_from(arguments: argparse.Namespace, kind: type[Kind]) -> Kind:
    given = {each.name: value for each in fields(kind) if (value := getattr(arguments, each.name)) is not None}
    return options_of(kind, given)


def content_of(file: str) -> bytes:
    """At most one byte past the limit, which is enough to be refused."""
    if file == "-":
        return sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    with Path(file).open("rb") as stream:
        return stream.read(limits.FILE_BYTES + 1)


def report(findings: Findings) -> None:
    """Remarks go to standard error, so that standard output is the result alone."""
    if findings.questions:
        raise Refusal(*(Problem("", _question(choice)) for choice in findings.questions))
    for kind, messages in (("Note", findings.notes), ("Warning", findings.warnings)):
        for message in messages:
            print(f"{kind}: {message}", file=sys.stderr)


def offer(unmatched: list[Choice]) -> None:
    for choice in unmatched:
        fields = [each.value.rpartition("=")[2] for each in choice.alternatives if each.value != choice.value]
        flag = _answer(choice.option, Alternative(f"{choice.column}=FIELD", ""))
        print(f"To take it in: {flag}, where FIELD is one of {', '.join(fields)}.", file=sys.stderr)


def print_table(rows: list[list[str]]) -> None:
    widths = [max(len(row[at]) for row in rows if at < len(row)) for at in range(len(rows[0]))]
    for row in rows:
        print("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=False)).rstrip())


def control_json(findings: Findings) -> dict[str, Any] | None:
    return asdict(findings.control_total) if findings.control_total else None


def print_control_total(findings: Findings) -> None:
    from ratemaking.formats.reading.display import control_grid

    if findings.control_total:
        rows = control_grid(findings.control_total)
        width = max(len(name) for name, _ in rows)
        print()
        print_table([[name.ljust(width), amount] for name, amount in rows])


def _flag(option: str) -> str:
    return "--" + _SINGULAR.get(option, option).replace("_", "-")


def _question(choice: Choice) -> str:
    if not choice.alternatives:
        return f"{choice.question} Answer with {_flag(choice.option)} {choice.option.split('_')[-1].upper()}."
    answers = [_answer(choice.option, each) for each in choice.alternatives[:_MOST_ANSWERS]]
    if len(choice.alternatives) > _MOST_ANSWERS:
        answers.append(f"and {len(choice.alternatives) - _MOST_ANSWERS:,} more")
    if len(answers) <= 2:
        return f"{choice.question} Answer with {' or '.join(answers)}."
    return "\n  ".join([f"{choice.question} Answer with one of:", *answers])


def _answer(option: str, alternative: Alternative) -> str:
    value, label = ("".join(c if c.isprintable() else "?" for c in t) for t in (alternative.value, alternative.label))
    typed = value if re.fullmatch(r"[\w=:.-]+", value) else f'"{value}"'
    flag = f"--{value}" if option == "amounts" else f"{_flag(option)} {typed}"
    says_no_more = re.sub(r"\W|_", "", value).casefold().endswith(re.sub(r"\W|_", "", label).casefold())
    return flag if says_no_more else f"{flag} ({label})"
