"""The fields of one selection, from the control that it declares."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import orjson
from markupsafe import Markup

from frontend.workbench import elements
from frontend.workbench.elements import Option, removal
from frontend.workbench.entries import entry_text, shown_in_use
from frontend.workbench.panel_controls import PanelControls
from frontend.workbench.panel_slots import Slot
from frontend.workbench.structure import mapping_at
from ratemaking.declarations.controls import Choice, Entry, EntryForEach, OnExhibit, Tick
from ratemaking.declarations.schema import cleared_by, conditional_in
from ratemaking.declarations.selection import Spot
from ratemaking.document.labels import describe_value


def fields_of(controls: PanelControls, slot: Slot, chosen: Mapping[str, Any], spot: Spot | None) -> list[Markup]:
    """`chosen` is the group that holds the selection."""
    path = slot.path
    owner = slot.owner
    match slot.control:
        case Entry() as entry:
            return [_entry(controls, slot, entry, chosen.get(slot.member.key), spot)]
        case Choice() as choice:
            default = slot.default or ""
            if spot and "" not in choice.options:
                default = default or spot.in_use
            return [controls.choice(path, slot.caption, options_of(slot, chosen), default, owner)]
        case Tick():
            return [controls.tick(path, slot.caption, owner)]
        case EntryForEach() as each:
            captions = each.keys(controls.document, path)
            blanks = {key: each.blank(controls.document, path, key) for key in captions}
            entries = [
                controls.entry(f"{path}.{key}", captions[key], each.unit, blanks[key], "", owner) for key in captions
            ]
            return [*entries, controls.own_error(path)]
        case OnExhibit() as elsewhere:
            return _on_exhibit(controls, elsewhere, path, slot.caption, owner)
        case other:
            raise TypeError(f"The panel cannot draw a {type(other).__name__}.")


def options_of(slot: Slot, chosen: Mapping[str, Any]) -> tuple[Option, ...]:
    """Choosing one also clears the selections that it leaves with no effect, or cannot stand with."""
    assert isinstance(slot.control, Choice)
    may_clear = slot.control.clashes or conditional_in(slot.group, chosen)
    return _options(slot, orjson.dumps(chosen if may_clear else {}))


@lru_cache(maxsize=256)
def _options(slot: Slot, chosen_as_json: bytes) -> tuple[Option, ...]:
    assert isinstance(slot.control, Choice)
    chosen = orjson.loads(chosen_as_json)
    group_path = slot.path.rpartition(".")[0]
    options = []
    for value, title in slot.control.options.items():
        cleared = cleared_by(slot.group, chosen, slot.member.key, value or None)
        if not cleared:
            options.append(Option(value, title))
            continue
        edits = [{"path": slot.path, "value": value or None}]
        edits += [edit for key in cleared for edit in removal(f"{group_path}.{key}")]
        options.append(Option(value, title, json.dumps(edits)))
    return tuple(options)


def _entry(controls: PanelControls, slot: Slot, entry: Entry, value: Any, spot: Spot | None) -> Markup:
    field = controls.field(slot.path, slot.caption, slot.owner)
    is_typed = value is not None
    in_use = slot.default if spot is None or (is_typed and not entry.slider) else spot.in_use
    hint = elements.remark(entry.hint)
    if spot and is_typed and entry.restore:
        words = entry.restore(spot)
        hint = elements.button(words, removal(field.path)) if words else hint
    elif spot and entry.beside:
        hint = elements.remark(entry.beside(spot), "fitted")
    blank = entry.blank or shown_in_use(entry.unit, slot.default if is_typed else in_use)
    text = entry_text(entry.unit, value)
    if not (spot and entry.slider) or slot.setting.fold:
        return elements.entry(field, entry.unit, text, blank, hint)
    # While no number is typed, a slider rests on the one in use.
    at = text if isinstance(value, int | float) else entry_text(entry.unit, round(in_use, 6))
    return elements.entry(field, entry.unit, text, blank, hint, entry.slider(spot), at)


def _on_exhibit(controls: PanelControls, control: OnExhibit, path: str, caption: str, owner: str) -> list[Markup]:
    given = controls.group(path)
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
            text = entry_text(control.unit, given.get(key))
            parts.append(elements.entry(one._replace(id=f"panel:{one.path}"), control.unit, text, "", Markup()))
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
