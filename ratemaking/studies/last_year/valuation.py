"""How far a filing's data reach."""

from datetime import date, timedelta
from typing import NamedTuple

from ratemaking.document import FilingDocument
from ratemaking.document.checks import latest_report
from ratemaking.document.filed_change import changes_taken

_HALF_A_YEAR = timedelta(days=180)


class Valuation(NamedTuple):
    """They sort from the earlier to the later. `diagonal` is a year plus its latest report, or 0 with no triangle."""

    last_year: int
    diagonal: int
    effective_date: date
    first_year: int
    last_rate_change: date

    def is_followed_by(self, later: "Valuation") -> bool:
        """Whether time has passed between the two, so that a difference may be development and not a correction."""
        has_more = later.last_year > self.last_year or later.diagonal > self.diagonal > 0
        return has_more or later.effective_date - self.effective_date >= _HALF_A_YEAR


def valuation_of(filing: FilingDocument) -> Valuation:
    coverages = filing.data.coverages
    triangles = [rows for coverage in coverages for rows in (coverage.triangles or {}).values()]
    reached = [(year, latest_report(row)) for rows in triangles for year, row in rows.items() if latest_report(row)]
    years = [year for year, _ in reached] + [year for coverage in coverages for year in coverage.loss_ratios or ()]
    diagonal = max((year + report for year, report in reached), default=0)
    last_change = max((change.date for change in changes_taken(filing)), default=date.min)
    return Valuation(max(years, default=0), diagonal, filing.effective_date, min(years, default=0), last_change)
