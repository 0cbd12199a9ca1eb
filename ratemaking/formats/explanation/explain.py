"""One figure's explanation, and the walk from it down to the data."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from ratemaking.document.labels import describe_path
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.expression import Figure
from ratemaking.figures.spellings import Terms, text_of
from ratemaking.figures.users import users_of
from ratemaking.formats.explanation.spelling import in_full, in_numbers, in_words
from ratemaking.formats.selections import SelectionLine, selection_lines
from ratemaking.steps.classes.lines import CORRECTION
from ratemaking.steps.development.calculate import AVERAGE, EXCLUSIONS, LINK_RATIO

ORIGINS = {
    "calculated": "Calculated",
    "fitted": "Fitted",
    "data": "Data",
    "typed": "Typed selection",
    "assumed": "Assumed",
}
_MARKS = {
    "excluded": "It is excluded by selection, and enters no average or fit.",
    "dropped": "It is dropped from the chosen average as a high or a low.",
    "undefined": "Its base is zero, so it is undefined. Only a volume average counts its amounts.",
}


@dataclass(frozen=True, slots=True)
class Link:
    """Another figure. `value` is None for a blank or a date."""

    id: str
    label: str
    text: str
    value: float | None
    origin: str


@dataclass(frozen=True, slots=True)
class Explanation:
    """An input has a `path` and a `place` in the document, and no formula. `arithmetic` is `numbers` and the result."""

    figure: Link
    words: Terms
    numbers: Terms
    rounding: str
    notes: list[str]
    path: str
    place: str
    selections: list[SelectionLine]
    inputs: list[Link]
    used_by: list[Link]

    @property
    def origin(self) -> str:
        return ORIGINS[self.figure.origin]

    @property
    def formula(self) -> str:
        return text_of(self.words)

    @property
    def arithmetic(self) -> str:
        return f"{text_of(self.numbers)} = {self.figure.text}" if self.numbers else ""

    def as_json(self) -> dict[str, Any]:
        def link(to: Link) -> dict[str, Any]:
            return {"id": to.id, "label": to.label, "text": to.text, "value": to.value, "origin": to.origin}

        return link(self.figure) | {
            "formula": self.formula,
            "arithmetic": self.arithmetic,
            "rounding": self.rounding,
            "notes": self.notes,
            "path": self.path,
            "place": self.place,
            "selections": [line._asdict() for line in self.selections],
            "inputs": [*map(link, self.inputs)],
            "used_by": [*map(link, self.used_by)],
        }


def link_to(figure: Figure) -> Link:
    value = None if figure.blank or figure.format == "date" else float(figure.value)
    return Link(figure.id, figure.label, figure.text or "blank", value, figure.origin)


def find_figure(calculation: Calculation, id: str) -> Figure:
    if id in calculation.all:
        return calculation.all[id]
    asked = id[:200]
    ids = [figure.id for figure in calculation.overall()]
    # Of the many rows, only those that the id names are worth comparing.
    named = set(asked.split("."))
    ids += [column.id(row) for column in calculation.columns for row, key in enumerate(column.keys) if key in named]
    near = [known for known in ids if known.startswith(f"{asked}.")][:3]
    near = near or get_close_matches(asked, ids, cutoff=0.7)
    advice = f"Did you mean {' or '.join(near)}?" if near else "The indication is indication.factor."
    raise Refusal.at("figure", f"This filing has no figure “{asked}”. {advice}")


def explain(calculation: Calculation, document: dict[str, Any], id: str) -> Explanation:
    """`document` is the one that was calculated. Raises `Refusal` if there is no such figure."""
    figure = find_figure(calculation, id)
    formula = figure.formula
    return Explanation(
        figure=link_to(figure),
        words=in_words(formula) if formula else [],
        numbers=in_numbers(formula) if formula else [],
        rounding=_rounding(figure),
        notes=list(_notes(figure, document)),
        path=figure.path,
        place=describe_path(figure.path, document) if figure.path else "",
        selections=_selections(figure, document),
        inputs=[*map(link_to, figure.inputs)],
        used_by=[link_to(other) for other in users_of(calculation, figure) if other.line.printed],
    )


def trace(figure: Figure, depth: int | None = None) -> Iterator[tuple[int, Figure, bool]]:
    """The figure and all that it rests on, each with its depth and whether it has been opened already."""
    opened: set[Figure] = set()
    waiting = [(0, figure)]
    while waiting:
        level, next_figure = waiting.pop()
        yield level, next_figure, next_figure in opened
        if next_figure not in opened and (depth is None or level < depth):
            opened.add(next_figure)
            waiting += [(level + 1, part) for part in reversed(next_figure.inputs)]


def _rounding(figure: Figure) -> str:
    if figure.formula is None or figure.blank:
        return ""
    if figure.decimals is None:
        whole = in_full(figure, figure.value)
        return "Not rounded." if whole == figure.text.lstrip("+") else f"Not rounded: later lines use {whole}."
    before = in_full(figure, figure.formula.value)
    if figure.format in ("percent", "change"):
        to = f"{figure.decimals - 2} decimals of a percent"
    else:
        to = f"{figure.decimals} decimals" if figure.decimals else "whole dollars"
    start = "Rounded" if before == figure.text.lstrip("+") else f"{before} is rounded"
    return f"{start} to {to}, half away from zero. Later lines use the rounded value."


def _notes(figure: Figure, document: dict[str, Any]) -> Iterator[str]:
    if figure.mark in _MARKS:
        yield _MARKS[figure.mark]
    if figure.blank and figure.mark != "undefined":
        blank = next((part for part in figure.inputs if part.blank), None)
        yield f"It is blank because {blank.label} is blank." if blank else "These numbers give no result."
    if figure.origin == "assumed" and figure.path:
        marked = figure.path in document.get("assumed", {})
        yield "The filing marks this value as assumed." if marked else "Nothing is entered, so the default applies."
    if fit := figure.fit:
        if fit.cutoff is not None:
            yield "The fit is by least squares in the original scale, keeping negative values. x is the step."
        else:
            yield f"The fit is by least squares{' on logarithms' if fit.form == 'exponential' else ''}."
    if figure.line is CORRECTION:
        yield "It is found by search, since a class may reach a swing limit only after the correction."
    if figure.format == "years" and not figure.path:
        yield "In years, a month is a twelfth and a day is a share of its month."


def _places(figure: Figure, document: dict[str, Any]) -> list[str]:
    """An input's own place, or those of the selections that its line says shape its formula."""
    if figure.path:
        return [figure.path]
    if figure.line is LINK_RATIO and figure.mark != "excluded":
        return []
    if figure.line is AVERAGE:
        own = f"{figure.owner.path}.step_averages.{figure.key('step')}"
        if get_path(document, own):
            return [own, *(f"{figure.owner.path}.{key}" for key in EXCLUSIONS)]
    return figure.line.shaping_paths(figure.owner)


def _selections(figure: Figure, document: dict[str, Any]) -> list[SelectionLine]:
    """The selections at or under the places that bear on a figure, and reasons given for a group around them."""
    places = _places(figure, document)
    return [
        line
        for line in selection_lines(document)
        if any(
            f"{line.path}.".startswith(f"{place}.") or (line.reason and place.startswith(f"{line.path}."))
            for place in places
        )
    ]
