"""The sheets that are words: About, Selections and Review."""

from collections.abc import Sequence
from typing import Any

from ratemaking.formats.package import Package
from ratemaking.formats.package.listings import Listing
from ratemaking.formats.package.method import account_of_method
from ratemaking.formats.workbook import printing
from ratemaking.formats.workbook.fixed import Fixed
from ratemaking.formats.workbook.plan import Plan
from ratemaking.formats.workbook.styles import ACCENT, GREY, KINDS, Styles, height_of, in_pieces, lines_in
from ratemaking.wording import joined

HOLDS, OUT_OF_DATE = "Holds", "Out of date"
# Each listing lays its own columns over these.
_COLUMNS, _WIDTH = 24, 3.3
_KEY = {
    "data": ("Data", "An input from the filing’s data."),
    "typed": ("Typed", "An input that the actuary selected."),
    "assumed": ("Assumed", "An input that is a default, or is marked as assumed."),
    "fitted": ("Fitted", "A formula that reads a regression or a curve."),
    "fixed": ("Fixed †", "A value that no formula can carry. It does not follow the inputs."),
}
_USE = (
    "Change a shaded blue cell and everything that depends on it follows, through to Page 1. A figure that "
    "appears twice is entered or worked out once; its other cells refer to that one. The Name Box gives a "
    "figure’s id, such as trend_to or indication.factor, and goes to one.",
    "The shape of the calculation is as exported: the years and points used, the kind of average, the excluded "
    "ratios, the cutoff, and whether a rate is typed or fitted. So are the warnings, the words on this sheet and "
    "the Selections sheet, and the midpoint quoted on Page 1. An input is used exactly as typed, and is not "
    "checked as it is in the workbench. The charts read from a hidden sheet, Chart data.",
)
_VALUES = "It was exported as values only. It has no formulas, so nothing follows a cell that you change."
_CLASSES = (
    "The classes follow their inputs and Page 1, at the test corrections that were exported. Most changes put those "
    "out of date, and the classes’ sheets then say so. The words under Set By, the counts of classes at their limits "
    "and the chart of changes are as exported."
)


class TextSheet:
    def __init__(self, sheet: Any, title: str, package: Package, styles: Styles) -> None:
        self.sheet, self.package, self.styles = sheet, package, styles
        self.heights: list[float] = []
        self.starts: list[int] = []
        self._keeps_next = False
        self.line([title], size=1.6, bold=True, font_size=14, font_color=ACCENT)
        self.line([f"{package.name} · {package.revision_text}{' · DRAFT' * package.draft}"])

    def line(self, texts: Sequence[str], shares: Sequence[int] = (1,), size: float = 1, **look: Any) -> list[int]:
        """Gives the first column of each text."""
        row, lines = len(self.heights), 1
        edges = [round(_COLUMNS * sum(shares[:n]) / sum(shares)) for n in range(len(shares) + 1)]
        for text, first, end in zip(texts, edges, edges[1:], strict=False):
            self.styles.write(self.sheet, row, first, text, end - 1, **{"text_wrap": True, "valign": "top"} | look)
            lines = max(lines, lines_in(text, (end - first) * (_WIDTH + 0.7) / size))
        self.heights.append(min(height_of(lines) * size + 2, 409))
        self.starts += [] if self._keeps_next else [row]
        self._keeps_next = bool(look.get("bold"))
        return edges

    def heading(self, text: str) -> None:
        self.line([""])
        self.line([text], size=1.25, bold=True, font_size=11, font_color=ACCENT)

    def listing(self, listing: Listing, ruled: bool = True) -> None:
        self.heading(listing.title)
        if listing.rows and listing.headings:
            self.line(listing.headings, listing.shares, bold=True, bg_color="#EEF2F6", bottom=1)
        for row in listing.rows:
            for texts in _in_rows_that_fit(row, listing.shares):
                self.line(texts, listing.shares, bottom=7 if ruled else 0, bottom_color="#BBBBBB")
        if not listing.rows:
            self.line([listing.empty], font_color=GREY)

    def finish(self) -> None:
        self.sheet.set_column_pixels(0, _COLUMNS - 1, printing.pixels(_WIDTH))
        for row, height in enumerate(self.heights):
            self.sheet.set_row(row, height)
        printing.caption(self.sheet, self.package)
        printing.Paper([_WIDTH] * _COLUMNS).set_up(self.sheet, self.heights, self.starts)


def _in_rows_that_fit(row: list[str], shares: Sequence[int]) -> list[list[str]]:
    pieces = in_pieces(row[-1], _COLUMNS * _WIDTH * shares[-1] / sum(shares))
    return [[*(row[:-1] if n == 0 else [""] * (len(row) - 1)), piece] for n, piece in enumerate(pieces)]


def write_about(about: TextSheet, fixed: Sequence[Fixed], plan: Plan) -> range:
    """Gives the rows that say whether each fixed value still holds."""
    about.heading("As exported")
    for fact in about.package.facts:
        about.line(fact, (1, 4))
    if about.package.summary:
        about.listing(Listing("Summary", [], [1], [[paragraph] for paragraph in about.package.summary]), ruled=False)
    about.heading("Using this workbook")
    if left_out := about.package.left_out_text:
        about.line([left_out])
    if hidden := [sheet.name for sheet in plan.sheets if sheet.hidden]:
        about.line([f"The formulas read these hidden sheets: {joined(hidden)}. To see one, right-click a tab: Unhide."])
    if about.package.is_live:
        _write_use(about, plan)
    else:
        about.line([_VALUES])
    checks = _write_fixed(about, fixed, plan) if fixed else range(0)
    for title, paragraphs in account_of_method(about.package):
        about.heading(f"Method: {title.lower()}")
        for paragraph in paragraphs:
            about.line([paragraph])
    about.finish()
    return checks


def _write_use(about: TextSheet, plan: Plan) -> None:
    for paragraph in _USE:
        about.line([paragraph])
    if any(sheet.long for sheet in plan.sheets):
        about.line([_CLASSES])
    for kind, (name, meaning) in _KEY.items():
        about.line(["", "", meaning], (3, 1, 20))
        about.styles.write(about.sheet, len(about.heights) - 1, 0, name, **KINDS[kind] | {"valign": "top"})


def _write_fixed(about: TextSheet, fixed: Sequence[Fixed], plan: Plan) -> range:
    shares, sheet = (7, 10, 4, 3), about.sheet
    about.heading("Fixed values †")
    about.line(["When one is out of date, the exhibits say so. Make the change in the workbench and export again."])
    about.line(["Of", "What is fixed", "Where", "Now"], shares, bold=True, bg_color="#EEF2F6", bottom=1)
    first = len(about.heights)
    for row, thing in enumerate(fixed, first):
        home = plan.home(thing.figure)
        column = about.line([thing.subject, thing.what, f"{home.sheet}, {home.cell}", HOLDS], shares)[-2]
        formula = f'=IF(IFERROR({thing.holds},FALSE),"{HOLDS}","{OUT_OF_DATE}")'
        sheet.write_formula(row, column, formula, about.styles(bold=True, valign="top"), HOLDS)
    return range(first, len(about.heights))
