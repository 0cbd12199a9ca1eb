"""How a value is entered. These only describe a control; the workbench draws it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from ratemaking.declarations.selection import Spot

# A `ratio` is never in thousands, so 1,035 is 1.035; an `amount` may be, so there it is 1035.
# A `period` is a date that may be typed as the year, quarter or month that it ends.
Unit = Literal["percent", "ratio", "amount", "whole", "ratios", "wholes", "date", "period", "text", "lines"]
# As it stands in the browser, so it need not be valid.
Document = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Control:
    """`caption` stands beside it, if that is not the label. It is in the `fold` of that title, or else in sight.
    Controls of a later `place` come lower there.

    `offered` says whether a filing has any use for it, given the document and the control's path.
    """

    caption: str = ""
    fold: str = ""
    place: int = 0
    offered: Callable[[Document, str], bool] | None = None


class Range(NamedTuple):
    """A slider's, in the units that its field shows."""

    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Entry(Control):
    """A field to type in. While it is empty it shows the value in use, or else `blank`.

    `beside` gives a remark on the value in use. `restore` words a button that goes back to it from a typed one.
    """

    unit: Unit
    blank: str = ""
    hint: str = ""
    slider: "Callable[[Spot], Range] | None" = None
    beside: "Callable[[Spot], str] | None" = None
    restore: "Callable[[Spot], str] | None" = None


@dataclass(frozen=True)
class Choice(Control):
    """`options` are titles by value, and `spoken` the words for a sentence, where those are not the value itself.

    Choosing a value in `clashes` clears the selection named there, if that has the value named there.
    """

    options: Mapping[str, str]
    spoken: Mapping[str, str] = field(default_factory=dict)
    clashes: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    def words(self, value: str) -> str:
        return self.spoken.get(value, value.replace("_", " "))


@dataclass(frozen=True)
class Tick(Control):
    pass


@dataclass(frozen=True)
class EntryForEach(Control):
    """A field for each key of a mapping. `keys` gives their captions, from the document and the mapping's path."""

    unit: Unit
    keys: Callable[[Document, str], Mapping[str, str]]
    blank: Callable[[Document, str, str], str]


@dataclass(frozen=True)
class OnExhibit(Control):
    """A mapping that is edited on an exhibit, as `where` says.

    The panel has a button to `clear` it, if that is worded. It has a field for each value, if `each` captions one.
    """

    unit: Unit
    where: str = ""
    clear: str = ""
    each: str = ""


@dataclass(frozen=True)
class Group(Control):
    """Selections that belong together. With a `heading`, they are a section of the panel.

    One that is absent until wanted has an `invitation` to add it, or is `switched_by` its first choice, of which
    `off` is the option that removes it. It then `starts` with these values.
    """

    heading: str = ""
    owner: str = ""
    invitation: str = ""
    switched_by: str = ""
    off: str = ""
    starts: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class GroupForEach(Control):
    """A group for each coverage, or for each triangle. `keys` gives their names, from the document and the path."""

    keys: Callable[[Document, str], Mapping[str, str]]
    sections: bool = False


@dataclass(frozen=True)
class Rows(Control):
    """A list of groups, each a `noun`. `new` gives a fresh row, from the document and the list's path.

    Rows whose parts are all entries may be drawn `as_table`, which takes a paste.
    """

    noun: str
    invitation: str
    new: Callable[[Document, str], dict[str, Any]]
    as_table: bool = False
