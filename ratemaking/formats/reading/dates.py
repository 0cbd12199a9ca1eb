"""Days, months, quarters and spans of them, as people write them."""

import datetime
import re
from calendar import monthrange
from dataclasses import dataclass, replace

from ratemaking.formats.reading import limits

MONTH_NAMES = re.findall(
    r"\w+", "January February March April May June July August September October November December"
)
# A month's name in lower case, whole or cut short.
MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTH_NAMES).lower() + "|sept"

_YEAR = r"'?(?P<y>\d{4}|\d\d)"
_DAY = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_EITHER_WAY = r"(?P<m>\d\d?)[-/.](?P<d>\d\d?)[-/.](?P<y>\d{4}|\d\d)(?: \d\d?:\d\d[\d:]*(?: [ap]m)?)?"
_PATTERNS = [
    re.compile(rf"(?<!\d){pattern}(?!\d)")
    for pattern in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)(?:[t ]\d\d:\d\d[\d:.]*(?:z|[-+][\d:]+)?)?",
        _EITHER_WAY,
        rf"{_DAY}[-. ]{{0,2}}(?P<name>{MONTH})\.?,?[- ]?{_YEAR}",
        rf"(?P<name>{MONTH})\.?[- ]?(?:{_DAY},? )?{_YEAR}",
        rf"(?P<y>\d{{4}})[- ](?P<name>{MONTH})\b",
        r"(?P<y>\d{4}|\d\d)[-/: ]{0,3}(?:q|qtr ?|quarter )(?P<quarter>[1-4])",
        rf"(?:q|qtr ?|quarter )(?P<quarter>[1-4])[- /]{_YEAR}",
        rf"(?P<quarter>[1-4])(?:q|(?:st|nd|rd|th) (?:qtr|quarter))[- ]?{_YEAR}",
        r"(?P<y>\d{4}|\d\d)[-/: ]{0,3}[hs](?P<half>[12])",
        rf"[hs](?P<half>[12])[- /]{_YEAR}",
        rf"(?P<half>[12])(?:h|(?:st|nd) half)[- ]?{_YEAR}",
        r"(?P<y>\d{4})[-/m](?P<m>0?[1-9]|1[0-2])",
        r"(?P<m>0?[1-9]|1[0-2])[-/](?P<y>\d{4})",
        r"(?P<y>(?:19|20)\d\d)(?P<m>0[1-9]|1[0-2])(?P<d>[0-3]\d)?",
    )
]
_TO = re.compile(r" ?- ?| (?:to|through|thru) |/(?=\d{4}-\d\d-|\d\d$)")
_MONTHS_THEN_YEARS = re.compile(rf"({MONTH}) ?- ?({MONTH}) (\d{{4}}|\d\d)[-/](\d{{4}}|\d\d)")
_SHORT_MONTH = re.compile(r"(?P<m>\d\d?)/(?P<y>\d\d)")


@dataclass(frozen=True, slots=True)
class Dated:
    """A day, a month, or a period that starts then."""

    year: int
    month: int
    day: int | None = None
    # The months that it covers, where it names a quarter, a half-year or a span.
    length: int | None = None
    # Whether the day was taken to come first. None where the spelling leaves no doubt.
    day_first: bool | None = None
    # The text around it.
    rest: str = ""


def full_year(two_digits: int) -> int:
    return two_digits + (2000 if two_digits < 50 else 1900)


def month_named(name: str) -> int:
    return [each[:3].lower() for each in MONTH_NAMES].index(name[:3].lower()) + 1


def day_numbered(text: str) -> datetime.date | None:
    """A spreadsheet's number for a day from 1954 to 2119."""
    if not re.fullmatch("[2-7][0-9]{4}", text):
        return None
    return datetime.date(1899, 12, 30) + datetime.timedelta(days=int(text))


def readings(text: str) -> list[Dated]:
    """What a text in lower case may mean. Of two readings, the one with the month first leads."""
    months_first = _MONTHS_THEN_YEARS.fullmatch(text)
    if months_first:
        text = "{0} {2} - {1} {3}".format(*months_first.groups())
    for mark in _TO.finditer(text):
        spans = _spans(text[: mark.start()], text[mark.end() :])
        if spans:
            return spans
    return _dates(text)


def _dates(text: str) -> list[Dated]:
    for pattern in _PATTERNS:
        found = pattern.search(text)
        if not found:
            continue
        rest = f"{text[: found.start()]} {text[found.end() :]}".strip()
        dates = [_dated(found.groupdict(), rest)]
        if _EITHER_WAY in pattern.pattern and dates[0].month != dates[0].day:
            first = dates[0]
            swapped = replace(first, month=first.day or 0, day=first.month, day_first=True)
            dates = [replace(first, day_first=False), swapped]
        dates = [date for date in dates if _exists(date)]
        if dates:
            return dates
    return []


def _dated(parts: dict[str, str], rest: str) -> Dated:
    year = _year(parts["y"])
    if "quarter" in parts:
        return Dated(year, 3 * int(parts["quarter"]) - 2, length=3, rest=rest)
    if "half" in parts:
        return Dated(year, 6 * int(parts["half"]) - 5, length=6, rest=rest)
    month = month_named(parts["name"]) if "name" in parts else int(parts["m"])
    day = int(parts["d"]) if parts.get("d") else None
    return Dated(year, month, day, rest=rest)


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else full_year(int(digits))


def _exists(date: Dated) -> bool:
    if not (limits.FIRST_YEAR <= date.year <= limits.LAST_YEAR and 1 <= date.month <= 12):
        return False
    return date.day is None or 1 <= date.day <= monthrange(date.year, date.month)[1]


def _spans(start_text: str, end_text: str) -> list[Dated]:
    """`7/1/19-6/30/20`, `Jul 2019 to Jun 2020`, or `7/1/19-20`, which ends on the same day a year later."""
    spans = []
    for start in _dates(start_text) or _short_month(start_text):
        if re.search(r"\d", start.rest):
            continue
        # Without a day or a name, 2019-20 is no month.
        ends_with_year = re.fullmatch(_YEAR, end_text) and (start.day or re.search(MONTH, start_text))
        if ends_with_year and _year(end_text.lstrip("'")) == start.year + 1:
            spans.append(replace(start, length=12))
        for end in _dates(end_text) or _short_month(end_text):
            months = _months_between(start, end)
            is_same_order = None in (start.day_first, end.day_first) or start.day_first == end.day_first
            if months > 0 and is_same_order and not end.rest:
                spans.append(replace(start, length=months))
    return spans[:2]


def _short_month(text: str) -> list[Dated]:
    """Alone, 7/19 could be a day. At one end of a span, it is a month."""
    found = _SHORT_MONTH.fullmatch(text)
    dates = [_dated(found.groupdict(), "")] if found else []
    return [date for date in dates if _exists(date)]


def _months_between(start: Dated, end: Dated) -> int:
    months = 12 * (end.year - start.year) + end.month - start.month
    if start.day and end.day:
        return months + round((end.day - start.day) / 30)
    if months == 12:
        # July 2019 to July 2020 is how a year's policies are written.
        return months
    return months + (end.length or 1)
