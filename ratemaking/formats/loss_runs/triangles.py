"""From each claim's balances to triangles and totals."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ratemaking.document.loss_run import LARGEST_CLAIMS
from ratemaking.formats.loss_runs.balances import KINDS, claim_losses
from ratemaking.formats.loss_runs.fields import BENEFITS
from ratemaking.formats.loss_runs.ledger import amount_fields, plain
from ratemaking.formats.loss_runs.result import Triangle
from ratemaking.formats.loss_runs.snapshots import Cell


@dataclass(frozen=True, slots=True)
class Outline:
    """The cells that every triangle of a run has."""

    years: range
    last_diagonal: int
    unknown: set[Cell]

    def triangle(self, balances: pd.DataFrame, name: str, decimals: int) -> Triangle:
        """A claim with no row on a diagonal keeps its balance, so its changes are added up and then accumulated."""
        levels = balances[name].to_numpy()
        is_first = np.diff(balances["claim"].to_numpy(), prepend=np.iinfo(np.int32).min) != 0
        changes = np.where(is_first, levels, np.diff(levels, prepend=0))
        years = balances["year"].to_numpy().astype(np.int64)
        width = self.last_diagonal - self.years[0] + 1
        cells = (years - self.years[0]) * width + balances["diagonal"].to_numpy() - years
        sums = np.bincount(cells, changes, len(self.years) * width).reshape(-1, width).cumsum(axis=1)
        triangle: Triangle = {}
        for year, amounts in zip(self.years, sums, strict=True):
            diagonals = range(year, self.last_diagonal + 1)
            row = [None if (year, d) in self.unknown else plain(amounts[d - year], decimals) for d in diagonals]
            while row and row[-1] is None:
                row.pop()
            if row:
                triangle[str(year)] = row
        return triangle


def difference(whole: Triangle, part: Triangle, decimals: int) -> Triangle:
    return {
        year: [None if a is None or b is None else plain(a - b, decimals) for a, b in zip(row, part[year], strict=True)]
        for year, row in whole.items()
    }


def latest_balances(balances: pd.DataFrame) -> pd.DataFrame:
    return balances[balances["claim"].diff(-1) != 0]


def largest_claims(balances: pd.DataFrame, numbers: list[str], decimals: int) -> list[dict[str, Any]]:
    latest = latest_balances(balances)
    latest = latest[latest["claim"] >= 0]
    losses = {kind: amounts for kind in KINDS if (amounts := claim_losses(latest, kind)) is not None}
    if not losses:
        return []
    sizes = losses.get("incurred", losses.get("paid"))
    assert sizes is not None
    claims = []
    for at in sizes[sizes > 0].nlargest(LARGEST_CLAIMS).index:
        number = "".join(letter for letter in numbers[latest["claim"][at]][:200] if letter.isprintable())
        amounts_of_claim = {kind: plain(each[at], decimals) for kind, each in losses.items()}
        claims.append({"claim": number.strip() or "?", "year": int(latest["year"][at]), **amounts_of_claim})
    return claims


def class_losses(balances: pd.DataFrame, classes: list[str], decimals: int) -> dict[str, dict[str, dict[str, float]]]:
    """By class, benefit and year, at the valuation date: incurred, or else paid."""
    latest = latest_balances(balances)
    latest = latest[(latest["class"] >= 0) & (latest["claim"] >= 0)]
    sums = latest.groupby(["class", "year"], as_index=False)[amount_fields(latest)].sum()
    losses: dict[str, dict[str, dict[str, float]]] = {}
    for benefit in BENEFITS:
        name = next((name for name in (f"{benefit}_incurred", f"{benefit}_paid") if name in latest), None)
        if name:
            amounts = sums[name].round(decimals).tolist()
            for code, year, amount in zip(sums["class"].tolist(), sums["year"].tolist(), amounts, strict=True):
                losses.setdefault(classes[code], {}).setdefault(benefit, {})[str(year)] = amount
    return dict(sorted(losses.items()))
