"""The workbook as a file, before any program has calculated it."""

import io
import re
import zipfile
from datetime import datetime
from xml.etree import ElementTree

import pytest

from ratemaking import examples
from ratemaking.formats.workbook import write_workbook
from ratemaking.formats.workbook.bars import CLEAR, layers
from ratemaking.formats.workbook.plan import Plan
from tests.every_method import every_method
from tests.formats.exports.filings import HOSTILE, large, package_of, review, study, with_hostile_names
from tests.formats.exports.spreadsheet import cell_named, opened, texts_in


@pytest.fixture(scope="module")
def package():
    return package_of(examples.load("f-class-2008"), revision=4)


@pytest.fixture(scope="module")
def content(package):
    return write_workbook(package)


@pytest.fixture(scope="module")
def book(content):
    return opened(content)


def charts_in(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/chart")]


def test_there_is_a_sheet_for_each_exhibit_set_up_to_print(package, book):
    titles = [exhibit.title for exhibit in package.calculation.exhibits.values()]
    assert book.sheetnames == [*titles, "Selections", "About", "Chart data"]
    for sheet in book.worksheets[:-1]:
        assert sheet.print_area
        assert (sheet.oddHeader.left.text, sheet.oddHeader.right.text) == (package.name, "DRAFT")
        assert sheet.oddFooter.left.text == "Revision 4"


def test_cached_values_serve_a_viewer_that_does_not_calculate(package, content):
    cached = opened(content, data_only=True)
    assert cell_named(cached, "trend_to").value == datetime(2009, 2, 1)
    assert cell_named(cached, "indemnity.incurred.tail").value == 1.0135  # As the bureau printed it.
    printed = {
        id: value for id, value in package.calculation.figures.items() if package.calculation.all[id].line.printed
    }
    assert {id: cell_named(cached, id).value for id in printed} == pytest.approx(printed)


@pytest.mark.parametrize(
    ("id", "shape"),
    [
        ("indication.factor", r"=ROUND\(E\d+/E\d+,4\)"),
        ("indemnity.incurred.link.2004.1", r"=ROUND\(Data!D(\d+)/Data!C\1,4\)"),
        ("indemnity.incurred.simple.3.1", r"=ROUND\(AVERAGE\(C\d+:C\d+\),4\)"),
        ("indemnity.ultimate.2005", r"=ROUND\([A-Z](\d+)\*[A-Z]\1,0\)"),
        ("indemnity.trend.fit.b", r"=SLOPE\(C\d+:C\d+,\{1;2;3;4;5;6;7;8;9;10\}\)"),
    ],
)
def test_formulas_read_as_a_person_would_write_them(book, id, shape):
    assert re.fullmatch(shape, cell_named(book, id).value)


def test_only_inputs_and_fixed_values_are_constants_and_each_kind_has_its_own_look():
    package = package_of(every_method())
    book, looks = opened(write_workbook(package)), {}
    for figure, places in Plan(package).places.items():
        home, *others = (book[place.sheet].cell(place.row + 1, place.column + 1) for place in places)
        assert all(cell.data_type == "f" for cell in others)
        if figure.path:
            assert home.data_type != "f"
            assert home.fill.fgColor.rgb == "FFFFF9E0"
            looks.setdefault(figure.origin, set()).add(home.border.left.style)
        elif home.data_type != "f":
            assert figure.fixed
            assert "†" in home.number_format
        assert bool(home.font.strike) == (figure.mark == "excluded")
    assert looks == {"data": {"hair"}, "typed": {"thin"}, "assumed": {"dashed"}}


def test_charts_are_native_and_follow_the_figures(package, content, book):
    charts = charts_in(content)
    assert len(charts) == sum(len(exhibit.charts) for exhibit in package.calculation.exhibits.values())
    assert all("'Chart data'!" in chart for chart in charts)
    home = cell_named(book, "medical.loss_ratio.2005")
    assert f"='Loss ratios'!${home.column_letter}${home.row}" in texts_in(book["Chart data"])


def test_names_and_notes_stay_text():
    content = write_workbook(package_of(with_hostile_names(), review=review(), studies=[study()]))
    cells = [cell for sheet in opened(content) for row in sheet.iter_rows() for cell in row if cell.value]
    texts = [cell for cell in cells if cell.data_type == "s"]
    assert {*HOSTILE, "=Law at 4/1/2020"} <= {cell.value.strip() for cell in texts}
    assert all(cell.quotePrefix for cell in texts if cell.value[0] in "=+-@")
    written = "".join(cell.value for cell in cells if cell.data_type == "f")
    written += "".join(part for chart in charts_in(content) for part in re.findall("<c:f>(.*?)</c:f>", chart))
    assert not re.search("HYPERLINK|panic|Law|Why", written)
    archive = zipfile.ZipFile(io.BytesIO(content))
    for name in archive.namelist():
        ElementTree.fromstring(archive.read(name))


def test_a_long_name_of_ampersands_still_heads_each_page():
    book = opened(write_workbook(package_of(examples.load("loss-cost-2014") | {"name": "&" * 200})))
    assert book["Page 1"].oddHeader.right.text == "DRAFT"


def test_ids_that_cannot_be_names_are_still_calculated():
    document = examples.load("loss-cost-2014")
    document["data"]["coverages"][0]["id"], document["data"]["coverages"][1]["id"] = "a1", "lost time"
    del document["selections"]["coverages"]
    book = opened(write_workbook(package_of(document)))
    assert [name for name in book.defined_names if name.startswith(("a1", "lost"))] == []
    assert cell_named(book, "indication.factor").data_type == "f"


def test_a_wide_triangle_prints_on_several_pages_with_its_years():
    sheet = opened(write_workbook(package_of(large())))["Data"]
    assert len(sheet.col_breaks.brk) >= 2
    assert sheet.print_title_cols == "$A:$B"


def test_a_study_is_a_sheet_of_values():
    book = opened(write_workbook(package_of(examples.load("loss-cost-2014"), studies=[study(), study()])))
    assert "Why it moved 1 2 2" in book.sheetnames
    assert 0.0312 in [cell.value for row in book["Why it moved 1 2"].iter_rows() for cell in row]


def test_a_floating_bar_is_stacked_on_a_clear_one_and_may_cross_zero():
    waterfall, tornado, *_ = study().charts
    stack = layers(tornado, [0])
    assert [owner for _, _, owner in stack] == [CLEAR, 0, 1]
    assert [length for (length,) in stack.values()] == pytest.approx([0.3, 0.1, 0.2])
    assert layers(waterfall, [1]) == {(0, -1, 1): [-0.02], (0, 1, 1): [0.03]}
