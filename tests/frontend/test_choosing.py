"""What the tables offer, on filings that are frozen, refused or unusual."""

import re
from html import unescape

import pytest

from frontend.workbench import elements
from frontend.workbench.controls import Controls
from frontend.workbench.exhibit_tables import table_element
from ratemaking import Calculation, Problem, calculate
from tests.exhibits.small import DEVELOPMENT, edited, with_triangle
from tests.steps.released import RELEASED
from tests.studies.filings import FILINGS, RAA, changed, typed


def drawn(document, calculation, problems=()):
    controls = Controls(document, calculation, problems)
    tables = [table for exhibit in calculation.exhibits.values() for table in exhibit.tables if not table.is_long]
    return {table.id: str(elements.html(table_element(table, controls, calculation, {}))) for table in tables}


def in_use(html):
    return re.findall(r'data-step="(\d+)" data-choose="([^"]+)" data-in-use', html)


@pytest.mark.parametrize("name", FILINGS)
def test_every_figure_keeps_its_cell(name):
    calculation = calculate(FILINGS[name])
    tables = {table.id: table for exhibit in calculation.exhibits.values() for table in exhibit.tables}
    for id, html in drawn(FILINGS[name], calculation).items():
        assert re.findall(r'data-figure="([^"]+)"', html) == [figure.id for figure in tables[id].figures]


def test_a_filing_that_release_1_froze_offers_the_same():
    released = RELEASED["every-method"]
    document = released["document"]
    frozen = drawn(document, Calculation.from_snapshot(released["snapshot"]))
    live = drawn(document, calculate(document))
    for id, offered in (
        ("medical.incurred.links", r'data-exclude="[^"]+" data-shade="[^"]+"'),
        ("medical.incurred.averages", r'data-choose="[^"]+" data-in-use'),
        ("medical.summary", r'<td data-choose="[^"]+">[^<]+'),
        ("total.summary", r'<td data-choose="[^"]+">[^<]+'),
    ):
        assert re.findall(offered, frozen[id]) == re.findall(offered, live[id]) != []


def test_the_averages_say_what_comes_before_them():
    development = {"factors": {"1": 2.5}, "curve": {"from_step": 8}, "step_averages": {"2": "5-year volume"}}
    document = with_triangle(*RAA, first=2010, **development)
    html = drawn(document, calculate(document))["c.incurred.averages"]
    assert in_use(html) == [("2", "5-year volume"), *((step, "all-year volume") for step in "13456789")]
    assert re.findall("<td>([a-z]+)</td>", html) == ["typed", *["average"] * 6, "curve", "curve"]


def test_given_link_ratios_mark_the_simple_average_that_stands_in_for_volume():
    ratios = {"2016": [1.2], "2017": [1.3]}
    document = edited(with_triangle([100, 150], [100]), {"data.coverages.0.link_ratios.incurred": ratios})
    html = drawn(document, calculate(document))["c.incurred.averages"]
    assert in_use(html) == [("1", "all-year simple")]


@pytest.mark.parametrize("key", ["average", "years", "step_averages", "step_averages.1", "excluded_diagonals"])
@pytest.mark.parametrize("value", ["<lots>", [{}], {"1": []}])
def test_a_refused_entry_leaves_the_tables_in_sight_and_promises_no_indication(key, value):
    good = with_triangle(*RAA, first=2010)
    refused = changed(good, {f"{DEVELOPMENT}.{key}": value})
    tables = drawn(refused, calculate(good), [Problem(f"{DEVELOPMENT}.{key}", "Refused.")])
    assert "data-choose" in tables["c.incurred.averages"]
    assert "Indicated Change" not in tables["c.summary"]


def test_a_refused_fit_says_so_and_cannot_be_chosen():
    document = typed([0.9, 0.6, 0.35, 0.1], annual=0)
    html = unescape(drawn(document, calculate(document))["only.summary"])
    assert "The 3-point linear and 4-point linear would be refused: the fit is not above zero" in html
    assert set(re.findall(r'data-choose="([^"]+)"', html)) == {"3-point exponential", "4-point exponential"}


def test_the_textbook_is_told_what_the_tables_cannot_mark():
    document = FILINGS["textbook-indication"]
    tables = drawn(document, calculate(document))
    assert in_use(tables["medical.incurred.averages"]) == []
    assert "own average is not among these" in tables["medical.incurred.averages"]
    assert "a fit may count growth twice" in tables["medical.summary"]
