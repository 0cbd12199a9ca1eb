"""Whether a loss run's amounts are balances at its dates, or movements on them."""

from dataclasses import dataclass

import pandas as pd

from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.fields import kind_of
from ratemaking.formats.loss_runs.ledger import amount_fields
from ratemaking.formats.loss_runs.options import ANSWERS, LossRunOptions
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.reading.findings import Findings, Unanswered

_RUNS = {"cumulative": "Snapshots: amounts to date", "incremental": "Transactions: amounts of each date"}
_SAMPLE_ROWS = 50_000
# Amounts paid to date fall only by recoveries. One payment is smaller than the last about half of the time.
_OFTEN = 0.25
_SELDOM = 0.05
# Enough rises in a row that they are no accident.
_MANY_CHANGES = 12


@dataclass(frozen=True, slots=True)
class Nature:
    amounts: str
    reserves: str

    def is_balance(self, field: str) -> bool:
        if kind_of(field) in ("reserve", "incurred"):
            return self.reserves == "balances"
        return self.amounts == "cumulative"


def nature_of(run: Run, options: LossRunOptions, findings: Findings) -> Nature:
    """The rows are in order of claim and date."""
    amounts = options.amounts or _amounts(run, options, findings)
    findings.chose("amounts", "The rows are", amounts, _RUNS)
    fields = [name for name in amount_fields(run.rows) if kind_of(name) in ("reserve", "incurred")]
    if not fields:
        return Nature(amounts, "balances")
    reserves = options.reserves or _reserves(run, fields, amounts, options)
    if reserves:
        findings.chose("reserves", "Reserves and incurred are", reserves, ANSWERS["reserves"])
        return Nature(amounts, reserves)
    asked = headings.amount_name(options.measure or "")
    if asked.kind == "paid":
        unused = run.rows[fields].sum().sum()
        run.ledger.left_out["Reserves, which the paid triangle does not need"] += unused
        run.rows = run.rows.drop(columns=fields)
        return Nature(amounts, "balances")
    question = "Is a row's case reserve or incurred amount the claim's balance on that date, or the change in it?"
    findings.ask("reserves", "Reserves and incurred are", question, ANSWERS["reserves"])
    raise Unanswered


def _said_by_headings(run: Run, kinds: tuple[str, ...]) -> str | None:
    columns = [column for column in run.map.amounts if (kind_of(run.map.fields[column]) or "paid") in kinds]
    if any(column.says(headings.STANDING) for column in columns):
        return "cumulative"
    return "incremental" if any(column.says(headings.MOVEMENT) for column in columns) else None


def _said_by_dates(run: Run, options: LossRunOptions) -> str | None:
    time = run.map.time
    if time is None:
        return "cumulative"
    if run.map.fields[time] == "payment_date":
        return "incremental"
    is_named = (
        headings.date_field(time.heading) in ("valuation_date", "report_date")
        or "valuation_date" in options.columns.values()
    )
    return "cumulative" if is_named else None


def _amounts(run: Run, options: LossRunOptions, findings: Findings) -> str:
    by_headings = _said_by_headings(run, ("paid",))
    said = by_headings or _said_by_dates(run, options)
    paid = [name for name in amount_fields(run.rows) if kind_of(name) == "paid"]
    sample = run.rows.head(_SAMPLE_ROWS)
    totals = sample.groupby(["claim", "when"], sort=False)[paid].sum().sum(axis=1).round(2)
    changes = totals.groupby(level="claim", sort=False).diff().dropna()
    rises = int((changes > 0).sum())
    falls = int((changes < 0).sum())
    often_falls = falls > max(1, _OFTEN * (rises + falls))
    seldom_falls = falls <= _SELDOM * (rises + falls)
    if said == "cumulative" and (by_headings or not often_falls):
        return said
    # Without claim numbers, or in a few payments, a steady rise shows nothing.
    is_running_total = seldom_falls and rises >= _MANY_CHANGES and bool((sample["claim"] >= 0).any())
    if said == "incremental" and (by_headings or not is_running_total):
        return said
    if said is None and ((seldom_falls and rises >= 3) or changes.empty):
        return "cumulative"
    evidence = f"From one date to the next, a claim's paid amount falls {falls:,} times in {rises + falls:,}. "
    question = f"{evidence if paid else ''}Are the amounts totals to date, or those of each date alone?"
    findings.ask("amounts", "The rows are", question, _RUNS)
    raise Unanswered


def _reserves(run: Run, fields: list[str], amounts: str, options: LossRunOptions) -> str | None:
    said = _said_by_headings(run, ("reserve", "incurred"))
    if said or amounts == "cumulative":
        return "changes" if said == "incremental" else "balances"
    values: pd.Series[float] = pd.concat([run.rows[name].head(_SAMPLE_ROWS) for name in fields]).dropna()
    if (values < 0).sum() > _SELDOM * (values != 0).sum() or not values.any():
        return "changes"
    sample = run.rows[amount_fields(run.rows)].head(_SAMPLE_ROWS)
    kinds = {kind_of(name) for name in amount_fields(sample)}
    by_kind = {kind: sample.filter(like=f"_{kind}").sum(axis=1) for kind in kinds}
    if {"paid", "incurred"} <= set(by_kind):
        # If incurred is the row's own payment plus its reserve, all three are movements.
        unexplained = by_kind["incurred"] - by_kind["paid"] - by_kind.get("reserve", 0)
        if (unexplained.abs() < 0.01).all():
            return "changes"
    if options.amounts and all(kind_of(name) == "incurred" for name in fields):
        return "changes"
    return None
