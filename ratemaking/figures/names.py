"""The ids and labels of figures. Spelling them is a third of a filing's time, and an edit seldom changes them."""

from collections.abc import Mapping
from typing import Any

from ratemaking.figures.lines import Key, Line, Owner

# Some 15 MB: those of several large filings. Beyond it, all are forgotten and spelt again.
MOST_REMEMBERED = 50_000

Keys = tuple[Key, ...]
# A figure's id, label and keys.
Name = tuple[str, str, Keys]


class _Memory:
    def __init__(self) -> None:
        self.by_owner: dict[Owner, dict[Any, Any]] = {}
        self.count = 0

    def take_one(self) -> None:
        self.count += 1
        if self.count > MOST_REMEMBERED:
            # A ledger still holds its own, which would last as long as its calculation.
            for names in list(self.by_owner.values()):
                names.clear()
            self.by_owner = {}
            self.count = 0


_memory = _Memory()


def remembered_for(owner: Owner) -> dict[Any, Any]:
    """Where an owner's names are kept, under whatever tells them apart."""
    names = _memory.by_owner.get(owner)
    if names is None:
        _memory.take_one()
        names = _memory.by_owner[owner] = {}
    return names


def spell(line: Line, owner: Owner, keys: Keys, words: Mapping[str, object]) -> Name:
    _memory.take_one()
    return line.id(owner.id, *keys), line.label(owner.name, *keys, **words), keys


def spell_id(line: Line, owner: Owner, keys: Keys) -> str:
    _memory.take_one()
    return line.id(owner.id, *keys)
