"""What the outline of a triangle shows: gaps are warned of, and an absurd shape is a question."""

from itertools import pairwise
from statistics import median
from typing import TypeAlias

from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.orientation import ORIENTATIONS

# Cumulative amounts at reports 1, 2, ... by year, oldest first.
Rows: TypeAlias = dict[int, list[float | None]]

_KEEP = {"keep": "Keep it as it was read"}


def question_shape(rows: Rows, first_report: int, options: TriangleOptions, findings: Findings) -> None:
    """`first_report` is the report at which the file's youngest age was put."""
    absurdity = _absurdity(rows)
    if options.shape:
        findings.chose("shape", "An unlikely shape", options.shape, _KEEP)
        if absurdity:
            findings.warn(absurdity)
    elif absurdity:
        question = (
            f"{absurdity} The years, the ages or the orientation may be misread: check those choices. "
            "Is the triangle to be kept as it was read?"
        )
        findings.ask("shape", "An unlikely shape", question, _KEEP)
    elif all(row[0] is None for row in rows.values()) and not options.first_report:
        among = {"1": "Report 1", str(first_report): f"Report {first_report}"}
        question = "No year has an amount at report 1. At which report does the file's youngest age stand?"
        findings.ask("first_report", "Youngest age is report", question, among)


def _absurdity(rows: Rows) -> str | None:
    reports = [[at for at, cell in enumerate(row) if cell is not None] for row in rows.values()]
    reports = [each for each in reports if each]
    if all(len(each) == 1 for each in reports) and max(map(max, reports)) > 0:
        return "No year has more than one amount, so there is no development."
    older_and_newer = list(pairwise(map(len, rows.values())))
    if sum(newer > older for older, newer in older_and_newer) > sum(newer < older for older, newer in older_and_newer):
        return "The newer years have more reports than the older ones."
    if sum(newer[0] > older[0] for older, newer in pairwise(reports)) > len(reports) / 2:
        return "The newer a year is, the later the report at which its amounts begin."
    gaps = [each[-1] - each[0] + 1 - len(each) for each in reports]
    if sum(gaps) > sum(map(len, reports)) and sum(map(bool, gaps)) > len(gaps) / 2:
        return "Most years have more gaps than amounts."
    if len(rows) > 2 and all(row[0] == year for year, row in rows.items()):
        return "The first amount of each year is that year's own number."
    return None


def question_orientation(rows: list[list[float]], options: TriangleOptions, findings: Findings) -> None:
    """Without years on it, a triangle has the same outline when turned. Only its growth tells."""
    decided = {choice.option for choice in (*findings.choices, *findings.questions)}
    if options.orientation or not {"orientation", "first_year"} <= decided:
        return
    columns = [[row[at] for row in rows if at < len(row)] for at in range(max(map(len, rows)))]
    along = _growth(rows)
    down = _growth(columns)
    if len(down) >= 6 and all(down) and any(along) and not all(along):
        question = "The amounts grow down the columns, and not along the rows. Which way do the years run?"
        findings.ask("orientation", "Orientation", question, ORIENTATIONS)
        raise Unanswered


def _growth(lines: list[list[float]]) -> list[bool]:
    return [earlier <= later for line in lines for earlier, later in pairwise(line)]


def warn_of_gaps(rows: Rows, findings: Findings) -> None:
    width = max(map(len, rows.values()))
    diagonal = max(year + len(row) for year, row in rows.items())
    unknown = [f"{year} at report {at}" for year, row in rows.items() for at, cell in enumerate(row, 1) if cell is None]
    if unknown:
        findings.warn(f"No amount is known for {listed(unknown, 4)}.")
    short = [year for year, row in rows.items() if len(row) < min(width, diagonal - year)]
    if short:
        findings.warn(f"The amounts of {listed(short)} stop short of the latest diagonal.")
    vanished = [year for year, row in rows.items() if row[-1] == 0 and any(row)]
    if vanished:
        findings.warn(f"The latest amount of {listed(vanished)} is zero, and was kept as a real zero.")


def is_square(rows: Rows) -> bool:
    return len(rows) > 1 and len(rows[max(rows)]) == max(map(len, rows.values())) > 1


def are_ratios(values: list[float]) -> bool:
    nonzero = [abs(value) for value in values if value]
    return bool(nonzero) and median(nonzero) < 3 and any(value % 1 for value in nonzero)
