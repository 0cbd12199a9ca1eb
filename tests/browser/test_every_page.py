"""Every page, at laptop and tablet widths: nothing serious for axe-core, and nothing wider than the window."""

import pytest
from playwright.sync_api import expect

from tests.browser.reviewing import serious_faults
from tests.browser.workbench import expect_indication, field, figure, open_tab, open_workbench, press
from tests.every_method import every_method

PAGES = ("comments", "history", "history/compare", "scenarios", "sign-off", "members", "exports", "upload")


@pytest.mark.parametrize("width", [1366, 768])
def test_every_page(open_page, server, width):
    page = open_page(server, server.account(), viewport={"width": width, "height": 900})
    filing_id, found = server.account().create_filing(every_method()), {}

    def look(name):
        page.evaluate("document.querySelectorAll('main details').forEach((fold) => (fold.open = true))")
        wider = page.evaluate("document.documentElement.scrollWidth > innerWidth")
        if faults := serious_faults(page) + ["wider than the window"] * wider:
            found[name] = faults

    for address in ("/", "/filings/new/", "/accounts/", *(f"/filings/{filing_id}/{name}/" for name in PAGES)):
        assert page.goto(address).ok
        look(address)
    open_workbench(page, server.example_id("loss-cost-2014"), "tie-out")
    look("Tie-out")

    open_workbench(page, filing_id)
    field(page, "Medical trend").fill("lots")
    figure(page, "indication.factor").click()
    expect(page.locator("#problems")).to_be_visible()
    look("A refused entry and an explanation")
    page.keyboard.press("Escape")
    field(page, "Medical trend").fill("4")
    press(page, "Save")
    expect(page.locator("#save-dialog")).to_be_visible()
    look("Saving")
    press(page, "Cancel")
    # The panel is the same on every tab, and is most of the time that a check takes.
    page.locator("#panel").evaluate("(panel) => (panel.hidden = true)")
    for title in page.locator("#tabs a").all_inner_texts():
        open_tab(page, title)
        look(title)
    assert found == {}


def tab_to(page, target):
    for _ in range(150):
        page.keyboard.press("Tab")
        if target.evaluate("(element) => element === document.activeElement"):
            return
    raise AssertionError(f"The Tab key never reaches {target}.")


def test_the_main_job_by_keyboard_alone(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"))
    tab_to(page, field(page, "Medical cutoff"))
    page.keyboard.type("20")
    expect_indication(page, "1.4919")
    tab_to(page, page.locator('[id="tab:development"]'))
    page.keyboard.press("Enter")
    tab_to(page, figure(page, "medical.incurred.link.1992.1"))
    for key in ("ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#inspector")).to_contain_text("823,492 ÷ 801,635 = 1.0273")
    page.keyboard.press("F6")
    expect(page.locator("#inspector")).to_be_focused()
    page.keyboard.press("Escape")
    expect(figure(page, "medical.incurred.link.1993.2")).to_be_focused()
    page.keyboard.press("Control+s")
    expect(page.locator("#save-note")).to_be_focused()
    page.keyboard.type("By keyboard\n")
    expect(page.locator("#toast")).to_have_text("Saved as revision 2.")
