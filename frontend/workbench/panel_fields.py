"""The fields of one selection, from the control that it declares."""

import json
from collections.abc import Mapping
from itertools import starmap
from typing import Any

from markupsafe import Markup
from pydantic import BaseModel

from frontend.workbench import elements
from frontend.workbench.elements import Field, Option, removal
from frontend.workbench.entries import entry_text, shown_in_use
from frontend.workbench.panel_controls import PanelControls
from frontend.workbench.structure import mapping_at
from ratemaking.declarations.controls import Choice, Entry, EntryForEach, OnExhibit, Tick
from ratemaking.declarations.schema import Member, cleared_by, conditional_in
from ratemaking.declarations.selection import Spot
from ratemaking.document.labels import describe_value
from ratemaking.wording import capitalized


def caption_of(member: Member, which: str = "") -> str:
    caption = member.selection.control.caption or capitalized(member.declared.label)
    return f"{which} {caption[0].lower()}{caption[1:]}" if which else caption


def fields_of(
    controls: PanelControls,
    group: type[BaseModel],
    member: Member,
    path: str,
    spot: Spot | None,
    owner: str,
    which: str,
    in_sight: bool,
) -> list[Markup]:
    caption = caption_of(member, which)
    match member.selection.control:
        case Entry() as entry:
            return [_entry(controls, member, entry, controls.field(path, caption, owner), spot, in_sight)]
        case Choice():
            options = options_of(controls, group, member, path.rpartition(".")[0])
            default = member.default or ""
            if spot and "" not in (option.value for option in options):
                default = default or spot.in_use
            return [controls.choice(path, caption, options, default, owner)]
        case Tick():
            return [controls.tick(path, caption, owner)]
        case EntryForEach() as each:
            captions = each.keys(controls.document, path)
            blanks = {key: each.blank(controls.document, path, key) for key in captions}
            entries = [
                controls.entry(f"{path}.{key}", captions[key], each.unit, blanks[key], "", owner) for key in captions
            ]
            return [*entries, controls.own_error(path)]
        case OnExhibit() as elsewhere:
            return _on_exhibit(controls, elsewhere, path, caption, owner)
        case other:
            raise TypeError(f"The panel cannot draw a {type(other).__name__}.")


def options_of(controls: PanelControls, group: type[BaseModel], member: Member, group_path: str) -> list[Option]:
    """Choosing one also clears the selections that it leaves with no effect, or cannot stand with."""
    choice = member.selection.control
    assert isinstance(choice, Choice)
    chosen = mapping_at(controls.document, group_path)
    if not choice.clashes and not conditional_in(group, chosen):
        return list(starmap(Option, choice.options.items()))
    options = []
    for value, title in choice.options.items():
        cleared = cleared_by(group, chosen, member.key, value or None)
        if not cleared:
            options.append(Option(value, title))
            continue
        edits = [{"path": f"{group_path}.{member.key}", "value": value or None}]
        edits += [edit for key in cleared for edit in removal(f"{group_path}.{key}")]
        options.append(Option(value, title, json.dumps(edits)))
    return options


def _entry(
    controls: PanelControls, member: Member, entry: Entry, field: Field, spot: Spot | None, in_sight: bool
) -> Markup:
    is_typed = controls.value(field.path) is not None
    in_use = member.default if spot is None or (is_typed and not entry.slider) else spot.in_use
    hint = elements.remark(entry.hint)
    if spot and is_typed and entry.restore:
        words = entry.restore(spot)
        hint = elements.button(words, removal(field.path)) if words else hint
    elif spot and entry.beside:
        hint = elements.remark(entry.beside(spot), "fitted")
    blank = entry.blank or shown_in_use(entry.unit, member.default if is_typed else in_use)
    if not (spot and entry.slider and in_sight):
        return controls.entry_in(field, entry.unit, blank, hint)
    return controls.entry_in(
        field, entry.unit, blank, hint, entry.slider(spot), entry_text(entry.unit, round(in_use, 6))
    )


def _on_exhibit(controls: PanelControls, control: OnExhibit, path: str, caption: str, owner: str) -> list[Markup]:
    given = mapping_at(controls.document, path)
    parts = [elements.hint_line(control.where, path)] if control.where else []
    if control.clear and given:
        words = control.clear.format(count=count_of(given))
        parts.append(elements.clearing(controls.field(path, caption, owner), words, _named(control, path, given)))
    if control.each:
        # A value that a refusal asks for must have a field even when there is no exhibit to type it on.
        asked = [problem.path.rpartition(".")[2] for problem in controls.problems_under(path)]
        of_last_year = mapping_at(controls.last_year.document, path) if controls.last_year else {}
        for key in sorted({*given, *of_last_year, *filter(str.isdecimal, asked)}, key=_in_number_order):
            one = controls.field(f"{path}.{key}", control.each.format(key=key), owner)
            parts.append(controls.entry_in(one._replace(id=f"panel:{one.path}"), control.unit, "", Markup()))
    elif controls.last and (control.where or control.clear) and (last_year := controls.last.of_mapping(path)):
        parts += controls.last_year_lines([(caption, last_year)])
    return parts


def _in_number_order(key: str) -> tuple[int, str]:
    return len(key), key


def count_of(given: Mapping[str, Any]) -> int:
    return sum(len(each) if isinstance(each, list) else 1 for each in given.values())


def _named(control: OnExhibit, path: str, given: Mapping[str, Any]) -> Markup:
    """Choices by step are few, and are worth reading without going to their exhibit."""
    if control.unit != "text":
        return Markup()
    steps = sorted(given, key=_in_number_order)
    return elements.remark("; ".join(f"Step {step}: {describe_value(f'{path}.{step}', given[step])}" for step in steps))
