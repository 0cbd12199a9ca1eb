"""xlsx, xls and ods. The last two are written by LibreOffice, as a user's would be."""

import io
import re
import struct
import subprocess
import zipfile
from datetime import date

import openpyxl
import pytest

from ratemaking.errors import Refusal
from ratemaking.formats.reading.workbook_extent import extents
from tests.formats.reading.files import ROWS, TRIANGLE, asked, read, said, workbook

UNTIDY = {
    "Read me": [["Prepared by the actuarial department"], ["Version", 3]],
    "Paid": [
        ["Synthetic Mutual"],
        ["Paid losses as of", date(2021, 12, 31)],
        [],
        ["Policy", "Valuation date"],
        ["Year", *(date(year, 12, 31) for year in (2019, 2020, 2021))],
        ["PY 2021", "-", "-", "$1,200"],
        ["PY 2020", "-", 1100, "1,650"],
        [],
        ["PY 2019", 1000, 1500, 1700],
        ["Total", 1000, 2600, 4550],
        ["* Net of recoveries"],
    ],
}


@pytest.fixture(scope="module")
def converted(office, tmp_path_factory):
    """The folder of workbooks that LibreOffice has calculated and saved in each format."""
    folder = tmp_path_factory.mktemp("workbooks")
    (folder / "untidy.xlsx").write_bytes(workbook(UNTIDY, corner=(2, 1)))
    (folder / "broken.xlsx").write_bytes(with_cell("C3", "=1/0"))
    (folder / "stray.xlsx").write_bytes(with_cell("IV60000", 1))
    for kind in ("xls", "ods", "xlsx"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", kind, "--outdir", "saved"]
        subprocess.run(
            [*command, "untidy.xlsx", "broken.xlsx", "stray.xlsx"], cwd=folder, check=True, capture_output=True
        )
    return folder / "saved"


def with_cell(place, value):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.active[place] = value
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_untidy_workbook(converted, kind):
    reading = read((converted / f"untidy.{kind}").read_bytes())
    assert reading.triangle == TRIANGLE
    assert 'Read sheet "Paid"' in said(reading)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_not_a_blank(converted, kind):
    with pytest.raises(Refusal, match='sheet "Sheet", cell C3: "#DIV/0!" is a spreadsheet error'):
        read((converted / f"broken.{kind}").read_bytes())


def test_an_error_that_was_pasted_into_the_old_format_is_not_a_blank(converted):
    # LibreOffice saves every error as a formula, so the record that Excel writes for a pasted one is made here.
    content = (converted / "broken.xls").read_bytes()
    formula = re.search(rb"\x06\x00(..)(\x02\x00\x02\x00..)", content, re.DOTALL)
    spare = int.from_bytes(formula[1], "little") - 12
    pasted = b"\x05\x02\x08\x00" + formula[2] + b"\x17\x01" + b"\xff\x0f" + spare.to_bytes(2, "little")
    with pytest.raises(Refusal, match='cell C3: "#REF!" is a spreadsheet error'):
        read(content[: formula.start()] + pasted + content[formula.start() + len(pasted) :])


def test_a_formula_that_was_never_calculated_is_not_a_blank():
    with pytest.raises(Refusal, match=r"cell C3: .*formula with no saved result"):
        read(with_cell("C3", "=B3*1.5"))


def test_one_of_several_sheets():
    content = workbook({"Indemnity incurred": [*ROWS[:3], [2021, 5]], "Indemnity paid": ROWS})
    assert asked(read(content)) == ["sheet"]
    for options in ({"sheet": "indemnity paid"}, {"sheet": "2"}, {"measure": "paid"}):
        assert read(content, **options).triangle == TRIANGLE
    with pytest.raises(Refusal, match='The sheets are "Indemnity incurred" and "Indemnity paid"'):
        read(content, sheet="Medical")


def test_a_hidden_sheet_is_read_only_by_name():
    content = workbook({"Now": ROWS, "Old": [*ROWS[:3], [2021, 5]]}, hidden=["Old"])
    assert read(content).triangle == TRIANGLE
    assert read(content, sheet="Old").triangle["2021"] == [5]


def test_a_stray_cell_in_the_far_corner_is_refused():
    with pytest.raises(Refusal, match=r"1,048,576 rows by 16,384 columns.*stray cells"):
        read(with_cell("XFD1048576", 1))
    with pytest.raises(Refusal, match=r"at least 600,000 rows.*stray cells"):
        read(with_cell("A600000", 1))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_sheets_extent_is_known_before_it_is_loaded(converted, kind):
    assert max(extents((converted / f"stray.{kind}").read_bytes())) == (60_000, 256)
    # The tables start at B3.
    assert [each for each in extents((converted / f"untidy.{kind}").read_bytes()) if any(each)] == [(4, 3), (13, 5)]
    with pytest.raises(Refusal, match=r"60,000 rows by 256 columns.*stray cells"):
        read((converted / f"stray.{kind}").read_bytes())


def test_a_stray_cell_in_a_binary_workbook_is_refused_unopened():
    # LibreOffice cannot write xlsb. These are MS-XLSB's BrtRowHdr, BrtCellReal and BrtCellBlank.
    def row(number):
        return b"\x00\x11" + struct.pack("<I13x", number - 1)

    sheet = row(1_048_576) + b"\x05\x10" + struct.pack("<I4xd", 701, 1.0) + b"\x01\x08" + struct.pack("<I4x", 16_000)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.bin", sheet)
    with pytest.raises(Refusal, match=r"1,048,576 rows by 702 columns.*stray cells"):
        read(content.getvalue())


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    content = io.BytesIO(workbook({"Paid": ROWS}))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/media/padding", bytes(101 * 2**20))
    with pytest.raises(Refusal, match="unpacks to 101 MB"):
        read(content.getvalue())


@pytest.mark.parametrize(
    "content", [workbook({"Paid": ROWS})[:900], b"\xd0\xcf\x11\xe0" + bytes(600)], ids=["xlsx", "xls"]
)
def test_a_damaged_workbook_is_refused(content):
    with pytest.raises(Refusal, match="damaged"):
        read(content)
