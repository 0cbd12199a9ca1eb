"""One table of classes: a row for each class, or for each class and year, with years or parts across."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import isinf, isnan

from ratemaking.document.fields import FIRST_YEAR, LAST_YEAR
from ratemaking.errors import Refusal
from ratemaking.formats.classes import headings
from ratemaking.formats.classes.headings import BY_PART, IGNORE, SINGLE_FIELDS, WHOLE
from ratemaking.formats.classes.listing import TOTAL, Listing
from ratemaking.formats.classes.options import ClassOptions
from ratemaking.formats.loss_runs.dates import read_date
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.sheets import letters
from ratemaking.steps.classes.roster import named_classes

# Where a value goes in a class, such as ("losses", "medical", "2021").
Place = tuple[str, ...]
_LONGEST_CODE = 40


@dataclass
class ClassList:
    """`values` are by code and place. `covered` are the places of amounts that the table speaks for."""

    name: str
    values: dict[str, dict[Place, float | str]] = field(default_factory=dict)
    covered: set[Place] = field(default_factory=set)


def read_class_list(
    listing: Listing, coverages: Mapping[str, str], options: ClassOptions, findings: Findings
) -> ClassList:
    fields = _fields(listing, coverages, options, findings)
    single = {name: column for column, name in fields.items() if name in SINGLE_FIELDS}
    amounts = {column: name for column, name in fields.items() if name not in SINGLE_FIELDS}
    if not amounts and not single.keys() & {"current", "name", "group"}:
        said = "no column was taken for payroll, losses or a loss cost. Say what the columns hold."
        raise Refusal.at("columns", f"{listing.name or 'The table'}: {said}")
    texts = {name: listing.words(column) for name, column in single.items() if name != "current"}
    numbers = listing.numbers([*amounts, *(column for name, column in single.items() if name == "current")])
    rows = _rows(listing, texts, [numbers[column].tolist() for column in amounts], options, findings)
    years = _years(listing, single["year"], texts["year"], rows, options, findings) if "year" in single else {}
    found = ClassList(listing.name or "the table", {texts["code"][row]: {} for row in rows})

    # A later year's description stands.
    in_order = sorted(rows, key=lambda row: years.get(row, ""))
    for name in texts.keys() & {"name", "group"}:
        for row in filter(texts[name].__getitem__, in_order):
            found.values[texts["code"][row]][name,] = texts[name][row][:200]
    if "current" in single:
        costs = numbers[single["current"]].tolist()
        _take_loss_costs(found, listing, {row: costs[row] for row in in_order}, texts["code"], years, findings)

    has_part_column = "part" in texts
    parts = {text: headings.part_named(text, coverages) for text in set(texts.get("part", ()))}
    repeated = []
    for column, name in amounts.items():
        kind, _, part = name.partition(":")
        heading = listing.headings[column]
        scale = headings.scale_of(heading) if kind in ("payroll", "losses") else 1.0
        if scale != 1:
            findings.note(f"The amounts under {quoted(heading)} were multiplied by {scale:,.0f}.")
        own_year = str(headings.year_in(heading) or "")
        if kind in ("payroll", "losses") and not (own_year or years):
            raise Refusal.at("columns", f"{quoted(heading)} has no year: add a column of years, or one to its heading.")
        values = numbers[column].tolist()
        for row in rows:
            if isinf(values[row]):
                raise listing.no_number(row, column)
            if isnan(values[row]):
                continue
            its_part = parts[texts["part"][row]] if has_part_column else part
            place: Place = (kind, its_part) if kind in BY_PART else (kind,)
            place += (own_year or years[row],) if kind in ("payroll", "losses") else ()
            found.covered.add(place)
            cells = found.values[texts["code"][row]]
            value = values[row] * scale
            before = cells.get(place)
            # Payroll stands again beside each part, and a pure premium beside each year.
            is_restated = before == value and (kind != "losses" if has_part_column else len(place) == 2 and part)
            if before is None:
                cells[place] = value
            elif not is_restated:
                repeated.append(row)
                if options.repeats == "sum" and kind in ("payroll", "losses"):
                    cells[place] = float(before) + value
    _settle_repeats(listing, repeated, options, findings)
    return found


def _fields(
    listing: Listing, coverages: Mapping[str, str], options: ClassOptions, findings: Findings
) -> dict[int, str]:
    """By column, without those that are ignored."""
    names = [
        heading if heading and listing.headings.count(heading) == 1 else letters(column)
        for column, heading in enumerate(listing.headings)
    ]
    guessed = {column: headings.field_of(heading, coverages) for column, heading in enumerate(listing.headings)}
    losses = {column: name for column, name in guessed.items() if name.startswith("losses:")}
    wholes = [column for column in losses if headings.part_named(listing.headings[column], {}) == WHOLE]
    if len(wholes) < len(losses):
        guessed |= dict.fromkeys(wholes, IGNORE)
    told = {column: options.fields_by_heading[n] for column, n in enumerate(names) if n in options.fields_by_heading}
    parts = {**coverages, WHOLE: "all parts"}
    parts |= {
        part: part.replace("_", " ") for name in guessed.values() if (part := name.partition(":")[2]) not in parts
    }
    among = {IGNORE: "Not used", **SINGLE_FIELDS, "payroll": "Payroll"}
    among |= {f"{kind}:{id}": f"{title}, {name}" for kind, title in BY_PART.items() for id, name in parts.items() if id}
    fields: dict[int, str] = {}
    for column in sorted(guessed, key=lambda column: column not in told):
        name = told.get(column, guessed[column])
        if name not in among and not re.fullmatch(rf"({'|'.join(BY_PART)}):\w[\w -]{{0,59}}", name):
            raise Refusal.at("columns", f"{quoted(name)} is not a field. Choose from {listed(among, 12)}.")
        if name in SINGLE_FIELDS and name in fields.values():
            rival = listing.headings[next(other for other, its in fields.items() if its == name)]
            if name in ("code", "current") and column not in told and name not in told.values():
                findings.warn(
                    f"{quoted(rival)} was taken as the {among[name].lower()}, and not {quoted(names[column])}."
                )
            name = IGNORE
        fields[column] = name
    for column, heading in enumerate(listing.headings):
        if heading:
            choices = {f"{names[column]}={name}": title for name, title in among.items()}
            findings.chose("columns", heading, f"{names[column]}={fields[column]}", choices, names[column])
    if "code" not in fields.values():
        raise Refusal.at("columns", "No column is the class code. Say which one is.")
    unused = [quoted(listing.headings[c]) for c in sorted(fields) if fields[c] == IGNORE and listing.headings[c]]
    if unused:
        findings.note(f"Not used: {listed(unused)}.")
    return {column: fields[column] for column in sorted(fields) if fields[column] != IGNORE}


def _rows(
    listing: Listing, texts: dict[str, list[str]], amounts: list[list[float]], options: ClassOptions, findings: Findings
) -> list[int]:
    """Those of classes: no totals, repeated headings or other editions."""
    rows = []
    nameless = []
    for row, code in enumerate(texts["code"]):
        labels = [texts[name][row] for name in ("code", "year", "part") if name in texts]
        if any(map(TOTAL.fullmatch, labels)) or (code and code in listing.headings):
            continue
        has_amounts = any(column[row] and not isnan(column[row]) for column in amounts)
        is_a_remark = len(code) > _LONGEST_CODE or not code.isprintable()
        if code and not is_a_remark:
            rows.append(row)
        elif has_amounts:
            nameless.append(listing.place(row))
    if nameless:
        findings.warn(f"Amounts with no class code were left out, at {listed(nameless, 3)}.")
    if not rows:
        raise Refusal.at("", f"{listing.name or 'The table'} has no class below its headings.")
    editions = sorted({texts["edition"][row] for row in rows}, key=_as_date) if "edition" in texts else []
    if len(editions) < 2:
        return rows
    wanted = options.edition or editions[-1]
    findings.chose("edition", "Effective date", wanted, {edition: edition for edition in editions})
    if wanted not in editions:
        raise Refusal.at("edition", f"No row is effective {quoted(wanted)}. The dates are {listed(editions)}.")
    findings.note(f"Read the rows effective {wanted}, of {len(editions)} editions.")
    return [row for row in rows if texts["edition"][row] == wanted]


def _as_date(text: str) -> tuple[str, str]:
    periods = list(read_date(text).values())
    return periods[0].last.isoformat() if periods else "", text


def _years(
    listing: Listing, column: int, texts: list[str], rows: list[int], options: ClassOptions, findings: Findings
) -> dict[int, str]:
    if all(re.fullmatch(r"[0-9]{1,2}", texts[row]) for row in rows):
        numbers = {row: int(texts[row]) for row in rows}
        low = min(numbers.values())
        if options.first_year is None:
            said = f"The years are numbered {low} to {max(numbers.values())}. Which year is {low}?"
            findings.ask("first_year", "First year", said)
            raise Unanswered
        findings.chose("first_year", "First year", options.first_year)
        years = {row: number - low + options.first_year for row, number in numbers.items()}
    else:
        years = {row: headings.year_in(texts[row]) or 0 for row in rows}
    for row, year in years.items():
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise listing.refusal(row, column, f"{quoted(texts[row])} is not a year.")
    return {row: str(year) for row, year in years.items()}


def _take_loss_costs(
    found: ClassList,
    listing: Listing,
    costs: dict[int, float],
    codes: list[str],
    years: dict[int, str],
    findings: Findings,
) -> None:
    """A manual prints a letter where a class is rated risk by risk."""
    seen: dict[tuple[str, str], float] = {}
    for row, cost in costs.items():
        if 0 < cost < 1e6:
            if seen.setdefault((codes[row], years.get(row, "")), cost) != cost:
                raise listing.refusal(row, None, f"class {codes[row]} has another loss cost in an earlier row.")
            found.values[codes[row]]["current",] = cost
    lacking = [code for code, cells in found.values.items() if ("current",) not in cells]
    if lacking:
        findings.warn(f"The loss cost is blank, zero or not a number for {named_classes(lacking)}.")


def _settle_repeats(listing: Listing, rows: list[int], options: ClassOptions, findings: Findings) -> None:
    among = {"sum": "Add them up", "first": "Take the first"}
    if rows and options.repeats is None:
        said = f"Some amounts are for the same class and year as earlier ones, as at {listing.place(min(rows))}."
        findings.ask("repeats", "Repeated rows", f"{said} What should be done?", among)
        raise Unanswered
    if rows:
        findings.chose("repeats", "Repeated rows", options.repeats, among)
