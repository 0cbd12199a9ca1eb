"""The period that each row is of: a whole year, or a month, quarter or half of one, and where years start."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.dates import MONTH, MONTH_NAMES, month_named
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.labels import Label, steps
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import Options
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table

MONTHS = {str(number): name for number, name in enumerate(MONTH_NAMES, 1)}
_NAMED_FOR = {"start": "Their start", "end": "Their end"}
_PERIODS = {1: "Months", 3: "Quarters", 6: "Half-years"}
_STATED_TURN = re.compile(
    rf"\b(?:(?P<ending>fye|end\w*)|begin\w*|start\w*|commenc\w*) (?:on |in )?(?:\d\d? )?"
    rf"(?:(?P<name>{MONTH})\b|(?P<number>1[0-2]|0?[1-9])/(?:3[01]|2[89]|0?1)\b)"
)


@dataclass(frozen=True, slots=True, order=True)
class Period:
    # The year in which the whole year starts.
    year: int
    # The months of that year that come before it.
    offset: int = 0
    length: int = 12

    def __str__(self) -> str:
        return str(self.year) if self.length == 12 else f"the same part of {self.year}"


@dataclass(frozen=True, slots=True)
class Origins:
    # The period of each row that has one.
    of: dict[int, Period]
    # The month in which years start. None where nothing says.
    start: int | None = None
    # Whether they are fiscal years, so that January cannot be assumed.
    are_fiscal: bool = False
    # Whether the rows are claims, placed by their dates. A month without a claim is then no gap.
    are_claims: bool = False

    @property
    def years(self) -> dict[int, int]:
        return {row: period.year for row, period in self.of.items()}

    @property
    def are_parts(self) -> bool:
        return any(period.length != 12 for period in self.of.values())


def whole_years(years: Mapping[int, int], options: Options, findings: Findings) -> Origins:
    """For years that are only counted, or that the file does not name."""
    if options.year_start:
        _offer_start(options.year_start, findings)
    return Origins({row: Period(year) for row, year in years.items()}, options.year_start)


def labelled_origins(
    table: Table,
    column: Column,
    labels: Mapping[int, Label],
    valuations: Collection[Label],
    options: Options,
    findings: Findings,
) -> Origins:
    """`labels` are full years, dates or periods. `valuations` may show where a fiscal year ends."""
    distinct = set(labels.values())
    undated = [each for each in distinct if not each.month]
    has_parts = _has_parts(distinct)
    if 2 * len(undated) > len(distinct) and not has_parts:
        dates = dict.fromkeys(quoted(shown(column.cells[row])) for row, each in labels.items() if each.month)
        if dates:
            findings.warn(f"Read as a whole year, like the others: {listed(dates)}.")
        return _named_years(table, column, labels, valuations, options, findings)
    days = {(each.month, each.day) for each in distinct}
    if table.claims and len(days) > 1 and not any(each.length for each in distinct):
        return _claim_years(labels, options, findings)
    if has_parts:
        return _parts(table, column, labels, options, findings)
    return _dated_years(table, column, labels, options, findings)


def _has_parts(labels: set[Label]) -> bool:
    dated = [each for each in labels if each.month]
    if all(each.length for each in dated):
        lengths = [each.length for each in dated]
        return 2 * lengths.count(12) < len(lengths)
    return len({each.value for each in dated}) < len({each.order for each in dated})


def _named_years(
    table: Table,
    column: Column,
    labels: Mapping[int, Label],
    valuations: Collection[Label],
    options: Options,
    findings: Findings,
) -> Origins:
    """2019, FY 2020 or 2019/20."""
    words = {word for each in set(labels.values()) for word in each.words}
    words.update(vocabulary.words(column.heading))
    spanning = any(each.spans_two_years for each in labels.values())
    are_fiscal = spanning or bool(words & (vocabulary.FISCAL | vocabulary.ENDING))
    stated_start, stated_naming = _stated_turn(table, column)
    start = options.year_start or stated_start
    if are_fiscal and not start:
        start = _implied_start(valuations, findings)
    if start or are_fiscal:
        _offer_start(start, findings)
    if are_fiscal and not start:
        findings.warn(
            "These are fiscal years, and the file does not say in which month they start. Give that month: "
            "trend periods depend on it."
        )

    years = {row: int(each.value) for row, each in labels.items()}
    naming = options.named_for or ("end" if words & vocabulary.ENDING else stated_naming)
    if spanning:
        findings.note("A year that spans two calendar years goes by the one in which it starts.")
    elif start is None and not options.named_for:
        if are_fiscal:
            findings.warn("The years keep their labels, though a filing names a year for the one in which it starts.")
    elif start != 1:
        dated = [each.order for each in valuations if each.month]
        if not naming and dated and start and max(dated) < 12 * max(years.values()) + start:
            # The latest year cannot start after the latest valuation.
            naming = "end"
        if _named_for(naming or (None if are_fiscal else "start"), column, findings) == "end":
            years = {row: year - 1 for row, year in years.items()}
            oldest = min(years.values())
            findings.warn(f"A year goes by the one in which it starts, so the file's {oldest + 1} is {oldest}.")
    return Origins({row: Period(year) for row, year in years.items()}, start, are_fiscal)


def _stated_turn(table: Table, column: Column) -> tuple[int | None, str | None]:
    """The first month and the naming in a heading such as `Fiscal year ending June 30`."""
    # A title's "for the year ended" dates the report; its "years ended" describes the rows.
    titles = [title for title in table.titles if re.search(r"\byears (end|begin|start)", title.lower())]
    if table.turned:
        titles += table.titles[-1:]
    found = _STATED_TURN.search(" ".join([column.heading, *titles]).lower())
    if not found:
        return None, None
    month = month_named(found["name"]) if found["name"] else int(found["number"])
    return (month % 12 + 1, "end") if found["ending"] else (month, "start")


def _implied_start(valuations: Collection[Label], findings: Findings) -> int | None:
    """Fiscal years are valued as they end. A valuation in December may as well be the calendar's."""
    months = {int(each.order - (each.day == 1 and not each.length)) % 12 for each in valuations if each.month}
    if len(months) != 1 or months == {0}:
        return None
    start = months.pop() + 1
    findings.warn(f"The years were taken to start in {MONTH_NAMES[start - 1]}, just after each valuation.")
    return start


def _named_for(naming: str | None, column: Column, findings: Findings) -> str:
    if naming is None:
        question = f"Are the years under {column.title} named for their start or for their end?"
        findings.ask("named_for", "Years are named for", question, _NAMED_FOR)
        raise Unanswered
    findings.chose("named_for", "Years are named for", naming, _NAMED_FOR)
    return naming


def _dated_years(
    table: Table, column: Column, labels: Mapping[int, Label], options: Options, findings: Findings
) -> Origins:
    """One date or span for each year."""
    dated = {each for each in labels.values() if each.month}
    are_ends = False
    if not any(each.length for each in dated):
        naming = options.named_for or _naming_of_dates(dated, column, options)
        are_ends = _named_for(naming, column, findings) == "end"
    firsts = {each: _first_month(each, 12, are_ends) for each in dated}
    months = Counter(firsts[each] % 12 + 1 for each in sorted(dated, key=lambda each: -each.order))
    start = months.most_common(1)[0][0]
    if len(months) > 1:
        start = options.year_start or start
        names = listed(MONTH_NAMES[month - 1] for month in sorted(months))
        findings.warn(f"The years start in different months: {names}. Check that each is twelve months long.")
    elif options.year_start not in (None, start):
        raise Refusal.at("year_start", f"The file's years start in {MONTH_NAMES[start - 1]}, and cannot be cut anew.")
    _offer_start(start, findings)
    periods = {}
    for row, each in labels.items():
        if (each.length or 12) > 12:
            cause = f"{quoted(shown(column.cells[row]))} is {each.length} months long. A filing needs whole years."
            raise Refusal.at(table.place(row, column), cause)
        year = firsts[each] // 12 if each.month else int(each.value)
        periods[row] = Period(year, 0, each.length or 12)
    return Origins(periods, start)


def _naming_of_dates(dated: set[Label], column: Column, options: Options) -> str | None:
    if column.says(vocabulary.ENDING) or any(each.words & vocabulary.ENDING for each in dated):
        return "end"
    if all(each.day for each in dated):
        return "end" if all((each.day or 0) > 27 for each in dated) else "start"
    months = {each.month or 0 for each in dated}
    if options.year_start:
        return "start" if options.year_start in months else "end"
    if months == {12}:
        return "end"
    # Jun-20 is as likely the last month of a year as the first.
    return None if all(month % 3 == 0 for month in months) else "start"


def _first_month(label: Label, length: int, is_end: bool) -> int:
    """Counted from January of year 0."""
    month = 12 * int(label.value) + (label.month or 1) - 1
    if not is_end or label.length:
        return month
    return month - length if label.day == 1 else month + 1 - length


def _parts(table: Table, column: Column, labels: Mapping[int, Label], options: Options, findings: Findings) -> Origins:
    distinct = {each for each in labels.values() if each.month}
    if any(each.is_mid_month for each in distinct) and len({each.day for each in distinct}) > 1:
        raise Refusal.at(
            table.heading_place(column),
            f"{column.title} holds days, not years, quarters or months. If the rows are claims, add a column "
            "of claim numbers.",
        )
    are_fiscal = column.says(vocabulary.FISCAL) or any(each.words & vocabulary.FISCAL for each in distinct)
    if are_fiscal:
        return _fiscal_parts(table, column, labels, options, findings)
    start = options.year_start or 1
    step = math.gcd(12, *(int(gap) for gap in steps(each.order for each in distinct)))
    are_ends = all((each.day or 0) > 25 or (not each.day and (each.month or 0) % step == 0) for each in distinct)
    periods = {}
    for row, each in labels.items():
        if not each.month:
            # Whole years may lead up to the quarters of the latest.
            periods[row] = Period(int(each.value))
            continue
        length = each.length or step
        year, offset = divmod(_first_month(each, length, are_ends) - (start - 1), 12)
        if offset + length > 12:
            raise Refusal.at(
                table.place(row, column),
                f"{quoted(shown(column.cells[row]))} lies in two years that start in {MONTH_NAMES[start - 1]}. "
                "Give the month in which years start.",
            )
        periods[row] = Period(year, offset, length)
    _offer_start(start, findings)
    _note_parts(periods.values(), findings)
    return Origins(periods, start, are_claims=table.claims is not None)


def _fiscal_parts(
    table: Table, column: Column, labels: Mapping[int, Label], options: Options, findings: Findings
) -> Origins:
    """The first quarter of a fiscal year is its own first three months, whichever they are."""
    years = {row: replace(each, month=None, length=None) for row, each in labels.items()}
    if any(vocabulary.SPANNING in each.words for each in labels.values()):
        years = {row: replace(each, length=12) for row, each in years.items()}
    origins = _named_years(table, column, years, [], options, findings)
    periods = {}
    for row, each in labels.items():
        periods[row] = origins.of[row]
        if each.month:
            first_month = 1 if each.length else origins.start or 1
            periods[row] = Period(origins.of[row].year, (each.month - first_month) % 12, each.length or 1)
    _note_parts(periods.values(), findings)
    return replace(origins, of=periods)


def _note_parts(periods: Iterable[Period], findings: Findings) -> None:
    length = min(period.length for period in periods)
    findings.note(f"{_PERIODS.get(length, 'Parts of years')} were added up to years.")


def _claim_years(labels: Mapping[int, Label], options: Options, findings: Findings) -> Origins:
    start = options.year_start or 1
    _offer_start(start, findings)
    months = {row: _first_month(each, 1, False) - (start - 1) for row, each in labels.items()}
    oldest, late = divmod(min(months.values()), 12)
    # With claims in most months, an empty first quarter is no accident.
    if late >= 3 and len(set(months.values())) > 0.75 * (max(months.values()) - min(months.values())) > 9:
        findings.warn(f"{oldest} has no claim in its first {late} months, so it may be only a part of a year.")
    return Origins({row: Period(month // 12) for row, month in months.items()}, start, are_claims=True)


def _offer_start(start: int | None, findings: Findings) -> None:
    findings.chose("year_start", "Years start in", start, MONTHS if start else {"": "Not known", **MONTHS})
    if start and start != 1:
        findings.note(f"Years start in {MONTH_NAMES[start - 1]}, and go by the year in which they start.")


def part_years(periods: Iterable[tuple[Period, object]], end: float = math.inf) -> dict[int, int]:
    """The months that each year has, where one of its groups lacks some before month `end`, counted from year 0."""
    months: dict[tuple[int, object], list[int]] = {}
    for period, group in set(periods):
        months.setdefault((period.year, group), []).extend(range(period.offset, period.offset + period.length))
    short: dict[int, int] = {}
    for (year, _), covered in months.items():
        if len(set(covered)) < len(covered):
            raise Refusal.at("", f"The periods of {year} overlap, so they cannot be added up.")
        if any(12 * year + month < end and month not in covered for month in range(12)):
            short[year] = min(len(covered), short.get(year, 12))
    return dict(sorted(short.items()))


def report_part_years(short: Mapping[int, int], years: Sequence[int], findings: Findings) -> None:
    if not short:
        return
    described = listed(f"{year} ({months} of 12 months)" for year, months in short.items())
    hint = ""
    if min(years) in short and findings.value_of("year_start") == "1":
        hint = " If years do not start in January, give their first month."
    if set(years) <= set(short):
        raise Refusal.at("", f"A filing needs whole years, and the file has only parts: {described}.{hint}")
    findings.warn(f"Left out, as only part of a year: {described}.{hint}")
