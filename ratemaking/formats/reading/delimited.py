"""CSV, TSV and text pasted from a spreadsheet or a report."""

import csv
import io
import re
from itertools import islice, pairwise

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.numbers import is_blank, spell
from ratemaking.formats.reading.options import FileOptions
from ratemaking.formats.reading.sheets import Cell, Sheet
from ratemaking.formats.reading.text import CODE_PAGES, decode

# In the order tried: a comma or a space may be part of a number, and the others cannot.
_MARKS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_NAMES = {name: name.capitalize() for name in (*_MARKS, "space")} | {"none": "None: one column"}
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_RULE = re.compile(r"[-=_+|: ]*[-=_]{3}[-=_+|: ]*")
_LEADERS = re.compile(r"\.{4,}|(?<=\w)\.{2,3}|\.{2,3}(?=\w)|…{2,}|(?:\. ){4,}(?:\.(?!\d))?")
_WORD = r"(?!XX+\b)[^\W\d]\S*"
# A line's number stays with its year, words hold together across single spaces, and a currency sign stays with
# its amount.
_FIELD = re.compile(rf"\b\d\d?\. +(?:(?:19|20)\d\d\b|{_WORD})|{_WORD}(?: {_WORD})*|[$€£] *[^ ]+|[^ ]+")
_SAMPLE_LINES = 200
_LONGEST_LINE = 200_000


def read_text(content: bytes, options: FileOptions, findings: Findings) -> Sheet:
    decoded = decode(content, options.encoding)
    if decoded.guessed_at_line or options.encoding:
        name = CODE_PAGES.get(decoded.encoding, decoded.encoding)
        findings.chose("encoding", "Encoding", decoded.encoding, CODE_PAGES | {decoded.encoding: name})
        if decoded.guessed_at_line:
            findings.note(f"The file is not UTF-8. Its letters were read as {name}.")
    text = _COLOURS.sub("", decoded.text).replace("\0", "")
    _check_text(text)
    text = _LEADERS.sub(lambda dots: " " * len(dots[0]), text)
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    by_mark = {mark: name for name, mark in _MARKS.items()}
    separator = options.separator or by_mark.get(declared[1] if declared else "") or _separator(text)
    findings.chose("separator", "Separator", separator, _NAMES)
    if separator == "space":
        findings.note("Fields are separated by spaces. Check that each amount stands in its own column.")
        return Sheet(_spaced(text.split("\n")), separator=separator)
    if separator == "none":
        return Sheet([[line.strip().strip('"')] for line in text.split("\n")], separator=separator)
    return _delimited(text, separator)


def _check_text(text: str) -> None:
    start = text.lstrip()[:20].lower()
    if not start:
        raise Refusal.at("", "The file is empty.")
    if start.startswith(("<?xml", "<html", "<!doctype", "<table", "mime-version")):
        raise Refusal.at("", "This is a web page or XML. Open it in a spreadsheet and save it as xlsx or CSV.")
    if re.match(r'\{\s*"|\[\s*[{\[]', start):
        raise Refusal.at("", "This is JSON, not a table. Use CSV, TSV, xlsx, xls or ods.")
    limits.check_extent("", text.count("\n"), 1)
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _LONGEST_LINE:
            raise Refusal.at(f"line {number}", f"The line is longer than {_LONGEST_LINE:,} characters.")


def _separator(text: str) -> str:
    lines = list(islice((line.rstrip("\n") for line in io.StringIO(text) if line.strip()), _SAMPLE_LINES))
    if _is_one_column(lines):
        return "none"
    counts = {name: sum(_splits(line, mark) for line in lines) for name, mark in _MARKS.items()}
    spaced = sum(_is_spaced(line) for line in lines)
    if counts["comma"] >= spaced and re.search(r"[^\W\d],\S", lines[0]):
        # Under a heading with commas, the spaces belong to labels such as "Jul 2019 - Jun 2020".
        spaced = 0
    enough = max(*counts.values(), spaced) / 2
    for name, count in counts.items():
        if count and count >= enough and (name != "comma" or count > spaced):
            return name
    return "space" if spaced else "comma"


def _splits(line: str, mark: str) -> bool:
    try:
        fields = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    except csv.Error:
        return False
    return len(fields) > 1 and any(spell(field) for field in fields[:20])


def _is_spaced(line: str) -> bool:
    fields = _FIELD.findall(line)
    numbers = [field for field in fields[:20] if spell(field) and not field.endswith(",")]
    if len(numbers) < 2 or re.search(r"[;\t|\"]|,\s|,,", line):
        return False
    return spell(fields[-1]) is not None or fields[-1] == "XXX"


def _is_one_column(lines: list[str]) -> bool:
    """Whether the commas and spaces of a pasted column are only part of its numbers."""
    if any(mark in line for line in lines for mark in "\t;|"):
        return False
    entries = [line.strip().strip('"') for line in lines]
    if not spell(entries[0]) and not re.search(r",(?! )|\d \d", entries[0]):
        entries = entries[1:]
    numbers = [entry for entry in entries if spell(entry)]
    others = [entry for entry in entries if not spell(entry) and not is_blank(entry)]
    if len(others) >= len(numbers) or any(re.search(r"[^\d\s],|,\D|\d \d", entry) for entry in others):
        return False
    if any(re.search(r"\d,\d+,", entry) for entry in others):
        return False
    if all(re.match(r"(19|20)\d\d,", entry) for entry in numbers):
        return False
    widths = [len(re.findall(r"\d[, ]\d", entry)) for entry in numbers]
    is_triangle = len(widths) > 2 and widths[-1] == 0 and all(a == b + 1 for a, b in pairwise(widths))
    return not is_triangle


def _delimited(text: str, separator: str) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=_MARKS[separator], skipinitialspace=True)
    rows: list[list[Cell]] = []
    lines = []
    line, widest = 1, 0
    try:
        for fields in reader:
            if reader.line_num > line and any(_swallows_rows(field, separator) for field in fields):
                raise Refusal.at(f"line {line}", 'A quotation mark (") is opened and not closed.')
            is_rule = separator == "bar" and _RULE.fullmatch("".join(fields)[:200])
            rows.append([] if is_rule else [field.strip() for field in fields])
            lines.append(line)
            widest = max(widest, len(fields))
            limits.check_extent(f"line {line}", len(rows), widest)
            line = reader.line_num + 1
    except csv.Error:
        raise Refusal.at(f"line {line}", 'A field is too long. Is a quotation mark (") left open?') from None
    return Sheet(rows, separator=separator, lines=lines)


def _swallows_rows(field: str, separator: str) -> bool:
    first, _, rest = field.partition("\n")
    mark = _MARKS[separator]
    return any(_splits(line, mark) and spell(line.split(mark)[0]) for line in [first, *rest.split("\n")[:5]])


def _spaced(lines: list[str]) -> list[list[Cell]]:
    """Fields by their position where the columns line up, so that a blank cell keeps its place."""
    found = []
    widest = 0
    for line in lines:
        found.append([] if _RULE.fullmatch(line[:200]) else list(_FIELD.finditer(line.expandtabs())))
        widest = max(widest, len(found[-1]))
        limits.check_extent("", len(lines), widest)
    tabular = [fields for fields in found if sum(bool(spell(field[0])) for field in fields) > 1]
    ends: list[int] = []
    for start, end in sorted({field.span() for fields in tabular for field in fields}):
        if ends and start < ends[-1]:
            ends[-1] = max(ends[-1], end)
        else:
            ends.append(end)
    aligned = len(ends) in {max(map(len, tabular), default=0) + extra for extra in (0, 1)}
    rows: list[list[Cell]] = []
    for fields in found:
        row: list[Cell] = []
        for field in fields:
            while aligned and len(row) < len(ends) - 1 and field.start() >= ends[len(row)]:
                row.append("")
            row.append(field[0])
        rows.append(row)
    return rows
