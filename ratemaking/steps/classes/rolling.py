"""Next year's classes: the filed loss costs become the current ones."""

from typing import Any

from ratemaking.document.checks import latest_report
from ratemaking.document.filing import FilingDocument
from ratemaking.document.paths import set_path
from ratemaking.figures.calculation import Calculation
from ratemaking.pipeline import calculate
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.selections import PATH
from ratemaking.steps.classes.table import class_table

# A change is typed to a hundredth of a point.
_SAME_CHANGE = 0.00005001
_A_CENT = 0.01


def date_class_losses(filing: FilingDocument, rolled: dict[str, Any]) -> None:
    """The triangles are about to gain a diagonal, and the classes' losses must not be developed as if they had."""
    triangles = [rows for coverage in filing.data.coverages for rows in (coverage.triangles or {}).values()]
    valued = [year + latest_report(row) - 1 for rows in triangles for year, row in rows.items() if latest_report(row)]
    if valued and any(each.losses for each in filing.data.classes):
        rolled["data"]["class_diagonal"] = filing.data.class_diagonal or max(valued)


def take_filed_loss_costs(
    filing: FilingDocument, rolled: dict[str, Any], change: float | None, filed: Calculation | None
) -> list[str]:
    """If another `change` took effect than was filed, they are made again at that change.

    Gives the paths of the typed loss costs, which have done their work.
    """
    filed = filed or calculate(filing, stored=True)
    asked = filing.selections.proposed_change
    if (
        change is not None
        and abs(change - (filed.all["indication.change"].value if asked is None else asked)) > _SAME_CHANGE
    ):
        selections = filing.selections.model_copy(update={"proposed_change": change})
        filed = calculate(filing.model_copy(update={"selections": selections}), stored=True)
    classes = class_table(filed, filing)
    assert classes is not None
    loss_costs = classes.at(lines.LOSS_COST).values.tolist()
    formulas = classes.at(lines.TOTAL_FORMULA).values.tolist()
    parts = {part: column for part in classes.roster.parts if (column := classes.get(lines.FORMULA, part))}
    for row, place in enumerate(classes.roster.places.tolist()):
        each = rolled["data"]["classes"][place]
        each["current"] = max(loss_costs[row], _A_CENT)
        if each.pop("underlying", None) and parts and formulas[row]:
            scale = each["current"] / formulas[row]
            each["underlying"] = {part: round(float(column.values[row]) * scale, 4) for part, column in parts.items()}
    set_path(rolled, f"{PATH}.current_multiplier", None)
    return [f"{PATH}.by_class.{n}" for n, one in enumerate(filing.selections.classes.by_class) if one.loss_cost]
