"""The ways to make a large export: values only, some coverages, and a PDF set in parts."""

import re
from collections import Counter

import pytest

from ratemaking import Refusal, examples
from ratemaking.formats.package import size
from ratemaking.formats.pdf import in_parts
from ratemaking.formats.workbook import write_workbook
from tests.classes.filings import small
from tests.formats.exports.filings import package_of
from tests.formats.exports.spreadsheet import opened, texts_in
from tests.formats.exports.test_pdf import read, text_of, whole_text

F_CLASS = examples.load("f-class-2008")


def test_a_workbook_of_values_has_the_same_numbers_and_no_formula_or_hidden_exhibit():
    live = opened(write_workbook(package_of(F_CLASS, chosen=["tail"])), data_only=True)
    values = opened(write_workbook(package_of(F_CLASS, chosen=["tail"], formulas=False)))
    assert set(live.sheetnames) - set(values.sheetnames) >= {"Development", "Data"}
    assert not any(cell.data_type == "f" for sheet in values for row in sheet.iter_rows() for cell in row)
    for name in ("Page 1", "Tail"):
        numbers = [
            [cell for row in book[name].values for cell in row if isinstance(cell, float)] for book in (live, values)
        ]
        assert numbers[0]
        assert numbers[1] == pytest.approx(numbers[0], rel=1e-14)
    assert any("values only" in text for text in texts_in(values["About"]))


def test_a_package_of_one_coverage_keeps_page_one_whole_and_says_what_it_leaves_out():
    package = package_of(F_CLASS, coverages=["medical"])
    assert package.exhibits[0] is package.calculation.exhibits["page-1"]
    by_slug = {exhibit.slug: exhibit for exhibit in package.exhibits}
    assert [table.id for table in by_slug["data"].tables] == ["experience", "medical.incurred.amounts"]
    assert [section.title for section in by_slug["tail"].sections if "Indemnity" in section.title] == []
    assert "coverages other than Medical" in whole_text(package)
    assert "Indemnity Incurred" not in " ".join(texts_in(opened(write_workbook(package))["Development"]))


def test_the_advice_of_a_refusal_works(monkeypatch):
    monkeypatch.setattr(size, "MOST_CELLS_IN_A_PDF", 2_500)
    with pytest.raises(Refusal, match=r"PDF is too large to make.*fewer exhibits: the largest are Class pages"):
        size.check_size(package_of(small(36), chosen=["classes", "class-pages"]), "pdf")
    size.check_size(package_of(small(36), chosen=["classes"]), "pdf")


def test_a_pdf_set_in_parts_has_every_figure_and_its_contents_and_page_numbers_are_true(monkeypatch):
    package = package_of(small(10), chosen=["development", "class-pages"])
    whole = read(package)
    monkeypatch.setattr(in_parts, "MOST_CELLS_AT_ONCE", 250)
    monkeypatch.setattr("ratemaking.formats.pdf.typeset._MOST_IN_THIS_PROCESS", 0)
    parted = read(package)
    pages = [text_of(page) for page in parted.pages]

    def figures(reader):
        return Counter(re.findall(r"\d+\.\d{4}|\d+,\d{3},\d{3}", " ".join(map(text_of, reader.pages))))

    assert sum("/XObject" in page["/Resources"] for page in parted.pages) >= 7
    assert figures(parted) == figures(whole)
    for number, text in enumerate(pages[1:], 1):
        assert f"Page {number} of {len(pages) - 1}" in text
        assert text.count("DRAFT") == 1
    for title, first in (("Development", "Age-to-Age"), ("Class pages", f"Class {min(package.classes.codes)}")):
        listed = int(re.search(rf"Exhibit \d\. {title}[ .\u2060]*(\d+)", pages[0])[1])
        assert first in pages[listed]
        assert first not in pages[listed - 1]
    assert "/OutputIntents" in parted.root_object
