"""The classes' figures, read from a calculation. It may be a frozen one."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ratemaking.errors import Refusal
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.expression import Figure
from ratemaking.figures.ledger import Reading
from ratemaking.figures.lines import Key, Line
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.desk import Desk
from ratemaking.steps.classes.roster import Roster, in_code_order
from ratemaking.steps.classes.selections import PATH
from ratemaking.steps.workings import Workings

if TYPE_CHECKING:
    from ratemaking.document.filing import FilingDocument

AT_LOWER = "lower limit"
AT_UPPER = "upper limit"
TYPED = "typed"
# The figures of a class that programs are given, by the names of their columns.
FIELDS = {
    "payroll": lines.TOTAL_PAYROLL,
    "current": lines.CURRENT,
    "indicated": lines.TOTAL_INDICATED,
    "formula": lines.TOTAL_FORMULA,
    "loss_cost": lines.LOSS_COST,
    "change": lines.CHANGE,
    "rate": lines.RATE,
    "minimum_premium": lines.MINIMUM_PREMIUM,
}


class ClassTable:
    """Rows are in the order of the `roster`. `by_code` has them as a manual lists them."""

    def __init__(self, roster: Roster, columns: Iterable[FigureColumn], find: Callable[[str], Figure | None]) -> None:
        self.roster = roster
        self.codes = roster.codes
        self.columns = {(column.line, *column.more): column for column in columns if column.owner.id == lines.CLASS.id}
        self.find = find
        self.overall = Reading(find, lines.ALL_CLASSES)
        self.pools = [Reading(find, pool.owner) for pool in roster.pools]

    def get(self, line: Line, *keys: Key) -> FigureColumn | None:
        return self.columns.get((line, *keys))

    def at(self, line: Line, *keys: Key) -> FigureColumn:
        return self.columns[(line, *keys)]

    def row_of(self, code: str) -> int:
        if code not in self.codes:
            raise Refusal.at("code", f"This filing has no class “{code[:40]}”.")
        return self.codes.index(code)

    @cached_property
    def by_code(self) -> list[int]:
        return sorted(range(len(self.codes)), key=lambda row: in_code_order(self.codes[row]))

    @cached_property
    def names(self) -> list[str]:
        return [each.name or "" for each in self.roster.classes]

    @cached_property
    def groups(self) -> list[str]:
        return [pool.owner.name if pool.group else "" for pool in self.roster.pools for _ in pool.rows]

    @cached_property
    def standings(self) -> list[str]:
        """What set each loss cost, where the formula did not."""
        limited = self.at(lines.LIMITED).values
        entered = self.at(lines.LOSS_COST).entered
        assert entered is not None
        tests = [entered.places >= 0, limited >= self.at(lines.UPPER).values, limited <= self.at(lines.LOWER).values]
        return [*np.select(tests, [TYPED, AT_UPPER, AT_LOWER], "").tolist()]

    def records(self) -> list[dict[str, Any]]:
        """A plain row for each class, by code."""
        columns = {name: self.get(line) for name, line in FIELDS.items()}
        values = {name: column.values.tolist() for name, column in columns.items() if column}
        return [
            {
                "code": self.codes[row],
                "name": self.roster.classes[row].name,
                "group": self.roster.classes[row].group,
                **{name: values[name][row] if name in values else None for name in FIELDS},
                "set_by": self.standings[row] or "formula",
            }
            for row in self.by_code
        ]


def table_from(workings: Workings) -> ClassTable:
    desk = workings.worked[PATH]
    assert isinstance(desk, Desk)
    sheet = workings.context.sheet
    return ClassTable(desk.roster, (column for _, column in sheet.columns), sheet.figures.get)


def class_table(calculation: Calculation, filing: "FilingDocument") -> ClassTable | None:
    """`filing` is the document that was calculated. None, if it has no classes."""
    if not filing.data.classes:
        return None
    return ClassTable(Roster(filing), calculation.columns, calculation.at_hand.get)
