"""The worksheet of a side exhibit, which Page 1 does not use."""

from collections.abc import Mapping
from functools import lru_cache
from math import isfinite
from typing import Any

from ratemaking.figures.expression import Expression
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.ledger import K, Ledger
from ratemaking.figures.lines import Key, Line, Owner
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods.rounding import ROUNDERS


class SideSheet(Worksheet):
    """Most of its lines are results, which no formula goes on to use. Their numbers need no figures to be made."""

    def __init__(self, beside: Worksheet) -> None:
        super().__init__(beside.rounded, beside.assumed)
        self._results: list[tuple[Owner, Line, Mapping[Any, Expression]]] = []

    def put_results(self, owner: Owner, line: Line, formulas: Mapping[K, Expression]) -> None:
        """As `Ledger.put_each`, but the figures are only in `with_results`."""
        self._results.append((owner, line, formulas))

    @kept_property
    def with_results(self) -> Worksheet:
        sheet = Worksheet(self.rounded, self.assumed)
        sheet.figures.update(self.figures)
        sheet.columns += self.columns
        for owner, line, formulas in self._results:
            Ledger(sheet, owner).put_each(line, formulas)
        return sheet

    def add_results_to(self, numbers: dict[str, float]) -> None:
        """By id, and without the blanks."""
        for owner, line, formulas in self._results:
            rounded = ROUNDERS[line.decimals] if self.rounded and line.decimals is not None else _unrounded
            ids = _ids(line, owner.id, *formulas)
            for key, formula in formulas.items():
                if isfinite(value := formula.value):
                    numbers[ids[key]] = rounded(value)


def _unrounded(value: float) -> float:
    """Adding zero takes the sign off a negative zero."""
    return value + 0.0


@lru_cache(maxsize=512)
def _ids(line: Line, owner_id: str, *keys: Key) -> dict[Key, str]:
    return {key: line.id(owner_id, key) for key in keys}
