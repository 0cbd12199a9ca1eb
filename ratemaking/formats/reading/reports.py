"""Which valuations are kept as annual reports, and how those are numbered."""

from collections import Counter

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.ages import Ages
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.series import Series

_RHYTHMS = {4: "quarterly", 12: "monthly", 2: "half-yearly"}


def annual_ages(
    series: Series, ages: Ages, are_increments: bool, options: TriangleOptions, findings: Findings
) -> range:
    """The ages that are kept, in months, a year apart."""
    month = _valuation_month(series, ages, are_increments, options, findings)
    present = {age for _, age in series.cells}
    if are_increments:
        # An increment counts towards the next annual age, whether or not that has one of its own.
        present = {age + (month - ages.valuation_month(age)) % 12 for age in present}
    # An empty first column is still report 1.
    stated = set() if ages.dated else set(ages.months.values())
    kept = [age for age in present if ages.valuation_month(age) == month]
    youngest = min(age for age in (*kept, *stated) if ages.valuation_month(age) == month)
    return range(youngest, max(kept) + 1, 12)


def first_report(kept: range, ages: Ages, options: TriangleOptions, findings: Findings) -> int:
    """The report at which the youngest age stands."""
    youngest = kept[0]
    first = options.first_report or (youngest // 12 if ages.numbered or youngest > 24 else 1)
    if youngest > 12 or options.first_report:
        findings.chose("first_report", "Youngest age is report", first)
        if ages.are_known:
            findings.note(f"The youngest age, {youngest} months, is report {first}.")
    last = first + len(kept) - 1
    if last > limits.REPORTS:
        raise Refusal.at("", f"The ages run to report {last}. The limit is {limits.REPORTS} reports.")
    return first


def _valuation_month(
    series: Series, ages: Ages, are_increments: bool, options: TriangleOptions, findings: Findings
) -> int:
    counts = Counter(ages.valuation_month(age) for _, age in series.cells)
    latest = ages.valuation_month(series.diagonal)
    month = options.valuation_month or latest
    year_end = ages.valuation_month(12)
    # Increments within a year can be added up to its end, whether or not one falls there.
    possible = {*counts, year_end} if are_increments and len(counts) > 1 else set(counts)
    among = {str(each): MONTH_NAMES[each - 1] for each in sorted(possible)}
    if month not in possible:
        raise Refusal.at("valuation_month", f"The file has valuations in {listed(among.values())} only.")
    if len(counts) == 1:
        return month
    is_settled = options.valuation_month or (are_increments and latest == year_end)
    doubt = None if is_settled else _doubt(series, ages, counts)
    if doubt:
        findings.ask("valuation_month", "Valuation month", f"{doubt} Which month's valuations are to be kept?", among)
        raise Unanswered
    findings.chose("valuation_month", "Valuation month", month, among)
    name = MONTH_NAMES[month - 1]
    rhythm = _RHYTHMS.get(len(counts), "less than a year apart")
    done = f"The increments were added up to each {name}" if are_increments else f"Only those of {name} were kept"
    ending = ", so that the annual ages end on the latest valuation" if month == latest else ""
    findings.warn(f"The valuations are {rhythm}. {done}{ending}.")
    return month


def _doubt(series: Series, ages: Ages, counts: Counter[int]) -> str | None:
    """Why the month of the latest valuation cannot simply be the one."""
    latest = ages.valuation_month(series.diagonal)
    name = MONTH_NAMES[latest - 1]
    year_end = ages.valuation_month(12)
    newest = max(year for year, _ in series.cells)
    months = series.diagonal - 12 * newest
    if series.are_parts and months < 12 and year_end in counts:
        return (
            f"{newest} has only {months} of its 12 months. Valuations of {MONTH_NAMES[year_end - 1]} give whole "
            f"years without it; those of {name} give every year a first report at {months} months."
        )
    valuations = {12 * year + age for year, age in series.cells if ages.valuation_month(age) == latest}
    if len(valuations) == 1 and counts[latest] < max(counts.values()):
        return f"The latest valuation is in {name}, and no other is. Reports must be a year apart."
    return None
