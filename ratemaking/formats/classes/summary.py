"""The totals of a filing's class data, by which to check an import."""

from math import fsum
from typing import Any

from ratemaking.document.classes import class_rows, class_years, part_names
from ratemaking.document.paths import get_path
from ratemaking.figures.formats import display


def totals_by_year(document: dict[str, Any]) -> list[list[str]]:
    """A row of headings, and then one for each year. Empty, if there is no payroll."""
    rows = class_rows(document)
    columns = {"payroll": "Payroll"} | {f"losses.{id}": name for id, name in part_names(document).items()}

    def total(path: str) -> str:
        amounts = [get_path(row, path) for row in rows]
        return display(fsum(amount for amount in amounts if isinstance(amount, int | float)), "dollars")

    by_year = [[year, *(total(f"{key}.{year}") for key in columns)] for year in class_years(document)]
    return [["Year", *columns.values()], *by_year] if by_year else []
