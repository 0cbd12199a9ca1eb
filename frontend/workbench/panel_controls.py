"""The panel's controls, which also show their warnings and what last year's filing used."""

import json
from collections.abc import Iterable, Mapping, Sequence

from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.controls import Controls, declared_at
from frontend.workbench.elements import Field, Option
from frontend.workbench.last_selections import LastSelections
from ratemaking import Problem
from ratemaking.declarations.selection import Spot
from ratemaking.document.paths import is_within


class _Warnings:
    """The warnings about selections, by the ids that the status gives them. Each is taken once.

    They are indexed, because a large filing has hundreds of both fields and warnings.
    """

    def __init__(self, doubts: Sequence[Problem]) -> None:
        numbered = enumerate(doubts, 1)
        self.unplaced = {f"warning:{n}": doubt.path for n, doubt in numbered if is_within(doubt.path, "selections")}
        self._prefixes = tuple(f"{path}." for path in self.unplaced.values())
        self._within: dict[str, list[str]] = {}
        for id, path in self.unplaced.items():
            while path:
                self._within.setdefault(path, []).append(id)
                path = path.rpartition(".")[0]

    def may_concern(self, path: str) -> bool:
        return path in self._within or path.startswith(self._prefixes)

    def take_within(self, path: str) -> list[str]:
        return [id for id in self._within.get(path, ()) if self.unplaced.pop(id, None)]

    def take_around(self, path: str) -> tuple[str, list[str]]:
        """The path of one group that holds this place, and that group's own warnings."""
        group = next((outer for outer in self.unplaced.values() if is_within(path, outer)), "")
        taken = [id for id, at in self.unplaced.items() if at == group]
        for id in taken:
            del self.unplaced[id]
        return group, taken


class PanelControls(Controls):
    """`warned` and `changed` count what has been drawn since the last `tally`, for the fold that holds it."""

    def __init__(self, controls: Controls, spots: Mapping[str, Spot]) -> None:
        super().__init__(controls.document, controls.calculation, controls.problems, controls.last_year)
        self.last = LastSelections(self.document, spots, self.last_year) if self.last_year else None
        self._warnings = _Warnings(self.calculation.doubts if self.calculation else ())
        self.warned = 0
        self.changed = 0

    def field(self, path: str, label: str, owner: str = "") -> Field:
        field = super().field(path, label, owner)
        if self._warnings.may_concern(path):
            field = self._with_warnings(field)
        if self.last and (last_year := self.last.of_field(path)):
            self.changed += last_year.tone == "differs"
            field = field._replace(last_year=last_year)
        return field

    def tally(self) -> tuple[int, int]:
        counts = self.warned, self.changed
        self.warned = self.changed = 0
        return counts

    def _with_warnings(self, field: Field) -> Field:
        """A warning about a whole group of selections goes to the first of them that is drawn."""
        own = self._warnings.take_within(field.path)
        group, shared = self._warnings.take_around(field.path)
        self.warned += len(own) + len(shared)
        return field._replace(warnings=(*own, *shared), stands_for=group) if own or shared else field

    def count_warnings(self, path: str) -> None:
        """Those of a selection that no field has shown, as when it is made on an exhibit."""
        if self._warnings.may_concern(path):
            self.warned += len(self._warnings.take_within(path))

    def choice(self, path: str, label: str, options: Iterable[Option], default: str = "", owner: str = "") -> Markup:
        """Last year's is taken back as its option is chosen, which clears what cannot stand with it."""
        options = tuple(options)
        field = self.field(path, label, owner)
        if field.last_year and field.last_year.edits:
            edit = json.loads(field.last_year.edits)[0]
            member = declared_at(path)
            assert member is not None
            wanted = edit["value"] or member.default or ""
            own = next((option.edits for option in options if option.value == wanted), None)
            if own and edit["path"] == path:
                field = field._replace(last_year=field.last_year._replace(edits=own))
        return elements.choice(field, options, str(self.value(path) or default))

    def last_year_lines(self, lines: Iterable[tuple[str, elements.LastYear]]) -> list[Markup]:
        """Of what has no field of its own, each with its name."""
        drawn = [elements.last_year_line(name, last_year) for name, last_year in lines]
        self.changed += len(drawn)
        return drawn
