"""The HTML of controls. Elements escape what they are given, so a user's text stays text.

A control says in `data-` attributes which edit it makes, so the browser needs no knowledge of selections.
Every preview writes every control and most have not changed, so each is remembered by all that it shows.
"""

import json
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

import htpy as h
from markupsafe import Markup

from ratemaking.declarations.controls import Range, Unit

Edits = list[dict[str, Any]]
_remembered = lru_cache(maxsize=4096)


class Field(NamedTuple):
    """What stands around any control. `name` is its accessible name, and `id` its own where the path's is taken."""

    path: str
    label: str
    name: str
    help: str = ""
    reason: str = ""
    assumed: bool = False
    error: str = ""
    id: str = ""


class Option(NamedTuple):
    """Without `edits`, as JSON, it sets the path to its value."""

    value: str
    title: str
    edits: str | None = None


def html(node: h.Node) -> Markup:
    return Markup(h.fragment[node])


def removal(path: str) -> Edits:
    return [{"path": path, "value": None}]


def button(text: str, edits: Edits, name: str = "", style: str = "link") -> Markup:
    return _button(text, json.dumps(edits), name, style)


@_remembered
def _button(text: str, edits: str, name: str, style: str) -> Markup:
    return html(h.button(type="button", class_=style, data_edit=edits, aria_label=name or None)[text])


@_remembered
def remark(text: str, style: str = "") -> Markup:
    return html(h.span(class_=style or None)[text]) if text else Markup()


def error(path: str, message: str) -> Markup:
    return html(h.p(class_="field-error", id=f"error:{path}")[message]) if message else Markup()


def _bound(field: Field, unit: str = "") -> dict[str, str]:
    attributes = {"id": field.id or field.path, "data-path": field.path, "data-kind": unit, "aria-label": field.name}
    if field.error:
        attributes |= {"aria-invalid": "true", "aria-describedby": f"error:{field.path}"}
    return attributes


def note_button(field: Field) -> h.Element:
    about = "Reason and comments"
    return h.button(
        type="button", class_="note", data_note=field.path, aria_label=f"{about}: {field.name}", title=about
    )


@_remembered
def table_entry(field: Field, unit: Unit, text: str) -> Markup:
    control = h.input(_bound(field, unit), value=text, autocomplete="off")
    return html(h.td(class_=["entry", {"assumed": field.assumed}], data_field=field.path)[control])


def _around(field: Field, control: h.Node, hint: Markup | None = None, style: str = "") -> Markup:
    assumed = [" ", h.span(class_="assumed")["assumed"]] if field.assumed else None
    # At each edit, a browser's autofill examines every control of the same form, or all that are in none.
    # The `dialog` method sends nothing when Enter is pressed.
    form = h.form(method="dialog", class_=["field", style], data_field=field.path, id=f"field:{field.path}")
    return html(
        form[
            h.label(for_=field.id or field.path, title=field.help or None)[field.label],
            h.span(class_="control")[control],
            note_button(field) if field.path.startswith("selections.") else None,
            h.span(class_="hint")[hint, assumed] if hint or assumed else None,
            h.q(class_="reason")[field.reason] if field.reason else None,
            error(field.path, field.error),
        ]
    )


@_remembered
def entry(field: Field, unit: Unit, text: str, blank: str, hint: Markup, slider: Range | None, at: str) -> Markup:
    """A slider stands `at` that place."""
    if unit == "lines":
        return _around(field, h.textarea(_bound(field, unit), rows="3")[text], hint, "wide")
    control: list[h.Node] = [h.input(_bound(field, unit), value=text, placeholder=blank, autocomplete="off")]
    if unit == "percent":
        control.append(h.span(class_="unit", aria_hidden="true")["%"])
    if slider is None:
        return _around(field, control, hint, unit)
    sliding = h.input(
        {"min": str(slider.low), "max": str(slider.high), "step": str(slider.step)},
        type="range",
        id=f"slider:{field.path}",
        data_path=field.path,
        data_kind=unit,
        value=at,
        aria_label=f"{field.name} slider",
    )
    return _around(field, [sliding, control], hint, f"{unit} sliding")


def options(choices: Iterable[Option], chosen: str) -> list[h.Element]:
    return [
        h.option(value=each.value, selected=each.value == chosen, data_edit=each.edits)[each.title] for each in choices
    ]


@_remembered
def choice(field: Field, choices: tuple[Option, ...], chosen: str) -> Markup:
    return _around(field, h.select(_bound(field))[options(choices, chosen)])


@_remembered
def tick(field: Field, checked: bool) -> Markup:
    return _around(field, h.input(_bound(field), type="checkbox", checked=checked))


def clearing(field: Field, text: str) -> Markup:
    """A field whose control is a button that removes its value."""
    edits = json.dumps(removal(field.path))
    return _around(field, h.button(_bound(field), type="button", class_="link", data_edit=edits)[text])


def row(path: str, what: str, parts: Iterable[Markup]) -> Markup:
    """One item of a list, with the button that removes it."""
    return html(h.div(class_="row", id=f"row:{path}")[list(parts), remover(path, what)])


def remover(path: str, what: str) -> Markup:
    return html(h.p(class_="row-end")[button("Remove", removal(path), f"Remove {what}")])


def adder(path: str, text: str, edits: Edits) -> Markup:
    return _paragraph("adder", button(f"+ {text}", edits), f"add:{path}")


def hint_line(text: str) -> Markup:
    return _paragraph("hint", text, None)


@lru_cache(maxsize=256, typed=True)
def _paragraph(style: str, content: str, id: str | None) -> Markup:
    return html(h.p(class_=style, id=id)[content])


def count_in_use(count: int) -> h.Node:
    """For the summary of a fold that holds selections."""
    return [" ", h.span(class_="badge")[f"{count} in use"]] if count else None


@_remembered
def folded(id: str, title: str, parts: tuple[Markup, ...], in_use: bool = False, is_open: bool = False) -> Markup:
    badge = [" ", h.span(class_="badge")["in use"]] if in_use else None
    return html(h.details(id=f"fold:{id}", open=is_open)[h.summary[title, badge], parts])


@_remembered
def section(id: str, title: str, parts: tuple[Markup, ...]) -> Markup:
    return html(h.section(id=f"group:{id}")[h.h2[title], parts])
