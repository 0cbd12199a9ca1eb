"""Values as people type them, and back."""

import re
import time
from calendar import month_abbr, monthrange
from datetime import date
from decimal import Decimal
from typing import Any

from ratemaking.declarations.controls import Unit
from ratemaking.figures.formats import display
from ratemaking.formats.reading.numbers import parse_number, spell
from ratemaking.methods.time import short_date
from ratemaking.wording import listed


def read_entry(kind: Unit, text: str) -> Any:
    """None for a blank. What cannot be read stays as text, so that it is kept and refused at its own field."""
    if not text.strip():
        return None
    if kind == "text":
        return text
    if kind == "lines":
        return [line for line in text.splitlines() if line.strip()]
    try:
        if kind == "date":
            return _date(text.strip())
        if kind == "period":
            return _period_end(text.strip())
        if kind == "wholes":
            return _wholes(text)
        if kind == "ratios":
            # Commas part the numbers, unless spaces or semicolons already do.
            parts = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", text.strip()) else ",", text.strip())
            return [_number("ratio", part) for part in parts if part]
        return _number(kind, text)
    except ValueError:
        return text


def _number(kind: Unit, text: str) -> float | None:
    spelling = spell(text)
    if spelling and spelling.comma is not None and "," in text and kind in ("percent", "ratio"):
        return scaled(kind, text, spelling.comma)
    return scaled(kind, text, parse_number(text))


def scaled(kind: Unit, text: str, value: float | None) -> float | None:
    """A percentage is typed with or without its sign. Whole values are kept as integers."""
    if value is None:
        return None
    if kind == "percent" and "%" not in text:
        value = float(Decimal(repr(value)) / 100)
    return int(value) if value == int(value) and abs(value) < 1e15 else value


def _wholes(text: str) -> list[int]:
    """Such as `2019, 2021` or `3-9`."""
    numbers: set[int] = set()
    for part in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*", "-", text))):
        first, dash, last = part.partition("-")
        span = range(int(first), int(last if dash else first) + 1)
        if not 0 < span.stop - span.start <= 200 or span.stop > 10**6:
            raise ValueError(part)
        numbers.update(span)
    return sorted(numbers)


def _date(text: str) -> str:
    if american := re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})", text):
        month, day, year = map(int, american.groups())
        return date(year, month, day).isoformat()
    return text


def _period_end(text: str) -> str:
    """Of a year, a quarter or a month. Anything else is read as a date."""
    months = [name.lower() for name in month_abbr]
    if re.fullmatch(r"[0-9]{4}", text):
        year, month = int(text), 12
    elif found := re.fullmatch(r"([0-9]{4})(?:\s*[-:/]?\s*[Qq]|\s*[-:]\s*)([1-4])", text):
        year, month = int(found[1]), 3 * int(found[2])
    elif found := re.fullmatch(r"(?:[Qq]([1-4])|([1-4])[Qq])[-\s/]*([0-9]{4})", text):
        year, month = int(found[3]), 3 * int(found[1] or found[2])
    elif found := re.fullmatch(r"([0-9]{4})-([01][0-9])", text):
        year, month = int(found[1]), int(found[2])
    elif found := re.fullmatch(r"([A-Za-z]{3})[a-z]*\.?[-\s]+([0-9]{4}|[0-9]{2})", text):
        year = int(found[2]) if len(found[2]) == 4 else time.strptime(found[2], "%y").tm_year
        month = months.index(found[1].lower())
    else:
        return _date(text)
    return date(year, month, monthrange(year, month)[1]).isoformat()


def entry_text(kind: Unit, value: Any, least_decimals: int = 0) -> str:
    """What a field shows. Reading it back gives the same value."""
    if value is None:
        return ""
    if kind == "wholes" and isinstance(value, list) and all(isinstance(item, int) for item in value):
        return listed(set(value))
    if isinstance(value, list):
        separator = "\n" if kind == "lines" else ", "
        return separator.join(entry_text("ratio", item) for item in value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if kind == "amount" and isinstance(value, int):
        return f"{value:,}"
    exact = (Decimal(repr(value)) * (100 if kind == "percent" else 1)).normalize()
    decimals = max(len(f"{exact:f}".partition(".")[2]), least_decimals)
    return f"{exact:{',' if kind == 'amount' else ''}.{decimals}f}"


def shown_in_use(unit: Unit, value: Any) -> str:
    """A value in use, as the exhibits print it."""
    if isinstance(value, date):
        return short_date(value)
    if not isinstance(value, int | float):
        return ""
    if unit == "percent":
        return display(value, "change").removesuffix("%")
    return display(value, "ratio" if unit == "ratio" else "count")
