"""A revision's classes, and how they differ from another's."""

from dataclasses import dataclass
from typing import Any

from filings.errors import NotFound
from filings.models import Revision
from filings.operations import results
from ratemaking import Calculation
from ratemaking.document import validate
from ratemaking.document.classes import class_rows
from ratemaking.document.roll_forward import Choices, roll_forward
from ratemaking.figures.formats import display
from ratemaking.steps.classes.lines import LOSS_COST
from ratemaking.steps.classes.roster import in_code_order
from ratemaking.steps.classes.table import ClassTable, class_table

MOST_MOVED = 25


@dataclass(frozen=True, slots=True)
class MovedClass:
    code: str
    name: str
    before: float
    after: float
    change: float | None

    @property
    def texts(self) -> list[str]:
        costs = [display(cost, "number", whole=True) for cost in (self.before, self.after)]
        return [*costs, "" if self.change is None else display(self.change, "change")]


@dataclass(frozen=True, slots=True)
class MovedClasses:
    """`most` are those whose loss costs moved most, in proportion, of `moved` in all."""

    moved: int
    most: list[MovedClass]
    added: list[str]
    removed: list[str]


def classes_of(revision: Revision) -> ClassTable | None:
    """An approved or filed revision gives its frozen figures."""
    if not class_rows(revision.document):
        return None
    return class_table(results.calculation_of(revision), validate(revision.document))


def one_class(revision: Revision, code: str) -> ClassTable:
    classes = classes_of(revision)
    if classes is None or code not in classes.codes:
        raise NotFound(f"Revision {revision.number} has no such class.")
    return classes


def rolled(revision: Revision, choices: Choices | None = None) -> dict[str, Any]:
    """Next year's document, whose current loss costs are the revision's as they were signed off."""
    filed = results.calculation_of(revision) if class_rows(revision.document) else None
    return roll_forward(revision.document, choices, filed)


def _loss_costs(calculation: Calculation) -> dict[str, float]:
    columns = [column for column in calculation.columns if column.line is LOSS_COST]
    return {str(code): cost for each in columns for code, cost in zip(each.keys, each.values.tolist(), strict=True)}


def moved_classes(old: Calculation, new: Calculation, document: dict[str, Any]) -> MovedClasses | None:
    """`document` gives the names. None, if neither side has classes."""
    before = _loss_costs(old)
    after = _loss_costs(new)
    if not before and not after:
        return None
    names = {row["code"]: row.get("name") or "" for row in class_rows(document)}
    moved = [
        MovedClass(
            code, names[code], before[code], after[code], after[code] / before[code] - 1 if before[code] else None
        )
        for code in sorted(before.keys() & after.keys(), key=in_code_order)
        if before[code] != after[code]
    ]
    moved.sort(key=lambda each: -abs(float("inf") if each.change is None else each.change))
    added = sorted(after.keys() - before.keys(), key=in_code_order)
    removed = sorted(before.keys() - after.keys(), key=in_code_order)
    return MovedClasses(len(moved), moved[:MOST_MOVED], added, removed)
