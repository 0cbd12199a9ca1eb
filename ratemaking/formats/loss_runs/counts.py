"""When each claim was reported, and whether it was closed at each report."""

import numpy as np
import pandas as pd

from ratemaking.formats.loss_runs.balances import claim_losses
from ratemaking.formats.loss_runs.fields import kind_of
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.loss_runs.valuation import Calendar
from ratemaking.formats.reading.findings import Findings


def claim_counts(
    run: Run, balances: pd.DataFrame, calendar: Calendar, are_snapshots: bool, findings: Findings
) -> dict[str, pd.DataFrame]:
    """For reported and closed claims: `claim`, `year`, `diagonal`, and a `count` of 0 or 1 from then on."""
    balances = balances[balances["claim"] >= 0]
    if balances.empty:
        return {}
    rows = run.rows[run.rows["claim"] >= 0]
    first = balances.loc[balances["claim"].diff() != 0, ["claim", "year", "diagonal"]].set_index("claim")
    reported = first.assign(count=1.0)
    if "reported" in rows and not are_snapshots:
        # A claim may be reported long before its first payment.
        on = _diagonals(rows, "reported", first, calendar)
        reported["diagonal"] = np.minimum(first["diagonal"], on)
    elif not are_snapshots:
        findings.note("A claim is counted as reported from its first transaction.")
    counts = {"reported": reported.reset_index()}
    closed = _closed(rows, balances, reported, calendar, are_snapshots, findings)
    if closed is not None:
        counts["closed"] = closed
    return counts


def _diagonals(rows: pd.DataFrame, name: str, claims: pd.DataFrame, calendar: Calendar) -> "pd.Series[int]":
    """The diagonal of each claim's date: past the latest where it has none."""
    days = rows.groupby("claim", sort=False)[name].last().fillna(np.inf)
    diagonals = pd.Series(calendar.diagonals(days, int(claims["year"].min())), index=days.index)
    return diagonals.clip(lower=claims["year"])


def _closed(
    rows: pd.DataFrame,
    balances: pd.DataFrame,
    reported: pd.DataFrame,
    calendar: Calendar,
    are_snapshots: bool,
    findings: Findings,
) -> pd.DataFrame | None:
    places = balances[["claim", "year", "diagonal"]]
    if "closed" in rows:
        # A list of payments often gives today's status on every row, which says nothing of earlier reports.
        changes = (rows["claim"].diff() == 0) & (rows["closed"].diff().abs() > 0)
        if are_snapshots or changes.any():
            return places.assign(count=balances["closed"])
    if "closed_on" in rows and are_snapshots:
        is_closed = (rows["closed_on"] <= rows["when"]).groupby([rows["claim"], rows["diagonal"]], sort=False).last()
        return places.assign(count=is_closed.to_numpy(dtype=float))
    if "closed_on" in rows:
        on = _diagonals(rows, "closed_on", reported, calendar).clip(lower=reported["diagonal"])
        return reported.assign(diagonal=on)[on <= calendar.last_year].reset_index()
    reserves = [name for name in map(str, balances.columns) if kind_of(name) == "reserve"]
    paid = claim_losses(balances, "paid")
    incurred = claim_losses(balances, "incurred")
    if reserves or (paid is not None and incurred is not None):
        findings.note("A claim is counted as closed while it has no case reserve.")
        outstanding = balances[reserves].max(axis=1) if reserves else incurred - paid  # type: ignore[operator]
        return places.assign(count=(outstanding < 0.005).astype(float))
    if "closed" in rows:
        findings.note("A closed claim is counted as closed from its last transaction.")
        return places.assign(count=balances["closed"].where(balances["claim"].diff(-1) != 0, 0))
    return None
