"""How cells look, and how text is written so that it stays text."""

from typing import Any

from ratemaking.figures.expression import Figure
from ratemaking.figures.formats import decimals_shown

FONT, SIZE = "Arial", 9
ACCENT, GREY = "#1F4E79", "#555555"
LINE_HEIGHT = 12.5
_MOST_LINES = 30
Look = dict[str, Any]

_INPUT: Look = {"font_color": "#0000FF", "bg_color": "#FFF9E0", "locked": False}
# Each kind differs from the others in more than colour.
KINDS: dict[str, Look] = {
    "data": {**_INPUT, "border": 7, "border_color": "#777777"},
    "typed": {**_INPUT, "bold": True, "border": 1},
    "assumed": {**_INPUT, "italic": True, "border": 3},
    "fitted": {"italic": True},
    "fixed": {"bg_color": "#E4E4E4"},
}
ROWS: dict[str, Look] = {"total": {"top": 1}, "result": {"bold": True}}


def number_format(figure: Figure) -> str:
    if figure.format == "date":
        return "m/d/yyyy"
    whole = figure.formula is None and not figure.blank
    decimals = decimals_shown(figure.value, figure.format, whole)
    digits = "0." + "0" * decimals if decimals else "0"
    if figure.format == "change":
        return f"+{digits}%;-{digits}%;{digits}%"
    if figure.format == "percent":
        return f"{digits}%"
    if "e" in figure.text:
        return "0.00000E+00"
    return digits if figure.format == "years" else f"#,##{digits}"


def figure_look(figure: Figure, kind: str, fixed: bool) -> Look:
    """`fixed` adds the dagger of a value, or of a choice of cells, that does not follow the inputs."""
    shape = '"["{}"]"' if figure.mark == "dropped" else '{}" †"' if fixed else "{}"
    digits = ";".join(shape.format(part) for part in number_format(figure).split(";"))
    struck = {"font_strikeout": True, "font_color": GREY} if figure.mark == "excluded" else {}
    return {"num_format": digits, "align": "right", **KINDS.get(kind, {}), **struck}


def lines_in(text: str, width: float) -> int:
    """How many lines wrapped text takes in a column so many digits wide."""
    lines = 0
    for paragraph in text.split("\n"):
        used = width
        for word in paragraph.split() or [""]:
            length = len(word) * 0.88
            if used + length + 0.5 > width:
                lines, used = lines + 1 + int(length // width), length % width
            else:
                used += length + 0.5
    return lines


def in_pieces(text: str, width: float) -> list[str]:
    """A row has a greatest height, so a very long text runs on into further rows."""
    if lines_in(text, width) <= _MOST_LINES:
        return [text]
    pieces = [""]
    for word in text.replace("\n", "\n ").split(" "):
        if pieces[-1] and lines_in(pieces[-1] + word, width) > _MOST_LINES:
            pieces.append("")
        pieces[-1] += word if word.endswith("\n") else f"{word} "
    return [piece.strip() for piece in pieces]


def height_of(lines: int) -> float:
    return min(LINE_HEIGHT * lines + 1.5, 409)


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[tuple[str, Any], ...], Any] = {}

    def __call__(self, **look: Any) -> Any:
        key = tuple(look.items())
        if key not in self._made:
            self._made[key] = self._book.add_format({"font_name": FONT, "font_size": SIZE, **look})
        return self._made[key]

    def write(self, sheet: Any, row: int, column: int, text: str, through: int = 0, **look: Any) -> None:
        """Text, over the columns up to `through`. The quote prefix keeps it text when someone edits the cell."""
        if text.lstrip().startswith(("=", "+", "-", "@")):
            look["quote_prefix"] = True
        style = self(**look)
        if through > column:
            sheet.merge_range(row, column, row, through, "", style)
        if text:
            sheet.write_string(row, column, as_text(text), style)
        else:
            sheet.write_blank(row, column, None, style)


def as_text(text: str) -> str:
    # XlsxWriter copies a string of this shape into the file as rich-text XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
