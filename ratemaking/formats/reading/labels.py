"""What one cell says as the label of a year, an age or a valuation date."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from ratemaking.formats.reading import dates, limits, vocabulary
from ratemaking.formats.reading.numbers import spell
from ratemaking.formats.reading.sheets import Cell, shown

FOOTNOTE_MARK = re.compile(r"(?<=[\d)%])\s?(?:[*†‡]{1,3}|[⁰¹²³⁴-⁹ᵃᵇᶜ]{1,2}|\([a-z]\)|\[\w\])$")
# The word that a span of ages, 0-12, stands for. It goes by its end.
SPAN = "increment"
OLDEST_AGE = 12 * (limits.REPORTS + 2)

# The annual statement numbers its lines: "2. 2021".
_LINE_NUMBER = re.compile(r"^(?:\(?\d\d?\) ?|\d\d?[.:]? )(?=(?:19|20)\d\d$)")
_TWO_NUMBERS = re.compile(r"\D*(\d+(?:\.\d+)?)(?: ?[-/] ?| to )(?:fy ?)?'?(\d+(?:\.\d+)?)\D*")
_ORDINALS = re.findall(
    r"\w+",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
    "fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
)
_FILLERS = vocabulary.word_set("of at to period date st nd rd th er e x est fund program 年 年度")
_KNOWN = (
    vocabulary.ORIGIN
    | vocabulary.YEAR
    | vocabulary.AGE
    | vocabulary.VALUATION
    | vocabulary.QUARTERS
    | vocabulary.FISCAL
    | vocabulary.ENDING
    | _FILLERS
)


@dataclass(frozen=True, slots=True)
class Label:
    """Either a year, perhaps with its month, or a small number: an age, an index or a two-digit year."""

    value: float
    is_year: bool = False
    month: int | None = None
    day: int | None = None
    # The months that it covers from then on, where it names a period such as 2019Q1 or 2019/20.
    length: int | None = None
    words: frozenset[str] = frozenset()
    padded: bool = False
    # Whether the day was taken to come first. None where the spelling leaves no doubt.
    day_first: bool | None = None
    # A second reading, as of 01/07/2020 or 2010/11. Only its neighbours can tell: see `settled`.
    other: "Label | None" = None

    @property
    def familiar(self) -> bool:
        return self.words <= _KNOWN

    @property
    def order(self) -> float:
        """A number itself; a year or a date as the month in which it ends, counted from year 0."""
        if not self.is_year:
            return self.value
        if self.month is None:
            return 12 * self.value + 12
        return 12 * self.value + self.month + (self.length or 1) - 1

    @property
    def spans_two_years(self) -> bool:
        """As 2019/20 does, which does not say from which month."""
        return self.length == 12 and self.month is None

    @property
    def is_mid_month(self) -> bool:
        """The last working day of a month passes for its end."""
        return self.day is not None and 1 < self.day < 26


def label(cell: Cell) -> Label | None:
    return _label(shown(cell)) if cell != "" and len(shown(cell)) <= 60 else None


def labels_of(cells: Sequence[Cell]) -> list[Label | None]:
    """The labels of one column or row, read in one way."""
    by_cell = {cell: label(cell) for cell in set(cells)}
    numbers = [cell for cell in by_cell if spell(shown(cell))]
    if len(numbers) > 4 and all(_turns(dates.day_numbered(shown(cell)), 1) for cell in numbers):
        # So many day numbers at the turn of a month are no accident.
        by_cell |= {cell: label(str(dates.day_numbered(shown(cell)))) for cell in numbers}
    reading = settled(each for each in by_cell.values() if each)
    read = {cell: reading[each] for cell, each in by_cell.items() if each}
    return [read.get(cell) for cell in cells]


def settled(labels: Iterable[Label]) -> dict[Label, Label]:
    """The reading of each label that agrees with the others."""
    distinct = set(labels)
    first = {each: replace(each, other=None) if each.other else each for each in distinct}
    second = {each: each.other or each for each in distinct}
    sure = [each for each in distinct if not each.other]
    if any(each.other and each.spans_two_years for each in distinct):
        # 2010/11 is November among months, and otherwise a fiscal year.
        return second if any(each.month for each in sure) else first
    orders = {each.day_first for each in sure} - {None}
    if orders:
        return second if orders == {True} else first
    return max(first, second, key=lambda reading: _likelihood(list(reading.values())))


def _likelihood(labels: list[Label]) -> tuple[int, int]:
    """Periods turn with the month, and in 15/04/2020, 15/07/2020 the part that varies is the month."""
    return sum(not each.is_mid_month for each in labels), len({each.month for each in labels})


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
    text = _LINE_NUMBER.sub("", re.sub("[–—]", "-", text).replace("’", "'"))
    if vocabulary.is_ultimate(text):
        return None
    spelling = None if re.search(r"[$€£%(]", text) else spell(text)
    if spelling:
        values = [value for value in (spelling.point, spelling.comma) if value is not None]
        return _numeric(next(filter(_is_year, values), values[0]), text)
    dated = _dated(text)
    pair = _pair(text)
    if pair and pair.spans_two_years:
        return replace(pair, other=dated)
    return dated or pair or _worded(text)


def _is_year(value: float) -> bool:
    return value.is_integer() and limits.FIRST_YEAR <= value <= limits.LAST_YEAR


def _numeric(value: float, text: str, words: frozenset[str] = frozenset()) -> Label | None:
    if _is_year(value):
        return Label(value, is_year=True, words=words)
    if 0 <= value <= OLDEST_AGE and (value * 4).is_integer():
        return Label(value, words=words, padded=bool(re.search(r"(?<![\d.,])0\d(?!\d)|'\d\d$", text)))
    day = dates.day_numbered(shown(value))
    if day:
        # By itself, a day number is believed only at the turn of a quarter.
        return Label(day.year, True, day.month, day.day) if _turns(day, 3) else None
    return _dated(shown(value)) if value.is_integer() and value > 0 else None


def _turns(day: date | None, months: int) -> bool:
    """Whether a day is the first or the last of a period of so many months."""
    if day is None:
        return False
    first = day if day.day == 1 else day + timedelta(days=1)
    return first.day == 1 and (first.month - 1) % months == 0


def _dated(text: str) -> Label | None:
    found = [
        Label(each.year, True, each.month, each.day, each.length, _words(each.rest), day_first=each.day_first)
        for each in dates.readings(text)
        if not re.search(r"\d", each.rest)
    ]
    if not found or not (found[0].familiar or found[0].day):
        return None
    return replace(found[0], other=found[1]) if len(found) > 1 else found[0]


def _pair(text: str) -> Label | None:
    """A fiscal year, 2019/20 or 19/20, goes by the year in which it starts."""
    found = _TWO_NUMBERS.fullmatch(text)
    words = _words(text) - {"to"}
    if not found or not words <= _KNOWN:
        return None
    first = float(found[1])
    second = float(found[2])
    is_short = len(found[1]) == len(found[2]) == 2 and words.isdisjoint(vocabulary.AGE)
    year = float(dates.full_year(int(first))) if is_short else first
    if _is_year(year) and second in (year + 1, (year + 1) % 100):
        return Label(year, is_year=True, length=12, words=words)
    return age_span(text)


def age_span(text: str) -> Label | None:
    """Among 8-9 and 9-10, the heading 10-11 is no fiscal year."""
    found = _TWO_NUMBERS.fullmatch(text.lower().replace("–", "-"))
    if found and float(found[1]) < float(found[2]) <= OLDEST_AGE:
        return Label(float(found[2]), words=(_words(text) - {"to"}) | {SPAN})
    return None


def _words(text: str) -> frozenset[str]:
    return frozenset(word for word in vocabulary.words(text) if not word.isdigit())


def _worded(text: str) -> Label | None:
    numbers = re.findall(r"\d+(?:\.\d+)?", text)
    words = _words(text)
    ordinals = words.intersection(_ORDINALS)
    if not numbers and len(ordinals) == 1 and words - ordinals <= _KNOWN:
        return Label(_ORDINALS.index(min(ordinals)) + 1.0, words=(words - ordinals) | {"th"})
    if len(numbers) != 1 or len(words) > 4 or vocabulary.is_summary(text) or re.search(r"[$€£%]|^\(", text):
        return None
    if words & {"st", "nd", "rd"}:
        words = (words - {"st", "nd", "rd"}) | {"th"}
    return _numeric(float(numbers[0]), text, words) if words or re.match(r"[@'#]", text) else None
