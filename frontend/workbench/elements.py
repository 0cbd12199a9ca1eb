"""The HTML of controls. Elements escape what they are given, so a user's text stays text.

A control says in `data-` attributes which edit it makes, so the browser needs no knowledge of selections.
Every preview writes every control and most have not changed, so each is remembered by all that it shows.
"""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import htpy as h
from markupsafe import Markup

from frontend.markup import around
from ratemaking.declarations.controls import Range, Unit
from ratemaking.wording import capitalized, counted

Edits = list[dict[str, Any]]
_remembered = lru_cache(maxsize=4096)
NOTHING = Markup()


class LastYear(NamedTuple):
    """What last year's filing used, and its `source` if it was not typed. `edits`, as JSON, take it back.

    It has `moved` if the selection is the same and its value is not, as when a trend is fitted to new data.
    """

    text: str
    source: str
    tone: Literal["same", "moved", "differs"]
    edits: str = ""
    offer: str = "Use"


class Field(NamedTuple):
    """What stands around any control. `name` is its accessible name, and `id` its own where the path's is taken.

    `help` and `warnings` are the ids of their elements. It `stands_for` a group, if it shows that group's warning.
    """

    path: str
    label: str
    name: str
    help: str = ""
    reason: str = ""
    assumed: bool = False
    error: str = ""
    id: str = ""
    warnings: tuple[str, ...] = ()
    stands_for: str = ""
    last_year: LastYear | None = None


class Held(NamedTuple):
    """What a fold holds: the captions of its selections in use, its warnings, and its changes since last year."""

    in_use: tuple[str, ...] = ()
    warned: int = 0
    changed: int = 0


class Option(NamedTuple):
    """Without `edits`, as JSON, it sets the path to its value."""

    value: str
    title: str
    edits: str | None = None


def html(node: h.Node) -> Markup:
    return Markup(h.fragment[node])


def spread(tables: Sequence[str | None], charts: Sequence[str], arrangement: str) -> Markup:
    """Tables, and any charts that go beside, above or below them."""
    return around(
        "div",
        around("div", *tables, class_="tables"),
        around("div", around("div", *charts), class_="charts") if charts else None,
        class_=f"spread {arrangement}".strip(),
    )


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
    return html(h.p(class_="field-error", id=f"error:{path}")[message]) if message else NOTHING


def _bound(field: Field, unit: str = "") -> dict[str, str]:
    attributes = {"id": field.id or field.path, "data-path": field.path, "data-kind": unit, "aria-label": field.name}
    if field.error:
        attributes["aria-invalid"] = "true"
    if field.stands_for:
        attributes["data-place"] = field.stands_for
    return attributes | _described(field)


def _described(field: Field) -> dict[str, str]:
    ids = [field.error and f"error:{field.path}", *field.warnings, field.help, field.last_year and f"was:{field.path}"]
    described_by = " ".join(filter(None, ids))
    return {"aria-describedby": described_by} if described_by else {}


def _last_year(last_year: LastYear, name: str, id: str | None = None, subject: str = "") -> h.Element:
    source = f" ({last_year.source})" if last_year.source else ""
    lead = f"{capitalized(subject)}, last year" if subject else "Last year"
    if last_year.tone == "same":
        return h.small(class_="was same")[h.span(id=id, hidden=True)[f"As last year: {last_year.text}{source}"]]
    offer = _button(last_year.offer, last_year.edits, f"{last_year.offer}, as last year: {name}", "link")
    return h.small(class_=["was", last_year.tone])[
        h.span(id=id)[f"{lead}: ", h.b[last_year.text], source], [" ", offer] if last_year.edits else None
    ]


@_remembered
def last_year_line(name: str, last_year: LastYear, id: str | None = None) -> Markup:
    """Apart from any field, so it says what it is of."""
    return html(_last_year(last_year, name, id, name))


def note_button(field: Field) -> h.Element:
    about = "Reason and comments"
    return h.button(
        type="button", class_="note", data_note=field.path, aria_label=f"{about}: {field.name}", title=about
    )


@_remembered
def table_entry(field: Field, unit: Unit, text: str) -> Markup:
    control = h.input(_bound(field, unit), value=text, autocomplete="off")
    looks = {"assumed": field.assumed, "doubted": bool(field.warnings)}
    return html(h.td(class_=["entry", looks], data_field=field.path)[control])


def _around(field: Field, control: h.Node, hint: Markup | None = None, style: str = "") -> Markup:
    assumed = [" ", h.span(class_="assumed")["assumed"]] if field.assumed else None
    # At each edit, a browser's autofill examines every control of the same form, or all that are in none.
    # The `dialog` method sends nothing when Enter is pressed.
    looks = ["field", style, "warned" if field.warnings else ""]
    form = h.form(method="dialog", class_=looks, data_field=field.path, id=f"field:{field.path}")
    return html(
        form[
            h.label(for_=field.id or field.path)[field.label],
            h.span(class_="control")[control],
            note_button(field) if field.path.startswith("selections.") else None,
            h.span(class_="hint")[hint, assumed] if hint or assumed else None,
            _last_year(field.last_year, field.name, f"was:{field.path}") if field.last_year else None,
            h.q(class_="reason")[field.reason] if field.reason else None,
            error(field.path, field.error),
        ]
    )


@_remembered
def entry(
    field: Field, unit: Unit, text: str, blank: str, hint: Markup, slider: Range | None = None, at: str = ""
) -> Markup:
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
        _described(field),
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


@_remembered
def clearing(field: Field, text: str, hint: Markup) -> Markup:
    """A field whose control is a button that removes its value."""
    edits = json.dumps(removal(field.path))
    return _around(field, h.button(_bound(field), type="button", class_="link", data_edit=edits)[text], hint)


@_remembered
def row(path: str, what: str, parts: tuple[Markup, ...]) -> Markup:
    """One item of a list, with the button that removes it."""
    return html(h.div(class_="row", id=f"row:{path}")[parts, remover(path, what)])


@_remembered
def remover(path: str, what: str) -> Markup:
    return html(h.p(class_="row-end")[button("Remove", removal(path), f"Remove {what}")])


def adder(path: str, text: str, edits: Edits, help: str = "") -> Markup:
    return _adder(path, text, json.dumps(edits), help)


@_remembered
def _adder(path: str, text: str, edits: str, help: str) -> Markup:
    adding = h.button(type="button", class_="link", data_edit=edits, aria_describedby=help or None)
    return html(h.p(class_="adder", id=f"add:{path}")[adding[f"+ {text}"]])


@_remembered
def hint_line(text: str, path: str) -> Markup:
    """It says where a selection is made, and a warning about that selection leads to it."""
    return html(h.p(class_="hint", data_place=path, tabindex="-1")[text])


def count_in_use(count: int) -> h.Node:
    """For the summary of a fold that holds selections."""
    return [" ", h.span(class_="badge")[f"{count} in use"]] if count else None


@_remembered
def folded(id: str, title: str, parts: tuple[Markup, ...], held: Held, is_open: bool) -> Markup:
    return around("details", _summary(id, title, held), *parts, id=f"fold:{id}", open=is_open)


@_remembered
def _summary(id: str, title: str, held: Held) -> Markup:
    which = f"held:{id}" if held.in_use else None
    summary = h.summary(aria_describedby=which)[
        title,
        count_in_use(len(held.in_use)),
        [" ", h.span(class_="badge changed")[f"{held.changed} changed"]] if held.changed else None,
        h.span(class_="warned", role="img", aria_label=counted(held.warned, "warning")) if held.warned else None,
    ]
    in_use = h.p(id=which, hidden=True)[f"In use: {'; '.join(held.in_use)}."] if which else None
    return html([summary, in_use])


@_remembered
def section(id: str, title: str, parts: tuple[Markup, ...]) -> Markup:
    return around("section", around("h2", title), *parts, id=f"group:{id}")
