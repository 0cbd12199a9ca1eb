"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

DecimalMark: TypeAlias = Literal["point", "comma"]

_BLANKS = frozenset(
    {"", ".", "..", "...", "na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "null", "none", "n/d", "n.d."}
    | {"xx", "xxx", "xxxx", "xxxxx", "x x x"}
)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | {"’": "'"} | dict.fromkeys("\0\u200b\u200e\u200f\ufeff"))
_CURRENCY = re.compile(r"(?:US|CA|AU|NZ|[CAR])?\$|[€£¥₹₩]|(?<![A-Za-z])(?:USD|CAD|AUD|EUR|GBP|CHF)(?![A-Za-z])")
_SHAPE = re.compile(r"([-+]?) ?([0-9.,][0-9.,' ]*?)([eE][-+]?[0-9]{1,3})? ?(-?)")
_PLAIN = re.compile(r"-?[0-9]{1,15}")
_LONGEST = 60


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+" for mark in (thousands, " ", "'"))
    lakhs = rf"[1-9]\d?(?:{thousands}\d\d)+{thousands}\d{{3}}"
    return re.compile(rf"({grouped}|{lakhs}|\d+|(?={decimal}\d))(?:{decimal}(\d*))?")


_WITH_POINT = _grammar(r"\.", ",")
_WITH_COMMA = _grammar(",", r"\.")


@dataclass(frozen=True, slots=True)
class Spelling:
    """What a text is worth under each decimal mark: None where it is no number under that mark."""

    point: float | None
    comma: float | None
    percent: bool = False

    @property
    def needs(self) -> DecimalMark | None:
        """The only decimal mark under which this is a number, if there is only one."""
        return "point" if self.comma is None else "comma" if self.point is None else None

    def under(self, mark: DecimalMark) -> float | None:
        return self.point if mark == "point" else self.comma


def is_blank(text: str) -> bool:
    """Whether the text stands for no value: nothing, a dash, NA, or the annual statement's XXX."""
    return _bare(text).strip("- ").lower() in _BLANKS


def spell(text: str) -> Spelling | None:
    """The readings of a text that is a number; None for any other text."""
    if _PLAIN.fullmatch(text):
        return Spelling(float(text) + 0.0, float(text) + 0.0)
    if len(text.strip()) > _LONGEST:
        return None
    bare = _bare(text)
    percent = bare.count("%") == 1 and bare.rstrip(") ").endswith("%")
    if percent:
        bare = bare.replace("%", "").strip()
    bracketed = bare.startswith("(") and bare.endswith(")")
    shape = _SHAPE.fullmatch(bare[1:-1].strip() if bracketed else bare)
    if not shape:
        return None
    sign, digits, exponent, trailing_minus = shape.groups()
    if bracketed + bool(sign) + bool(trailing_minus) > 1:
        return None
    minus = "-" if bracketed or "-" in (sign, trailing_minus) else ""
    # Moving the exponent keeps 48.5% at exactly 0.485, which dividing by 100 does not.
    power = int(exponent[1:] if exponent else 0) - 2 * percent
    point, comma = (_value(grammar, minus, digits, power) for grammar in (_WITH_POINT, _WITH_COMMA))
    if (percent or exponent) and point is not None and comma is not None:
        # Nobody groups thousands in 4,125% or 1,234E+05.
        point, comma = (None, comma) if "," in digits else (point, None if "." in digits else comma)
    return None if point is None and comma is None else Spelling(point, comma, percent)


def parse_number(text: str) -> float | None:
    """One typed entry. `1,234` has a thousands comma, and `-4,8` a decimal comma."""
    return parse_numbers([text])[0]


def parse_numbers(texts: Iterable[str]) -> list[float | None]:
    """A pasted block. One decimal mark holds for all of it: a point, unless an entry needs a comma."""
    spellings: list[Spelling | None] = []
    needed: dict[DecimalMark, str] = {}
    for text in texts:
        spelling = spell(text)
        if spelling is None and not is_blank(text):
            raise ValueError(f"{quoted(text)} is not a number.")
        if spelling and spelling.needs:
            needed.setdefault(spelling.needs, text)
        spellings.append(spelling)
    if len(needed) > 1:
        raise ValueError(
            f"{quoted(needed['point'])} implies a decimal point and {quoted(needed['comma'])} "
            "a decimal comma. Use one decimal mark throughout."
        )
    mark: DecimalMark = "comma" if "comma" in needed else "point"
    return [spelling.under(mark) if spelling else None for spelling in spellings]


def quoted(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text.strip()[: _LONGEST + 1])
    return f'"{shown}"' if len(shown) <= _LONGEST else f'"{shown[:_LONGEST]}…"'


def _bare(text: str) -> str:
    if not text.isascii():
        # Superscripts and fractions are left alone: folding would make 1234 of a footnoted 123⁴.
        text = "".join(
            letter if unicodedata.category(letter) == "No" else unicodedata.normalize("NFKC", letter) for letter in text
        )
    return _CURRENCY.sub("", text.translate(_DASHES), count=1).strip()


def _value(grammar: re.Pattern[str], minus: str, digits: str, power: int) -> float | None:
    parts = grammar.fullmatch(digits)
    if not parts:
        return None
    whole = re.sub(r"\D", "", parts[1])
    value = float(f"{minus}{whole or 0}.{parts[2] or 0}e{power}")
    return value + 0.0 if math.isfinite(value) else None
