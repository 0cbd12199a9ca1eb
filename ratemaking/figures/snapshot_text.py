"""A snapshot to and from its JSON text, a figure or an exhibit at a time.

That of a filing at the limits is over 100 MB of text, and would be over a gigabyte as lists and dictionaries.
"""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import IO, Any

from ratemaking.figures import snapshot
from ratemaking.figures.calculation import Calculation

# The long lists, and how many of their items are written at once.
_AT_ONCE = {"figures": 1000, "exhibits": 1}
_CHARACTERS_AT_ONCE = 1_000_000
_SPACE = re.compile(r"\s*")
_encode = json.JSONEncoder(allow_nan=False, separators=(",", ":")).encode
_decode = json.JSONDecoder().raw_decode


def text_of(calculation: Calculation) -> Iterator[str]:
    """In pieces, which together are the JSON of `calculation.snapshot()`. It is all ASCII."""
    parts = snapshot.dump_lazily(list(calculation.in_order()), calculation.doubts, calculation.exhibits)
    for place, (key, value) in enumerate(parts.items()):
        yield f"{',' if place else '{'}{_encode(key)}:"
        if key not in _AT_ONCE:
            yield _encode(value)
            continue
        yield "["
        comma = ""
        while items := list(islice(value, _AT_ONCE[key])):
            yield comma + _encode(items)[1:-1]
            comma = ","
        yield "]"
    yield "}"


def calculation_in(file: IO[str]) -> Calculation:
    return Calculation.from_snapshot(_Stored(file))


class _Stored(Mapping[str, Any]):
    """Reads on as far as the key that is asked for. A long list is given as an iterator, and only once."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file
        self._text = ""
        self._place = 0
        self._passed: dict[str, Any] = {}

    def __getitem__(self, wanted: str) -> Any:
        while wanted not in self._passed:
            if self._next_mark() == "}":
                raise KeyError(wanted)
            key = self._value()
            self._next_mark()
            if key == wanted and key in _AT_ONCE:
                return self._items()
            self._passed[key] = self._value()
        return self._passed[wanted]

    def __iter__(self) -> Iterator[str]:
        return iter(self._passed)

    def __len__(self) -> int:
        return len(self._passed)

    def _items(self) -> Iterator[Any]:
        mark = self._next_mark()
        if self._peek() == "]":
            mark = self._next_mark()
        while mark != "]":
            yield self._value()
            mark = self._next_mark()

    def _read_on(self) -> None:
        rest = self._text[self._place :]
        more = self._file.read(max(_CHARACTERS_AT_ONCE, 3 * len(rest)))
        if not more:
            raise ValueError("The snapshot is damaged or cut short.")
        self._text = rest + more
        self._place = 0

    def _peek(self) -> str:
        while True:
            space = _SPACE.match(self._text, self._place)
            self._place = space.end() if space else self._place
            if self._place < len(self._text):
                return self._text[self._place]
            self._read_on()

    def _next_mark(self) -> str:
        """A bracket, a comma or a colon."""
        mark = self._peek()
        self._place += 1
        return mark

    def _value(self) -> Any:
        self._peek()
        while True:
            try:
                value, end = _decode(self._text, self._place)
            except json.JSONDecodeError:
                end = len(self._text)
            # A number that ends the text may go on.
            if end < len(self._text):
                self._place = end
                return value
            self._read_on()
