"""What was read, as rows of text under a row of headings, with every digit that will be stored."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from ratemaking.formats.reading.fields import FIELDS
from ratemaking.formats.reading.findings import ControlTotal

UNKNOWN = "unknown"


def amount_text(amount: float | None) -> str:
    return UNKNOWN if amount is None else f"{Decimal(f'{amount:.15g}'):,f}"


def triangle_grid(triangle: Mapping[str, Sequence[float | None]], ages: Sequence[int | None]) -> list[list[str]]:
    headings = [f"{report} ({age} mo)" if age else f"Report {report}" for report, age in enumerate(ages, 1)]
    rows = [[year, *map(amount_text, row), *[""] * (len(ages) - len(row))] for year, row in triangle.items()]
    return [["Year", *headings], *rows]


def experience_grid(
    years: Sequence[Mapping[str, float]],
    loss_ratios: Mapping[str, Mapping[str, float]],
    coverages: Mapping[str, str] | None = None,
) -> list[list[str]]:
    fields = [name for name in FIELDS if any(name in row for row in years)]
    names = [f"{(coverages or {}).get(key, key)} loss ratio" for key in loss_ratios]
    grid = [["Year", *(FIELDS[name] for name in fields), *names]]
    for row in years:
        year = str(row["year"])
        figures = [*(row.get(name) for name in fields), *(each.get(year) for each in loss_ratios.values())]
        grid.append([year, *("" if figure is None else amount_text(figure) for figure in figures)])
    return grid


def control_grid(control: ControlTotal) -> list[list[str]]:
    taken = {f"Taken: {name}": amount for name, amount in control.taken_as.items()}
    left_out = {f"Left out: {reason}": amount for reason, amount in control.left_out.items()}
    lines = {"In the file": control.in_file, **(taken or {"Taken": control.taken}), **left_out}
    return [["Control total", "Amount"], *([name, amount_text(amount)] for name, amount in lines.items())]
