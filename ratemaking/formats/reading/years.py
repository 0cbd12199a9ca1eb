"""The year of each row of a table, and the rows that have none: totals, footnotes and mistakes."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.dates import full_year
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.labels import Label, is_regular, label, steps
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import Options
from ratemaking.formats.reading.origins import Origins, labelled_origins, whole_years
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table, has_value, spelling

# Stands in while the first year is being asked for, so that the other questions can be asked with it.
PROVISIONAL_YEAR = 2000
_MOST_LEFT_OUT = 200
_OF_A_PERIOD = vocabulary.word_set("period date effective start quarter qtr half month label index")


def year_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns most likely to hold the years. More than one is a tie."""
    # Row numbers and codes may stand before the years.
    first = next((column for column in columns if not column.numbers_rows and not column.is_identifier), None)
    ranks = {column: _rank(column, column is first or column is columns[0]) for column in columns}
    has_full_years = any(rank > 3 and column.labels[0].is_year for column, rank in ranks.items())
    for column in columns:
        is_code = column.numbers_rows or column.is_identifier
        is_weak = ranks[column] <= 2 and first is not None and ranks[first] > 0
        if is_code and column.labels and not column.labels[0].is_year and (has_full_years or is_weak):
            ranks[column] = 0
    top = max(ranks.values(), default=0)
    return [column for column in columns if top and ranks[column] == top]


def _rank(column: Column, is_first: bool) -> int:
    labels = column.labels
    if not labels or vocabulary.names_claims(column.heading):
        return 0
    # "Policy" and "Accident year" name the origin; "Policy count" does not.
    others = set(vocabulary.words(column.heading)) - vocabulary.ORIGIN - _OF_A_PERIOD
    is_origin = column.says(vocabulary.ORIGIN) and (column.says(vocabulary.YEAR) or not others or bool(labels[0].month))
    is_age = column.says(vocabulary.AGE) and not is_origin
    if labels[0].is_year:
        if is_age or (column.says(vocabulary.VALUATION) and not is_origin):
            return 1
        if is_origin or column.says(vocabulary.YEAR):
            return 6 if (is_origin and column.says(vocabulary.YEAR)) or (is_origin and not labels[0].month) else 5
        is_run = set(steps(each.value for each in labels)) == {1} and not column.says(vocabulary.MEASURE)
        names_periods = any(each.length for each in labels)
        return 4 if is_run or names_periods or (is_first and is_regular(labels)) else 0
    if is_age or any(each.value > 100 or not each.value.is_integer() for each in labels):
        return 0
    if is_origin or column.says(vocabulary.YEAR) or labels[0].words & (vocabulary.ORIGIN | vocabulary.YEAR):
        return 6 if is_origin and not column.says(vocabulary.IDENTIFIER) else 3
    values = [full_year(int(each.value)) for each in labels]
    in_order = values in (sorted(values), sorted(values, reverse=True))
    is_run = set(steps(values)) == {1} and in_order
    return 2 if is_first and is_run else 0


def choose_year_column(table: Table, likely: list[Column], options: Options, findings: Findings) -> Column | None:
    possible = [column for column in table.columns if column.labels and not column.label]
    among = {table.reference(column): column.name for column in possible}
    if options.year_column:
        likely = [table.column("year_column", options.year_column)]
        among[table.reference(likely[0])] = likely[0].name
    if len({tuple(column.cells) for column in likely}) > 1:
        findings.ask("year_column", "Years", "Several columns hold years. Which one is it?", among)
        raise Unanswered
    if likely and len(among) > 1:
        findings.chose("year_column", "Years", table.reference(likely[0]), among)
    if not likely:
        return None
    label_words = (word for each in likely[0].labels[:1] for word in each.words)
    findings.basis = vocabulary.basis_of(" ".join([likely[0].heading, *label_words]))
    return likely[0]


def row_origins(
    table: Table,
    column: Column,
    values: Sequence[Column],
    valuations: Collection[Label],
    options: Options,
    findings: Findings,
) -> Origins:
    """The period of each row that has one. `values` are the columns of amounts, and `valuations` their ages."""
    full = bool(column.labels) and column.labels[0].is_year
    labels = {row: found for row, found in enumerate(column.row_labels) if found and _fits(found, full, column)}
    remarked = {
        row: found
        for row, found in enumerate(column.row_labels if full else [])
        if row not in labels and found and found.is_year and shown(column.cells[row])[:4].isdigit()
    }
    if remarked:
        labels = dict(sorted((labels | remarked).items()))
        texts = dict.fromkeys(quoted(shown(column.cells[row])) for row in remarked)
        findings.warn(f"Read as an ordinary year, whatever the remark: {listed(texts)}.")
    if not labels:
        raise Refusal.at(table.place(0, column), f"{column.title} holds no years.")
    if not table.axis and len(set(labels.values())) == len(labels):
        _fill_down(table, column, labels)
    _account_for_other_rows(table, column, values, labels, findings)
    if not full:
        if _are_numbered(labels):
            return _numbered_years(labels, options, findings)
        labels = _two_digit_years(labels, options, findings)
    origins = labelled_origins(table, column, labels, valuations, options, findings)
    oldest = min(origins.years.values())
    if full and options.first_year not in (None, oldest):
        raise Refusal.at("first_year", f"The file names its own years, and they start in {oldest}.")
    return origins


def _fits(found: Label, full: bool, column: Column) -> bool:
    if not found.familiar and found.words != column.labels[0].words if column.labels else not found.familiar:
        return False
    return found.is_year if full else found.value <= 100 and float(found.value).is_integer()


def _fill_down(table: Table, column: Column, labels: dict[int, Label]) -> None:
    """A pivot table, or merged cells, name each year once above its rows."""
    ages = [c for c in table.columns if c.labels and c is not column and c.says(vocabulary.AGE | vocabulary.VALUATION)]
    for row, cell in enumerate(column.cells):
        if cell == "" and row - 1 in labels and any(label(age.cells[row]) for age in ages):
            labels[row] = labels[row - 1]


def _account_for_other_rows(
    table: Table, column: Column, values: Sequence[Column], labels: dict[int, Label], findings: Findings
) -> None:
    last = max(labels)
    left_out: list[str] = []
    for row, cell in enumerate(column.cells):
        if row in labels or not any(spelling(each.cells[row]) for each in values):
            continue
        text = shown(cell)
        texts = [each.cells[row] for each in table.columns if not spelling(each.cells[row])]
        name = next((shown(each) for each in texts if vocabulary.is_summary(shown(each))), "")
        follows = row == last + 1 and table.rows[row] == table.rows[last] + 1
        mistyped = len(text) < 10 and bool(re.search(r"\d\d", text))
        nameless = not any(map(has_value, texts)) or not has_value(cell)
        if not name and len(left_out) > _MOST_LEFT_OUT:
            raise Refusal.at(table.place(row, column), f"Over {_MOST_LEFT_OUT} rows have amounts and no year.")
        if not name and (row < last or mistyped or (follows and nameless)) and not is_total(values, row):
            if table.header is None and row == 0 and vocabulary.mentions(text, vocabulary.YEAR | vocabulary.ORIGIN):
                raise Refusal.at(table.row_name(row), "The headings are not a run of ages, such as 12, 24, 36.")
            cause = f"{quoted(text)} is not a year" if text else "The year is missing"
            raise Refusal.at(table.place(row, column), f"{cause}, yet {table.row_name(row)} has amounts.")
        name = name or text
        left_out.append(f"{table.row_name(row)} ({quoted(name)})" if name else table.row_name(row))
        if re.search(r"prior|earlier|before|older|pre\b|[<≤]", name, re.IGNORECASE):
            findings.warn(f"{quoted(name)} lumps several years together and was left out.")
    if left_out:
        findings.note(f"Left out, as not a single year: {listed(left_out)}.")


def is_total(values: Sequence[Column], row: int) -> bool:
    def amount(column: Column, at: int) -> float:
        found = spelling(column.cells[at])
        return (found.point or found.comma or 0) if found else 0

    filled = [column for column in values if amount(column, row)]
    return (
        row > 1
        and bool(filled)
        and all(
            abs(sum(amount(column, at) for at in range(row)) / amount(column, row) - 1) < 0.001 for column in filled
        )
    )


def _are_numbered(labels: dict[int, Label]) -> bool:
    values = {int(each.value) for each in labels.values()}
    wraps = max(steps(values), default=0) > 50
    return min(values) <= 1 and not wraps and not any(each.padded for each in labels.values())


def _numbered_years(labels: dict[int, Label], options: Options, findings: Findings) -> Origins:
    lowest = min(int(each.value) for each in labels.values())
    first = first_year(f"The years are numbered from {lowest}.", options, findings)
    return whole_years({row: first + int(each.value) - lowest for row, each in labels.items()}, options, findings)


def _two_digit_years(labels: dict[int, Label], options: Options, findings: Findings) -> dict[int, Label]:
    years = {row: full_year(int(each.value)) for row, each in labels.items()}
    oldest = min(years.values())
    first = options.first_year or oldest
    findings.chose("first_year", "First year", first)
    findings.note(f"Two-digit years were read as {first} to {max(years.values()) + first - oldest}.")
    return {row: Label(year + first - oldest, is_year=True, words=labels[row].words) for row, year in years.items()}


def unlabelled_rows(table: Table, findings: Findings) -> list[int]:
    """The rows of a table without years, where losing one would shift the years of all that follow."""
    for row, (above, section) in enumerate(pairwise(table.sections), 1):
        if section != above:
            raise Refusal.at(f"above {table.row_name(row)}", f"{quoted(section)} is not a number.")
    texts = [column for column in table.columns if not column.is_numeric or column is table.columns[0]]
    totals = [
        row
        for row in range(len(table.rows))
        if any(isinstance(cell := column.cells[row], str) and vocabulary.is_summary(cell) for column in texts)
    ]
    last = len(table.rows) - 1
    if not totals and last > 2 and is_total([column for column in table.columns if column.is_numeric], last):
        findings.warn(f"{table.row_name(last).capitalize()} is the sum of the others, and was left out.")
        return list(range(last))
    if len(totals) > last:
        raise Refusal.at("", "The table has only totals and averages.")
    if totals:
        findings.note(f"Left out, as not a single year: {listed(map(table.row_name, totals))}.")
    return sorted(set(range(len(table.rows))) - set(totals))


def first_year(cause: str, options: Options, findings: Findings) -> int:
    if options.first_year is None:
        findings.ask("first_year", "First year", f"{cause} What is the first year?")
        return PROVISIONAL_YEAR
    findings.chose("first_year", "First year", options.first_year)
    return options.first_year


def check_years(years: Sequence[int], findings: Findings) -> None:
    first, last = min(years), max(years)
    limits.check_years(first, last)
    missing = sorted(set(range(first, last)) - set(years))
    if missing:
        findings.warn(
            f"{listed(missing)} {'is' if len(missing) == 1 else 'are'} missing. The other years keep their labels."
        )
