"""Change a selection, and Page 1 and the graphs follow. Expected values are the bureau's, or worked by hand."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.workbench import (
    expect_indication,
    field,
    figure,
    open_tab,
    open_workbench,
    plotted,
    press,
    save,
    settled,
    switch_to,
    unfold,
)


@pytest.fixture
def opened(page, server):
    def open_own(document, tab="page-1"):
        filing_id = server.account().create_filing(document)
        open_workbench(page, filing_id, tab)
        return filing_id

    return open_own


def test_the_main_job(start_server, open_page):
    server = start_server()
    account, page = server.account(), open_page(server)
    page.goto("/")
    page.get_by_label("User name").fill(account.username)
    page.get_by_label("Password").fill(account.password)
    press(page, "Sign in")

    page.get_by_role("link", name="PCRB F class").click()
    expect_indication(page, "1.4819")
    assert plotted(page, "loss_ratios", "Medical")[-1] == 0.2377
    point = page.locator(".plot .scatterlayer .point[style*='176, 101, 28']").first  # Medical’s colour.
    drawn = point.get_attribute("transform")
    slider = field(page, "Medical cutoff slider")
    expect(slider).to_have_value("15")
    for _ in range(5):
        slider.press("ArrowRight")
    expect_indication(page, "1.4919")
    expect(field(page, "Medical cutoff")).to_have_value("20")
    expect(slider).to_be_focused()
    settled(page)
    assert plotted(page, "loss_ratios", "Medical")[-1] > 0.243
    assert 0.2377 in plotted(page, "loss_ratios", "Saved revision")
    assert point.get_attribute("transform") != drawn
    for part in (slider, field(page, "Medical trend"), figure(page, "indication.factor"), page.locator(".plot")):
        expect(part).to_be_in_viewport(ratio=1)
    open_tab(page, "Tail")
    expect(figure(page, "medical.incurred.tail")).to_have_text("1.0634")

    page.goto("/")
    page.get_by_role("link", name="April 1, 2017").click()
    field(page, "Frequency trend").fill("-4.0%")
    expect_indication(page, "0.9705")
    save(page, "Slower decline in frequency")
    expect(page.locator("#toast")).to_have_text("Saved as revision 2.")
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_disabled()
    pulled = account.api.get(f"filings/{server.example_id('loss-cost-2017')}/indication/").json()
    assert pulled["figures"]["indication.factor"] == 0.9705


def test_a_bad_entry_is_explained_at_its_field_and_the_last_good_figures_stay(page, opened):
    opened("loss-cost-2017")
    field(page, "Frequency trend").fill("(4,0)")
    expect_indication(page, "0.9705")
    field(page, "Medical points fitted").fill("12")
    error = page.locator('[data-field="selections.coverages.medical.trend.points"] .field-error')
    expect(error).to_contain_text("only 7 years")
    expect(page.locator("#headline")).to_contain_text("Last good figures")
    expect(field(page, "Frequency trend")).to_have_value("-4")
    open_tab(page, "Trend")
    page.reload()
    expect(field(page, "Medical points fitted")).to_have_value("12")
    expect_indication(page, "0.9705")
    press(page, "Save")
    expect(page.locator("#toast")).to_contain_text("Nothing was saved")
    field(page, "Medical points fitted").fill("7")
    expect(error).to_have_count(0)
    press(page, "Use the fitted -4.77%")
    expect_indication(page, "0.9379")
    expect(page.locator("#headline")).not_to_contain_text("Unsaved")


def test_undo_redo_discard_and_reload(page, opened):
    opened("f-class-2008")
    field(page, "Medical cutoff").fill("20")
    page.reload()  # At once, before the edit has even been sent.
    expect_indication(page, "1.4919")
    unfold(page, "Page 1", "Expenses")
    field(page, "Permissible loss ratio").fill("1")
    expect_indication(page, "1.0443")
    page.keyboard.press("Control+z")
    expect_indication(page, "1.4919")
    expect(field(page, "Permissible loss ratio")).to_have_value("0.7")
    press(page, "Redo")
    expect_indication(page, "1.0443")
    press(page, "Discard")
    expect_indication(page, "1.4819")
    press(page, "Undo")
    expect_indication(page, "1.0443")
    press(page, "Discard")
    expect_indication(page, "1.4819")
    page.reload()
    settled(page)
    expect_indication(page, "1.4819")
    expect(page.get_by_role("button", name="Discard")).to_be_disabled()


def test_a_click_is_carried_out_once_wherever_a_reload_falls(page, opened):
    opened("f-class-2008", "development")
    switch_to(page, "Medical")
    link, average = (figure(page, f"medical.incurred.{id}") for id in ("link.1993.9", "average.9"))
    for pause, expected in ((0, "0.9952"), (0, "1.0146"), (600, "0.9952")):
        link.click()
        settled(page)
        page.wait_for_timeout(pause)
        page.reload()
        settled(page)
        expect(average).to_have_text(expected)


def test_enter_in_a_field_stays_on_the_page(page, opened):
    opened("f-class-2008")
    page.evaluate("window.stayed = true")
    field(page, "Medical cutoff").fill("20")
    page.keyboard.press("Enter")
    expect_indication(page, "1.4919")
    expect(field(page, "Medical cutoff")).to_be_focused()
    assert page.evaluate("window.stayed")


def test_sections_that_change_places_keep_their_content(page, opened):
    opened("f-class-2008")
    shown = page.evaluate(
        """async () => {
            const { morph } = await import("/static/frontend/workbench/morph.js");
            const region = document.createElement("div");
            let before;
            return [["a1", "b1", "c1"], ["a1", "b2", "c1"], ["c1", "b2", "a1"], ["c1", "b2"]].map((texts) => {
                const html = texts.map((text) => `<section id="${text[0]}">${text}</section>`).join("");
                morph(region, html, {}, before);
                before = html;
                return region.textContent;
            });
        }"""
    )
    assert shown == ["a1b1c1", "a1b2c1", "c1b2a1", "c1b2"]


def test_unsaved_edits_reach_a_new_tab_and_a_clean_tab_does_not_clear_them(page, opened):
    filing_id = opened("f-class-2008")
    clean = page.context.new_page()
    open_workbench(clean, filing_id)
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4919")
    open_tab(clean, "Tail")
    page.close()
    later = clean.context.new_page()
    open_workbench(later, filing_id)
    expect_indication(later, "1.4919")


def test_a_slow_answer_does_not_overwrite_a_newer_edit(page, opened):
    opened("f-class-2008")
    held = []
    page.route("**/preview/", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/preview/"):
        field(page, "Medical cutoff").fill("30")
    field(page, "Medical cutoff").fill("20")
    field(page, "Indemnity cutoff").focus()
    held[0].continue_()
    settled(page)
    expect_indication(page, "1.4919")
    expect(field(page, "Medical cutoff")).to_have_value("20")


def test_a_click_excludes_a_link_ratio_and_the_scroll_stays(page, opened):
    opened("f-class-2008", "development")
    switch_to(page, "Medical")
    link = figure(page, "medical.incurred.link.1993.9")
    page.locator("#exhibit").evaluate("(exhibit) => exhibit.scrollTo(0, 40)")
    scrolled = page.locator("#exhibit").evaluate("(exhibit) => exhibit.scrollTop")
    link.click()
    # (1.0006 + 0.9799 + 1.0069 + 0.9932) / 4 = 0.99515
    expect(figure(page, "medical.incurred.average.9")).to_have_text("0.9952")
    expect(link).to_have_class(re.compile("excluded"))
    assert page.locator("#exhibit").evaluate("(exhibit) => exhibit.scrollTop") == scrolled > 0
    page.keyboard.press("Space")
    expect(figure(page, "medical.incurred.average.9")).to_have_text("1.0146")
    expect(page.locator("#headline")).not_to_contain_text("Unsaved")

    field(page, "Typed factor, step 9").last.fill("1,1")
    expect(figure(page, "medical.incurred.to_ultimate.9")).to_have_text("1.1404")  # 1.1 × 1.0367


def test_rows_are_added_for_adjustments_and_trend_changes(page, opened):
    opened("loss-cost-2017")
    unfold(page, "Page 1", "Adjustments")
    press(page, "+ Law or court adjustment")
    expect(field(page, "Adjustment 2 name")).to_be_focused()
    field(page, "Adjustment 2 name").fill("<b>Protz</b>")
    field(page, "Adjustment 2 indemnity factor").fill("1.1")
    expect_indication(page, "0.9804")  # 0.4253 × 1.1 + 0.5126
    expect(page.locator("#page-1")).to_contain_text("<b>Protz</b>")
    press(page, "Remove adjustment 2")
    expect_indication(page, "0.9379")

    unfold(page, "Frequency", "Trend options")
    page.get_by_role("button", name="+ Change the trend at a date").first.click()
    field(page, "Frequency change 1 from").fill("1/1/2000")
    field(page, "Frequency change 1 new rate").fill("-4")
    expect_indication(page, "0.9705")


def test_a_reason_is_shown_beside_its_selection_and_saved(page, opened, server):
    filing_id = opened("f-class-2008")
    press(page, "Reason and comments: Medical cutoff")
    page.keyboard.type("Claims stay <open>")
    expect(page.locator("#panel .reason")).to_have_text("Claims stay <open>")
    page.keyboard.press("Escape")
    save(page)
    expect(page.locator("#toast")).to_contain_text("Saved")
    reasons = server.account().api.get(f"filings/{filing_id}/").json()["document"]["selections"]["reasons"]
    assert reasons == {"selections.coverages.medical.development.incurred.curve.cutoff": "Claims stay <open>"}


def test_each_tab_has_its_own_address(page, opened):
    filing_id = opened("loss-cost-2017")
    open_tab(page, "Frequency")
    expect(page).to_have_url(re.compile(f"/filings/{filing_id}/frequency/$"))
    page.go_back()
    expect(figure(page, "indication.factor")).to_have_text("0.9379")
    page.go_forward()
    expect(figure(page, "frequency.factor.2014")).to_have_text("0.8532")


def test_the_second_editor_reapplies_and_chooses_only_where_they_clash(page, open_page, server):
    filing_id = server.account().create_filing("f-class-2008", second="actuary")
    other = open_page(server, server.account("second"))
    for editor, cutoff in ((page, "25"), (other, "20")):
        open_workbench(editor, filing_id)
        field(editor, "Medical cutoff").fill(cutoff)
    unfold(page, "Page 1", "Expenses")
    field(page, "Permissible loss ratio").fill("1")
    save(page, "Loss cost basis")
    expect(page.locator("#toast")).to_have_text("Saved as revision 2.")

    save(other, "Twenty reports")
    dialog = other.locator("#conflict-dialog")
    expect(dialog).to_contain_text("Loss cost basis")
    expect(dialog).to_contain_text("Changed the permissible loss ratio from 0.7 to 1")
    expect(dialog.locator("fieldset")).to_have_count(1)
    dialog.get_by_label("Keep mine: Medical incurred: changed the curve’s cutoff report from 15 to 20").check()
    press(other, "Reapply my edits on top")
    expect_indication(other, "1.0443")
    press(other, "Save")
    expect(other.locator("#save-note")).to_have_value("Twenty reports")
    press(other, "Save revision")
    expect(other.locator("#toast")).to_have_text("Saved as revision 3.")


def test_a_reader_of_an_example_saves_a_copy(open_page, server):
    page, example = open_page(server, server.account("visitor")), server.example_id("f-class-2008")
    open_workbench(page, example)
    field(page, "Medical cutoff").fill("20")
    press(page, "Save as my copy")
    press(page, "Make my copy")
    expect(page.get_by_role("heading", level=1)).to_contain_text("(copy)")
    expect_indication(page, "1.4919")
    open_workbench(page, example)
    expect_indication(page, "1.4819")


def test_a_table_is_copied_and_downloaded_with_text_as_text(page, opened):
    document = examples.load("loss-cost-2017")
    document["selections"]["adjustments"][0]["name"] = '=HYPERLINK("x"), é'
    opened(document)
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").first.click()
    lines = Path(download.value.path()).read_text("utf-8-sig").splitlines()
    assert lines[1] == "1,Policy Year 2012 Ratio of Loss to Expected Loss,0.4772,0.5262,1.0034"
    assert lines[9] == '9,"\'=HYPERLINK(""x""), é",1.0000,0.9908,'
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy", exact=True).first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert "\t0.4772\t0.5262\t1.0034" in page.evaluate("navigator.clipboard.readText()")


def test_what_is_entered_before_the_scripts_arrive_is_previewed(page, server):
    held = []
    page.route("**/workbench/main.js", lambda route: held.append(route), times=1)
    page.goto(f"/filings/{server.account().create_filing('f-class-2008')}/page-1/", wait_until="commit")
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4819")
    held[0].continue_()
    expect_indication(page, "1.4919")
    # No other control, such as a slider between two of its steps, was taken for an entry.
    press(page, "Save")
    expect(page.locator("#save-changes li")).to_have_count(1)


def test_enter_before_the_scripts_arrive_loses_no_entry(page, server):
    held = []
    page.route("**/workbench/main.js", lambda route: held.append(route), times=1)
    page.goto(f"/filings/{server.account().create_filing('f-class-2008')}/data/", wait_until="commit")
    years = field(page, "Years to add")
    years.fill("2006")
    years.press("Enter")
    held[0].continue_()
    settled(page)
    expect(years).to_have_value("2006")
    years.press("Enter")
    expect(page.locator('[data-path="data.years.@2006.premium"]')).to_be_attached()


def test_a_half_typed_entry_is_refused_only_once_the_typing_pauses(page, opened):
    page.clock.install()
    opened("f-class-2008")
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    field(page, "Medical cutoff").select_text()
    for key in "202":
        with page.expect_response("**/preview/"):
            page.keyboard.press(key)
        if key == "0":
            expect_indication(page, "1.4919")
        expect(page.locator("#problems")).to_be_hidden()
    page.clock.resume()
    expect(page.locator("#problems")).to_contain_text("202")


def test_loss_ratios_turn_to_the_coverage_that_is_edited_unless_the_total_is_in_sight(page, opened):
    opened("f-class-2008", "loss-ratios")
    field(page, "Medical cutoff").fill("20")
    expect(figure(page, "medical.loss_ratio.2005")).to_be_in_viewport()
    expect(figure(page, "indemnity.loss_ratio.2005")).to_have_count(0)
    switch_to(page, "Total")
    field(page, "Medical cutoff").fill("15")
    expect_indication(page, "1.4819")
    expect(figure(page, "total.loss_ratio.2005")).to_be_in_viewport()
    open_tab(page, "Trend")
    field(page, "Medical cutoff").fill("20")
    expect(page.locator("#parts [aria-current]")).to_contain_text("Medical")
