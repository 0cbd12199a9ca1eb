"""A blank template, filled in, is read back with no question and no warning."""

import csv
import io

import openpyxl
import pytest

from ratemaking.formats.reading.experience import read_experience
from ratemaking.formats.reading.options import ExperienceOptions
from ratemaking.formats.reading.triangle import read_triangle
from ratemaking.formats.templates import blank_template


def filled(kind, extension, cells, **more):
    """`cells` are by row and column, counted from 1."""
    content = blank_template(kind, extension, 2021, **more)
    if extension == "xlsx":
        book, saved = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
        for (row, column), value in cells.items():
            book.worksheets[0].cell(row, column, value)
        book.save(saved)
        return saved.getvalue()
    rows, text = list(csv.reader(io.StringIO(content.decode("utf-8-sig")))), io.StringIO()
    for (row, column), value in cells.items():
        rows[row - 1][column - 1] = value
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_triangle_template(extension):
    reading = read_triangle(filled("triangle", extension, {(10, 2): 100, (10, 3): 150, (11, 2): 110}))
    assert (reading.triangle, reading.findings.warnings) == ({"2020": [100, 150], "2021": [110]}, [])


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_experience_template(extension):
    name = "=Employers' liability, expense"
    cells = {(11, column): value for column, value in enumerate([5000, 1.05, 20, 0.9, 30, 700, 0.5], 2)}
    content = filled("experience", extension, cells, coverages=[name])
    reading = read_experience(content, ExperienceOptions(coverages={"el": name}))
    assert reading.years == [
        {
            "year": 2021,
            "premium": 5000,
            "on_level_factor": 1.05,
            "claim_frequency": 20,
            "normalized_frequency": 0.9,
            "claim_count": 30,
            "exposure": 700,
        }
    ]
    assert (reading.loss_ratios, reading.findings.warnings) == ({"el": {"2021": 0.5}}, [])
