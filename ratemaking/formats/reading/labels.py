"""What one cell says as the label of a year, an age or a valuation date."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.numbers import spell
from ratemaking.formats.reading.sheets import Cell, shown

FOOTNOTE_MARK = re.compile(r"(?<=[\d)%])\s?(?:[*†‡]{1,3}|[⁰¹²³⁴-⁹ᵃᵇᶜ]{1,2}|\([a-z]\)|\[\w\])$")
MONTH_NAMES = re.findall(
    r"\w+", "January February March April May June July August September October November December"
)
# The word that a span of ages, 0-12, stands for. It goes by its end.
SPAN = "increment"
OLDEST_AGE = 12 * (limits.REPORTS + 2)

_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTH_NAMES).lower() + "|sept"
_DATES = [
    re.compile(rf"(?<!\d){pattern}(?!\d)")
    for pattern in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.]\d\d?(?:[t ]\d\d:\d\d[\d:.]*(?:z|[-+][\d:]+)?)?",
        r"(?P<m>\d\d?)[-/.](?P<d>\d\d?)[-/.](?P<y>\d{4}|\d\d)(?: \d\d?:\d\d[\d:]*(?: [ap]m)?)?",
        rf"(?:\d\d?[- ]?)?(?P<name>{_MONTH})\.?[- ]?(?:\d\d?,? )?'?(?P<y>\d{{4}}|\d\d)",
        r"(?P<y>\d{4})[- ]?q(?P<q>[1-4])",
        r"q(?P<q>[1-4])[- /]'?(?P<y>\d{4}|\d\d)",
        r"(?P<q>[1-4])q ?(?P<y>\d{4}|\d\d)",
        r"(?P<y>\d{4})[-/m](?P<m>0?[1-9]|1[0-2])",
        r"(?P<m>0?[1-9]|1[0-2])[-/](?P<y>\d{4})",
        r"(?P<y>(?:19|20)\d\d)(?P<m>0[1-9]|1[0-2])(?:[0-3]\d)?",
    )
]
_ORDINALS = re.findall(
    r"\w+",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
)
_FILLERS = vocabulary.word_set("of at to end ended ending period date st nd rd th er e x fiscal est 年 年度")
_KNOWN = vocabulary.ORIGIN | vocabulary.YEAR | vocabulary.AGE | vocabulary.VALUATION | vocabulary.QUARTERS | _FILLERS


@dataclass(frozen=True, slots=True)
class Label:
    """Either a year, perhaps with its month, or a small number: an age, an index or a two-digit year."""

    value: float
    is_year: bool = False
    month: int | None = None
    # The month if the date is written day first. Only its neighbours can tell.
    month_if_day_first: int | None = None
    words: frozenset[str] = frozenset()
    padded: bool = False

    @property
    def familiar(self) -> bool:
        return self.words <= _KNOWN

    @property
    def order(self) -> float:
        return self.value * 12 + (self.month or 12) if self.is_year else self.value


def label(cell: Cell) -> Label | None:
    return _label(shown(cell)) if cell != "" and len(shown(cell)) <= 60 else None


def full_year(two_digits: int) -> int:
    return two_digits + (2000 if two_digits < 50 else 1900)


def steps(values: Iterable[float]) -> list[float]:
    return [later - earlier for earlier, later in pairwise(sorted(set(values)))]


def is_regular(labels: Iterable[Label]) -> bool:
    """Whether labels advance as years and ages do, which amounts seldom do."""
    distinct = set(labels)
    if len({each.is_year for each in distinct}) != 1:
        return False
    if all(each.month or each.words for each in distinct):
        return True
    gaps = steps(each.order for each in distinct)
    usual = (12, 24) if next(iter(distinct)).is_year else (1, 3, 6, 12, 24)
    return 2 * sum(gap in usual for gap in gaps) >= len(gaps)


@lru_cache(maxsize=8192)
def _label(text: str) -> Label | None:
    text = " ".join(unicodedata.normalize("NFKC", FOOTNOTE_MARK.sub("", text)).lower().split())
    text = text.replace("–", "-").replace("’", "'")
    spelling = None if re.search(r"[$€£%(]", text) else spell(text)
    if spelling:
        values = [value for value in (spelling.point, spelling.comma) if value is not None]
        return _numeric(next(filter(_is_year, values), values[0]), text)
    if period := re.fullmatch(r"(.*?\d.*?)(?: ?- ?| to )(\d\d?[/.]\d\d?[/.]\d{2,4}|\d{4}-\d\d-\d\d)", text):
        return _dated(period[1])
    return _dated(text) or _worded(text)


def _is_year(value: float) -> bool:
    return value.is_integer() and limits.FIRST_YEAR <= value <= limits.LAST_YEAR


def _numeric(value: float, text: str, words: frozenset[str] = frozenset()) -> Label | None:
    if _is_year(value):
        return Label(value, is_year=True, words=words)
    if 0 <= value <= OLDEST_AGE and (value * 4).is_integer():
        return Label(value, words=words, padded=bool(re.search(r"(?<![\d.,])0\d(?!\d)|'\d\d$", text)))
    if value.is_integer() and 20_000 < value < 80_000:
        # A spreadsheet's day number, believed only at the turn of a quarter.
        day = date(1899, 12, 30) + timedelta(days=value)
        turn = day if day.day == 1 else day + timedelta(days=1)
        return Label(day.year, True, day.month) if turn.day == 1 and turn.month % 3 == 1 else None
    return _dated(shown(value)) if value.is_integer() and value > 0 else None


def _dated(text: str) -> Label | None:
    for pattern in _DATES:
        found = pattern.search(text)
        if not found:
            continue
        rest = frozenset(vocabulary.words(f"{text[: found.start()]} {text[found.end() :]}"))
        parts = found.groupdict()
        year = int(parts["y"]) if len(parts["y"]) == 4 else full_year(int(parts["y"]))
        if "name" in parts:
            month = [name[:3].lower() for name in MONTH_NAMES].index(parts["name"][:3]) + 1
        else:
            month = 3 * int(parts["q"]) if "q" in parts else int(parts["m"])
        months = [each for each in (month, int(parts.get("d", month))) if 1 <= each <= 12]
        if months and _is_year(float(year)) and rest <= _KNOWN:
            return Label(year, True, months[0], months[-1], rest)
    return None


def _worded(text: str) -> Label | None:
    numbers = re.findall(r"\d+(?:\.\d+)?", text)
    words = frozenset(word for word in vocabulary.words(text) if not word.isdigit())
    if not numbers and len(ordinal := words.intersection(_ORDINALS)) == 1:
        return (
            Label(_ORDINALS.index(min(ordinal)) + 1, words=(words - ordinal) | {"th"})
            if words - ordinal <= _KNOWN
            else None
        )
    if len(numbers) == 2 and re.search(r"\d ?[-/] ?\d", text) and words <= _KNOWN:
        # A fiscal year, 2019/20, goes by the year in which it starts.
        first, second = map(float, numbers)
        if _is_year(first) and second in (first + 1, (first + 1) % 100):
            return Label(first, is_year=True, words=words | {"fiscal"})
        if first < second <= OLDEST_AGE:
            return Label(second, words=words | {SPAN})
    if len(numbers) != 1 or len(words) > 4 or vocabulary.is_summary(text) or re.search(r"[$€£%]|^\(", text):
        return None
    if words & {"st", "nd", "rd"}:
        words = (words - {"st", "nd", "rd"}) | {"th"}
    return _numeric(float(numbers[0]), text, words) if words or re.match(r"[@'#]", text) else None
