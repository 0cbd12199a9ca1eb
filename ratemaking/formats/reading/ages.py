"""Ages in any notation, as months from the start of the year."""

import math
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, Unanswered
from ratemaking.formats.reading.labels import Label, steps
from ratemaking.formats.reading.layouts import Entry, Layout
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.origins import Origins, Period

_UNITS = {"reports": "Annual reports", "months": "Months", "quarters": "Quarters", "half_years": "Half-years"}
_MONTHS_IN = {"reports": 12, "months": 1, "quarters": 3, "half_years": 6}


@dataclass(frozen=True, slots=True)
class Ages:
    # Months from the start of the year, for each age that a period has.
    months: dict[tuple[Period, Label], int]
    # The month in which years start.
    start: int
    # Whether those months are true ages. They are not where the file only numbers its reports.
    are_known: bool
    # Whether the file itself numbers the reports.
    numbered: bool = False
    # Whether the file gives valuation dates or years, which all years share.
    dated: bool = False

    def of(self, entry: Entry) -> int:
        return self.months[entry.period, entry.age]

    def valuation_year(self, year: int, age: int) -> int:
        return year + (self.start + age - 2) // 12

    def valuation_month(self, age: int) -> int:
        return (self.start + age - 2) % 12 + 1


def measure_ages(layout: Layout, options: TriangleOptions, findings: Findings) -> Ages:
    pairs = {(entry.period, entry.age) for entry in layout.entries}
    # The outline of the amounts other than zero shows what the ages count.
    filled = {(entry.period, entry.age) for entry in layout.entries if entry.column.is_nonzero(entry.row)} or pairs
    labels = {age for _, age in pairs}
    if all(age.is_year for age in labels):
        return _valuations(pairs, filled, layout.origins, findings)
    values = sorted({age.value for age in labels})
    unit = options.age_unit or _unit(labels, filled, layout.about_ages, findings)
    findings.chose("age_unit", "Ages count", unit, _UNITS)
    first = 0
    if values[0] == 0:
        first = _MONTHS_IN[unit] if unit != "months" else int(min(steps(values), default=12))
        findings.note("Ages count from 0, which is the first valuation.")
    months = {(period, age): period.offset + first + round(age.value * _MONTHS_IN[unit]) for period, age in pairs}
    numbered = unit == "reports" and all(value % 1 == 0 for value in values)
    return Ages(months, layout.origins.start or 1, are_known=not numbered, numbered=numbered)


def _valuations(
    pairs: set[tuple[Period, Label]], filled: set[tuple[Period, Label]], origins: Origins, findings: Findings
) -> Ages:
    start = origins.start or 1
    months = {(period, age): _months_to(age, period.year, start) for period, age in pairs}
    labels = {age for _, age in pairs}
    youngest = min(months[period, age] - period.offset for period, age in filled)
    are_fiscal = start != 1 or (origins.are_fiscal and not origins.start)
    shift = 0
    if are_fiscal and not any(age.month or age.length for age in labels):
        findings.note("Each valuation was taken to be at the end of a fiscal year.")
        # 2020 may be the calendar year in which 2019/20 ends.
        shift = -12 if youngest > 12 else 0
    elif all(age.day == 1 and not age.length and (age.month or 0) % 3 == start % 3 for age in labels):
        if youngest > 1:
            # A valuation on July 1 is the one of June 30.
            shift = -1
        elif len({age.month for age in labels}) == 1:
            # Some programs write the valuation year 2020 as 2020-01-01.
            shift = 11
    are_known = bool(origins.start) or not origins.are_fiscal or not any(age.month for age in labels)
    return Ages({pair: age + shift for pair, age in months.items()}, start, are_known, dated=True)


def _months_to(valuation: Label, year: int, start: int) -> int:
    if valuation.month is None:
        return 12 * (int(valuation.value) - year + 1)
    return int(valuation.order) - 12 * year - (start - 1)


def _unit(labels: set[Label], filled: set[tuple[Period, Label]], about: str, findings: Findings) -> str:
    words = frozenset(word for age in labels for word in age.words)
    values = sorted({age.value for age in labels})
    gaps = [int(gap) for gap in steps(values)]
    if words & vocabulary.MONTHS:
        return "months"
    if words & vocabulary.QUARTERS:
        return "quarters"
    if words & vocabulary.YEAR or any(value % 1 for value in values):
        return "reports"
    if not gaps:
        return "months" if values[0] % 3 == 0 and values[0] > 3 else "reports"
    is_in_months = values[0] >= 3 or math.gcd(*gaps) % 12 == 0 or (set(gaps) == {3} and len(gaps) > 1)
    if min(gaps) >= 3 and is_in_months and "th" not in words:
        return "months"
    return _counted_unit(filled, about, findings)


def _counted_unit(filled: set[tuple[Period, Label]], about: str, findings: Findings) -> str:
    """Counting 1, 2, 3: each year has as many fewer ages than the one before as there are ages in a year."""
    reach: dict[int, float] = {}
    for period, age in filled:
        month = 12 * period.year + period.offset
        reach[month] = max(reach.get(month, 0), age.value)
    falls = [12 * (reach[older] - reach[newer]) / (newer - older) for older, newer in pairwise(sorted(reach))]
    fall = median(falls) if falls else 0
    length = max(period.length for period, _ in filled)
    if length < 12:
        fitting = [unit for unit, months in _MONTHS_IN.items() if fall * months == 12]
        if fitting:
            return fitting[0]
        question = "The rows are parts of years. What do the ages count?"
    elif fall == 12:
        return "months"
    elif fall == 4 and vocabulary.mentions(about, vocabulary.QUARTERS):
        return "quarters"
    elif (fall >= 3 and len(set(falls)) <= 2) or (set(falls) == {2} and len(falls) > 1):
        question = f"Each year has {fall:g} fewer ages than the year before. What do the ages count?"
    else:
        return "reports"
    findings.ask("age_unit", "Ages count", question, _UNITS)
    raise Unanswered
