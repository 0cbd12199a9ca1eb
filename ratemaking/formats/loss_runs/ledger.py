"""Where each amount of a loss run went, and which rows a remark is about."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ratemaking.formats.loss_runs.cells import Flags
from ratemaking.formats.loss_runs.fields import AMOUNTS
from ratemaking.formats.loss_runs.loading import Loaded
from ratemaking.formats.reading.findings import ControlTotal, listed
from ratemaking.formats.reading.numbers import quoted

_MOST_PLACES = 5
# What may be quoted from a cell: an attempt at a date or an amount, or a spreadsheet's error. Never a name.
_HARMLESS = re.compile(r"#[A-Z/0!?]+|(?!\d{3}-\d\d-\d{4})(?=.*\d)[\d\W]*[A-Za-z]{0,3}[\d\W]*")


@dataclass(eq=False)
class Ledger:
    tables: list[Loaded]
    in_file: float = 0.0
    left_out: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    # The most decimal places that any amount has. Sums are rounded to them.
    decimals: int = 0

    def leave_out(self, rows: pd.DataFrame, unwanted: "Flags | pd.Series[bool]", reason: str) -> pd.DataFrame:
        """The other rows."""
        if not unwanted.any():
            return rows
        self.left_out[reason] += float(rows.loc[unwanted, amount_fields(rows)].sum().sum())
        return rows[~unwanted]

    def control_total(self, rows: pd.DataFrame) -> ControlTotal:
        taken = {AMOUNTS[name]: self.rounded(rows[name].sum()) for name in amount_fields(rows)}
        left_out = {reason: self.rounded(amount) for reason, amount in self.left_out.items()}
        return ControlTotal(
            self.rounded(self.in_file),
            self.rounded(sum(taken.values())),
            {reason: amount for reason, amount in left_out.items() if amount},
            taken if len(taken) > 1 else {},
        )

    def rounded(self, amount: float) -> float:
        return plain(amount, self.decimals)

    def places(self, rows: pd.DataFrame) -> str:
        """Such as `line 4, line 9 and 12 more`. Rows are named, and claims are not."""
        spots = rows[["table", "row"]].drop_duplicates()
        first = spots.nsmallest(_MOST_PLACES, ["table", "row"]).to_numpy()
        named = [self.tables[table].place(int(row)) for table, row in first]
        if len(spots) > len(named):
            named.append(f"{len(spots) - len(named):,} more")
        return "; ".join(named) if len(self.tables) > 1 else listed(named)


def amount_fields(rows: pd.DataFrame) -> list[str]:
    return [name for name in AMOUNTS if name in rows]


def plain(amount: float, decimals: int) -> float:
    """A whole amount as an integer, which JSON then writes without a point."""
    rounded = round(float(amount), decimals)
    return int(rounded) if rounded.is_integer() else rounded


def decimals_of(columns: Iterable["np.ndarray"]) -> int:
    decimals = 0
    for amounts in columns:
        while decimals < 6 and (np.abs(amounts - amounts.round(decimals)) > 1e-7).any():
            decimals += 2
    return decimals


def cell_text(text: str) -> str:
    """A cell as a message names it."""
    return quoted(text) if len(text) <= 30 and _HARMLESS.fullmatch(text) else "This"
