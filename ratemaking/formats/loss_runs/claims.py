"""Following each claim through a loss run, and pointing at the rows that look wrong."""

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.dates import year_of
from ratemaking.formats.loss_runs.dating import day_at, day_number, in_words
from ratemaking.formats.loss_runs.ledger import amount_fields
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.loss_runs.valuation import Calendar
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.wording import counted

_REPEATS = {"sum": "Add them up", "first": "Take the first", "last": "Take the last"}
# More claims than this do not all change their year, or all wait a year for their first payment.
_A_FEW = 4
_LONG_WAIT_DAYS = 180


def identify(run: Run, options: LossRunOptions, findings: Findings) -> None:
    """Sorts the rows by claim and date. Rows that name no claim stand together as one for each year."""
    rows = run.rows
    unnamed = rows["claim"] < 0
    if options.limit and not run.map.one("claim") and not run.map.is_wide:
        _ask_for_claims(run, findings)
    if run.map.is_wide and not run.map.one("claim"):
        rows["claim"] = rows["row"]
        run.claim_numbers = [f"Row {row + run.map.table.skipped + 1}" for row in range(rows["row"].max() + 1)]
    elif unnamed.any():
        rows["claim"] = rows["claim"].where(~unnamed, -rows["year"])
        if run.map.one("claim"):
            places = run.ledger.places(rows[unnamed])
            findings.warn(f"Rows with no claim number are in the amounts, but are not counted or limited: {places}.")
    _sort(run)
    moves = _follows_same_claim(run.rows) & (run.rows["year"].diff() != 0)
    moving = run.rows.loc[moves, "claim"].nunique()
    if moving > max(_A_FEW, 0.2 * run.rows["claim"].nunique()):
        findings.warn(
            f"{counted(moving, 'claim number')} stand in more than one year, so numbers seem to be used again. Rows "
            "were taken as one claim only where they have the same number and the same accident or policy date."
        )
        _tell_apart_by_origin(run)


def _ask_for_claims(run: Run, findings: Findings) -> None:
    said = "A limit for each claim needs a column of claim numbers"
    among = {f"{column.reference}=claim": column.heading or column.title for column in run.map.free if column.sample}
    if not among:
        raise Refusal.at("limit", f"{said}, and none was found.")
    findings.ask("columns", "Claim numbers", f"{said}. Which is it?", among)
    raise Unanswered


def _sort(run: Run) -> None:
    rows = run.rows
    when = rows["when"].to_numpy()
    key = (rows["claim"].to_numpy().astype(np.int64) << 20) + (when - when.min())
    order = np.argsort(key, kind="stable")
    same_claim = np.diff(key[order] >> 20) == 0
    if (np.diff(order)[same_claim] < 0).sum() > same_claim.sum() / 2 and len(run.ledger.tables) == 1:
        # The newest row comes first in the file, so it does within a day too.
        order = len(key) - 1 - np.argsort(key[::-1], kind="stable")
    run.rows = rows.take(order).reset_index(drop=True)


def _follows_same_claim(rows: pd.DataFrame) -> "pd.Series[bool]":
    return (rows["claim"].diff() == 0) & (rows["claim"] >= 0)


def _follows_same_date(rows: pd.DataFrame) -> "pd.Series[bool]":
    return (rows["claim"].diff() == 0) & (rows["when"].diff() == 0)


def _tell_apart_by_origin(run: Run) -> None:
    rows = run.rows
    apart = rows.groupby(["claim", "origin"]).ngroup()
    numbers = rows["claim"].groupby(apart).first()
    run.claim_numbers = [run.claim_numbers[claim] if claim >= 0 else "" for claim in numbers]
    rows["claim"] = rows["claim"].where(rows["claim"] < 0, apart)
    _sort(run)


def settle_repeated_snapshots(run: Run, options: LossRunOptions, findings: Findings) -> None:
    """Afterwards a claim has one row at each valuation."""
    if not _follows_same_date(run.rows).any():
        return
    key = ["claim", "when", *(["table", "type"] if "type" in run.rows and len(run.ledger.tables) == 1 else [])]
    if "type" in run.rows and len(run.ledger.tables) > 1:
        # Each file numbers its types in its own way, so rows are told apart by the fields that they fill.
        run.rows["type"] = run.rows[amount_fields(run.rows)].notna() @ (2 ** np.arange(len(amount_fields(run.rows))))
        key.append("type")
    repeated = run.rows.duplicated(key, keep=False) & (run.rows["claim"] >= 0)
    if repeated.any():
        first = run.rows[repeated].iloc[0]
        same = run.rows[repeated & (run.rows["claim"] == first["claim"]) & (run.rows["when"] == first["when"])]
        count = counted(run.rows.loc[repeated, "claim"].nunique(), "claim")
        said = f"A claim is repeated within one valuation, at {run.ledger.places(same)} ({count} in all)."
        _ask_about_repeats(said, options, findings)
        if options.repeats in ("first", "last"):
            in_file_order = run.rows.sort_values(["table", "row"])
            dropped = in_file_order.duplicated(key, keep=options.repeats).reindex(run.rows.index)
            run.leave_out(dropped & repeated, "Repeated claims")
    if _follows_same_date(run.rows).any():
        valuations = run.rows.groupby(["claim", "when"], sort=False, as_index=False)
        rows = valuations.last()
        rows[amount_fields(rows)] = valuations[amount_fields(rows)].sum(min_count=1)[amount_fields(rows)]
        if "closed" in rows:
            rows["closed"] = valuations["closed"].min()["closed"]
        run.rows = rows


def settle_repeated_transactions(run: Run, options: LossRunOptions, findings: Findings) -> None:
    """Two equal payments on one day may both be real. Two files with the same ones overlap."""
    rows = run.rows
    same_day = _follows_same_date(rows)
    near = rows[same_day | same_day.shift(-1, fill_value=False)]
    key = ["claim", "origin", "when", *amount_fields(rows)]
    repeated = near[near.duplicated(key, keep=False) & (near[amount_fields(rows)].fillna(0) != 0).any(axis=1)]
    if repeated.empty:
        return
    alike = repeated.groupby(key, dropna=False, sort=False)
    in_two_files = alike["table"].transform("nunique") > 1
    if in_two_files.any():
        said = f"The files overlap: the same transactions stand at {run.ledger.places(repeated[in_two_files])}."
        _ask_about_repeats(said, options, findings)
        dropped = repeated["table"] != alike["table"].transform("max" if options.repeats == "last" else "min")
    elif (repeated["claim"] >= 0).any() or options.repeats:
        dropped = repeated.duplicated(key)
        findings.chose("repeats", "Repeated rows", options.repeats or "sum", _REPEATS)
        fate = "They were left out" if options.repeats in ("first", "last") else "All were taken"
        places = run.ledger.places(repeated[dropped])
        findings.warn(f"Some rows repeat the claim, the date and the amount of another: {places}. {fate}.")
    if options.repeats in ("first", "last"):
        run.leave_out(dropped.reindex(rows.index, fill_value=False), "Repeated transactions")


def _ask_about_repeats(said: str, options: LossRunOptions, findings: Findings) -> None:
    if options.repeats is None:
        findings.ask("repeats", "Repeated rows", f"{said} What is to be done with such rows?", _REPEATS)
        raise Unanswered
    findings.chose("repeats", "Repeated rows", options.repeats, _REPEATS)
    findings.note(said)


def settle_origins(run: Run, findings: Findings) -> None:
    """A claim stands in the year of its latest accident or policy date, at every report."""
    rows = run.rows
    what = "policy" if run.map.basis == "policy_year" else "accident"
    changed = _follows_same_claim(rows) & (rows["origin"].diff() != 0)
    if changed.any():
        moved = rows.loc[changed & (rows["year"].diff() != 0), "claim"].nunique()
        effect = f"The latest date holds at every report, which moves {counted(moved, 'claim')} to another year."
        findings.warn(
            f"A claim's {what} date changed at {run.ledger.places(rows[changed])}. "
            + (effect if moved else "No claim changed its year.")
        )
        latest = rows.groupby("claim", sort=False)[["origin", "year"]].transform("last")
        rows = run.rows = rows.assign(
            origin=latest["origin"].where(rows["claim"] >= 0, rows["origin"]), year=latest["year"]
        )
    early = rows[rows["when"] < rows["origin"]]
    early = early[(early[amount_fields(rows)].fillna(0) != 0).any(axis=1)]
    if len(early) > max(_A_FEW, len(rows) / 2):
        raise Refusal.at("year_column", f"Most rows are dated before their {what} date. Are the two columns swapped?")
    if len(early):
        findings.warn(
            f"An amount is dated before its claim's {what} date at {run.ledger.places(early)}. "
            "It was counted from the year's first report."
        )


def keep_whole_years(run: Run, calendar: Calendar, options: LossRunOptions, findings: Findings) -> None:
    year_name = run.map.basis.replace("_", " ").capitalize()
    valued = in_words(calendar.valuation_date)
    partial = run.rows["year"] > calendar.last_year
    if partial.all():
        raise Refusal.at("valuation_date", f"No claim belongs to a year that is whole by {valued}.")
    if partial.any():
        years = listed(sorted(run.rows.loc[partial, "year"].unique()))
        following = MONTH_NAMES[calendar.valuation_date.month % 12]
        is_settled = calendar.first_report_months == 12 or options.year_start
        hint = "" if is_settled else f" If your years start in {following}, say so."
        findings.warn(f"{year_name} {years} is not a whole year by {valued}, and was left out.{hint}")
        run.leave_out(partial, f"A part year at {valued}")
    if options.first_year:
        findings.chose("first_year", "First year", options.first_year)
        run.leave_out(run.rows["year"] < options.first_year, f"Years before {options.first_year}")
        if run.rows.empty:
            raise Refusal.at("first_year", f"No claim belongs to a whole year from {options.first_year} on.")
    oldest = run.rows[run.rows["year"] <= calendar.last_year - limits.YEARS]
    if len(oldest):
        message = (
            f"A triangle can have {limits.YEARS} years, and these dates are older. Mend them, or give a first year."
        )
        raise Refusal.at(run.ledger.places(oldest), message)
    if run.map.basis == "policy_year" and calendar.first_report_months < 24:
        findings.warn(
            f"Policy year {calendar.last_year} is {calendar.first_report_months} months old, so some of its policies "
            "are still running. Its premium must be that of the whole policies, and its development is large."
        )


def check_history_is_whole(run: Run, calendar: Calendar, options: LossRunOptions, findings: Findings) -> None:
    """A list that starts after its oldest accidents lacks their first payments."""
    start = min([day_at(run.rows["when"].min()), *run.other_days])
    older = run.rows[run.rows["origin"] < day_number(start) - _LONG_WAIT_DAYS]
    if older.empty or options.first_year:
        return
    oldest = int(older["year"].min())
    said = f"The transactions start on {in_words(start)}, but the claims go back to {oldest}."
    first_whole = int(older["year"].max()) + 1
    if older["origin"].nunique() <= _A_FEW and older["year"].nunique() == 1 and len(older) <= 10 * _A_FEW:
        if oldest < year_of(start, calendar.year_start):
            findings.warn(f"{said} If earlier payments are missing, that year is too low.")
        return
    among = {str(first_whole): f"{first_whole}: earlier payments are missing", str(oldest): f"{oldest}: all are here"}
    findings.ask("first_year", "First year", f"{said} Which is the first year that has all its payments?", among)
    raise Unanswered
