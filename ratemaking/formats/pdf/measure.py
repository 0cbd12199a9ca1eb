"""How large text is, near enough and never too narrow, so that a page can be arranged before it is set."""

import re
import unicodedata
from functools import lru_cache
from math import ceil

# Inside the margins, in points. Every page is upright.
PAGE_WIDTH = 504.0
PAGE_HEIGHT = 684.0
TABLE_TEXT = 8.5
BOLD = 1.09
_BREAK = "\u200b"


def _ems(letter: str) -> float:
    if letter.isdigit():
        return 0.475
    if letter in " .,:;":
        return 0.25
    if letter in "()[]/iljtfr’-":
        return 0.33
    if letter in "mwMW@" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.7 if letter.isupper() or letter == "%" else 0.51


@lru_cache(maxsize=4096)
def width_of(text: str, size: float = TABLE_TEXT) -> float:
    return sum(map(_ems, text)) * size


def lines_of(length: float, width: float) -> int:
    """How many lines a text of this length takes. A line that wraps is seldom full."""
    return 1 if length <= width + 0.01 else ceil(length / (0.92 * max(width, 1)))


def breakable(text: str, longest: int = 30) -> str:
    """Let a very long word, such as an address, wrap instead of running off the page."""
    if len(text) <= longest:
        return text
    return re.sub(rf"\S{{{longest + 1},}}", lambda word: _BREAK.join(re.findall(r".{1,4}", word[0])), text)


def shortened(text: str, width: float, size: float) -> str:
    if width_of(text, size) <= width:
        return text
    while width_of(f"{text}…", size) > width:
        text = text[:-1]
    return f"{text}…"
