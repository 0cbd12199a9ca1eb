"""How much memory a filing's calculation takes, known before it is made."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ratemaking.document.data import Coverage, Triangle

if TYPE_CHECKING:
    from ratemaking.document import FilingDocument

# Measured, with short names. Each figure also spells out its coverage's id and name.
BYTES_A_FIGURE = 640
BYTES_A_CLASS_AMOUNT = 300
# Berquist-Sherman's diagnostics and restated triangles, for each paid amount.
RESTATED_FIGURES = 8


def megabytes_of(filing: "FilingDocument") -> float:
    """Only what can be many is counted: the cells of triangles, and the amounts of classes."""
    data = filing.data
    counts = 2 * _cells((data.claim_counts or {}).values()) * BYTES_A_FIGURE
    losses = sum(_figures(filing, coverage) * _bytes_a_figure(coverage) for coverage in data.coverages)
    amounts = sum(len(each.payroll) * (1 + len(each.losses)) for each in data.classes)
    return (counts + losses + amounts * BYTES_A_CLASS_AMOUNT) / 1e6


def _cells(triangles: Iterable[Triangle]) -> int:
    return sum(len(row) for triangle in triangles for row in triangle.values())


def _figures(filing: "FilingDocument", coverage: Coverage) -> int:
    """An amount and a link ratio for each cell."""
    triangles = coverage.triangles or {}
    figures = _cells(triangles.values()) + _cells((triangles | coverage.link_ratios).values())
    chosen = filing.selections.coverages.get(coverage.id)
    if chosen and chosen.berquist_sherman:
        figures += RESTATED_FIGURES * _cells([triangles.get("paid", {})])
    return figures


def _bytes_a_figure(coverage: Coverage) -> int:
    name = coverage.name or coverage.id
    # One wide letter makes every letter of a label wide.
    widest = ord(max(name))
    width = 1 if widest < 2**8 else 2 if widest < 2**16 else 4
    return BYTES_A_FIGURE + len(coverage.id) + width * len(name) + (width - 1) * 40
