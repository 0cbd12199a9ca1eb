import re

from playwright.sync_api import expect

from tests.browser.reviewing import serious_faults
from tests.browser.workbench import field, open_tab, open_workbench, plotted, press, switch_to

RANGE = re.compile(r"^[+-]?[\d.]+% to [+-]?[\d.]+%$")
FAN = "50% and 90% range"
TREND = '#panel input[data-path="selections.coverages.medical.trend.annual"]:not([type="range"])'


def ends(page):
    expect(page.locator("#range-ends")).to_have_text(RANGE)
    expect(page.locator("#range-mark")).to_be_hidden()
    return [float(text) for text in page.locator("#range-ends").inner_text().replace("%", "").split(" to ")]


def with_the_range_on(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"))
    assert plotted(page, "loss_ratios", FAN) is None
    field(page, "90% range").check()
    expect(page.locator(".tracefan90")).to_be_attached()


def test_the_range_follows_a_trend(page, server):
    with_the_range_on(page, server)
    low, high = ends(page)
    assert low < 48.19 < high
    top = max(plotted(page, "loss_ratios", FAN))

    page.locator(TREND).fill("20")
    expect(page.locator("#indication-change")).not_to_have_text("+48.19%")
    later_low, later_high = ends(page)
    assert later_low > low
    assert later_high > high
    assert max(plotted(page, "loss_ratios", FAN)) > top
    assert serious_faults(page) == []

    press(page, "Undo")
    expect(page.locator("#indication-change")).to_have_text("+48.19%")
    page.reload()
    assert ends(page) == [low, high]
    open_tab(page, "Loss ratios")
    for part in ("Indemnity", "Medical", "Total"):
        switch_to(page, part)
        expect(page.locator(f'[id="chart:{part.lower()}.loss_ratios"] .tracefan90')).to_have_count(1)
    field(page, "90% range").uncheck()
    expect(page.locator(".tracefan90")).to_have_count(0)
    expect(page.locator("#range-ends")).to_have_text("")


def test_page_one_does_not_wait_for_the_range_and_a_late_one_is_never_shown_as_fresh(page, server):
    with_the_range_on(page, server)
    first = ends(page)
    held = []
    page.route("**/range/", lambda route: held.append(route))
    with page.expect_request("**/range/"):
        page.locator(TREND).fill("20")
    expect(page.locator("#range-mark")).to_be_visible()
    expect(page.locator(".tracefan90")).to_have_css("opacity", "0.35")

    at_twenty = page.locator("#indication-change").inner_text()
    page.locator(TREND).fill("-20")
    expect(page.locator("#indication-change")).not_to_have_text(at_twenty)
    with page.expect_request("**/range/"):
        held[0].continue_()
    expect(page.locator("#range-mark")).to_be_visible()
    held[1].continue_()
    assert ends(page)[1] < first[1]
