import io
import re
from collections import Counter
from functools import cache

import pytest
from pypdf import PdfReader

from ratemaking import examples
from ratemaking.figures.layout import Chart, Series
from ratemaking.formats.package.drawing import y_axis
from ratemaking.formats.package.method import account_of_method
from ratemaking.formats.pdf import write_pdf
from ratemaking.formats.pdf.compiling import MISSING_LETTERS
from tests.every_method import every_method
from tests.formats.exports.filings import (
    HOSTILE,
    every_filing,
    large,
    package_of,
    review,
    study,
    with_hostile_names,
    with_own_words,
)


def with_long_names():
    document = examples.load("loss-cost-2019")
    document["name"], document["assumptions"] = "W" * 200, ["x" * 4000]
    document["data"]["industry_groups"] = [
        {"id": f"g{n}", "name": f"Group {n} with a long name", "current": 1.01, "anticipated": 1.02} for n in range(30)
    ]
    document["data"]["coverages"][0]["name"] = "Wage loss " * 20
    document["selections"]["adjustments"][0]["name"] = "M" * 200
    document["selections"]["reasons"] = {"selections.trend_to": "A long reason. " * 260}
    return document


FILINGS = every_filing() | {"large": large(), "long names": with_long_names()}


def read(package):
    return PdfReader(io.BytesIO(write_pdf(package)))


def text_of(page):
    return " ".join(page.extract_text().replace("\u200b", "").split())


def whole_text(package):
    return " ".join(map(text_of, read(package).pages))


@cache
def printed(name):
    """Each page's text, and where each run of text starts."""
    package, pages = package_of(FILINGS[name], revision=7), []
    for page in read(package).pages:
        starts = []

        def visit(text, placing, matrix, *_, starts=starts):
            x, y = matrix[4:]
            if text.strip():
                starts.append(
                    (placing[0] * x + placing[2] * y + placing[4], placing[1] * x + placing[3] * y + placing[5])
                )

        pages.append((page, " ".join(page.extract_text(visitor_text=visit).split()), starts))
    return package, pages


@pytest.mark.parametrize("name", FILINGS)
def test_every_cell_of_every_exhibit_is_printed(name):
    package, pages = printed(name)
    number = re.compile(r"\d[\d,./]*\d%?")
    tables = [table for exhibit in package.calculation.exhibits.values() for table in exhibit.tables]
    wanted = Counter(text for table in tables for figure in table.figures for text in number.findall(figure.text))
    assert wanted.total() > 250
    assert wanted - Counter(number.findall(" ".join(text for _, text, _ in pages))) == Counter()


@pytest.mark.parametrize("name", FILINGS)
def test_no_text_starts_outside_the_margins(name):
    for page, _, starts in printed(name)[1]:
        width, height = page.mediabox.width, page.mediabox.height
        assert [(x, y) for x, y in starts if not (45 < x < width - 50 and 25 < y < height - 20)] == []


def test_each_page_names_the_filing_its_revision_and_its_number_and_says_draft():
    package, pages = printed("f-class-2008")
    numbers = ["Page i", *(f"Page {n} of {len(pages) - 1}" for n in range(1, len(pages)))]
    for (_, text, _), number in zip(pages, numbers, strict=True):
        assert all(part in text for part in (package.name, "Revision 7", number, "DRAFT"))


def test_the_parts_come_in_order():
    package, pages = printed("f-class-2008")
    cover, page_one, method, *_, last = (text for _, text, _ in pages)
    assert "+48.19%" in cover
    assert all(exhibit.title in cover for exhibit in package.calculation.exhibits.values())
    assert "simple average of the latest 7 link ratios" in method
    assert "Page 1 of" in page_one
    assert "(6T) ÷ (7)" in page_one
    assert all(warning in last for warning in package.calculation.warnings)
    assert "Permissible loss ratio: 0.7000 is marked as assumed." in last


def test_excluded_ratios_are_marked_and_graphs_are_vectors():
    _, pages = printed("f-class-2008")
    text = " ".join(text for _, text, _ in pages)
    # 2,634,208 ÷ 1,685,379, which the bureau left out; 1.8881 it kept.
    assert re.search(r"1\.5630 ?\*", text)
    assert not re.search(r"1\.8881 ?\*", text)
    assert "Total Loss Ratios" in text
    assert [page for page, _, _ in pages if page.images] == []


@pytest.mark.parametrize("name", FILINGS)
def test_no_page_turns_and_none_but_the_last_is_half_empty(name):
    pages = printed(name)[1]
    assert all(page.mediabox.width < page.mediabox.height for page, _, _ in pages)
    # The footer is below 45 points, and the middle of the page at 396.
    lowest = [min(y for _, y in starts if y > 45) for _, _, starts in pages[1:-1]]
    assert [(number, y) for number, y in enumerate(lowest, 1) if y > 396] == []


def test_a_wide_triangle_is_split():
    text = " ".join(text for _, text, _ in printed("large")[1])
    assert "Age-to-Age Development Factors (part 2 of" in text
    assert "30-Ult" in text


def test_an_approved_package_is_no_draft_and_may_have_its_review_and_studies():
    document, more = examples.load("loss-cost-2014"), {"review": review(), "studies": [study()], "bands": True}
    text = whole_text(package_of(document, revision=4, draft=False, status="Approved by reviewer", **more))
    assert "DRAFT" not in text
    parts = ("Approved by reviewer", "=Why ten points?", "Sign-offs", "Why it moved", "+3.12%", "confidence band")
    assert [part for part in parts if part not in text] == []
    assert not re.search("Sign-offs|confidence band", " ".join(text for _, text, _ in printed("loss-cost-2014")[1]))


def test_the_cover_and_the_actuarys_text_print_as_typed_in_their_places():
    document = with_own_words()
    cover, page_one, *rest = map(text_of, read(package_of(document)).pages)
    parts = (
        "Company Łódź Mutual",
        "State Ohio",
        "Line of business Longshore",
        "Signing actuary The actuary",
        "Signature",
    )
    assert [part for part in (*parts, "Summary Costs fall.", *HOSTILE) if part not in cover] == []
    assert "Page 1 =Trended to 4/1/2015 Indicated Change" in page_one
    assert "Exhibit 1. Trend Seven points. They span a cycle. Indemnity" in " ".join(rest)
    assert "Signature" not in printed("loss-cost-2014")[1][0][1]


def test_the_textbooks_cover_has_the_companys_result():
    cover = printed("textbook-indication")[1][0][1]
    assert re.search(r"change \+10\.8\d% Company’s multiplier 1\.3580 Company’s change \+7\.5\d%", cover)


def test_a_log_axis_has_its_ticks_in_full_and_no_decade_for_binary_noise():
    chart = Chart("tail", "Tail", "", "", [Series("", "fitted", "", [(1, 0.5), (2, 1.0001 - 1)])], log_y=True)
    axis = y_axis(chart)
    assert [axis.text(tick, "number") for tick in axis.ticks] == ["0.0001", "0.001", "0.01", "0.1", "1"]
    assert axis.text(1e-5, "number") == "0.00001"


def test_a_summary_too_long_for_the_cover_follows_page_one():
    document = examples.load("f-class-2008") | {"package": {"summary": "Costs rise. " * 330}}
    cover, page_one, second, *_ = map(text_of, read(package_of(document)).pages)
    assert ("Contents" in cover, "Page 1 of" in page_one, second.count("Costs rise.")) == (True, True, 330)


def test_only_the_chosen_exhibits_are_printed_and_the_cover_names_the_rest():
    text = whole_text(package_of(examples.load("f-class-2008"), chosen=["tail", "trend"]))
    assert set(re.findall(r"Exhibit \d+\. \w+", text)) == {"Exhibit 1. Trend", "Exhibit 2. Tail"}
    assert "Age-to-Age" not in text
    assert "(6T) ÷ (7)" in text
    assert "left out of this package: Development, Loss ratios, Trend summary, Data and Other inputs." in text


def test_names_print_as_typed_with_their_accents_and_are_never_markup():
    text = whole_text(package_of(with_hostile_names()))
    assert [name for name in HOSTILE if name not in text] == []
    assert MISSING_LETTERS not in text


def test_a_large_package_is_the_same_file_though_another_process_sets_it(monkeypatch):
    package = package_of(with_own_words())
    here = write_pdf(package)
    monkeypatch.setattr("ratemaking.formats.pdf.typeset._MOST_IN_THIS_PROCESS", 0)
    monkeypatch.setattr("ratemaking.formats.pdf.compiling.compiled", None)
    is_the_same = write_pdf(package) == here
    assert is_the_same


def test_a_letter_that_no_font_has_is_noted_on_the_cover():
    pages = read(package_of(examples.load("loss-cost-2014") | {"name": "Unassigned \U0004abcd"})).pages
    assert MISSING_LETTERS in text_of(pages[0])


def account(document):
    return " ".join(text for _, paragraphs in account_of_method(package_of(document)) for text in paragraphs)


def test_the_method_is_written_from_the_selections():
    text = account(every_method())
    phrases = (
        *("dropping the highest and the 2 lowest", "geometric average of the latest 4", "Bondy", "Cape Cod"),
        *("Bornhuetter-Ferguson method is used for policy years 2022-2024", "2017-2024, leaving out 2020"),
        *("selected rate of +3.10% a year, changing to +4.00% from 1/1/2027", "parallelogram", "credibility"),
    )
    assert [phrase for phrase in phrases if phrase not in text] == []
    plain = account(examples.load("loss-cost-2014"))
    assert "selected rate of -4.80% a year" in plain
    assert [phrase for phrase in phrases if phrase in plain] == []
