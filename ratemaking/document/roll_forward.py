"""Next year's filing, from this year's."""

import copy
import datetime
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from dateutil.relativedelta import relativedelta

from ratemaking.declarations.selection import Roll
from ratemaking.document import stale
from ratemaking.document.checks import COLUMNS, Rows, latest_report
from ratemaking.document.filed_change import Frequencies, take_change
from ratemaking.document.filing import FilingDocument
from ratemaking.document.given import given_selections
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.validation import validate
from ratemaking.figures.calculation import Calculation
from ratemaking.steps.classes.rolling import date_class_losses, take_filed_loss_costs


@dataclass(frozen=True, slots=True)
class Choices:
    """What is not settled here is carried over, and marked so that Page 1 warns of it.

    `change` is the rate change that took effect, on `date` or else on the effective date.
    `kept` and `dropped` are the paths of adjustments.
    """

    change: float | None = None
    date: datetime.date | None = None
    restate: bool = True
    weights: Literal["ask", "move", "equal"] = "ask"
    kept: Collection[str] = ()
    dropped: Collection[str] = ()
    frequencies: Frequencies = "ask"


def roll_forward(
    document: dict[str, Any], choices: Choices | None = None, filed: Calculation | None = None
) -> dict[str, Any]:
    """Move the dates a year and make room for a new diagonal. Only `choices` alter a selection or an amount.

    The classes' loss costs become the current ones, unless `choices` has no change. `filed` are the frozen figures.
    """
    took_effect = choices is None or choices.change is not None
    choices = choices or Choices()
    filing = validate(document)
    rolled = copy.deepcopy(document)
    year = filing.effective_date.year
    name = re.sub(rf"\b{year}\b", str(year + 1), filing.name)
    rolled["name"] = name if name != filing.name else f"{name[:170]} (rolled to {year + 1})"
    rolled["effective_date"] = (filing.effective_date + relativedelta(years=1)).isoformat()
    for given in given_selections(filing.selections):
        if given.declared.roll is Roll.A_YEAR_ON:
            set_path(rolled, given.path, (given.value + relativedelta(years=1)).isoformat())
    if filing.data.years:
        rolled["data"]["years"].append({"year": max(row.year for row in filing.data.years) + 1})
    for path in _new_diagonals(filing):
        triangle, row_year, report = path.rsplit(".", 2)
        row = get_path(rolled, triangle).setdefault(row_year, [])
        row += [None] * (int(report) + 1 - len(row))
    if choices.change is not None:
        day = choices.date or filing.effective_date
        take_change(filing, rolled, choices.change, day, choices.restate, choices.frequencies)
        set_path(rolled, "selections.proposed_change", None)
    # Last year's prose quotes last year's figures. The cover stays.
    for key in ("summary", "exhibits"):
        (rolled.get("package") or {}).pop(key, None)
    _carry_weights(filing, rolled, choices)
    _carry_one_offs(filing, rolled, choices)
    date_class_losses(filing, rolled)
    took_effect |= any(known.date == filing.effective_date for known in filing.data.rate_changes)
    if filing.data.classes and took_effect:
        _drop(rolled, "selections.classes.by_class", take_filed_loss_costs(filing, rolled, choices.change, filed))
    if not rolled.get("carried_over"):
        rolled.pop("carried_over", None)
    if choices.change is not None:
        validate(rolled)
    return rolled


def _carry_weights(filing: FilingDocument, rolled: dict[str, Any], choices: Choices) -> None:
    placed = stale.weights_by_year(filing)
    mark = stale.weights_mark(stale.chosen_weights(filing))
    if choices.weights == "move":
        mark = stale.weights_mark(placed, years_later=1)
    elif choices.weights == "equal" and placed:
        mark = None
        set_path(rolled, "selections.experience_weights", None)
        set_path(rolled, "selections.experience_years", len(placed))
    set_path(rolled, "carried_over.weights", mark)


def _carry_one_offs(filing: FilingDocument, rolled: dict[str, Any], choices: Choices) -> None:
    settled = tuple(f"{path}." for path in (*choices.kept, *choices.dropped))
    marks = {
        typed.key: typed.value
        for typed in stale.for_one_filing(filing)
        if not typed.path.startswith(settled) and get_path(rolled, typed.path) is not None
    }
    set_path(rolled, "carried_over.unconfirmed", marks or None)
    for key in ("selections.adjustments", "selections.overall_adjustments"):
        _drop(rolled, key, choices.dropped)


def _drop(rolled: dict[str, Any], key: str, dropped: Collection[str]) -> None:
    """Reasons and assumed values are kept by path, so those of later items move up with them."""
    items = get_path(rolled, key) or []
    kept = [index for index in range(len(items)) if f"{key}.{index}" not in dropped]
    if len(kept) == len(items):
        return
    set_path(rolled, key, [items[index] for index in kept] or None)
    for notes in ("selections.reasons", "assumed"):
        moved = {}
        for path, note in (get_path(rolled, notes) or {}).items():
            item = re.fullmatch(rf"{re.escape(key)}\.([0-9]+)(.*)", path)
            if item is None:
                moved[path] = note
            elif int(item[1]) in kept:
                moved[f"{key}.{kept.index(int(item[1]))}{item[2]}"] = note
        set_path(rolled, notes, moved or None)


def _triangles(filing: FilingDocument) -> Iterator[tuple[str, Rows]]:
    for index, coverage in enumerate(filing.data.coverages):
        for kind, rows in (coverage.triangles or {}).items():
            yield f"data.coverages.{index}.triangles.{kind}", rows
        for kind, rows in coverage.link_ratios.items():
            yield f"data.coverages.{index}.link_ratios.{kind}", rows
    for status, rows in (filing.data.claim_counts or {}).items():
        yield f"data.claim_counts.{status}", rows


def _new_diagonals(filing: FilingDocument) -> list[str]:
    cells = []
    for path, rows in _triangles(filing):
        reports = {year: latest_report(row) for year, row in rows.items() if latest_report(row)}
        if not reports:
            continue
        diagonal = max(year + report for year, report in reports.items())
        last = max(reports.values())
        # Where old years stopped at the last report, as in a statistical plan, the triangle does not widen.
        capped = any(report == last and year + report < diagonal for year, report in reports.items())
        for year, report in (*reports.items(), (max(reports) + 1, diagonal - max(reports) - 1)):
            if year + report == diagonal and not (capped and report == last):
                cells.append(f"{path}.{year}.{report}")
    return cells


def awaited(earlier: dict[str, Any], rolled: dict[str, Any]) -> list[str]:
    """The cells of a rolled document that are still empty: the new diagonal, and the new year's experience."""
    filing = validate(earlier)
    cells = _new_diagonals(filing)
    for index, coverage in enumerate(filing.data.coverages):
        if coverage.loss_ratios:
            cells.append(f"data.coverages.{index}.loss_ratios.{max(coverage.loss_ratios) + 1}")
        for kind, given in coverage.to_ultimate.items():
            # The oldest year moves on to a report that may have no factor yet.
            oldest = max(map(latest_report, (coverage.triangles or {})[kind].values()), default=0)
            if given:
                cells.append(f"data.coverages.{index}.to_ultimate.{kind}.{oldest + 1}")
    cells = [cell for cell in cells if _has_table(earlier, rolled, cell)]
    for _, path, factors in stale.tables_of_factors(filing.data):
        for index, factor in enumerate(factors):
            if factor.values and get_path(rolled, f"{path}.{index}.name") == factor.name:
                cells.append(f"{path}.{index}.values.{max(factor.values) + 1}")
    if filing.data.years:
        latest = max(filing.data.years, key=lambda row: row.year)
        needed = [column for column in COLUMNS if getattr(latest, column) is not None]
        if "claim_frequency" in needed and "normalized_frequency" in needed:
            needed.remove("normalized_frequency")
        for index, row in enumerate(get_path(rolled, "data.years") or []):
            if row.get("year") == latest.year + 1:
                cells += [f"data.years.{index}.{column}" for column in needed]
    return [cell for cell in cells if get_path(rolled, cell) is None]


def _has_table(earlier: dict[str, Any], rolled: dict[str, Any], cell: str) -> bool:
    """A coverage or triangle that has since been removed is not waited for."""
    keys = cell.split(".")
    table = ".".join(keys[:-1] if keys[3] in ("loss_ratios", "to_ultimate") else keys[:-2])
    id = ".".join([*keys[:3], "id"])
    return get_path(rolled, table) is not None and get_path(rolled, id) == get_path(earlier, id)
