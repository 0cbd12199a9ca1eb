import pytest
from playwright.sync_api import expect

from tests.browser.reviewing import serious_faults


def run(page, study, **typed):
    """A quick study needs no more than this, and Enter starts a slow one."""
    page.get_by_role("button", name=study, exact=True).click()
    expect(page.get_by_role("button", name=study, exact=True)).to_have_attribute("aria-current", "true")
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    if typed:
        page.keyboard.press("Enter")


@pytest.fixture
def studies(page, server):
    page.goto(f"/filings/{server.account().create_filing('f-class-2008')}/studies/")
    expect(page.locator('[data-study="tornado"] table').first).to_be_visible()
    return page


def test_a_quick_study_needs_no_button_and_can_be_kept(studies):
    page = studies
    for study, shown in (("How sure", "The 90% range is"), ("Goal seek", "Then press Enter")):
        run(page, study)
        expect(page.get_by_text(shown)).to_be_visible()
        expect(page.get_by_role("button", name="Run", exact=True)).to_be_hidden()
    run(page, "Goal seek", **{"To reach a change of": "30"})
    page.get_by_role("button", name="Keep it, for an export").click()
    expect(page.get_by_role("link", name="Add it to an export")).to_be_visible()


def test_the_back_tests_best_method_is_previewed(page, server):
    page.goto(f"/filings/{server.account().create_filing('synthetic')}/studies/")
    run(page, "What would have worked")
    table = page.locator('table[id="study.backtest.medical.ultimate"]')
    other = table.locator("tbody tr:not(.result) td[data-edits]").first
    other.click()
    expect(page.locator("#indication-change")).to_have_text(other.inner_text())
    expect(page.locator("#study-previewed")).to_contain_text("Previewing Medical ultimates")


def test_a_cell_of_a_grid_is_previewed_saved_and_compared(studies):
    page, headline = studies, studies.locator("#indication-change")
    run(page, "Two-way grid", **{"Values down": "8 to 11", "Values across": "lots"})
    expect(page.get_by_label("Values across")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Values across").fill("12; 15")
    page.keyboard.press("Enter")
    cells = page.locator("td[data-edits]")
    expect(cells).to_have_count(6)
    expect(page.get_by_text("Refused (1)", exact=False).last).to_contain_text("11 points are selected")
    expect(page.locator("#study-run .main-svg").first).to_be_visible()

    cells.first.click()
    expect(headline).to_have_text(cells.first.inner_text())
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(headline).to_have_text(cells.nth(2).inner_text())
    expect(page.locator("#study-previewed")).to_contain_text("all coverages: 9; Tail cutoff, all triangles: 12")
    assert serious_faults(page) == []

    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_role("button", name="Save revision").click()
    expect(page.locator(".study-about p")).to_have_text("Revision 2")
    run(page, "Why it moved")
    expect(page.get_by_role("row", name="Medical tail").first).to_be_visible()

    page.goto(page.url.replace("/studies/", "/history/compare/"))
    expect(page.locator("#why-it-moved .main-svg").first).to_be_visible()
    assert serious_faults(page) == []


def test_one_preview_replaces_the_last(studies):
    for name in ("Permissible loss ratio", "Trend date"):
        cell = studies.get_by_role("row", name=name).locator("td[data-edits]").first
        cell.click()
        expect(studies.locator("#indication-change")).to_have_text(cell.inner_text())
    studies.get_by_label("Use my unsaved selections").check()
    expect(studies.locator(".study-about p")).to_contain_text("Unsaved selections on revision 1")
    before = studies.locator("#study-run table").first.inner_text()
    studies.get_by_label("Medical cutoff", exact=True).fill("12")
    expect(studies.locator("#study-run table").first).not_to_have_text(before, use_inner_text=True)


def test_a_long_study_shows_progress_lets_the_editor_work_and_can_be_cancelled(studies):
    run(studies, "How sure", Draws="100000")
    expect(studies.get_by_role("progressbar")).not_to_have_attribute("value", "0")
    studies.get_by_label("Medical cutoff", exact=True).fill("12")
    expect(studies.locator("#indication-change")).not_to_have_text("+48.19%")
    studies.locator("#study-cancel").click()
    expect(studies.get_by_text("This study was cancelled")).to_be_visible()
    run(studies, "How sure", Draws="500")
    expect(studies.get_by_text("The 90% range is")).to_be_visible()
    expect(studies.get_by_text("Standard Errors of the Ultimates")).to_have_count(2)
    assert serious_faults(studies) == []


def test_what_is_typed_outlasts_a_form_that_arrives_late(studies):
    page, held = studies, []
    page.get_by_role("button", name="How sure", exact=True).click()
    expect(page.get_by_label("Draws")).to_be_visible()
    page.get_by_label("Medical cutoff", exact=True).fill("12")
    page.get_by_role("button", name="Save", exact=True).click()
    page.route("**/studies/pane/", lambda route: held.append(route))
    with page.expect_request("**/studies/pane/"):
        page.get_by_role("button", name="Save revision").click()
    page.get_by_label("Draws").fill("500")
    earlier = page.get_by_label("Draws").element_handle()
    held[0].continue_()
    earlier.wait_for_element_state("hidden")
    expect(page.get_by_label("Draws")).to_have_value("500")
    expect(page.get_by_label("Draws")).to_be_focused()
