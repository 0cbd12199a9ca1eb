"""The control total: every amount in a file is either taken, or left out for a reason."""

import math
from collections.abc import Collection, Iterable, Mapping

from ratemaking.formats.reading.amounts import plain
from ratemaking.formats.reading.findings import ControlTotal, Findings
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.sheets import Cell, Sheet
from ratemaking.formats.reading.source import Source
from ratemaking.formats.reading.tables import Column, Table, spelling
from ratemaking.wording import capitalized

NOT_A_YEAR = "Totals, and other rows of no single year"
PART_YEARS = "Part years"
_UNEXPLAINED = "Not accounted for"
_PLACES = 6


class Ledger:
    """Gathers what is left out. The file's total is counted apart from it, so a loss cannot hide."""

    def __init__(self, source: Source, findings: Findings) -> None:
        self._source = source
        self._findings = findings
        self._left_out: dict[str, list[float]] = {}
        self._in_file = 0.0

    def leave_out(self, reason: str, amounts: Iterable[float]) -> None:
        self._left_out.setdefault(reason, []).extend(amounts)

    def leave_out_cells(self, reason: str, cells: Iterable[Cell]) -> None:
        self.leave_out(reason, [self._sum(cells)])

    def open(
        self,
        table: Table,
        labelling: Collection[Column],
        read: Collection[Column],
        placed: Collection[int],
        kept: Collection[int],
    ) -> None:
        """Counts the file, and leaves out all but the rows `kept` of the columns `read`.

        `table` is the source's table once it is filtered and turned. Its rows `placed` have a year.
        """
        whole = self._source.table
        counted = _counted(whole, table, labelling, read)
        self._in_file = self._sum(cell for column in counted for cell in column.cells)
        for sheet in self._source.sheets:
            outside = self._outside(sheet)
            self._in_file += outside
            is_read = sheet.name == whole.sheet.name
            self.leave_out("Outside the table" if is_read else f"Sheet {quoted(sheet.name)}", [outside])

        asked_for = {column.index for column in table.columns} if table.turned else set(table.rows)
        others = [row for row, line in enumerate(whole.rows) if line not in asked_for]
        picked = ", ".join(map(quoted, table.picked))
        self.leave_out_cells(f"Rows other than {picked}", (c.cells[row] for c in counted for row in others))

        indexes = {column.index for column in counted}
        for column in table.columns:
            if column not in read and (column.index != table.names_row if table.turned else column.index in indexes):
                self.leave_out_cells(_name(column, table), column.cells)
        for row in range(len(table.rows)):
            if row not in kept:
                reason = "Repeated rows" if row in placed else NOT_A_YEAR
                self.leave_out_cells(reason, (column.cells[row] for column in read))

    def close(self, taken: float, taken_as: Mapping[str, float] | None = None) -> None:
        """Amounts are in the file's own unit."""
        left_out = {reason: math.fsum(amounts) for reason, amounts in self._left_out.items()}
        missing = self._in_file - taken - math.fsum(left_out.values())
        size = math.fsum(map(abs, [self._in_file, taken, *left_out.values()]))
        if abs(missing) > max(1e-12 * size, 10**-_PLACES):
            left_out[_UNEXPLAINED] = missing
            self._findings.warn(f"Amounts of {_tidy(missing):,} in all are not accounted for. Check the result.")
        self._findings.control_total = ControlTotal(
            _tidy(self._in_file),
            _tidy(taken),
            {reason: _tidy(amount) for reason, amount in left_out.items() if _tidy(amount)},
            {name: _tidy(amount) for name, amount in (taken_as or {}).items()},
        )

    def _outside(self, sheet: Sheet) -> float:
        """A sheet's numbers that are neither in the table, nor the headings and labels of another."""
        skipped: dict[int, set[int]] = {}
        for table in self._source.tables_on(sheet):
            is_read = table is self._source.found
            labels = {column.index for column in table.columns if is_read or not column.holds_amounts}
            for row in table.rows:
                skipped[row] = skipped[row] | labels if row in skipped else labels
            for row in table.heading_rows:
                skipped[row] = set(range(len(sheet.rows[row])))
        return self._sum(
            cell
            for at, row in enumerate(sheet.rows)
            for index, cell in enumerate(row)
            if index not in skipped.get(at, ())
        )

    def _sum(self, cells: Iterable[Cell]) -> float:
        is_comma = self._findings.value_of("decimal") == "comma"
        spellings = (each for each in map(spelling, cells) if each)
        if is_comma:
            return math.fsum(each.comma or each.point or 0 for each in spellings)
        return math.fsum(each.point or each.comma or 0 for each in spellings)


def _counted(whole: Table, table: Table, labelling: Collection[Column], read: Collection[Column]) -> list[Column]:
    """The columns of the source's table that hold amounts, as against years, ages and codes."""
    if table.turned:
        return [column for column in whole.columns if column.index in table.rows]
    amounts = {column.index for column in table.columns if column.holds_amounts and column not in labelling}
    amounts |= {column.index for column in read}
    return [column for column in whole.columns if column.index in amounts]


def _name(column: Column, table: Table) -> str:
    if column.heading:
        return f"{'Row' if table.turned else 'Column'} {column.title}"
    return capitalized(column.title)


def _tidy(amount: float) -> float:
    return plain(round(float(amount), _PLACES))
