"""From class tables to a filing's classes: payroll and losses, current loss costs, or both."""

import copy
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ratemaking.document.classes import MOST_CLASSES, class_rows, class_years
from ratemaking.document.paths import coverage_names, get_path, set_path
from ratemaking.errors import Refusal
from ratemaking.formats.classes.headings import has_a_class_column
from ratemaking.formats.classes.listing import listings
from ratemaking.formats.classes.merging import Row, as_known, put_amount, warn_of_negatives
from ratemaking.formats.classes.options import ClassOptions
from ratemaking.formats.classes.tables import ClassList, read_class_list
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.steps.classes.roster import in_code_order, named_classes
from ratemaking.wording import capitalized

MOST_FILES = 10
_NO_TABLE = (
    "found no table of classes. It needs a row of headings, one of which is Class or Code, with others such as Year, "
    "Payroll, Indemnity, Medical or Loss cost."
)


@dataclass
class TakenClasses:
    """`document` is None while a question is open. `unmatched` has every code that a warning is about, by cause."""

    findings: Findings = field(default_factory=Findings)
    document: dict[str, Any] | None = None
    unmatched: dict[str, list[str]] = field(default_factory=dict)

    def report(self, cause: str, codes: Sequence[str]) -> None:
        if codes:
            self.unmatched[cause] = sorted(codes, key=in_code_order)
            self.findings.warn(f"{cause}: {named_classes(self.unmatched[cause])}.")


def take_class_files(
    document: Mapping[str, Any], files: Sequence[tuple[str, bytes]], options: ClassOptions | None = None
) -> TakenClasses:
    """A copy of the document with the tables in it. `files` are names and contents. Raises `Refusal`."""
    taken = TakenClasses()
    with taken.findings.gathering():
        _take(copy.deepcopy(dict(document)), files, options or ClassOptions(), taken)
    return taken


def _take(document: Row, files: Sequence[tuple[str, bytes]], options: ClassOptions, taken: TakenClasses) -> None:
    findings = taken.findings
    if not isinstance(document.get("data"), dict):
        raise Refusal.at("data", "Name the filing that the classes are for.")
    tables = _tables(files, coverage_names(document), options, findings)
    rows = {str(row.get("code")): row for row in class_rows(document)}
    had = set(rows)
    _match_codes(tables, had, findings)
    _settle_other_years(document, tables, options, findings)
    groups = _groups(document, tables, options, findings)
    negative = []
    for table in tables:
        for code, cells in table.values.items():
            row = rows.setdefault(code, {"code": code})
            for place in table.covered - set(cells):
                put_amount(row, place, None)
            for place, value in cells.items():
                if isinstance(value, str):
                    set_path(row, place[0], groups[value] if place == ("group",) else value)
                elif put_amount(row, place, value):
                    negative.append(code)
    warn_of_negatives(negative, findings)
    given = {code for table in tables for code in table.values}
    taken.report("In the filing but not in the files, and left as they were", [*(had - given)])
    _settle_missing_currents(document, rows, options, taken)
    if any(row.get("payroll") for row in rows.values()):
        idle = [code for code, row in rows.items() if not row.get("payroll") and code in given]
        taken.report("With a loss cost but no payroll, and so with no credibility", idle)
    if len(rows) > MOST_CLASSES:
        raise Refusal.at("", f"There are {len(rows):,} classes. The limit is {MOST_CLASSES:,}.")
    document["data"]["classes"] = [rows[code] for code in sorted(rows, key=in_code_order)]
    taken.document = document


def _tables(
    files: Sequence[tuple[str, bytes]], coverages: Mapping[str, str], options: ClassOptions, findings: Findings
) -> list[ClassList]:
    if not 0 < len(files) <= MOST_FILES:
        raise Refusal.at("file", f"Give from one to {MOST_FILES} files.")
    told = [heading for heading, name in options.fields_by_heading.items() if name == "code"]
    tables = []
    for name, content in files:
        limits.check_size(content)
        shown = quoted(name) if len(files) > 1 else ""
        found = listings(content, shown, lambda row: has_a_class_column(row) or any(each in row for each in told))
        if not found:
            raise Refusal.at("file", capitalized(f"{shown}: {_NO_TABLE}" if shown else _NO_TABLE))
        tables += [read_class_list(listing, coverages, options, findings) for listing in found]
    for place, table in enumerate(tables):
        for earlier in tables[:place]:
            if table.covered & earlier.covered and table.values.keys() & earlier.values.keys():
                findings.warn(f"Some amounts are in both {earlier.name} and {table.name}. Those of the second stand.")
    return tables


def _match_codes(tables: list[ClassList], had: set[str], findings: Findings) -> None:
    """The filing's spelling stands, and then that of the table with the most leading zeros."""
    known = set(had)
    for table in sorted(tables, key=lambda table: -sum(code.startswith("0") for code in table.values)):
        matched = as_known(table.values, known)
        table.values = {matched[code]: cells for code, cells in table.values.items()}
        known.update(table.values)
        respelt = [f"{code} as {its}" for code, its in matched.items() if code != its]
        if respelt:
            findings.note(f"Codes were matched without their leading zeros: {listed(respelt, 3)}.")


def _settle_other_years(document: Row, tables: list[ClassList], options: ClassOptions, findings: Findings) -> None:
    """All losses are developed from one valuation, so older ones may not belong beside the new."""
    years = {place[-1] for table in tables for place in table.covered if place[0] == "losses"}
    if not years:
        return
    were_behind = document["data"].pop("class_diagonal", None) is not None
    with_losses = {year for year in class_years(document) if _has_losses(document, year)}
    others = sorted(with_losses - years)
    if not others:
        return
    answer = options.other_years or ("drop" if were_behind else "keep")
    findings.chose("other_years", f"Class years {listed(others)}", answer, {"keep": "Keep", "drop": "Remove"})
    if answer == "keep":
        findings.warn(f"The losses of {listed(others)} are kept, and are taken to be valued at the latest diagonal.")
        return
    findings.warn(f"The payroll and losses of {listed(others)} are removed, since the files do not value them anew.")
    for row in class_rows(document):
        for table in (row.get("payroll"), *_by_part(row)):
            for year in others if isinstance(table, dict) else ():
                table.pop(year, None)


def _by_part(row: Row) -> list[Any]:
    losses = row.get("losses")
    return [years for years in losses.values() if isinstance(years, dict)] if isinstance(losses, dict) else []


def _has_losses(document: Row, year: str) -> bool:
    return any(year in years for row in class_rows(document) for years in _by_part(row))


def _groups(document: Row, tables: list[ClassList], options: ClassOptions, findings: Findings) -> dict[str, str | None]:
    """The id of each group that the tables name."""
    named = {str(cells["group",]) for table in tables for cells in table.values.values() if ("group",) in cells}
    groups = get_path(document, "data.industry_groups")
    groups = [group for group in groups if isinstance(group, dict)] if isinstance(groups, list) else []
    ids = {str(group.get(key)).casefold(): group.get("id") for group in groups for key in ("name", "id")}
    new = sorted(name for name in named if name.casefold() not in ids)
    if new:
        answer = options.new_groups or "add"
        findings.chose("new_groups", "New industry groups", answer, {"add": "Add them", "none": "Use no group"})
        for name in new if answer == "add" else ():
            stem = "_".join(re.findall(r"\w+", name.casefold()))[:50] or "group"
            id = stem if stem != "total" and stem not in ids.values() else f"{stem}_{len(groups) + 1}"
            if ids.setdefault(name.casefold(), id) == id:
                groups.append({"id": id, "name": name, "current": 1, "anticipated": 1})
        if answer == "add":
            document["data"]["industry_groups"] = groups
            said = "Their collectible premium ratios are 1 until you type them on the Data tab."
            findings.warn(f"Industry groups were added: {listed(map(quoted, new))}. {said}")
    return {name: ids.get(name.casefold()) for name in named}


def _settle_missing_currents(document: Row, rows: dict[str, Row], options: ClassOptions, taken: TakenClasses) -> None:
    lacking = [code for code, row in rows.items() if "current" not in row]
    if not lacking:
        return
    payroll = sum(_sum(row.get("payroll")) for row in rows.values())
    average = round(100 * sum(_sum(row.get("losses")) for row in rows.values()) / payroll, 2) if payroll else 0
    among = {"leave_out": "Leave them out"}
    if average > 0:
        among["average"] = f"Assume the average pure premium, {average:.2f}"
    label = "Classes with no current loss cost"
    if len(lacking) == len(rows) and not (options.no_current == "average" and average > 0):
        said = "No class has a current loss cost. Choose the file of loss costs together with this one"
        if average <= 0:
            raise Refusal.at("file", f"{said}.")
        taken.findings.ask("no_current", label, f"{said}, or:", {"average": among["average"]})
        raise Unanswered
    answer = options.no_current if options.no_current in among else "leave_out"
    taken.findings.chose("no_current", label, answer, among)
    if answer == "leave_out":
        taken.report("Left out, for want of a current loss cost", lacking)
        for code in lacking:
            del rows[code]
        return
    taken.report(f"With no current loss cost, and given {average:.2f}", lacking)
    for code in lacking:
        rows[code]["current"] = average
    assumed = f"The current loss cost of {named_classes(lacking)} is assumed: the average pure premium, {average:.2f}."
    earlier = document.get("assumptions")
    document["assumptions"] = [*(earlier if isinstance(earlier, list) else ()), assumed]


def _sum(amounts: object) -> float:
    if isinstance(amounts, dict):
        return sum(map(_sum, amounts.values()))
    return amounts if isinstance(amounts, int | float) else 0
