"""Synthetic files for the reader's tests."""

import io

import pytest
import xlsxwriter

from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.triangle import read_triangle

TRIANGLE = {"2019": [1000, 1500, 1700], "2020": [1100, 1650], "2021": [1200]}
WIDE = "Year,12,24,36\n2019,1000,1500,1700\n2020,1100,1650,\n2021,1200,,\n"
ROWS = [["Year", 12, 24, 36], [2019, 1000, 1500, 1700], [2020, 1100, 1650], [2021, 1200]]
CELLS = [(int(year), report, amount) for year, row in TRIANGLE.items() for report, amount in enumerate(row, 1)]


def read(content, **options):
    return read_triangle(content.encode() if isinstance(content, str) else content, TriangleOptions(**options))


def asked(reading):
    return [question.option for question in reading.findings.questions]


def said(reading):
    return " ".join([*reading.findings.notes, *reading.findings.warnings])


def balances(reading):
    """Whether the control total adds up, with a reason for all that was left out."""
    control = reading.findings.control_total
    adds_up = control.taken + sum(control.left_out.values()) == pytest.approx(control.in_file)
    return adds_up and "Not accounted for" not in control.left_out


def long(header, line):
    """The triangle with a row for each cell; `line` spells one from its year, report and amount."""
    return "\n".join([header, *(line(*cell) for cell in CELLS)]) + "\n"


def workbook(sheets, hidden=(), corner=(0, 0)):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "m/d/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(corner[0] + at, corner[1], row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()
