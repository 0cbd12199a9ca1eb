"""Dates as people and claims systems write them."""

import re
from calendar import monthrange
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from ratemaking.document.fields import FIRST_YEAR, LAST_YEAR

ORDERS = ("month_first", "day_first", "year_first")

_MONTH_NAMES = (
    "january janvier januar enero ene",
    "february février fevrier févr februar febrero",
    "march mars märz mrz marzo",
    "april avril avr abril abr",
    "may mai mayo",
    "june juin juni junio",
    "july juillet juil juli julio",
    "august août aout agosto ago",
    "september sept septembre septiembre",
    "october octobre oktober okt octubre",
    "november novembre noviembre",
    "december décembre déc dezember dez diciembre dic",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_TIME = re.compile(r"(?<=\d)(?:[Tt:]|,? +)\d\d?:\d\d[\d:.,]* ?(?:[AaPp][Mm])? ?(?:[A-Za-z]{1,4}|[-+][\d:]+)?$")
_THREE_NUMBERS = re.compile(r"([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_YEAR = re.compile(r"(?:[acfpu]y ?-?)?(\d{4})(?:\.0+)?")
_SPAN = re.compile(r"(?:[acfpu]y ?)?(\d{4}) ?[-/–] ?(\d{4}|\d\d)")
_QUARTER = re.compile(r"(?P<y>\d{4})[- ]?q(?P<q>[1-4])|(?:q(?P<q2>[1-4])|(?P<q3>[1-4])q)[- /]?(?P<y2>\d{4}|\d\d)")
_IN_TEXT = re.compile(
    r"(?<!\d)(?:\d{4}[-/._]\d\d?[-/._]\d\d?|\d\d?[-/._]\d\d?[-/._](?:\d{4}|\d\d)|\d{8}"
    r"|\d\d?[- _]?[a-z]{3,9}[- _]?\d{4}|[a-z]{3,9}\.?[- _]?\d\d?,?[- _]\d{4}|[a-z]{3,9}[- _]?\d{4}"
    r"|\d{4}[- _]?q[1-4]|\d{4}[-_]?\d\d|\d{4})(?!\d)"
)
# A spreadsheet's day numbers, from 1954 to 2119.
_SERIALS = range(20_000, 80_000)
_SERIAL_ZERO = date(1899, 12, 30)


class Period(NamedTuple):
    """A day, or the month, quarter or year that stands for one."""

    first: date
    last: date
    is_year: bool = False


# What a text means under each order of day, month and year in which it is a date.
Readings = dict[str, Period]


def without_time(text: str) -> str:
    day, _, rest = text.partition(" ")
    if len(day) == 10 and rest[2:3] == ":":
        # The usual case, which a million rows may have.
        return day
    return _TIME.sub("", text) if ":" in text else text


def read_date(text: str, year_start: int = 1) -> Readings:
    """Empty if the text is no date. A bare year is the one that starts in the month `year_start`."""
    readings = _read_date(text)
    if year_start > 1 and (period := readings.get("month_first")) and period.is_year:
        year = period.first.year
        return _certain(Period(date(year, year_start, 1), year_end(year, year_start), is_year=True))
    return readings


@lru_cache(maxsize=50_000)
def _read_date(text: str) -> Readings:
    if usual := _THREE_NUMBERS.fullmatch(text):
        return _from_numbers(list(usual.groups()), text)
    if len(text) > 50:
        return {}
    text = _WEEKDAY.sub("", without_time(text.strip()).lower().strip("'"))
    if period := _year(text) or _quarter(text):
        return _certain(period)
    if re.fullmatch(r"[0-9]{5,14}(\.[0-9]+)?", text):
        return _from_digits(text.partition(".")[0])
    if re.search(r"[^\w ,./'-]", text):
        return {}
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b| of | de ", " ", text))
    if all(part.isascii() and part.isdigit() for part in parts):
        return _from_numbers(parts, text)
    return _with_month_name(parts)


def date_within(text: str, year_start: int = 1) -> Readings:
    """The date in a title or a file's name. Of several, as in a period, the last of the most exact."""
    found = []
    lower = text.lower()[:300]
    position = 0
    while match := _IN_TEXT.search(lower, position):
        readings = read_date(match[0].replace("_", "-"), year_start)
        position = match.end() if readings else match.start() + 1
        if readings:
            found.append(readings)
    return min(reversed(found), key=_length, default={})


def year_end(year: int, year_start: int) -> date:
    return date(year + 1, year_start, 1) - timedelta(days=1)


def year_of(day: date, year_start: int) -> int:
    return day.year - (day.month < year_start)


def month_end(year: int, month: int) -> date:
    return date(year, month, monthrange(year, month)[1])


def _length(readings: Readings) -> timedelta:
    period = next(iter(readings.values()))
    return period.last - period.first


def _year(text: str) -> Period | None:
    found = _YEAR.fullmatch(text)
    span = _SPAN.fullmatch(text)
    if span:
        following = int(span[1]) + 1
        # 2011-12 may be a month, and is read as one.
        is_month = int(span[2]) <= 12 and not text[0].isalpha()
        found = span if int(span[2]) in (following, following % 100) and not is_month else None
    if not found or not FIRST_YEAR <= int(found[1]) <= LAST_YEAR:
        return None
    year = int(found[1])
    return Period(date(year, 1, 1), date(year, 12, 31), is_year=True)


def _quarter(text: str) -> Period | None:
    found = _QUARTER.fullmatch(text)
    if not found:
        return None
    last_month = 3 * int(found["q"] or found["q2"] or found["q3"])
    return _months(found["y"] or found["y2"], last_month - 2, last_month)


def _full_year(digits: str) -> int:
    if len(digits) == 2:
        return int(digits) + (2000 if int(digits) < 50 else 1900)
    return int(digits) if len(digits) == 4 else 0


def _months(year_digits: str, first: int, last: int) -> Period | None:
    year = _full_year(year_digits)
    if not FIRST_YEAR <= year <= LAST_YEAR or not 1 <= first <= 12:
        return None
    return Period(date(year, first, 1), month_end(year, last))


def _day(year_digits: str, month: str | int, day: str) -> Period | None:
    year = _full_year(year_digits)
    if not FIRST_YEAR <= year <= LAST_YEAR or len(day) > 2 or int(month) > 12:
        return None
    try:
        found = date(year, int(month), int(day))
    except ValueError:
        return None
    return Period(found, found)


def _certain(period: Period | None) -> Readings:
    return dict.fromkeys(ORDERS, period) if period else {}


def _possible(**periods: Period | None) -> Readings:
    return {order: period for order, period in periods.items() if period}


def _from_digits(digits: str) -> Readings:
    if len(digits) == 5 and int(digits) in _SERIALS:
        day = _SERIAL_ZERO + timedelta(days=int(digits))
        return _certain(Period(day, day))
    if len(digits) == 6:
        return _certain(_months(digits[:4], int(digits[4:]), int(digits[4:])))
    if len(digits) in (8, 14) and (period := _day(digits[:4], digits[4:6], digits[6:8])):
        return _certain(period)
    if len(digits) in (7, 8):
        # A spreadsheet drops the leading zero of 03152021.
        padded = digits.zfill(8)
        return _from_numbers([padded[:2], padded[2:4], padded[4:]], padded)
    return {}


def _from_numbers(parts: list[str], text: str) -> Readings:
    if len(parts) == 2 and not re.search(r"[., ]|^-", text):
        month, year = sorted(parts, key=len)
        return _certain(_months(year, int(month), int(month)) if len(year) == 4 else None)
    if len(parts) != 3 or "," in text:
        return {}
    first, second, third = parts
    if len(first) == 4:
        return _certain(_day(first, second, third))
    return _possible(
        month_first=_day(third, first, second),
        day_first=_day(third, second, first),
        year_first=_day(first, second, third) if len(third) == 2 else None,
    )


def _with_month_name(parts: list[str]) -> Readings:
    names = [part for part in parts if part in _MONTHS]
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    if len(names) != 1 or len(numbers) != len(parts) - 1:
        return {}
    month = _MONTHS[names[0]]
    if len(numbers) == 1:
        return _certain(_months(numbers[0], month, month))
    if len(numbers) != 2:
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _certain(_day(year, month, day))
