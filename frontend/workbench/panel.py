"""The panel of selections, drawn from their declarations. What few filings use is folded away."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import htpy as h
from markupsafe import Markup
from pydantic import BaseModel

from frontend.workbench import elements
from frontend.workbench.controls import Controls, help_at
from frontend.workbench.elements import Held, Option, removal
from frontend.workbench.panel_controls import PanelControls
from frontend.workbench.panel_fields import caption_of, fields_of, options_of
from frontend.workbench.panel_table import table_html
from frontend.workbench.structure import mapping_at, rows_at
from ratemaking.declarations.controls import Choice, Group, GroupForEach, Rows
from ratemaking.declarations.schema import Member, applies, members_of
from ratemaking.declarations.selection import Spot
from ratemaking.document.selections import Selections
from ratemaking.wording import capitalized

_KEY_TO_LAST_YEAR = str(elements.html(h.p(id="last-year-key")[h.b["="], " marks a selection that is as last year."]))


class _Part(NamedTuple):
    place: int
    html: Markup


@dataclass
class _Fold:
    id: str
    parts: list[_Part] = field(default_factory=list)
    in_use: list[str] = field(default_factory=list)
    warned: int = 0
    changed: int = 0
    has_problem: bool = False


@dataclass
class _Section:
    """What is in sight is the fold with no title."""

    id: str
    title: str
    folds: dict[str, _Fold] = field(default_factory=dict)

    def html(self) -> Markup:
        parts = list(_in_order(self.folds[""])) if "" in self.folds else []
        for title, fold in self.folds.items():
            if title and fold.parts:
                held = Held(tuple(fold.in_use), fold.warned, fold.changed)
                parts.append(elements.folded(fold.id, title, _in_order(fold), held, fold.has_problem))
        return elements.section(self.id, self.title, tuple(parts))


def _in_order(fold: _Fold) -> tuple[Markup, ...]:
    return tuple(part.html for part in sorted(fold.parts, key=lambda part: part.place))


class _Where(NamedTuple):
    """`owner` starts accessible names. `which` tells one triangle's controls from the other's, where there are two."""

    section: _Section
    owner: str = ""
    which: str = ""
    fold: str = ""


def panel_html(controls: Controls, spots: Mapping[str, Spot], folded: Mapping[str, Markup] | None = None) -> str:
    """`spots` are those of the last document that could be calculated, by path.

    `folded` has, by a coverage's id, what stands in place of all its controls.
    """
    panel = _Panel(PanelControls(controls, spots), spots, folded or {})
    page_one = _Section("page-1", "Page 1")
    panel.group(Selections, "selections", _Where(page_one))
    key = _KEY_TO_LAST_YEAR if controls.last_year else ""
    return key + "".join(section.html() for section in (*panel.sections, page_one))


class _Panel:
    def __init__(self, controls: PanelControls, spots: Mapping[str, Spot], folded: Mapping[str, Markup]) -> None:
        self.folded = folded
        self.controls = controls
        self.spots = spots
        self.sections: list[_Section] = []

    def offered(self, group: type[BaseModel], path: str) -> Iterator[Member]:
        """A selection that has a value is shown even where it does not apply, so that it can be cleared."""
        chosen = mapping_at(self.controls.document, path)
        for key, member in members_of(group).items():
            if chosen.get(key) is not None or self.has_a_use(group, member, path, chosen):
                yield member

    def has_a_use(self, group: type[BaseModel], member: Member, path: str, chosen: Mapping[str, Any]) -> bool:
        wanted = member.selection.control.offered
        if wanted and not wanted(self.controls.document, f"{path}.{member.key}"):
            return False
        return applies(member, group, chosen)

    def group(self, group: type[BaseModel], path: str, where: _Where) -> None:
        for member in self.offered(group, path):
            self.member(group, member, f"{path}.{member.key}", where)

    def member(self, group: type[BaseModel], member: Member, path: str, where: _Where) -> None:
        control = member.selection.control
        where = where._replace(fold=control.fold) if control.fold and not where.fold else where
        if isinstance(control, Group):
            self.inner_group(member, control, path, where)
        elif isinstance(control, GroupForEach):
            self.group_for_each(member, control, path, where)
        elif isinstance(control, Rows):
            self.add(member, path, where, self.rows(member, control, path, where))
        else:
            # In sight, a caption says which triangle it is of. In a fold, the fold's title does.
            which = "" if where.fold else where.which
            owner = f"{where.owner} {where.which.lower()}".strip() if where.fold else where.owner
            fields = fields_of(self.controls, group, member, path, self.spots.get(path), owner, which, not where.fold)
            self.add(member, path, where, fields)

    def add(self, member: Member, path: str, where: _Where, parts: list[Markup], in_use: bool = False) -> None:
        title = capitalized(f"{where.which} {where.fold.lower()}") if where.which and where.fold else where.fold
        folds = where.section.folds
        # A fold stands where its last control does.
        fold = folds.pop(title, None) or _Fold(f"{where.section.id}.{title}".replace(" ", "-"))
        folds[title] = fold
        fold.parts += [_Part(member.selection.control.place, html) for html in parts if html]
        if not member.group or member.levels:
            self.controls.count_warnings(path)
            in_use = in_use or bool(title and self.controls.value(path) not in (None, member.default))
        if in_use:
            fold.in_use += self.names_in_use(member, path)
        warned, changed = self.controls.tally()
        fold.warned += warned
        fold.changed += changed
        if self.controls.problems:
            fold.has_problem |= bool(self.controls.problems_under(path))

    def names_in_use(self, member: Member, path: str) -> list[str]:
        """Each row of a list counts as a selection."""
        control = member.selection.control
        if not isinstance(control, Rows):
            return [caption_of(member)]
        rows = enumerate(rows_at(self.controls.document, path), 1)
        return [str(row.get("name") or capitalized(f"{control.noun} {number}")) for number, row in rows]

    def inner_group(self, member: Member, control: Group, path: str, where: _Where) -> None:
        assert member.group is not None
        if control.heading:
            self.sections.append(_Section(member.key, control.heading))
            where = _Where(self.sections[-1])
        where = where._replace(owner=control.owner or where.owner)
        present = self.controls.value(path) is not None
        if control.invitation:
            self.add(member, path, where, self.invitation(member, control, path))
            if not present:
                return
        # Data alone can bring a group into use, as a series does a premium trend.
        is_worked = not control.off and f"{path}.{control.switched_by}" in self.spots
        for inner in self.offered(member.group, path):
            if inner.key == control.switched_by and control.off:
                self.add(inner, f"{path}.{inner.key}", where, [self.switch(member, control, path, where)], present)
            elif present or is_worked or control.switched_by in ("", inner.key):
                self.member(member.group, inner, f"{path}.{inner.key}", where)
        ending = [self.controls.own_error(path)]
        if control.invitation:
            ending.append(elements.remover(path, member.declared.label))
        if any(ending):
            is_bare = bool(control.invitation) and not self.controls.value(path)
            self.add(member, path, where, ending, in_use=is_bare)

    def invitation(self, member: Member, control: Group, path: str) -> list[Markup]:
        """To add a group that is absent, and word of whether last year had it."""
        last_year = self.controls.last and self.controls.last.of_group(path, "used", "not used")
        parts = self.controls.last_year_lines([(member.declared.label, last_year)] if last_year else [])
        if self.controls.value(path) is None:
            parts.append(elements.adder(path, control.invitation, [{"path": path, "value": {}}], help_at(path)))
        return parts

    def switch(self, member: Member, control: Group, path: str, where: _Where) -> Markup:
        """The choice that adds its group or removes it, as a curve's form does."""
        assert member.group is not None
        first = members_of(member.group)[control.switched_by]
        choice = first.selection.control
        assert isinstance(choice, Choice)
        present = self.controls.value(path) is not None
        options = [Option("", control.off, json.dumps(removal(path)))]
        if present:
            options += options_of(self.controls, member.group, first, path)
        for value, title in () if present else choice.options.items():
            options.append(
                Option(value, title, json.dumps([{"path": path, "value": {first.key: value, **control.starts}}]))
            )
        label = caption_of(first, where.which)
        at = f"{path}.{first.key}"
        if self.controls.last:
            self.controls.last.note_switch(path, first, control.off)
        return self.controls.choice(at, label, options, first.default if present else "", where.owner)

    def group_for_each(self, member: Member, control: GroupForEach, path: str, where: _Where) -> None:
        assert member.group is not None
        names = control.keys(self.controls.document, path)
        for key, name in names.items():
            if control.sections and key in self.folded:
                in_place = _Fold("", [_Part(0, self.folded[key])])
                self.sections.append(_Section(f"coverage.{key}", name, {"": in_place}))
            elif control.sections:
                self.sections.append(_Section(f"coverage.{key}", name))
                self.group(member.group, f"{path}.{key}", _Where(self.sections[-1], name))
            else:
                self.group(member.group, f"{path}.{key}", where._replace(which=name if len(names) > 1 else ""))

    def rows(self, member: Member, control: Rows, path: str, where: _Where) -> list[Markup]:
        assert member.group is not None
        last = self.controls.last
        unmatched = list(last.of_rows(path, member, control.noun)) if last else []
        rows = table_html(self.controls, member, path, where.owner, control.noun) if control.as_table else []
        for index in range(0 if control.as_table else len(rows_at(self.controls.document, path))):
            at = f"{path}.{index}"
            what = f"{control.noun} {index + 1}"
            inner = _Section("", "")
            self.group(member.group, at, _Where(inner, capitalized(f"{where.owner} {what}".strip())))
            fields = inner.folds[""]
            # They count towards the fold that holds the list.
            self.controls.warned += fields.warned
            self.controls.changed += fields.changed
            rows.append(elements.row(at, what, (*_in_order(fields), self.controls.own_error(at))))
        adder = self.controls.adder(path, control.invitation, control.new(self.controls.document, path))
        return [*rows, *self.controls.last_year_lines(unmatched), self.controls.own_error(path), adder]
