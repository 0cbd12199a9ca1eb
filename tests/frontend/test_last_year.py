"""Last year beside this year: the tab, the comparison, and the split wherever the waterfall goes."""

import pytest

from filings import exports
from filings.operations import compare, drafts, members, rolling, signoff
from ratemaking import calculate
from ratemaking.document.paths import set_path
from ratemaking.document.roll_forward import Choices
from tests.filings.test_exports import pdf_text
from tests.formats.exports.spreadsheet import opened
from tests.frontend.reviewing import MARKUP, Visitor, save, words
from tests.studies.filings import changed, triangle

TRIANGLE = "data.coverages.0.triangles.incurred"
PARTS = ["Rate level", "Development of old years", "New year", "Year dropped"]
# Synthetic: the factors are 1.5 and 1.2.
LAST_YEAR = changed(
    triangle([[10_000, 15_000, 18_000], [12_000, 18_000], [14_000]]), {"name": MARKUP, "data.coverages.0.name": MARKUP}
)
DIAGONAL = {f"{TRIANGLE}.2018.3": 18_000, f"{TRIANGLE}.2019.2": 21_600, f"{TRIANGLE}.2020.1": 22_400}
NEW_YEAR = {f"{TRIANGLE}.2021.0": 15_000, "data.years.3.premium": 30_000}


@pytest.fixture
def draft(actuary, filing):
    save(actuary, filing, LAST_YEAR)
    return rolling.roll_with(actuary, Visitor(actuary, filing).filing, Choices(0.1))


@pytest.fixture
def rolled(actuary, draft):
    for path, value in (DIAGONAL | NEW_YEAR).items():
        set_path(draft.document, path, value)
    drafts.update_draft(actuary, draft, draft.document)
    return drafts.finish_draft(actuary, draft)


def test_an_unfinished_filing_shows_what_is_expected_and_follows_its_edits(client, actuary, draft):
    client.force_login(actuary)
    page = client.get(f"/drafts/{draft.pk}/last-year/").text
    assert "2020 1-2 14,000 1.5000 21,000 awaited 7,000" in words(page)
    assert MARKUP not in page
    edit = {"action": "type", "path": f"{TRIANGLE}.2020.1", "kind": "amount", "text": "22400"}
    sent = {"document": draft.document, "tab": "last-year", "edits": [edit]}
    answer = client.post(f"/drafts/{draft.pk}/preview/", sent, content_type="application/json").json()
    assert "21,000 22,400 7,000 8,400 1,400 120.00%" in words(answer["regions"]["exhibit"])
    assert list(answer["charts"]) == ["chart:last_year.only.incurred"]


def test_a_large_filing_has_a_summary_of_all_and_one_triangle_at_a_time(client, actuary, filing):
    [only] = LAST_YEAR["data"]["coverages"]
    others = [only | {"id": f"c{n}", "name": f"Part {n}"} for n in range(6)]
    save(actuary, filing, changed(LAST_YEAR, {"data.coverages": [only, *others]}))
    draft = rolling.roll_with(actuary, Visitor(actuary, filing).filing, Choices())
    client.force_login(actuary)
    page = words(client.get(f"/drafts/{draft.pk}/last-year/?coverage=c4").text)
    assert page.count("Incurred 0 of 3") == 7
    assert page.count("Incurred: Actual against Expected") == page.count("Part 4 Incurred: Actual") == 1


def test_the_tab_is_only_for_those_who_may_read_last_years_filing(actuary, reviewer, filing, rolled):
    assert "last-year/" not in Visitor(actuary, filing).get("page-1/").text
    assert "compare/?old=previous-year&amp;new=1" in Visitor(reviewer, rolled).get("last-year/").text
    members.remove_member(actuary, filing, reviewer.username)
    assert "Actual against Expected" not in Visitor(reviewer, rolled).read("last-year/")
    assert "Rate level" not in Visitor(reviewer, rolled).read("history/compare/")


def test_a_signed_off_last_year_is_read_as_it_was_frozen(actuary, reviewer, filing, rolled, monkeypatch):
    signoff.submit(actuary, filing, 2)
    signoff.approve(reviewer, filing, 2)
    # A later engine that selects another factor.
    other = {"selections.coverages.only.development.incurred.factors.1": 3}
    monkeypatch.setattr("filings.operations.results.calculate", lambda it, stored: calculate(changed(it, other)))
    assert "2020 1-2 14,000 1.5000 21,000 22,400" in Visitor(actuary, rolled).read("last-year/")


def test_the_comparison_opens_on_last_year_with_the_waterfall_first(actuary, rolled):
    save(actuary, rolled, changed(rolled.latest.document, {"selections.permissible_loss_ratio": 0.8}))
    visitor = Visitor(actuary, rolled)
    assert 'value="previous-year" selected' in visitor.get("history/").text
    page = visitor.read("history/compare/")
    places = [page.index(text) for text in (*PARTS, "What was changed")]
    assert places == sorted(places)
    between_revisions = visitor.read("history/compare/?old=1")
    assert between_revisions.index("What was changed") < between_revisions.index("Why it moved")


def test_the_parts_reach_rest_the_pdf_and_the_workbook(client, api_as, actuary, rolled, run_jobs):
    api = api_as(actuary)
    started = api.post(f"/api/v1/filings/{rolled.pk}/studies/attribution/", {"old": "previous-year"})
    run_jobs()
    data = api.get(started["Location"]).json()["result"]["steps"][0]
    assert [part["label"] for part in data["parts"]] == PARTS
    assert sum(part["effect"] for part in data["parts"]) == pytest.approx(data["effect"])
    client.force_login(actuary)
    files = []
    for format in ("pdf", "xlsx"):
        client.post(f"/filings/{rolled.pk}/exports/", {"format": format, "studies": started.json()["id"]})
        run_jobs()
        files.append(bytes(exports.exports_of(actuary, rolled).first().file))
    text = pdf_text(files[0])
    cells = {cell for sheet in opened(files[1]) for row in sheet.values for cell in row}
    assert [part for part in PARTS if part not in text or part not in cells] == []


def test_a_comparison_lists_so_many_figures_and_counts_the_rest(api_as, actuary, rolled, monkeypatch):
    address = f"/api/v1/filings/{rolled.pk}/compare/?old=previous-year"
    moved = api_as(actuary).get(address).json()["moved"]
    monkeypatch.setattr(compare, "MOST_MOVED", 5)
    monkeypatch.setattr("frontend.review.comparison.MOST_ROWS", 2)
    cut = api_as(actuary).get(address).json()
    assert (cut["moved"], cut["moved_count"]) == (moved[:5], len(moved))
    page = Visitor(actuary, rolled).read("history/compare/")
    assert "And 3 more." in page
    assert f"Another {len(moved) - 5} moved" in page
