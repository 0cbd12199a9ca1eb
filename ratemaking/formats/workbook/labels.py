"""Labels that quote a date, kept true when the date's cell is changed."""

import re
from collections.abc import Iterable

from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell
from ratemaking.formats.package import Package
from ratemaking.formats.workbook.plan import Plan
from ratemaking.steps.context import TREND_DATE
from ratemaking.steps.rates.calculate import CHANGE_DATE

_QUOTED = re.compile(r"(?:^|(?<=\bat )|(?<=\bto )|(?<=\bfrom ))(\d{1,2}/\d{1,2}/\d{4})\b")
# A formula's strings may not be longer.
_LONGEST_STRING = 255


class Labels:
    def __init__(self, package: Package, plan: Plan) -> None:
        self.plan = plan
        self.calculation = package.calculation
        self.figures = package.calculation.all
        data, chosen = package.filing.data, package.filing.selections
        self.names = [coverage.title for coverage in data.coverages] + [group.title for group in data.industry_groups]
        self.names += [each.name for each in chosen.adjustments] + [each.name for each in chosen.overall_adjustments]

    def _date(self, text: str, cells: Iterable[Cell]) -> Figure | None:
        """The input that a quoted date stands for: a change of this line's trend, else the trend date."""
        first = next((cell for cell in cells if isinstance(cell, Figure)), None)
        dates = self.calculation.of_line(CHANGE_DATE, first.owner.id) if first and "stretch" in first.line.by else []
        return next((date for date in (*dates, self.figures["trend_to"]) if date.text == text), None)

    def live(self, label: str, cells: Iterable[Cell] = ()) -> tuple[str, str]:
        """The label as it reads now, and its formula if it needs one. A user's words never enter a formula."""
        parts = _QUOTED.split(label)
        names = [name for name in self.names if name in label] if len(parts) > 1 else []
        if len(parts) == 1 or any(_QUOTED.search(name) for name in names):
            return label, ""
        cells = list(cells)
        dates = [self._date(part, cells) if n % 2 else None for n, part in enumerate(parts)]
        pairs = list(zip(parts, dates, strict=True))
        if names or len(label) > _LONGEST_STRING:
            return "".join(_in_words(date) if date else part for part, date in pairs), ""
        terms = [self._shown(date) if date else '"' + part.replace('"', '""') + '"' for part, date in pairs if part]
        return label, f"={'&'.join(terms)}" if any(dates) else ""

    def _shown(self, date: Figure) -> str:
        # Not by TEXT, whose codes are in the reader's language: French Excel would print "yyyy".
        cell = date.id if date.line is TREND_DATE else self.plan.home(date).absolute
        return f'MONTH({cell})&"/"&DAY({cell})&"/"&YEAR({cell})'


def _in_words(date: Figure) -> str:
    return "the trend date" if date.line is TREND_DATE else "the date of change"
