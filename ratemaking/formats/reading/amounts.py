"""The numbers in a table's cells, under one decimal mark."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from ratemaking.errors import Problem, Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import DecimalMark, Spelling, is_blank, quoted, spell
from ratemaking.formats.reading.options import FileOptions, Options
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table, spelling

LARGEST = 1e15
_MARKS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_SCALES = {"1": "As they stand", "1000": "Thousands: multiply by 1,000", "1000000": "Millions: multiply by 1,000,000"}
_MOST_PROBLEMS = 10

Spot = tuple[int, Column]


def read_amounts(
    table: Table, spots: Iterable[Spot], options: FileOptions, findings: Findings, ratios: Sequence[Column] = ()
) -> dict[Spot, float]:
    """The value of each cell that is not blank. `ratios` are columns whose values cannot be thousands."""
    spellings = _spellings(table, spots, findings)
    mark = _decimal_mark(table, spellings, options, findings, ratios)
    amounts = {}
    for spot, each in spellings.items():
        value = each.under(mark)
        if value is None:
            raise Refusal.at(table.place(*spot), f"{_text(spot)} is not a number with a decimal {mark}.")
        if abs(value) >= LARGEST:
            raise Refusal.at(table.place(*spot), f"{_text(spot)} is too large to be an amount.")
        amounts[spot] = value
    return amounts


def total(amounts: Iterable[float]) -> float:
    """Adds in decimal, so that 0.1 and 0.2 make the 0.3 that the user expects to see."""
    return float(sum(Decimal(repr(amount)) for amount in amounts))


def times(amount: float, factor: float) -> float:
    return amount if factor == 1 else float(Decimal(repr(amount)) * Decimal(repr(factor)))


def plain(amount: float) -> float:
    """A whole amount as an integer, which JSON then writes without a point."""
    return int(amount) if amount.is_integer() else amount


def choose_scale(context: str, options: Options, findings: Findings) -> int:
    unit = vocabulary.unit_of(context)
    if unit and options.scale is None:
        findings.warn(
            f"The headings say that amounts are in {unit}. They were taken as they stand: premium and losses "
            "must be in the same unit."
        )
    findings.chose("scale", "Unit of amounts", options.scale or 1, _SCALES)
    return options.scale or 1


def _text(spot: Spot) -> str:
    return quoted(shown(spot[1].cells[spot[0]]))


def _spellings(table: Table, spots: Iterable[Spot], findings: Findings) -> dict[Spot, Spelling]:
    spellings = {}
    problems = []
    marked = []
    for row, column in spots:
        cell = column.cells[row]
        found = spell(cell) if isinstance(cell, str) else spelling(cell)
        if not found and (found := spelling(cell)):
            marked.append(_text((row, column)))
        if found:
            spellings[row, column] = found
        elif cell != "" and not is_blank(shown(cell)):
            kind = "a spreadsheet error, not a number" if shown(cell).startswith("#") else "not a number"
            problems.append(Problem(table.place(row, column), f"{_text((row, column))} is {kind}."))
            if len(problems) == _MOST_PROBLEMS:
                break
    if problems:
        raise Refusal(*problems)
    if marked:
        findings.note(f"Read without the footnote mark: {listed(marked)}.")
    return spellings


def _decimal_mark(
    table: Table, spellings: dict[Spot, Spelling], options: FileOptions, findings: Findings, ratios: Sequence[Column]
) -> DecimalMark:
    needed: dict[DecimalMark, Spot] = {}
    doubtful = []
    for spot, each in spellings.items():
        if each.needs:
            needed.setdefault(each.needs, spot)
        elif each.point != each.comma and spot[1] in ratios:
            needed.setdefault("comma" if "," in _text(spot) else "point", spot)
        elif each.point != each.comma:
            doubtful.append(spot)
    if not needed and not doubtful:
        return options.decimal or "point"
    if len(needed) > 1 and not options.decimal:
        raise Refusal.at(
            table.place(*needed["comma"]),
            f"{_text(needed['comma'])} implies a decimal comma, but {_text(needed['point'])} "
            f"({table.place(*needed['point'])}) a decimal point. Use one decimal mark throughout.",
        )
    mark = options.decimal or next(iter(needed), None) or _mark_from_context(table, doubtful)
    if mark is None:
        spot = doubtful[0]
        question = f"{_text(spot)} ({table.place(*spot)}) can be read in two ways. Which is the decimal mark?"
        findings.ask("decimal", "Decimal mark", question, _MARKS)
        return "point" if "," in _text(spot) else "comma"
    findings.chose("decimal", "Decimal mark", mark, _MARKS)
    if not options.decimal and doubtful:
        spot = doubtful[0]
        example = f"{_text(spot)} was read as {spellings[spot].under(mark):.15g}"
        if not needed or mark == "comma":
            findings.note(f"The decimal mark is a {mark}: {example}.")
        elif (odd := [each for each in doubtful if "." in _text(each)]) and any("," in _text(s) for s in doubtful):
            findings.warn(f"{_text(odd[0])} ({table.place(*odd[0])}) was read as having decimals, not thousands.")
    elif not options.decimal and mark == "comma":
        findings.note("The decimal mark is a comma.")
    return mark


def _mark_from_context(table: Table, doubtful: list[Spot]) -> DecimalMark | None:
    """For amounts such as 1,234 and 1.234, which are numbers under either mark."""
    elsewhere = {
        found.needs
        for column in table.columns
        if column.is_numeric
        for cell in column.sample
        if (found := spelling(cell)) and found.needs
    }
    if len(elsewhere) == 1:
        return elsewhere.pop()
    texts = [_text(spot) for spot in doubtful]
    if any("." in text for text in texts):
        return None
    # Semicolons are how spreadsheets save where the comma is the decimal mark.
    return "point" if table.sheet.separator != "semicolon" or any("$" in text for text in texts) else None
