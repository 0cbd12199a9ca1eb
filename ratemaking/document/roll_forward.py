"""Next year's filing, from this year's."""

import copy
import re
from typing import Any

from dateutil.relativedelta import relativedelta

from ratemaking.document.checks import COLUMNS
from ratemaking.document.paths import get_path
from ratemaking.document.validation import validate


def roll_forward(document: dict[str, Any]) -> dict[str, Any]:
    """Move the dates a year and make room for a new diagonal. Selections, exclusions included, are untouched."""
    filing, rolled = validate(document), copy.deepcopy(document)
    year = filing.effective_date.year
    name = re.sub(rf"\b{year}\b", str(year + 1), filing.name)
    rolled["name"] = name if name != filing.name else f"{name[:170]} (rolled to {year + 1})"
    rolled["effective_date"] = (filing.effective_date + relativedelta(years=1)).isoformat()
    if filing.selections.trend_to:
        rolled["selections"]["trend_to"] = (filing.selections.trend_to + relativedelta(years=1)).isoformat()
    if filing.data.years:
        rolled["data"]["years"].append({"year": max(row.year for row in filing.data.years) + 1})
    for path in _new_diagonals(document):
        triangle, row_year, report = path.rsplit(".", 2)
        row = get_path(rolled, triangle).setdefault(row_year, [])
        row += [None] * (int(report) + 1 - len(row))
    return rolled


def _new_diagonals(document: dict[str, Any]) -> list[str]:
    cells = []
    for index, coverage in enumerate(validate(document).data.coverages):
        for kind, rows in (coverage.triangles or {}).items():
            known = {year: [r for r, amount in enumerate(row, 1) if amount is not None] for year, row in rows.items()}
            reports = {year: found[-1] for year, found in known.items() if found}
            if not reports:
                continue
            diagonal, last = max(year + report for year, report in reports.items()), max(reports.values())
            # Where old years stopped at the last report, as in a statistical plan, the triangle does not widen.
            capped = any(report == last and year + report < diagonal for year, report in reports.items())
            for year, report in (*reports.items(), (max(reports) + 1, diagonal - max(reports) - 1)):
                if year + report == diagonal and not (capped and report == last):
                    cells.append(f"data.coverages.{index}.triangles.{kind}.{year}.{report}")
    return cells


def awaited(earlier: dict[str, Any], rolled: dict[str, Any]) -> list[str]:
    """The cells of a rolled document that are still empty: the new diagonal, and the new year's experience."""
    filing = validate(earlier)
    cells = _new_diagonals(earlier)
    for index, coverage in enumerate(filing.data.coverages):
        if coverage.loss_ratios:
            cells.append(f"data.coverages.{index}.loss_ratios.{max(coverage.loss_ratios) + 1}")
    # A coverage or triangle that has since been removed is not waited for.
    cells = [
        cell
        for cell in cells
        if get_path(rolled, (key := ".".join(cell.split(".")[:3])) + ".id") == get_path(earlier, f"{key}.id")
        and get_path(rolled, ".".join(cell.split(".")[: 5 if ".triangles." in cell else 4])) is not None
    ]
    if filing.data.years:
        latest = max(filing.data.years, key=lambda row: row.year)
        needed = [column for column in COLUMNS if getattr(latest, column) is not None]
        if "claim_frequency" in needed and "normalized_frequency" in needed:
            needed.remove("normalized_frequency")
        for index, row in enumerate(get_path(rolled, "data.years") or []):
            if row.get("year") == latest.year + 1:
                cells += [f"data.years.{index}.{column}" for column in needed]
    return [cell for cell in cells if get_path(rolled, cell) is None]
