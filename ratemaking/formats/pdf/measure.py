"""How wide text is, near enough and never too little, so that tables can be split before they are set."""

import re
import unicodedata

PORTRAIT, LANDSCAPE = 504.0, 684.0
TABLE_TEXT = 9.0
_BREAK = "\u200b"


def _ems(letter: str) -> float:
    if letter.isdigit():
        return 0.52
    if letter in " .,:;()[]/iljtfr’-":
        return 0.33
    if letter in "mwMW@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.74 if letter.isupper() else 0.56


def width_of(text: str, size: float = TABLE_TEXT) -> float:
    return sum(map(_ems, text)) * size


def breakable(text: str, longest: int = 30) -> str:
    """Let a very long word, such as an address, wrap instead of running off the page."""
    return re.sub(rf"\S{{{longest + 1},}}", lambda word: _BREAK.join(re.findall(r".{1,4}", word[0])), text)


def shortened(text: str, width: float, size: float) -> str:
    if width_of(text, size) <= width:
        return text
    while width_of(f"{text}…", size) > width:
        text = text[:-1]
    return f"{text}…"
