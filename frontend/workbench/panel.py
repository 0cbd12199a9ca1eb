"""The panel of selections, drawn from their declarations. What few filings use is folded away."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import htpy as h
from markupsafe import Markup
from pydantic import BaseModel

from frontend.workbench import elements
from frontend.workbench.controls import Controls, help_at
from frontend.workbench.elements import Held, Option, removal
from frontend.workbench.panel_controls import PanelControls
from frontend.workbench.panel_fields import fields_of, options_of
from frontend.workbench.panel_slots import Setting, Slot, caption_of, slots_of
from frontend.workbench.panel_table import table_html
from frontend.workbench.structure import rows_at
from ratemaking.declarations.controls import Choice, Group, GroupForEach, Rows
from ratemaking.declarations.schema import applies
from ratemaking.declarations.selection import Spot
from ratemaking.document.selections import Selections
from ratemaking.wording import capitalized

_KEY_TO_LAST_YEAR = str(elements.html(h.p(id="last-year-key")[h.b["="], " marks a selection that is as last year."]))


@dataclass(slots=True)
class _Fold:
    """Its `parts` are by their place."""

    id: str
    parts: dict[int, list[Markup]] = field(default_factory=dict)
    in_use: list[str] = field(default_factory=list)
    warned: int = 0
    changed: int = 0
    has_problem: bool = False

    def in_order(self) -> tuple[Markup, ...]:
        return tuple([part for place in sorted(self.parts) for part in self.parts[place] if part])


@dataclass
class _Section:
    """What is in sight is the fold with no title."""

    id: str
    title: str
    folds: dict[str, _Fold] = field(default_factory=dict)

    def html(self) -> Markup:
        parts = list(self.folds[""].in_order()) if "" in self.folds else []
        for title, fold in self.folds.items():
            if title and (inside := fold.in_order()):
                held = Held(tuple(fold.in_use), fold.warned, fold.changed)
                parts.append(elements.folded(fold.id, title, inside, held, fold.has_problem))
        return elements.section(self.id, self.title, tuple(parts))


def panel_html(controls: Controls, spots: Mapping[str, Spot], folded: Mapping[str, Markup] | None = None) -> str:
    """`spots` are those of the last document that could be calculated, by path.

    `folded` has, by a coverage's id, what stands in place of all its controls.
    """
    panel = _Panel(PanelControls(controls, spots), spots, folded or {})
    page_one = _Section("page-1", "Page 1")
    panel.group(Selections, "selections", page_one, Setting())
    key = _KEY_TO_LAST_YEAR if controls.last_year else ""
    return key + "".join(section.html() for section in (*panel.sections, page_one))


class _Panel:
    def __init__(self, controls: PanelControls, spots: Mapping[str, Spot], folded: Mapping[str, Markup]) -> None:
        self.folded = folded
        self.controls = controls
        self.spots = spots
        self.sections: list[_Section] = []

    def is_offered(self, slot: Slot, chosen: Mapping[str, Any]) -> bool:
        """A selection that has a value is shown even where it does not apply, so that it can be cleared."""
        if slot.is_always_offered or chosen.get(slot.member.key) is not None:
            return True
        wanted = slot.control.offered
        return (not wanted or wanted(self.controls.document, slot.path)) and applies(slot.member, slot.group, chosen)

    def group(self, group: type[BaseModel], path: str, section: _Section, setting: Setting) -> None:
        chosen = self.controls.group(path)
        for slot in slots_of(group, path, setting).values():
            if self.is_offered(slot, chosen):
                self.member(slot, chosen, section)

    def member(self, slot: Slot, chosen: Mapping[str, Any], section: _Section) -> None:
        """`chosen` is the group that holds it."""
        control = slot.control
        value = chosen.get(slot.member.key)
        if isinstance(control, Group):
            self.inner_group(slot, control, value, section)
        elif isinstance(control, GroupForEach):
            self.group_for_each(slot, control, section)
        elif isinstance(control, Rows):
            self.add(slot, value, section, self.rows(slot, control))
        else:
            self.add(slot, value, section, fields_of(self.controls, slot, chosen, self.spots.get(slot.path)))

    def add(self, slot: Slot, value: Any, section: _Section, parts: list[Markup], in_use: bool = False) -> None:
        controls = self.controls
        title = slot.fold_title
        # A fold stands where its last control does.
        fold = section.folds.pop(title, None) or _Fold(f"{section.id}.{title}".replace(" ", "-"))
        section.folds[title] = fold
        fold.parts.setdefault(slot.control.place, []).extend(parts)
        if not slot.member.group or slot.member.levels:
            controls.count_warnings(slot.path)
            in_use = in_use or (title != "" and value is not None and value != slot.default)
        if in_use:
            fold.in_use += self.names_in_use(slot)
        if controls.warned or controls.changed:
            warned, changed = controls.tally()
            fold.warned += warned
            fold.changed += changed
        if controls.problems:
            fold.has_problem |= bool(controls.problems_under(slot.path))

    def names_in_use(self, slot: Slot) -> list[str]:
        """Each row of a list counts as a selection."""
        if not isinstance(slot.control, Rows):
            return [caption_of(slot.member)]
        rows = enumerate(rows_at(self.controls.document, slot.path), 1)
        return [str(row.get("name") or capitalized(f"{slot.control.noun} {number}")) for number, row in rows]

    def inner_group(self, slot: Slot, control: Group, value: Any, section: _Section) -> None:
        assert slot.member.group is not None
        path = slot.path
        if control.heading:
            section = _Section(slot.member.key, control.heading)
            self.sections.append(section)
        present = value is not None
        if control.invitation:
            self.add(slot, value, section, self.invitation(slot, control, present))
            if not present:
                return
        # Data alone can bring a group into use, as a series does a premium trend.
        is_worked = not control.off and f"{path}.{control.switched_by}" in self.spots
        chosen = self.controls.group(path)
        for key, inner in slots_of(slot.member.group, path, slot.setting).items():
            if not (present or is_worked or control.switched_by in ("", key)):
                continue
            if not self.is_offered(inner, chosen):
                continue
            if key == control.switched_by and control.off:
                self.add(inner, chosen.get(key), section, [self.switch(slot, control, inner, present)], present)
            else:
                self.member(inner, chosen, section)
        ending = [self.controls.own_error(path)]
        if control.invitation:
            ending.append(elements.remover(path, slot.member.declared.label))
        if any(ending):
            self.add(slot, value, section, ending, in_use=bool(control.invitation) and not value)

    def invitation(self, slot: Slot, control: Group, present: bool) -> list[Markup]:
        """To add a group that is absent, and word of whether last year had it."""
        path = slot.path
        last_year = self.controls.last and self.controls.last.of_group(path, "used", "not used")
        parts = self.controls.last_year_lines([(slot.member.declared.label, last_year)]) if last_year else []
        if not present:
            parts.append(elements.adder(path, control.invitation, [{"path": path, "value": {}}], help_at(path)))
        return parts

    def switch(self, slot: Slot, control: Group, first: Slot, present: bool) -> Markup:
        """The choice that adds its group or removes it, as a curve's form does."""
        path = slot.path
        assert isinstance(first.control, Choice)
        options = [Option("", control.off, json.dumps(removal(path)))]
        if present:
            options += options_of(first, self.controls.group(path))
        for value, title in () if present else first.control.options.items():
            added = {first.member.key: value, **control.starts}
            options.append(Option(value, title, json.dumps([{"path": path, "value": added}])))
        if self.controls.last:
            self.controls.last.note_switch(path, first.member, control.off)
        label = caption_of(first.member, slot.setting.which)
        return self.controls.choice(first.path, label, options, first.default if present else "", slot.setting.owner)

    def group_for_each(self, slot: Slot, control: GroupForEach, section: _Section) -> None:
        group = slot.member.group
        assert group is not None
        names = control.keys(self.controls.document, slot.path)
        for key, name in names.items():
            path = f"{slot.path}.{key}"
            if control.sections and key in self.folded:
                self.sections.append(_Section(f"coverage.{key}", name, {"": _Fold("", {0: [self.folded[key]]})}))
            elif control.sections:
                self.sections.append(_Section(f"coverage.{key}", name))
                self.group(group, path, self.sections[-1], Setting(name))
            else:
                self.group(group, path, section, slot.setting._replace(which=name if len(names) > 1 else ""))

    def rows(self, slot: Slot, control: Rows) -> list[Markup]:
        member = slot.member
        assert member.group is not None
        path = slot.path
        owner = slot.setting.owner
        last = self.controls.last
        unmatched = list(last.of_rows(path, member, control.noun)) if last else []
        count = len(rows_at(self.controls.document, path))
        rows = table_html(self.controls, member, path, owner, control.noun) if control.as_table and count else []
        for index in range(0 if control.as_table else count):
            at = f"{path}.{index}"
            what = f"{control.noun} {index + 1}"
            inner = _Section("", "")
            self.group(member.group, at, inner, Setting(capitalized(f"{owner} {what}".strip())))
            fields = inner.folds[""]
            # They count towards the fold that holds the list.
            self.controls.warned += fields.warned
            self.controls.changed += fields.changed
            rows.append(elements.row(at, what, (*fields.in_order(), self.controls.own_error(at))))
        adder = self.controls.adder(path, control.invitation, control.new(self.controls.document, path))
        return [*rows, *self.controls.last_year_lines(unmatched), self.controls.own_error(path), adder]
