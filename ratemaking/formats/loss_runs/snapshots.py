"""What a run of snapshots does not show: valuations that it lacks, and claims that drop out of it."""

import numpy as np
import pandas as pd

from ratemaking.formats.loss_runs.dating import day_number, in_words
from ratemaking.formats.loss_runs.ledger import amount_fields
from ratemaking.formats.loss_runs.options import ANSWERS, LossRunOptions
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.loss_runs.valuation import Calendar
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.wording import counted

# A year with this many claims was not empty a year earlier: it was left off that snapshot.
_TOO_MANY_TO_BE_LATE = 20

# A year, and a diagonal.
Cell = tuple[int, int]


def keep_yearly(run: Run, calendar: Calendar, findings: Findings) -> None:
    """Of a claim's rows within a year, the last counts. That is the yearly snapshot's, unless the claim left it."""
    rows = run.rows
    superseded = (rows["claim"].diff(-1) == 0) & (rows["diagonal"].diff(-1) == 0)
    if superseded.any():
        findings.note(f"Reports are a year apart, so the valuations of {calendar.valuation_date:%B} were taken.")
        run.leave_out(superseded, "Valuations between the yearly reports")


def unknown_cells(run: Run, calendar: Calendar, valuations: set[int], findings: Findings) -> set[Cell]:
    """A diagonal with no snapshot is unknown. So is a year that a snapshot leaves off, with claims still open."""
    rows = run.rows
    first_year = int(rows["year"].min())
    diagonals = range(first_year, calendar.last_year + 1)
    taken = [diagonal for diagonal in diagonals if day_number(calendar.valued(diagonal)) in valuations]
    unknown = {(year, diagonal) for diagonal in diagonals if diagonal not in taken for year in diagonals}
    if lacking := [diagonal for diagonal in diagonals if diagonal not in taken and diagonal > taken[0]]:
        dates = listed(in_words(calendar.valued(diagonal)) for diagonal in lacking)
        findings.warn(f"There is no snapshot of {dates}, so that diagonal is unknown.")
    if taken[0] > first_year:
        findings.note(f"The first snapshot is of {in_words(calendar.valued(taken[0]))}. Earlier reports are unknown.")
    left_off = set()
    listed_rows = rows[rows["when"].isin([day_number(calendar.valued(diagonal)) for diagonal in taken])]
    present = set(listed_rows.groupby(["year", "diagonal"]).size().index)
    for year in map(int, rows["year"].unique()):
        for diagonal in (each for each in taken if each >= year and (year, each) not in present):
            if _is_left_off(rows[rows["year"] == year], diagonal):
                unknown.add((year, diagonal))
                left_off.add(year)
    if left_off:
        findings.warn(
            f"Every claim of {listed(sorted(left_off))} is missing from a snapshot, as if they had disappeared. Those "
            "reports are unknown."
        )
    return unknown


def _is_left_off(rows: pd.DataFrame, diagonal: int) -> bool:
    if (rows["claim"] < 0).all():
        return True
    earlier = rows[rows["diagonal"] <= diagonal]
    if earlier.empty:
        return bool((rows["diagonal"] == rows["diagonal"].min()).sum() >= _TOO_MANY_TO_BE_LATE)
    # One claim that disappears is pointed at like any other.
    if earlier["claim"].nunique() == 1:
        return False
    return not ("closed" in rows and (earlier.groupby("claim")["closed"].last() == 1).all())


def settle_missing_claims(
    run: Run, calendar: Calendar, unknown: set[Cell], options: LossRunOptions, findings: Findings
) -> None:
    rows = run.rows
    first_year = int(rows["year"].min())
    span = range(first_year, calendar.last_year + 2)
    valued = np.array([day_number(calendar.valued(diagonal)) for diagonal in span])
    # For each year and diagonal, the next diagonal on which that year is known.
    next_known = np.array([[_next_known(year, each, calendar, unknown) for each in span] for year in span])
    diagonal = rows["diagonal"].to_numpy()
    is_listed = rows["when"].to_numpy() == valued[diagonal - first_year]
    due = next_known[rows["year"].to_numpy() - first_year, diagonal + is_listed - first_year]
    seen_next = rows["diagonal"].shift(-1).where(rows["claim"].diff(-1) == 0, calendar.last_year + 1)
    is_gone = (due < seen_next) & (rows["claim"] >= 0)
    gone = rows[is_gone]
    if gone.empty:
        return
    fate = options.missing_claims or "carry"
    findings.chose("missing_claims", "Claims that disappear", fate, ANSWERS["missing_claims"])
    still_open = f", {int((gone['closed'] == 0).sum()):,} of them open" if "closed" in gone else ""
    findings.warn(
        f"A claim disappears from the snapshot after {run.ledger.places(gone)} "
        f"({counted(gone['claim'].nunique(), 'claim')}{still_open}). "
        + ("Each keeps its last amounts." if fate == "carry" else "Each falls to zero while it is missing.")
    )
    if fate == "zero":
        zeros = gone.assign(diagonal=due[is_gone], when=valued[due[is_gone] - first_year], closed=1.0)
        zeros[amount_fields(rows)] = 0.0
        run.rows = pd.concat([rows, zeros[rows.columns]]).sort_values(["claim", "when"], ignore_index=True)


def _next_known(year: int, diagonal: int, calendar: Calendar, unknown: set[Cell]) -> int:
    later = range(max(year, diagonal), calendar.last_year + 1)
    return next((each for each in later if (year, each) not in unknown), calendar.last_year + 1)
