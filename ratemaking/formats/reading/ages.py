"""Ages in any notation, as months from the start of the year and then as annual reports."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.labels import MONTH_NAMES, Label, steps
from ratemaking.formats.reading.layouts import Entry
from ratemaking.formats.reading.options import TriangleOptions

_UNITS = {"reports": "Annual reports", "months": "Months", "quarters": "Quarters"}
_MONTHS_IN = {"reports": 12, "months": 1, "quarters": 3}


@dataclass(frozen=True, slots=True)
class Ages:
    # Months from the start of the year, for each age that a year has.
    months: dict[tuple[int, Label], int]
    # Whether the file itself numbers the reports.
    numbered: bool
    # Ages that the file states, with or without amounts. An empty first column is still report 1.
    stated: frozenset[int] = frozenset()


def measure_ages(
    entries: list[Entry], filled: list[Entry], about: str, options: TriangleOptions, findings: Findings
) -> Ages:
    """`filled` are the entries with an amount other than zero, whose outline shows the unit."""
    pairs = {(entry.year, entry.age) for entry in entries}
    labels = {age for _, age in pairs}
    if all(age.is_year for age in labels):
        # In 01/04/2020, 01/07/2020 the part that varies is the month.
        day_first = len({age.month_if_day_first for age in labels}) > len({age.month for age in labels})
        return Ages({(year, age): _months_to(age, year, day_first) for year, age in pairs}, False)
    values = sorted({age.value for age in labels})
    unit = options.age_unit or _unit(values, labels, filled, about, findings)
    if not any(question.option == "age_unit" for question in findings.questions):
        findings.chose("age_unit", "Ages count", unit, _UNITS)
    start = 0
    if values[0] == 0:
        start = _MONTHS_IN[unit] if unit != "months" else int(min(steps(values), default=12))
        findings.note("Ages count from 0, which is the first valuation.")
    months = {(year, age): round(age.value * _MONTHS_IN[unit]) + start for year, age in pairs}
    return Ages(months, unit == "reports" and all(value % 1 == 0 for value in values), frozenset(months.values()))


def _months_to(valuation: Label, year: int, day_first: bool) -> int:
    month = (valuation.month_if_day_first if day_first else None) or valuation.month or 12
    return 12 * (int(valuation.value) - year) + month


def _unit(values: list[float], labels: set[Label], filled: list[Entry], about: str, findings: Findings) -> str:
    words = frozenset(word for age in labels for word in age.words)
    if words & vocabulary.MONTHS:
        return "months"
    if words & vocabulary.QUARTERS:
        return "quarters"
    if words & (vocabulary.YEAR | {"th"}) or any(value % 1 for value in values):
        return "reports"
    gaps = [int(gap) for gap in steps(values)]
    if not gaps:
        return "months" if values[0] % 3 == 0 and values[0] > 3 else "reports"
    if min(gaps) >= 3 and (values[0] >= 3 or math.gcd(*gaps) % 12 == 0 or (set(gaps) == {3} and len(gaps) > 1)):
        return "months"
    # Counting 1, 2, 3: each year has as many fewer ages than the one before as there are ages in a year.
    reach: dict[int, float] = {}
    for entry in filled:
        reach[entry.year] = max(reach.get(entry.year, 0), entry.age.value)
    falls = [(reach[older] - reach[newer]) / (newer - older) for older, newer in pairwise(sorted(reach))]
    fall = median(falls) if falls else 0
    if fall == 12 or (fall == 4 and vocabulary.mentions(about, vocabulary.QUARTERS)):
        return "months" if fall == 12 else "quarters"
    if fall >= 3 and len(set(falls)) <= 2:
        question = f"Each year has {fall:g} fewer ages than the year before. What do the ages count?"
        findings.ask("age_unit", "Ages count", question, _UNITS)
        raise Unanswered
    return "reports"


def annual_reports(
    cells: set[tuple[int, int]], measured: Ages, options: TriangleOptions, findings: Findings
) -> dict[int, int]:
    """The report for each age, in months, that is kept. `cells` are the years and ages with an amount."""
    month = _valuation_month(cells, options, findings)
    ages = sorted({age for _, age in cells if age % 12 == month % 12})
    youngest = min(age for age in (*ages, *measured.stated) if age % 12 == month % 12)
    first = options.first_report or (youngest // 12 if measured.numbered or youngest > 24 else 1)
    if youngest > 12 or options.first_report:
        findings.chose("first_report", "Youngest age is report", first)
        if not measured.numbered:
            findings.note(f"The youngest age, {youngest} months, is report {first}.")
    reports = {age: first + (age - youngest) // 12 for age in ages}
    if reports[ages[-1]] > limits.REPORTS:
        raise Refusal.at("", f"The ages run to report {reports[ages[-1]]}. The limit is {limits.REPORTS} reports.")
    return reports


def _valuation_month(cells: set[tuple[int, int]], options: TriangleOptions, findings: Findings) -> int:
    counts = Counter((age - 1) % 12 + 1 for _, age in cells)
    latest = (max(12 * year + age for year, age in cells) - 1) % 12 + 1
    month = options.valuation_month or latest
    among = {str(each): MONTH_NAMES[each - 1] for each in sorted(counts)}
    if month not in counts:
        raise Refusal.at("valuation_month", f"The file has valuations in {listed(among.values())} only.")
    if len(counts) == 1:
        return month
    latest_only = len({12 * year + age for year, age in cells if age % 12 == month % 12}) == 1
    if options.valuation_month is None and latest_only and counts[month] < max(counts.values()):
        question = (
            f"The latest valuation is in {MONTH_NAMES[latest - 1]}, and no other is. Reports must be a year "
            "apart. Which month's valuations are to be kept?"
        )
        findings.ask("valuation_month", "Valuation month", question, among)
        raise Unanswered
    findings.chose("valuation_month", "Valuation month", month, among)
    ending = ", so that the annual ages end on the latest valuation" if month == latest else ""
    rhythm = {4: "quarterly", 12: "monthly", 2: "half-yearly"}.get(len(counts), "less than a year apart")
    findings.warn(f"The valuations are {rhythm}. Only those of {MONTH_NAMES[month - 1]} were kept{ending}.")
    return month
