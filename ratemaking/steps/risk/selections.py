"""What the actuary may choose about risk."""

from ratemaking.declarations.controls import Document, Entry
from ratemaking.declarations.selection import ALWAYS, NO_CAUSE, Roll, SelectionGroup, dropped, not_moved, selection
from ratemaking.document import fields as f
from ratemaking.document.paths import coverage_names, triangle_kinds

# docs/benchmarks.md says how it was chosen, and benchmarks/real_coverage.py measures it.
DEFAULT_SHARED_RISK = 0.22
SOURCE_OF_THE_DEFAULT = "57 insurers’ workers’ compensation losses in Schedule P, 1988 to 1997"


def _has_triangles(document: Document, path: str) -> bool:
    coverages = "selections.coverages"
    return any(triangle_kinds(document, f"{coverages}.{id}") for id in coverage_names(document, coverages))


class RiskSelections(SelectionGroup):
    shared_risk: f.Share | None = selection(
        None,
        label="shared risk",
        help="The scale of a shock that all years share in the 90% range, as a share of unpaid losses. "
        "It changes no figure. At 0, development is as Mack’s model has it.",
        otherwise=f"{DEFAULT_SHARED_RISK:.0%}, fitted to {SOURCE_OF_THE_DEFAULT}",
        control=Entry(
            "percent",
            blank=f"{DEFAULT_SHARED_RISK * 100:g}",
            hint=f"Of unpaid losses. The default is fitted to {SOURCE_OF_THE_DEFAULT}.",
            fold="Range",
            offered=_has_triangles,
        ),
        applies=ALWAYS,
        lever=not_moved,
        cause=NO_CAUSE,
        backtest=dropped,
        roll=Roll.KEPT,
    )
