"""Limits of Excel that LibreOffice does not enforce."""

import io
import random
import re
import zipfile
from html import unescape

import pytest

from ratemaking import calculate, examples
from ratemaking.formats.package import Package
from ratemaking.formats.workbook import write_workbook
from tests.every_method import every_method, with_more_methods
from tests.exhibits.small import with_triangle

FORMULA_CHARACTERS = 8192
VALIDATIONS = 65534


def many_dropped():
    draw = random.Random(1)
    rows = [[1000, 1000 + draw.randrange(900)] for _ in range(100)]
    return with_triangle(*rows, first=1925, average="volume", drop_high=25, drop_low=25)


@pytest.mark.parametrize(
    "make", [many_dropped, every_method, with_more_methods, lambda: examples.load("textbook-indication")]
)
def test_no_sheet_passes_a_limit_or_depends_on_the_language(make):
    document = make()
    with zipfile.ZipFile(io.BytesIO(write_workbook(Package(document, calculate(document))))) as book:
        sheets = [book.read(name).decode() for name in book.namelist() if re.search(r"sheet\d+\.xml$", name)]
    formulas = [unescape(formula) for sheet in sheets for formula in re.findall("<f>(.*?)</f>", sheet)]
    assert max(map(len, formulas)) <= FORMULA_CHARACTERS
    assert max(sheet.count("<dataValidation ") for sheet in sheets) <= VALIDATIONS
    assert [formula for formula in formulas if re.search(r"TEXT\(.*y", formula)] == []
