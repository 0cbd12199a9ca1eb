"""Each claim's paid and incurred amounts at each report at which they moved: net of recoveries, then limited."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.fields import BENEFITS, kind_of
from ratemaking.formats.loss_runs.ledger import amount_fields
from ratemaking.formats.loss_runs.mapping import measured_column
from ratemaking.formats.loss_runs.nature import Nature
from ratemaking.formats.loss_runs.options import ANSWERS, LossRunOptions
from ratemaking.formats.loss_runs.rows import Run
from ratemaking.formats.reading.findings import Findings, Unanswered
from ratemaking.wording import counted

Amounts: TypeAlias = "pd.Series[float]"

KINDS = ("paid", "incurred")
LOSSES = ("indemnity", "medical")
# Losses and expense together, where one column holds both.
WHOLE = "whole"
# Beyond what rounding to whole units explains.
_SLACK = 2.0


def claim_balances(run: Run, nature: Nature) -> pd.DataFrame:
    """In order of claim and diagonal. The other columns are as the claim's latest row up to then has them."""
    rows = run.rows
    claim = rows["claim"].to_numpy()
    diagonal = rows["diagonal"].to_numpy()
    is_last = np.append((np.diff(claim) != 0) | (np.diff(diagonal) != 0), True)
    balances = rows.loc[is_last, ["claim", "year", "diagonal", "class", "table", "row"]]
    by_claim = rows.groupby("claim", sort=False)
    for name in amount_fields(rows):
        if nature.is_balance(name):
            running = by_claim[name].ffill()
        else:
            running = rows[name].fillna(0).groupby(claim, sort=False).cumsum()
        balances[name] = running[is_last].fillna(0)
    if "closed" in rows:
        balances["closed"] = by_claim["closed"].ffill()[is_last].fillna(0)
    return balances.reset_index(drop=True)


def complete(balances: pd.DataFrame, run: Run, options: LossRunOptions, findings: Findings) -> None:
    """Adds what follows from the run's columns: incurred from paid and reserve, and totals from their parts."""
    given = set(balances.columns)
    is_typed = "type" in run.rows
    reserves_by_type = is_typed and any(f"{benefit}_reserve" in given for benefit in LOSSES)
    for kind in ("paid", "reserve", "incurred"):
        _check_total(balances, kind, run, findings)
    for benefit in BENEFITS:
        if benefit == "total":
            _add_totals(balances, given, is_typed)
        paid, reserve, incurred = (f"{benefit}_{kind}" for kind in ("paid", "reserve", "incurred"))
        if reserves_by_type and paid in balances and reserve not in balances:
            # No row set up a reserve for this benefit.
            balances[reserve] = 0.0
        if incurred not in balances and {paid, reserve} <= set(balances):
            balances[incurred] = balances[paid] + balances[reserve]
        if paid not in balances and {incurred, reserve} <= set(balances):
            balances[paid] = balances[incurred] - balances[reserve]
    net = _kinds_already_net(balances, given, run, findings)
    _subtract_recoveries(balances, net, run, options, findings)
    for kind in KINDS:
        if is_typed and {f"total_{kind}", f"expense_{kind}"} <= set(balances):
            balances[f"{WHOLE}_{kind}"] = balances[f"total_{kind}"] + balances[f"expense_{kind}"]


def _add_totals(balances: pd.DataFrame, given: set[str], is_typed: bool) -> None:
    for kind in ("paid", "reserve", "incurred"):
        parts = [f"{benefit}_{kind}" for benefit in LOSSES if f"{benefit}_{kind}" in balances]
        # Rows by type leave no losses out. Columns may.
        if f"total_{kind}" not in given and (len(parts) == len(LOSSES) or (parts and is_typed)):
            balances[f"total_{kind}"] = balances[parts].sum(axis=1)


def _differs(one: Amounts, other: Amounts) -> "pd.Series[bool]":
    return (one - other).abs() > _SLACK


def _check_total(balances: pd.DataFrame, kind: str, run: Run, findings: Findings) -> None:
    names = [f"{benefit}_{kind}" for benefit in ("total", *LOSSES)]
    if not set(names) <= set(balances):
        return
    total, indemnity, medical = (balances[name] for name in names)
    off = _differs(total, indemnity + medical)
    with_expense = _differs(total, indemnity + medical + balances.get(f"expense_{kind}", 0))
    if off.any() and not with_expense.any():
        findings.note("The run's totals include expense.")
    elif off.any():
        places = run.ledger.places(balances[off if off.sum() < with_expense.sum() else with_expense])
        findings.warn(f"The total {kind} is not the sum of its parts at {places}. Is a column of losses not used?")


def _recoveries(balances: pd.DataFrame, benefit: str) -> Amounts:
    """Above zero, whichever sign the run gives them."""
    name = f"{benefit}_recovery"
    if name in balances:
        return balances[name] if balances[name].sum() >= 0 else -balances[name]
    if benefit == "total":
        return _recoveries(balances, "indemnity") + _recoveries(balances, "medical")
    return pd.Series(0.0, index=balances.index)


def _kinds_already_net(balances: pd.DataFrame, given: set[str], run: Run, findings: Findings) -> set[str]:
    net = {kind_of(run.map.fields[column]) for column in run.map.amounts if column.says(frozenset({"net"}))}
    if "paid" in net:
        net.add("incurred")
    if "incurred" in net and not any(kind_of(name) == "paid" for name in given):
        net.add("paid")
    for benefit in BENEFITS:
        names = [f"{benefit}_{kind}" for kind in ("paid", "reserve", "incurred")]
        if set(names) <= given:
            paid, reserve, incurred = (balances[name] for name in names)
            off = _differs(incurred, paid + reserve)
            if off.any() and not _differs(incurred, paid + reserve - _recoveries(balances, benefit)).any():
                net.add("incurred")
            elif off.any():
                places = run.ledger.places(balances[off])
                findings.warn(f"Incurred is not paid plus case reserve at {places}. Each was taken as it stands.")
    return net


def _subtract_recoveries(
    balances: pd.DataFrame, net: set[str], run: Run, options: LossRunOptions, findings: Findings
) -> None:
    if not any(balances[name].any() for name in amount_fields(balances) if kind_of(name) == "recovery"):
        return
    recovered = {benefit: _recoveries(balances, benefit) for benefit in BENEFITS}
    has_column = any(kind_of(run.map.fields[column]) == "recovery" for column in run.map.amounts)
    treatment = options.recoveries
    if treatment is None and has_column and ("paid" in net or measured_column(run.map.table, options.measure)):
        treatment = "ignore"
    elif treatment is None and (not has_column or "incurred" in net):
        treatment = "subtract"
    if treatment is None:
        question = "The run has a column of recoveries. Are they still to be taken off the paid and incurred amounts?"
        findings.ask("recoveries", "Recoveries", question, ANSWERS["recoveries"])
        raise Unanswered
    findings.chose("recoveries", "Recoveries", treatment, ANSWERS["recoveries"])
    if treatment == "ignore":
        fields = [name for name in amount_fields(run.rows) if kind_of(name) == "recovery"]
        run.ledger.left_out["Recoveries, which were not subtracted"] += run.rows[fields].sum().sum()
        run.rows = run.rows.drop(columns=fields)
        remark = findings.note if options.recoveries or "paid" in net else findings.warn
        remark("The run has a column of recoveries, which were not subtracted.")
        return
    unassigned = recovered["total"] - recovered["indemnity"] - recovered["medical"]
    if "type" in run.rows and "total_recovery" in balances:
        unassigned = recovered["total"]
        recovered["total"] = unassigned + recovered["indemnity"] + recovered["medical"]
    for benefit, share in _shares(balances).items():
        recovered[benefit] = recovered[benefit] + unassigned * share
    for name in (f"{benefit}_{kind}" for benefit in BENEFITS for kind in KINDS if kind not in net - {"paid"}):
        if name in balances:
            balances[name] -= recovered[name.partition("_")[0]]
    findings.note("Losses are net of recoveries. One that names no benefit is shared as the claim's losses are.")


def _shares(balances: pd.DataFrame) -> dict[str, Amounts]:
    """Of each claim's losses, by benefit."""
    kind = next((kind for kind in KINDS if any(f"{benefit}_{kind}" in balances for benefit in LOSSES)), None)
    parts = {benefit: balances[name].abs() for benefit in LOSSES if (name := f"{benefit}_{kind}") in balances}
    if not parts:
        return {}
    whole = pd.concat(parts, axis=1).sum(axis=1)
    if len(parts) == 1 and f"total_{kind}" in balances:
        whole = balances[f"total_{kind}"].abs()
    return {benefit: (part / whole).where(whole > 0, 1 / len(parts)) for benefit, part in parts.items()}


def claim_losses(balances: pd.DataFrame, kind: str) -> "Amounts | None":
    """What a limit applies to: indemnity and medical together, without expense."""
    parts = [name for benefit in LOSSES if (name := f"{benefit}_{kind}") in balances]
    if len(parts) < len(LOSSES) and f"total_{kind}" in balances:
        return balances[f"total_{kind}"]
    return balances[parts].sum(axis=1) if parts else None


def limited(balances: pd.DataFrame, limit: float, findings: Findings) -> pd.DataFrame:
    """Each claim is capped at each report, paid and incurred apart. Its benefits give way in proportion."""
    capped = balances.copy(deep=False)
    is_claim = balances["claim"] >= 0
    over = pd.Series(False, index=balances.index)
    for kind in KINDS:
        losses = claim_losses(balances, kind)
        if losses is None:
            continue
        is_over = is_claim & (losses > limit)
        over |= is_over
        kept = (limit / losses).where(is_over, 1)
        for name in (f"{benefit}_{kind}" for benefit in LOSSES):
            if name in balances:
                capped[name] = balances[name] * kept
        for name in (f"total_{kind}", f"{WHOLE}_{kind}"):
            if name in balances:
                capped[name] = balances[name].clip(upper=limit).where(is_claim, balances[name])
    for benefit in BENEFITS:
        if {f"{benefit}_{kind}" for kind in (*KINDS, "reserve")} <= set(balances):
            capped[f"{benefit}_reserve"] = capped[f"{benefit}_incurred"] - capped[f"{benefit}_paid"]
    count = counted(balances.loc[over, "claim"].nunique(), "claim")
    is_split = any(f"{benefit}_{kind}" in balances for benefit in LOSSES for kind in KINDS)
    how = " It holds for indemnity and medical together, in proportion, and not for expense." if is_split else ""
    findings.note(f"The limit of {limit:,.15g} caps {count}.{how}")
    return capped


def warn_of_unnamed_kinds(run: Run, nature: Nature, findings: Findings) -> None:
    for column in run.map.amounts:
        is_guessed = headings.amount_name(column.heading).kind is None and column not in run.map.told
        if is_guessed and nature.amounts == "cumulative" and "type" not in run.rows and not run.map.is_wide:
            findings.warn(f"{column.title} does not say whether it is paid or incurred. It was taken as paid.")
