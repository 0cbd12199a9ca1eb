"""What a figure is: a line of an exhibit, of some owner, for some year or step."""

import re
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ratemaking.figures.formats import Format

# What tells a line's figures apart: a year, a step, a count, or a word such as a class's code.
Key = int | str
_PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Owner(NamedTuple):
    """What figures belong to, such as a coverage or a triangle.

    Its `id` starts theirs and its `name` stands in their labels. `path` is that of its selections.
    """

    id: str
    name: str
    path: str = "selections"
    coverage: str = ""


NOBODY = Owner("", "")
# Every line that has been declared, by its key.
LINES: dict[str, "Line"] = {}


class Line:
    """A kind of figure, declared once: `Line("triangle", "link.{year}.{step}", "{name} link ratio, {year}, ...")`.

    `of` is the kind of owner. `pattern` ends each figure's id, and names its keys. `label` may use the keys, the
    owner's `{name}`, and other words that are given when a figure is made.

    A `rounded` line is used as printed under exhibit rounding. `shaped_by` names the owner's selections that shape
    its formula without being numbers in it. A `positive` line is refused at zero or below. One that is not
    `printed` keeps its id for programs, and is in no exhibit unless a selection asks for it. A line of `many` has a
    figure for each of hundreds of rows, such as classes. It is always a column, and lists of figures pass it by.
    An input that `goes_without_saying` at 1 is left out of a printed formula where the exhibit does not show it.
    """

    def __init__(
        self,
        of: str,
        pattern: str,
        label: str,
        format: Format = "ratio",
        *,
        rounded: bool = True,
        origin: Literal["calculated", "fitted"] = "calculated",
        shaped_by: Sequence[str] = (),
        positive: bool = False,
        printed: bool = True,
        many: bool = False,
        goes_without_saying: bool = False,
    ) -> None:
        self.of = of
        self.pattern = pattern
        self.format = format
        self.decimals = (0 if format == "dollars" else 4) if rounded else None
        self.origin = origin
        self.shaped_by = shaped_by
        self.positive = positive
        self.printed = printed
        self.many = many
        self.goes_without_saying = goes_without_saying
        self.by = tuple(_PLACEHOLDER.findall(pattern))
        self.module: str = sys._getframe(1).f_globals["__name__"]
        # These take the owner's id or name, and then the keys. Positions are quicker to fill than names.
        self.id = self._by_position(f"{{name}}.{pattern}" if pattern else "{name}").format
        self.label = self._by_position(label).format
        self.key = f"{of}:{pattern}"
        if self.key in LINES:
            raise TypeError(f"{self.module} declares the line {self.key}, and so does {LINES[self.key].module}.")
        LINES[self.key] = self

    def _by_position(self, template: str) -> str:
        places = {name: str(place) for place, name in enumerate(("name", *self.by))}
        return _PLACEHOLDER.sub(lambda found: f"{{{places.get(found[1], found[1])}}}", template)

    def shaping_paths(self, owner: Owner) -> list[str]:
        """A name in `shaped_by` is under the owner's path, unless it starts from `selections` or `{coverage}`."""
        paths = [name.format(coverage=f"selections.coverages.{owner.coverage}") for name in self.shaped_by]
        return [path if path.startswith("selections.") else f"{owner.path}.{path}" for path in paths]

    def __reduce__(self) -> tuple[object, tuple[str]]:
        # Lines are told apart by identity, so a copy is the line itself.
        return line_named, (self.key,)

    def __repr__(self) -> str:
        return f"<Line {self.key}>"


UNDECLARED = Line("", "", "{name}")


def line_named(key: str) -> Line:
    """A frozen figure may be of a line that a later release does not have."""
    return LINES.get(key, UNDECLARED)
