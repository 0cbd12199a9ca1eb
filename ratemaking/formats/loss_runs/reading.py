"""Triangles, claim counts and large claims from a loss run: transactions, or snapshots at valuation dates."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import pandas as pd
from pydantic import ValidationError

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import balances as claim_amounts
from ratemaking.formats.loss_runs import claims, counts, remembering, snapshots, triangles, valuation
from ratemaking.formats.loss_runs.dating import day_number, in_words
from ratemaking.formats.loss_runs.fields import AMOUNT, BENEFITS, KINDS, benefit_of, kind_of
from ratemaking.formats.loss_runs.ledger import amount_fields, plain
from ratemaking.formats.loss_runs.mapping import map_columns
from ratemaking.formats.loss_runs.nature import Nature, nature_of
from ratemaking.formats.loss_runs.options import NOT_FOR_RUNS, LossRunOptions
from ratemaking.formats.loss_runs.remembering import Kept
from ratemaking.formats.loss_runs.result import AmountByYear, LossRunReading, RunTotals, Triangle
from ratemaking.formats.loss_runs.rows import Run, read_rows
from ratemaking.formats.loss_runs.tables import RunFile, open_tables
from ratemaking.formats.loss_runs.triangles import Outline
from ratemaking.formats.loss_runs.valuation import Calendar
from ratemaking.formats.reading.amounts import choose_scale
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.origins import MONTHS

# Of the time that a large run takes, the part that goes to reading its text.
_READING_SHARE = 0.7


def read_loss_run(
    files: Sequence[RunFile],
    options: LossRunOptions | None = None,
    kept: Kept | None = None,
    report: Callable[[float], None] = lambda done: None,
) -> LossRunReading:
    """What the files hold, or the questions that must be answered first. Raises `Refusal` if neither.

    `kept` is what a filing kept of its last run. `report` is told the part done, and may raise to stop the work.
    """
    reading = LossRunReading()
    with reading.findings.gathering():
        _read(files, options or LossRunOptions(), kept, report, reading)
    return reading


def _read(
    files: Sequence[RunFile],
    options: LossRunOptions,
    kept: Kept | None,
    report: Callable[[float], None],
    reading: LossRunReading,
) -> None:
    findings = reading.findings
    for name in NOT_FOR_RUNS:
        if getattr(options, name):
            raise Refusal.at(name, "This option finds a triangle on a sheet, and does not apply to a loss run.")
    tables = open_tables(files, options, findings)
    if kept:
        options = remembering.as_kept(options, kept, tables, findings)
    findings.chose("year_start", "Years start in", options.year_start or 1, MONTHS)
    maps = map_columns(tables, options, findings)
    run = read_rows(maps, options, findings, lambda done: report(_READING_SHARE * done))
    claims.identify(run, options, findings)
    report(0.8)
    nature = nature_of(run, options, findings)
    calendar, outline, are_snapshots = _place_rows(run, nature, options, findings)
    report(0.9)

    balances = claim_amounts.claim_balances(run, nature)
    about_units = " ".join([*run.map.table.titles, *(column.heading for column in run.map.amounts)])
    balances[amount_fields(balances)] *= choose_scale(about_units, options, findings)
    claim_amounts.complete(balances, run, options, findings)
    claim_amounts.warn_of_unnamed_kinds(run, nature, findings)
    claim_counts = _count_triangles(counts.claim_counts(run, balances, calendar, are_snapshots, findings), outline)
    reading.totals = _checked(
        {
            **_losses(reading, run, balances, outline, options),
            "claim_counts": claim_counts,
            "basis": run.map.basis,
            "year_start_month": calendar.year_start,
            "first_report_months": calendar.first_report_months,
            "valuation_date": calendar.valuation_date,
            "mapping": remembering.mapping_of(maps, options),
        }
    )
    reading.measures |= {f"{name} claims": triangle for name, triangle in claim_counts.items()}
    reading.column_measures = _column_measures(run, reading.measures)
    findings.control_total = run.ledger.control_total(run.rows)


def _checked(totals: dict[str, Any]) -> RunTotals:
    try:
        return RunTotals.model_validate(totals)
    except ValidationError as error:
        part = str(error.errors()[0]["loc"][0]).replace("_", " ")
        raise Refusal.at(
            "", f"A filing cannot hold the {part} of this run: a date or an amount is out of range."
        ) from None


def _place_rows(
    run: Run, nature: Nature, options: LossRunOptions, findings: Findings
) -> tuple[Calendar, Outline, bool]:
    """Gives each row its diagonal, and leaves out those that have none. Also says whether they are snapshots."""
    is_cumulative = nature.amounts == "cumulative"
    if run.map.is_wide:
        _drop_cells_before_report(run)
    is_periodic = valuation.align_snapshots(run, is_cumulative, options, findings)
    are_snapshots = is_periodic and is_cumulative
    if is_periodic:
        calendar = valuation.snapshot_calendar(run, options, findings)
    else:
        calendar = valuation.transaction_calendar(run, options, findings)
    valuations = set(run.rows["when"].unique().tolist())
    valued = in_words(calendar.valuation_date)
    run.leave_out(run.rows["when"] > day_number(calendar.valuation_date), f"Dated after {valued}")
    if run.rows.empty:
        raise Refusal.at("as_of" if options.as_of else "valuation_date", f"No row is dated by {valued}.")

    if are_snapshots:
        _fill_blanks(run, findings)
        claims.settle_repeated_snapshots(run, options, findings)
    elif is_cumulative and (run.rows["claim"] < 0).any():
        raise Refusal.at("amounts", "Totals to date at scattered dates can be read only with each row's claim number.")
    elif not is_cumulative:
        claims.settle_repeated_transactions(run, options, findings)
    claims.settle_origins(run, findings)
    claims.keep_whole_years(run, calendar, options, findings)
    if not is_cumulative:
        claims.check_history_is_whole(run, calendar, options, findings)

    years = range(int(run.rows["year"].min()), int(run.rows["year"].max()) + 1)
    run.rows["diagonal"] = calendar.diagonals(run.rows["when"], years[0]).clip(min=run.rows["year"].to_numpy())
    unknown: set[snapshots.Cell] = set()
    if are_snapshots:
        snapshots.keep_yearly(run, calendar, findings)
        unknown = snapshots.unknown_cells(run, calendar, valuations, findings)
        snapshots.settle_missing_claims(run, calendar, unknown, options, findings)
    if empty := sorted(set(years) - set(run.rows["year"].unique())):
        after = run.rows[run.rows["year"] < empty[0]].head(1)
        findings.warn(f"No claim belongs to {listed(empty)}, though an older one stands at {run.ledger.places(after)}.")
    assert run.map.origin
    dated_by = f", and placed by {run.map.time.title}" if run.map.time else ""
    kind = "snapshots" if are_snapshots else "totals to date" if is_cumulative else "transactions"
    findings.note(f"A loss run of {kind}, valued at {valued}. Years are from {run.map.origin.title}{dated_by}.")
    return calendar, Outline(years, calendar.last_year, unknown), are_snapshots


def _drop_cells_before_report(run: Run) -> None:
    """With a column for each valuation, a claim has blanks or zeros until it is reported."""
    amounts = run.rows[amount_fields(run.rows)]
    is_reported = (amounts.fillna(0) != 0).any(axis=1).groupby(run.rows["claim"]).cummax()
    is_latest = run.rows["when"] == run.rows["when"].max()
    run.rows = run.rows[(is_reported | is_latest) & amounts.notna().any(axis=1)]
    if run.rows.empty:
        raise Refusal.at("", "The loss run has no amounts.")


def _fill_blanks(run: Run, findings: Findings) -> None:
    """In a snapshot, a blank is no amount. Where rows have types, a field that is not the row's stays unsaid."""
    fields = amount_fields(run.rows)
    blanks = run.rows[fields].isna()
    if "type" in run.rows or not blanks.any(axis=None):
        return
    had_amount = run.rows[fields].groupby(run.rows["claim"]).ffill().fillna(0) != 0
    suspect = (blanks & had_amount)[[name for name in fields if kind_of(name) != "reserve"]].any(axis=1)
    suspect &= run.rows["claim"] >= 0
    if suspect.any():
        places = run.ledger.places(run.rows[suspect])
        findings.warn(f"An amount is blank where the claim had one before, at {places}. It keeps its last amount.")
    carried = [name for name in fields if kind_of(name) != "reserve"]
    run.rows[fields] = run.rows[fields].mask(blanks & ~(had_amount & blanks.columns.isin(carried)), 0)


def _count_triangles(counted: dict[str, pd.DataFrame], outline: Outline) -> dict[str, Triangle]:
    found = {name: outline.triangle(each, "count", 0) for name, each in counted.items()}
    if "closed" in found:
        found["open"] = triangles.difference(found["reported"], found["closed"], 0)
    return found


def _losses(
    reading: LossRunReading, run: Run, balances: pd.DataFrame, outline: Outline, options: LossRunOptions
) -> dict[str, Any]:
    """The totals that are amounts. Each triangle is also entered among the reading's measures."""
    # A limit or a recovery shares out amounts, so whole amounts may give cents.
    decimals = max(run.ledger.decimals, 2)
    capped = claim_amounts.limited(balances, options.limit, reading.findings) if options.limit else balances
    by_benefit: dict[str, dict[str, Triangle]] = {}
    excess: dict[str, dict[str, AmountByYear]] = {}
    for benefit, kind in product((*BENEFITS, claim_amounts.WHOLE), KINDS):
        name = f"{benefit}_{kind}"
        if name not in balances:
            continue
        triangle = outline.triangle(capped, name, decimals)
        reading.measures[_measure_name(benefit, KINDS[kind])] = triangle
        if kind in claim_amounts.KINDS and benefit in BENEFITS:
            by_benefit.setdefault(benefit, {})[kind] = triangle
            if options.limit and benefit != "expense":
                above = triangles.difference(outline.triangle(balances, name, decimals), triangle, decimals)
                excess.setdefault(benefit, {})[kind] = {year: row[-1] or 0 for year, row in above.items()}
    return {
        "triangles": by_benefit,
        "limit": plain(options.limit, 6) if options.limit else None,
        "excess": excess,
        "largest_claims": triangles.largest_claims(balances, run.claim_numbers, decimals),
        "class_losses": triangles.class_losses(capped, run.classes, decimals),
    }


def _measure_name(benefit: str, kind_name: str) -> str:
    return f"{'losses and expense' if benefit == claim_amounts.WHOLE else benefit} {kind_name}"


def _column_measures(run: Run, measures: dict[str, Triangle]) -> dict[str, str]:
    """A column that is shared among types is a measure only if they are all of one kind."""
    kinds = {kind_of(name) for name in amount_fields(run.rows)} - {"recovery"}
    found = {}
    for column in run.map.amounts:
        field = run.map.fields[column]
        benefit = "total" if field == AMOUNT else benefit_of(field)
        kind = kind_of(field) or "paid"
        if "type" in run.rows and len(run.map.amounts) == 1:
            if len(kinds) != 1:
                continue
            kind = min(kinds)
        benefits = (claim_amounts.WHOLE, "total", "expense") if benefit == "total" and "type" in run.rows else [benefit]
        names = [name for each in benefits if (name := _measure_name(each, KINDS[kind])) in measures]
        if names:
            found[column.reference] = names[0]
    return found
