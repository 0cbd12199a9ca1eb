"""From a file's bytes to the one table that is to be read."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.delimited import read_text
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.headings import without_column_numbers
from ratemaking.formats.reading.locating import find_tables
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import FileOptions
from ratemaking.formats.reading.sheets import Sheet
from ratemaking.formats.reading.tables import Table, excerpt
from ratemaking.formats.reading.workbook import is_workbook, read_workbook


class Fit(IntEnum):
    """How much a table looks like what is sought. Only equally good tables need a question."""

    NONE = 0
    POSSIBLE = 1
    GOOD = 2


@dataclass(frozen=True, slots=True)
class Source:
    """The table that is to be read, with the rest of its file."""

    # As it stands on its sheet.
    found: Table
    # As it is to be read. It has the same amounts.
    table: Table
    sheets: list[Sheet]
    # The tables of the sheets that were searched, by the sheet's name.
    located: dict[str, list[Table]]

    def tables_on(self, sheet: Sheet) -> list[Table]:
        if sheet.name in self.located:
            return self.located[sheet.name]
        # Trouble on a sheet that nobody asked for must not hold up the reading.
        with suppress(Refusal):
            return find_tables(sheet)
        return []


def find_source(
    content: bytes,
    options: FileOptions,
    findings: Findings,
    fit: Callable[[Table], Fit],
    sought: str,
    topic: str | None = None,
) -> Source:
    """`sought` describes the table, for when there is none. `topic` may name its sheet or title."""
    sheets = [without_column_numbers(sheet) for sheet in _sheets(content, options, findings)]
    chosen = [_named_sheet(sheets, options.sheet)] if options.sheet else sheets
    if options.cells:
        chosen = [sheet.within(options.cells) for sheet in chosen]
    located = {sheet.name: find_tables(sheet) for sheet in chosen}
    fits = {table: fit(table) for tables in located.values() for table in tables}
    tables = [table for table in fits if fits[table]]
    tables = [table for table in tables if not table.sheet.hidden] or tables
    best = _best(tables, fits, topic)
    names = {sheet.name: sheet.name + " (hidden)" * sheet.hidden for sheet in sheets}
    holders = list(dict.fromkeys(table.sheet.name for table in best))
    if len(holders) > 1:
        findings.ask("sheet", "Sheet", "Several sheets hold such a table. Which one is it?", {n: n for n in holders})
        raise Unanswered
    sheet = best[0].sheet if best else chosen[0]
    if len(sheets) > 1:
        findings.chose("sheet", "Sheet", sheet.name, names)
        if best and not options.sheet:
            findings.note(f"Read sheet {quoted(sheet.name)}, of {len(sheets)} sheets.")
    findings.chose("cells", "Range of cells", options.cells)
    filled = [at for at, row in enumerate(sheet.rows[:1000]) if row.count("") < len(row)]
    findings.excerpt = excerpt(sheet, filled, range(max((len(sheet.rows[at]) for at in filled), default=0)))
    if not best:
        raise Refusal.at("", f"Found no {sought}")
    table = _one_table([each for each in tables if each.sheet is sheet], fits, topic, options, findings)
    findings.excerpt = table.excerpt()
    return Source(table, table, sheets, located)


def _sheets(content: bytes, options: FileOptions, findings: Findings) -> list[Sheet]:
    limits.check_size(content)
    if not is_workbook(content):
        if options.sheet:
            raise Refusal.at("sheet", "This is a text file, which has no sheets.")
        return [read_text(content, options, findings)]
    sheets = read_workbook(content)
    if not any(sheet.rows for sheet in sheets):
        raise Refusal.at("", "The workbook is empty.")
    return sheets


def _named_sheet(sheets: list[Sheet], wanted: str) -> Sheet:
    found = (
        [sheet for sheet in sheets if sheet.name == wanted]
        or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
        or vocabulary.matching(wanted, ((sheet.name, sheet) for sheet in sheets))
    )
    if len(found) != 1:
        names = listed((quoted(sheet.name) for sheet in sheets), 15)
        raise Refusal.at("sheet", f"No single sheet is named {quoted(wanted)}. The sheets are {names}.")
    return found[0]


def _best(tables: list[Table], fits: dict[Table, Fit], topic: str | None) -> list[Table]:
    if topic:
        tables = [
            table
            for table in tables
            if table.is_about(topic) or vocabulary.matching(topic, ((c.heading, c) for c in table.columns))
        ] or tables
    top = max((fits[table] for table in tables), default=Fit.NONE)
    return [table for table in tables if fits[table] == top]


def _one_table(
    tables: list[Table], fits: dict[Table, Fit], topic: str | None, options: FileOptions, findings: Findings
) -> Table:
    numbered = {str(number): table for number, table in enumerate(tables, 1)}
    names = {number: _describe(table) for number, table in numbered.items()}
    best = _best(tables, fits, topic)
    if options.table:
        titled = vocabulary.matching(options.table, ((table.title, table) for table in tables))
        best = [numbered[options.table]] if options.table in numbered else titled
        if not best:
            known = listed((f"{number}: {name}" for number, name in names.items()), 15)
            raise Refusal.at("table", f"No table is named {quoted(options.table)}. The tables are {known}.")
    if len(best) > 1:
        findings.ask("table", "Table", "There are several tables. Which one is it?", names)
        raise Unanswered
    if len(tables) > 1:
        number = str(tables.index(best[0]) + 1)
        findings.chose("table", "Table", number, names)
        if not options.table:
            findings.note(f"Read one of {len(tables)} tables: {names[number]}.")
    return best[0]


def _describe(table: Table) -> str:
    sheet, top = table.sheet, table.rows[0] if table.header is None else table.header
    first = (table.axis or table.columns)[0]
    span = f"{first.key}{sheet.line(top)}:{table.columns[-1].key}{sheet.line(table.rows[-1])}"
    return f"{quoted(table.title)} at {span}" if table.title else f"Untitled, at {span}"
