"""Whether a single column that is pasted into a triangle is one report, or a diagonal."""

from typing import Any

from frontend.workbench.grids import Grid
from ratemaking.errors import Refusal


def diagonal_of(grid: Grid, row: int, column: int, pasted: dict[int, Any]) -> int | None:
    """The year of the diagonal, or None for a report. `row` and `column` are the cell pasted at."""
    amounts = {year: amount for year, amount in pasted.items() if amount is not None}
    known = [year + index for year, cells in grid.amounts.items() for index in cells]
    if len(amounts) < 2 or not known:
        return None
    latest = max(known)
    newest = max(amounts)
    at = row + column
    if at < latest and column not in grid.amounts.get(row, {}):
        return None  # A gap in the history is being filled.
    # Report 1 may bring new years, but no later report can be known beyond the latest valuation.
    runs_into_future = column > 0 and newest + column > max(latest, *grid.rows)
    if runs_into_future and at >= max(latest, newest):
        return at
    if newest in (latest, latest + 1) and _follows_latest_amounts(grid, column, amounts):
        return newest
    if runs_into_future:
        raise Refusal.at(
            grid.path,
            "Nothing was pasted: that column fits neither a report nor a diagonal from this cell. For a new diagonal, "
            "paste at the empty cell that ends its oldest year’s row, or copy the years with it.",
        )
    return None


def _follows_latest_amounts(grid: Grid, column: int, amounts: dict[int, Any]) -> bool:
    """Whether the amounts are nearer to the end of each row than to the cells that they would overwrite."""
    from_latest = 0.0
    from_report = 0.0
    for year, amount in amounts.items():
        cells = grid.amounts.get(year, {})
        if column in cells and isinstance(amount, int | float):
            from_latest += abs(amount - cells[max(cells)])
            from_report += abs(amount - cells[column])
    return from_latest < from_report
