"""Classes in the PDF and the workbook."""

import copy
import json
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from ratemaking import Calculation, calculate
from ratemaking.document.paths import set_path
from ratemaking.formats.workbook import write_workbook
from ratemaking.formats.workbook.exhibit_sheet import STALE
from ratemaking.formats.workbook.plan import Plan
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.derivation import derivation
from tests.classes.filings import drawn, every_choice, small
from tests.formats.exports.filings import package_of
from tests.formats.exports.spreadsheet import cell_named, opened, recalculated, texts_in
from tests.formats.exports.test_pdf import read, text_of, whole_text
from tests.formats.exports.test_recalculation import differences

FILINGS = {"three dozen": small(36, parts=3), "every choice": every_choice()}
FILINGS |= {f"drawn {seed}": drawn(seed) for seed in range(4)}
NUMBER = re.compile(r"\d[\d,./]*\d%?")


def test_the_rate_pages_have_a_line_for_each_class_and_no_class_pages_unless_chosen():
    package = package_of(small(150))
    text = whole_text(package)
    for row in package.classes.records():
        shown = [package.calculation.all[f"class.{row['code']}.{key}"].text for key in ("loss_cost", "change", "rate")]
        assert re.search(rf"{row['code']} {row['name']} \w+ [\d.]+ {re.escape(' '.join(shown))}", text), row["code"]
    assert text.count("Loss Costs by Class") >= 3
    assert "Test correction" in text
    assert "Class pages" not in text


@pytest.mark.parametrize("name", FILINGS)
def test_each_class_has_all_its_figures_under_its_title(name):
    package = package_of(FILINGS[name], chosen=["class-pages"])
    pages = [text_of(page) for page in read(package).pages]
    # A long derivation may run on to the next page.
    if name != "three dozen":
        pages = [" ".join(pair) for pair in pairwise([*pages, ""])]
    for code in package.classes.codes:
        exhibit = derivation(package.classes, code)
        figures = [figure for table in exhibit.tables for figure in table.figures]
        wanted = Counter(text for figure in figures for text in NUMBER.findall(figure.text))
        assert any(not wanted - Counter(NUMBER.findall(page)) for page in pages if exhibit.title in page), code


def test_a_class_pages_figures_stand_level_with_their_labels():
    package = package_of(small(1), chosen=["class-pages"])
    (code,) = package.classes.codes
    levels = {}

    def visit(text, placing, matrix, *_):
        levels.setdefault(" ".join(text.split()), set()).add(round(placing[3] * matrix[5] + placing[5], 1))

    page = next(page for page in read(package).pages if "Pure Premiums" in text_of(page))
    page.extract_text(visitor_text=visit)
    for label, key in (("Upper limit", "upper"), ("Minimum premium", "minimum_premium"), ("Rate", "rate")):
        assert levels[label] & levels[package.calculation.all[f"class.{code}.{key}"].text], label


def test_frozen_classes_export_as_fresh_ones_do():
    fresh = package_of(every_choice(), chosen=["classes", "class-pages"])
    frozen = replace(fresh, calculation=Calculation.from_snapshot(json.loads(json.dumps(fresh.calculation.snapshot()))))
    cells = [[[*sheet.values] for sheet in opened(write_workbook(each))] for each in (fresh, frozen)]
    assert (cells[0] == cells[1], whole_text(fresh) == whole_text(frozen)) == (True, True)


def retyped(document, changes, corrected=False):
    """The workbook with inputs changed, beside the engine's calculation of the same changes."""
    package = package_of(document)
    book, plan, changed = opened(write_workbook(package)), Plan(package), copy.deepcopy(document)

    def retype(id, value):
        sheet, row, column, _ = plan.home(package.calculation.all[id])
        book[sheet].cell(row + 1, column + 1).value = value

    for id, value in changes.items():
        retype(id, value)
        set_path(changed, package.calculation.all[id].path, value)
    calculation = calculate(changed)
    for correction in calculation.of_line(lines.CORRECTION) if corrected else ():
        retype(correction.id, correction.value)
    return book, calculation, plan


@pytest.fixture(scope="module")
def results(office, tmp_path_factory):
    document = FILINGS["three dozen"]
    first = document["data"]["classes"][0]["code"]
    changes = {f"class.{first}.losses.medical.2023": 900_000, "premium.earned.2024": 200_000_000}
    cases = {name: retyped(each, {}) for name, each in FILINGS.items()}
    cases["changed"] = retyped(document, changes)
    cases["corrected"] = retyped(document, changes, corrected=True)
    cases["first payroll"] = retyped(FILINGS["every choice"], {"class.88.payroll.2021": 1000})
    books = recalculated({key: case[0] for key, case in cases.items()}, tmp_path_factory.mktemp("classes"))
    return {key: (books[key], *case[1:]) for key, case in cases.items()}


@pytest.mark.parametrize("case", [*FILINGS, "corrected"])
def test_the_class_sheets_recalculate_to_the_engines_figures(results, case):
    assert [(figure.id, value) for figure, value in differences(*results[case])][:5] == []
    assert "Out of date" not in texts_in(results[case][0]["About"])


@pytest.mark.parametrize("case", ["changed", "first payroll"])
def test_the_classes_say_when_what_is_fixed_is_out_of_date_and_page_one_does_not(results, case):
    book, calculation, _ = results[case]
    assert [sheet.title for sheet in book if STALE in texts_in(sheet)] == [
        *("Classes", "Loss Costs by Class", "Class workings", "Workings by Class")
    ]
    assert cell_named(book, "indication.factor").value == pytest.approx(calculation.figures["indication.factor"])


def test_formulas_are_no_longer_for_many_classes():
    def longest(count):
        book = opened(write_workbook(package_of(small(count, parts=3))), read_only=True)
        sheets = [book[name] for name in ("Class workings", "Workings by Class")]
        return max(len(cell.value) for sheet in sheets for row in sheet for cell in row if cell.data_type == "f")

    assert longest(120) < longest(12) + 60 < 1000


def test_classes_that_are_left_out_are_not_in_the_workbook_and_rates_alone_keep_their_workings():
    def states(*chosen):
        book = opened(write_workbook(package_of(small(), chosen=chosen)))
        return {sheet.title: sheet.sheet_state for sheet in book if "Class" in sheet.title}

    assert states("trend") == {}
    assert states("classes") == {
        **dict.fromkeys(["Classes", "Loss Costs by Class"], "visible"),
        **dict.fromkeys(["Class workings", "Workings by Class"], "hidden"),
    }
    assert states("class-pages")["Workings by Class"] == "visible"
