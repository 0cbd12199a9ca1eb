"""Blank files for a user to fill in, which the reader takes without a question."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

import xlsxwriter

from ratemaking.formats.reading.fields import FIELDS

KINDS = ("triangle", "experience")
MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
USUAL_COVERAGES = ("Indemnity", "Medical")
_YEARS = 10
_MOST_COVERAGES = 20
_AMOUNT, _RATIO = "#,##0", "0.0000"
_FORMATS = {"premium": _AMOUNT, "claim_count": _AMOUNT, "exposure": _AMOUNT, "claim_frequency": "General"}


@dataclass(frozen=True, slots=True)
class _Blank:
    title: str
    headings: list[str]
    formats: list[str]
    advice: list[str]


def blank_template(kind: str, extension: str, latest_year: int, coverages: Sequence[str] = USUAL_COVERAGES) -> bytes:
    """`kind` is one of KINDS and `extension` one of MEDIA_TYPES. `coverages` are names, for loss ratio columns."""
    blank = _triangle() if kind == "triangle" else _experience(coverages[:_MOST_COVERAGES])
    years = range(latest_year - _YEARS + 1, latest_year + 1)
    return _workbook(blank, years, kind == "triangle") if extension == "xlsx" else _text(blank, years)


def _triangle() -> _Blank:
    return _Blank(
        "Triangle",
        [f"Report {report}" for report in range(1, _YEARS + 1)],
        [_AMOUNT] * _YEARS,
        [
            "Enter cumulative losses: one row for each year, one column for each annual report.",
            "Leave a cell empty if its amount is not known. Zero is a real zero.",
            "Change the years, and add or delete rows and columns, as needed.",
        ],
    )


def _experience(coverages: Sequence[str]) -> _Blank:
    return _Blank(
        "Experience",
        [*FIELDS.values(), *(f"Loss ratio: {name}" for name in coverages)],
        [*(_FORMATS.get(name, _RATIO) for name in FIELDS), *[_RATIO] * len(coverages)],
        [
            "Fill in the columns that you have, and leave the others empty.",
            "Premium is needed for coverages with triangles. Loss ratios are for coverages without.",
            "Change the years, and add or delete rows, as needed.",
        ],
    )


def _text(blank: _Blank, years: range) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([["Year", *blank.headings], *([year, *[""] * len(blank.headings)] for year in years)])
    # Excel takes a CSV file as UTF-8 only if it has the byte-order mark.
    return text.getvalue().encode("utf-8-sig")


def _workbook(blank: _Blank, years: range, is_triangle: bool) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(blank.title)
        heading = book.add_format({"bold": True, "bottom": 1, "align": "right", "text_wrap": True})
        entry = {"bg_color": "#FFFBE6", "border": 1, "border_color": "#D9D9D9", "font_color": "#0000C0"}
        for column, name in enumerate(["Year", *blank.headings]):
            sheet.write_string(0, column, name, heading)
        for row, year in enumerate(years, 1):
            sheet.write_number(row, 0, year, book.add_format({"bold": True}))
            for column, shape in enumerate(blank.formats[: len(years) - row + 1 if is_triangle else None], 1):
                sheet.write_blank(row, column, None, book.add_format({**entry, "num_format": shape}))
        # On a sheet of their own, so that no word of the advice is read as a title of the table.
        notes = book.add_worksheet("How to fill in")
        notes.set_column(0, 0, 90)
        notes.write_column(0, 0, blank.advice)
        sheet.set_column(0, 0, 8)
        sheet.set_column(1, len(blank.headings), 14)
        sheet.set_row(0, 15 if is_triangle else 30)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return content.getvalue()
