"""The figures that an example's source printed, beside the figures computed here."""

import csv
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ratemaking.figures.calculation import Calculation
from ratemaking.methods.rounding import round_half_away

_WEIGHTS = "The groups' total rests on assumed weights."
_CAUSES = {
    "loss-cost-2003": "The fitted indemnity severity for 2000 lies on a rounding edge. Page 1 is unaffected.",
    "loss-cost-2014": (
        "Two printed products do not foot: 0.5217 × 0.9762 is 0.5093, printed 0.5094, "
        "and 0.4850 × 0.9203 is 0.4463, printed 0.4464."
    ),
    "loss-cost-2019": _WEIGHTS,
    "f-class-2008": "The four-point exponential extrapolation of indemnity differs in its last digit.",
}
_EDITED = "The data or selections differ from those published."


class Comparison(NamedTuple):
    """`difference` and `cause` are empty where the two agree to the last printed digit."""

    id: str
    label: str
    printed: str
    computed: str
    difference: str
    cause: str


@cache
def printed_figures(name: str) -> list[dict[str, str]]:
    """Rows of `figure`, `printed` and, where the printed figure does not follow from the rules, `recomputed`."""
    source = files(__package__).joinpath(f"{name}.printed.csv")
    return list(csv.DictReader(source.read_text("utf-8").splitlines())) if source.is_file() else []


def tie_out(name: str, calculation: Calculation) -> list[Comparison]:
    comparisons = []
    for row in printed_figures(name):
        id, printed = row["figure"], Decimal(row["printed"])
        if id not in calculation.figures:
            comparisons.append(Comparison(id, id, f"{printed:,}", "", "n/a", _EDITED))
            continue
        decimals = len(row["printed"].partition(".")[2])
        computed = Decimal(f"{round_half_away(calculation.figures[id], decimals):.{decimals}f}")
        difference = cause = ""
        if computed != printed:
            difference = f"{computed - printed:+,f}"
            cause = _CAUSES[name] if row["recomputed"] and Decimal(row["recomputed"]) == computed else _EDITED
        comparisons.append(
            Comparison(id, calculation.all[id].label, f"{printed:,}", f"{computed:,}", difference, cause)
        )
    return comparisons
