"""The panel's controls, which also show their warnings and what last year's filing used."""

import json
from collections.abc import Iterable, Mapping

from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.controls import Controls, declared_at
from frontend.workbench.elements import Field, Option
from frontend.workbench.last_selections import LastSelections
from ratemaking.declarations.selection import Spot
from ratemaking.document.paths import is_within


class PanelControls(Controls):
    """`warned` and `changed` count what has been drawn since the last `tally`, for the fold that holds it."""

    def __init__(self, controls: Controls, spots: Mapping[str, Spot]) -> None:
        super().__init__(controls.document, controls.calculation, controls.problems, controls.last_year)
        self.last = LastSelections(self.document, spots, self.last_year) if self.last_year else None
        doubts = enumerate(self.calculation.doubts if self.calculation else (), 1)
        self._unplaced = {f"warning:{n}": doubt.path for n, doubt in doubts if is_within(doubt.path, "selections")}
        self.warned = 0
        self.changed = 0

    def field(self, path: str, label: str, owner: str = "") -> Field:
        field = super().field(path, label, owner)
        if self._unplaced:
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
        own = self.take_warnings(field.path)
        shared = {id: path for id, path in self._unplaced.items() if is_within(field.path, path)}
        if not own and not shared:
            return field
        group = next(iter(shared.values()), "")
        of_the_group = [id for id, path in shared.items() if path == group]
        for id in of_the_group:
            del self._unplaced[id]
        self.warned += len(of_the_group)
        return field._replace(warnings=(*own, *of_the_group), stands_for=group)

    def take_warnings(self, path: str) -> list[str]:
        """The ids of those at a path, or within it, that no control shows yet."""
        taken = [id for id, at in self._unplaced.items() if is_within(at, path)]
        for id in taken:
            del self._unplaced[id]
        self.warned += len(taken)
        return taken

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
