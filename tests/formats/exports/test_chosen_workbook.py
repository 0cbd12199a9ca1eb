"""A workbook with the actuary's own text, and with exhibits left out."""

import copy

import pytest

from ratemaking import calculate, examples
from ratemaking.formats.workbook import write_workbook
from ratemaking.formats.workbook.plan import Plan
from ratemaking.studies.bands import BAND_NAME
from tests.every_method import every_method
from tests.formats.exports.filings import HOSTILE, every_filing, package_of, with_own_words
from tests.formats.exports.spreadsheet import cell_named, opened, recalculated, texts_in
from tests.formats.exports.test_recalculation import agrees


def test_the_text_stays_text_under_its_exhibits_title_and_the_cover_is_on_about():
    book = opened(write_workbook(package_of(with_own_words())))
    assert (book["Page 1"]["A5"].value, book["Page 1"]["A5"].data_type) == ("=Trended to 4/1/2015", "s")
    assert [book["Trend"][cell].value for cell in ("A5", "A6")] == ["Seven points.", "They span a cycle."]
    about = [text.strip() for text in texts_in(book["About"])]
    assert [text for text in ("Łódź Mutual", "Ohio", "Longshore", "The actuary", *HOSTILE) if text not in about] == []


def test_bands_are_drawn_only_when_asked_for():
    document = examples.load("f-class-2008")
    books = [opened(write_workbook(package_of(document, bands=bands))) for bands in (False, True)]
    assert [BAND_NAME in texts_in(book["Chart data"]) for book in books] == [False, True]


def test_a_sheet_that_was_left_out_is_hidden_if_formulas_read_it_and_otherwise_absent():
    book = opened(write_workbook(package_of(examples.load("f-class-2008"), chosen=["tail"])))
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Page 1",
        "Tail",
        "Selections",
        "About",
    ]
    assert book["Data"].sheet_state == "hidden"
    assert "Trend summary" not in book.sheetnames
    assert any("hidden sheets" in text and "Data" in text for text in texts_in(book["About"]))


@pytest.mark.parametrize("name", every_filing())
def test_page_one_can_stand_alone(name):
    package = package_of(every_filing()[name], chosen=[])
    book = opened(write_workbook(package), data_only=True)
    assert cell_named(book, "indication.factor").value == package.calculation.figures["indication.factor"]


def test_the_formulas_follow_an_input_whatever_is_left_out(office, tmp_path):
    document = every_method() | {"package": {"exhibits": {"page-1": "A long text. " * 300, "summary": "Short."}}}
    changed = copy.deepcopy(document)
    changed["data"]["years"][-1]["premium"] *= 2
    row = changed["data"]["years"][-1]
    expected = calculate(changed)
    assert expected.figures["indication.factor"] != calculate(document).figures["indication.factor"]
    packages = {str(chosen): package_of(document, chosen=chosen) for chosen in ([], ["summary", "tail"])}
    books = {key: opened(write_workbook(package)) for key, package in packages.items()}
    for book in books.values():
        cell_named(book, f"premium.earned.{row['year']}").value = row["premium"]
    for key, book in recalculated(books, tmp_path).items():
        cells = [
            (expected.all[figure.id], book[place.sheet].cell(place.row + 1, place.column + 1).value)
            for figure, places in Plan(packages[key]).places.items()
            for place in places
        ]
        assert len(cells) > 1000
        assert [figure.id for figure, value in cells if not agrees(value, figure)][:5] == []
        assert "Out of date" not in texts_in(book["About"])
