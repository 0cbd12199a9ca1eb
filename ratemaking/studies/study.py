"""What all studies share: work that comes in pieces, and trying other selections on the engine."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import ceil, isfinite
from typing import Any, Generic, TypeVar

import orjson
from pydantic import BaseModel, ConfigDict, Field

from ratemaking.declarations.lever import Edit as Edit
from ratemaking.document import validate
from ratemaking.document.classes import without_classes
from ratemaking.document.paths import set_path
from ratemaking.document.weight import megabytes_of
from ratemaking.errors import Refusal
from ratemaking.pipeline import indicate, work_out

Document = dict[str, Any]
Progress = Callable[[float], None]
Item = TypeVar("Item")

# Work is counted in figures, because a filing of many large triangles costs hundreds of times what a small one does.
MOST_FIGURES = 30_000_000
FIGURES_IN_A_PIECE = 60_000
MOST_PIECES = 40
MOST_MEGABYTES = 320
MOST_MEGABYTES_IN_A_REQUEST = 80
# About what the engine makes in a second.
FIGURES_IN_A_MOMENT = 250_000


class Options(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class Finding(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, json_schema_serialization_defaults_required=True)


class Findings(Finding):
    notes: list[str] = Field(description="What a reader must know about this result.")


class Trial(Finding):
    """The indicated factor under some edits, or else why the engine refused them."""

    edits: list[Edit]
    factor: float | None = None
    refused: str | None = None


Result = TypeVar("Result", bound=Findings)


class Study(ABC, Generic[Result]):
    """Making one checks its options. Shares and their parts are JSON, so that any worker can run any share."""

    def __init__(self, document: Document) -> None:
        self.document = plain(without_classes(document))
        require_room_for_two(self.document)
        self.workings = work_out(self.document)
        self.sheet = self.workings.context.sheet
        self.indicated = self.sheet["indication.factor"].value
        self.work = 0.0

    @property
    def is_quick(self) -> bool:
        """Whether it takes less than about a second."""
        return self.work <= FIGURES_IN_A_MOMENT

    @abstractmethod
    def shares(self) -> list[Any]: ...

    @abstractmethod
    def run(self, share: Any, progress: Progress) -> Any: ...

    @abstractmethod
    def combine(self, parts: list[Any]) -> Result: ...

    def result(self, progress: Progress | None = None) -> Result:
        """The whole study, here and now. `progress` is told of each share's."""
        return self.combine([self.run(share, progress or unwatched) for share in self.shares()])

    def bound(self, calculations: int, advice: str) -> None:
        """Say how much `work` the study is, and refuse it if that is too much."""
        self.work = calculations * len(self.sheet.figures)
        most = MOST_FIGURES // len(self.sheet.figures)
        if calculations > most:
            message = f"This study needs {calculations:,} calculations, and a filing of this size may have {most:,}."
            raise Refusal.at("", f"{message} {advice}")

    def spans(self, count: int, figures_each: float | None = None) -> list[list[int]]:
        """Cut `count` like tasks into [first, beyond last) shares."""
        size = FIGURES_IN_A_PIECE / (figures_each or len(self.sheet.figures))
        step = max(int(size), ceil(count / MOST_PIECES), 1)
        return [[first, min(first + step, count)] for first in range(0, count, step)]


def require_room_for_two(document: Document) -> None:
    """A study holds its own calculation beside the one that it tries."""
    megabytes = megabytes_of(validate(document))
    if megabytes > MOST_MEGABYTES:
        raise Refusal.at(
            "",
            f"A study holds two calculations at once. This filing’s takes about {megabytes:,.0f} MB, and may take "
            f"{MOST_MEGABYTES} MB. Study a copy with fewer years or coverages.",
        )


def needs_its_own_process(*documents: Document) -> bool:
    """Whether two of their calculations are too much for a web process, which also holds those that it shows."""
    return any(megabytes_of(validate(document)) > MOST_MEGABYTES_IN_A_REQUEST for document in documents)


def unwatched(done: float) -> None:
    """For work whose progress nobody follows."""


def watched(items: Sequence[Item], progress: Progress) -> Iterator[Item]:
    for index, item in enumerate(items):
        progress(index / len(items))
        yield item


def plain(document: Document) -> Document:
    """A checked copy in one spelling, with the defaults left out."""
    return validate(document).model_dump(mode="json", by_alias=True, exclude_defaults=True)


def edited(document: Document, edits: Iterable[Edit]) -> Document:
    """A copy with other selections, which shares the original's data."""
    copy = {**document, "selections": orjson.loads(orjson.dumps(document.get("selections", {})))}
    for edit in edits:
        set_path(copy, edit.path, edit.value)
    return copy


def attempt(document: Document, edits: list[Edit]) -> Trial:
    try:
        return Trial(edits=edits, factor=indicate(edited(document, edits)))
    except Refusal as refusal:
        return Trial(edits=edits, refused=refusal.problems[0].message)


def finite(value: float) -> float | None:
    return value if isfinite(value) else None
