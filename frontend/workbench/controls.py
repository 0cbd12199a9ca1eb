"""Controls bound to places in the document, as HTML.

A control says in `data-` attributes which edit it makes, so the browser needs no knowledge of selections.
Like tables, they are built as strings because every preview writes them all.
"""

import json
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from frontend.workbench.entries import Kind, entry_text
from frontend.workbench.structure import Document, mapping_at
from ratemaking import Calculation, Problem
from ratemaking.document.paths import get_path
from ratemaking.figures.expression import Figure

Edits = list[dict[str, Any]]


class Slider(NamedTuple):
    """In the units that the field shows. `resting` is its place while nothing is typed."""

    low: float
    high: float
    step: float
    resting: str


def edit_attribute(edits: Edits) -> str:
    return f' data-edit="{escape(json.dumps(edits))}"'


def button(text: str, edits: Edits, name: str = "", style: str = "link") -> str:
    label = f' aria-label="{escape(name)}"' if name else ""
    return f'<button type="button" class="{style}"{edit_attribute(edits)}{label}>{escape(text)}</button>'


def removal(path: str) -> Edits:
    return [{"path": path, "value": None}]


class Controls:
    def __init__(self, document: Document, calculation: Calculation | None, problems: Sequence[Problem]) -> None:
        self.document, self.calculation, self.problems = document, calculation, problems
        self.reasons = mapping_at(document, "selections.reasons")
        self.assumed = mapping_at(document, "assumed")
        # Goes before each label in its accessible name, as in "Medical cutoff".
        self.owner = ""

    def value(self, path: str) -> Any:
        return get_path(self.document, path)

    def figure(self, id: str) -> Figure | None:
        return self.calculation.all.get(id) if self.calculation else None

    def name(self, label: str) -> str:
        return escape(f"{self.owner} {label[0].lower()}{label[1:]}" if self.owner else label)

    def messages(self, path: str) -> list[str]:
        return [p.message for p in self.problems if p.path == path or p.path.startswith(f"{path}.")]

    def attributes(self, path: str, label: str, kind: str = "") -> str:
        at = escape(path)
        invalid = f' aria-invalid="true" aria-describedby="error:{at}"' if self.messages(path) else ""
        return f'id="{at}" data-path="{at}" data-kind="{kind}" aria-label="{self.name(label)}"{invalid}'

    def field(self, path: str, label: str, control: str, hint: str = "", style: str = "") -> str:
        at, reason = escape(path), self.reasons.get(path)
        named = f'aria-label="Reason and comments: {self.name(label)}" title="Reason and comments"'
        note = f'<button type="button" class="note" data-note="{at}" {named}></button>'
        if path in self.assumed and self.assumed[path] == self.value(path):
            hint += ' <span class="assumed">assumed</span>'
        # At each edit, a browser's autofill examines every control of the same form, or all that are in none.
        # The `dialog` method sends nothing when Enter is pressed.
        return (
            f'<form method="dialog" class="field {style}" data-field="{at}" id="field:{at}">'
            f'<label for="{at}">{escape(label)}</label>'
            f'<span class="control">{control}</span>{note if path.startswith("selections.") else ""}'
            + (f'<span class="hint">{hint}</span>' if hint else "")
            + (f'<q class="reason">{escape(str(reason))}</q>' if reason else "")
            + self.error(path, self.messages(path))
            + "</form>"
        )

    def error(self, path: str, messages: Sequence[str]) -> str:
        return f'<p class="field-error" id="error:{escape(path)}">{escape(" ".join(messages))}</p>' if messages else ""

    def entry(
        self, path: str, label: str, kind: Kind, default: str = "", slider: Slider | None = None, hint: str = ""
    ) -> str:
        value = self.value(path)
        text = escape(entry_text(kind, value))
        attributes = self.attributes(path, label, kind)
        if kind == "lines":
            return self.field(path, label, f'<textarea {attributes} rows="3">{text}</textarea>', hint, "wide")
        control = f'<input {attributes} value="{text}" placeholder="{escape(default)}" autocomplete="off">'
        if kind == "percent":
            control += '<span class="unit" aria-hidden="true">%</span>'
        if slider:
            at = text if isinstance(value, int | float) else slider.resting
            control = (
                f'<input type="range" id="slider:{escape(path)}" data-path="{escape(path)}" data-kind="{kind}" '
                f'min="{slider.low}" max="{slider.high}" step="{slider.step}" value="{at}" '
                f'aria-label="{self.name(label)} slider">{control}'
            )
        return self.field(path, label, control, hint, f"{kind} sliding" if slider else kind)

    def choice(
        self, path: str, label: str, options: Mapping[str, str], default: str = "", edits: Mapping[str, Edits] = {}
    ) -> str:
        """An option sets the path to its key, unless it has `edits` of its own."""
        chosen = self.value(path) or default
        items = "".join(
            f'<option value="{key}"{" selected" * (key == chosen)}{edit_attribute(edits[key]) if key in edits else ""}>'
            f"{escape(title)}</option>"
            for key, title in options.items()
        )
        return self.field(path, label, f"<select {self.attributes(path, label)}>{items}</select>")

    def tick(self, path: str, label: str) -> str:
        checked = " checked" * (self.value(path) is True)
        return self.field(path, label, f'<input type="checkbox" {self.attributes(path, label)}{checked}>')

    def row(self, path: str, what: str, fields: Sequence[str]) -> str:
        """One item of a list, with the button that removes it."""
        own = self.error(path, [problem.message for problem in self.problems if problem.path == path])
        remove = button("Remove", removal(path), f"Remove {what}")
        return f'<div class="row" id="row:{escape(path)}">{"".join(fields)}{own}<p class="row-end">{remove}</p></div>'

    def adder(self, path: str, text: str, row: dict[str, Any]) -> str:
        add = button(f"+ {text}", [{"action": "append", "path": path, "value": row}])
        return f'<p class="adder" id="add:{escape(path)}">{add}</p>'


def folded(id: str, title: str, parts: Sequence[str], in_use: bool = False) -> str:
    """Closed until wanted, but opened to show an error."""
    body = "".join(parts)
    forced = " open" if '<p class="field-error"' in body else ""
    mark = ' <span class="badge">in use</span>' if in_use else ""
    return f'<details id="fold:{escape(id)}"{forced}><summary>{escape(title)}{mark}</summary>{body}</details>'


def group(id: str, title: str, parts: Sequence[str]) -> str:
    return f'<section id="group:{escape(id)}"><h2>{escape(title)}</h2>{"".join(parts)}</section>'
