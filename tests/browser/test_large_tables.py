"""One coverage at a time, only the cells in view, pinned headings, and ranges. Amounts are the document's own."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.largest_filing import largest_filing
from tests.browser.reviewing import serious_faults
from tests.browser.workbench import cell, field, figure, open_tab, open_workbench, paste, press, settled, switch_to

DOCUMENT = largest_filing(coverages=1)
GRID = "data.coverages.0.triangles.incurred"
AMOUNTS = DOCUMENT["data"]["coverages"][0]["triangles"]["incurred"]
_IS_ON_TOP = """(element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [[left + 2, top + 2], [right - 2, bottom - 2]];
    return corners.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
}"""


@pytest.fixture(scope="module")
def large(server):
    return server.account().create_filing(DOCUMENT)


def amount(page, year, index):
    return cell(page, f"{GRID}.{year}.{index}")


def unsaved(page):
    settled(page)
    document = page.evaluate("import('/static/frontend/workbench/state.js').then((state) => state.workbench.document)")
    return document["data"]["coverages"][0]["triangles"]["incurred"]


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def scroll(page, left, top):
    page.locator("#exhibit").evaluate("(exhibit, to) => exhibit.scrollTo(...to)", [left, top])


def is_in_the_clear(locator):
    return locator.evaluate(_IS_ON_TOP)


def test_the_switch_is_kept_follows_the_panel_and_is_no_edit(page, server):
    filing_id = server.account().create_filing("f-class-2008")
    held = []
    page.route("**/workbench/main.js", lambda route: held.append(route), times=1)
    page.goto(f"/filings/{filing_id}/development/", wait_until="commit")
    page.locator("#parts").get_by_role("link", name="Medical").click()
    expect(figure(page, "medical.incurred.tail")).to_have_text("1.0367")
    expect(figure(page, "indemnity.incurred.tail")).to_have_count(0)
    open_tab(page, "Tail")
    expect(page).to_have_url(re.compile(r"/tail/\?coverage=medical$"))
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()

    field(page, "Indemnity cutoff").fill("2")
    chosen = page.locator("#parts [aria-current]")
    expect(chosen).to_have_text("Indemnity problem")
    chosen.press("ArrowRight")
    expect(chosen).to_contain_text("Medical")
    page.reload()
    expect(page.locator("#parts a").first).to_have_text("Indemnity problem")
    expect(chosen).to_contain_text("Medical")
    press(page, "Undo")
    expect(figure(page, "indemnity.incurred.tail")).to_have_text("1.0135")

    open_tab(page, "Loss ratios")
    field(page, "Medical cutoff").fill("20")
    expect(page.locator("#exhibit").get_by_role("heading", name="Medical", exact=True)).to_be_in_viewport()


def test_headings_stay_in_sight_and_a_far_figure_is_reached(page, large):
    open_workbench(page, large, "development")
    expect(figure(page, "c1.incurred.link.1975.40")).to_have_count(0)
    page.evaluate(
        "import('/static/frontend/workbench/figures.js').then((them) => them.chooseFigure('c1.paid.link.1975.40'))"
    )
    far = figure(page, "c1.paid.link.1975.40")
    expect(far).to_be_focused()
    expect(figure(page, "c1.paid.link.1976.39")).to_be_visible()
    table = page.locator('[id="c1.paid.links"]')
    pinned = [table.locator("th", has_text=text).first for text in ("40-41", "1975", "Selected")]
    assert all(map(is_in_the_clear, [far, *pinned, figure(page, "c1.paid.selected.40")]))
    assert table.locator("td[data-figure]").count() < 1500
    keys(page, "Escape", "PageUp", "PageUp", *["ArrowLeft"] * 20)
    expect(figure(page, "c1.paid.link.1945.20")).to_be_focused()
    assert is_in_the_clear(figure(page, "c1.paid.link.1945.20"))
    keys(page, "PageDown", "PageDown", "PageDown")
    expect(figure(page, "c1.paid.link.1990.20")).to_be_focused()
    assert is_in_the_clear(figure(page, "c1.paid.link.1990.20"))

    open_tab(page, "Data")
    switch_to(page, "Incurred")
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").first.click()
    lines = Path(download.value.path()).read_text("utf-8-sig").splitlines()[1:]
    assert [line.rstrip(",") for line in lines] == [",".join(map(str, [year, *row])) for year, row in AMOUNTS.items()]


def test_typing_beyond_the_cells_sent_goes_to_its_own_cells(page, large):
    open_workbench(page, large, "data")
    amount(page, 1925, 0).focus()
    held = []
    page.route("**/preview/", lambda route: held.append(route), times=1)
    keys(page, "PageDown", "PageDown", "PageDown", "1", "1", "Enter", "2", "2", "Tab", "3", "3")
    scroll(page, 0, 0)
    held[0].continue_()
    expect(page.locator("#headline")).to_contain_text("Unsaved")
    settled(page)
    keys(page, "4")
    rows = unsaved(page)
    assert rows == {**AMOUNTS, "1970": [11, *AMOUNTS["1970"][1:]], "1971": [22, 334, *AMOUNTS["1971"][2:]]}

    keys(page, "x")
    expect(page.locator("#problems")).to_be_visible()
    page.wait_for_function(_IS_ON_TOP, arg=amount(page, 1971, 1).element_handle())
    switch_to(page, "Paid")
    expect(page.locator("#parts")).to_contain_text("Incurred problem")
    page.locator("#problems").get_by_role("button", name="Show").click()
    expect(amount(page, 1971, 1)).to_be_focused()
    expect(amount(page, 1971, 1)).to_have_value("334x")
    expect(amount(page, 1972, 1)).to_have_value(f"{AMOUNTS['1972'][1]:,}")
    assert is_in_the_clear(amount(page, 1971, 1))


def test_a_range_is_copied_cleared_pasted_and_filled(page, large):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    open_workbench(page, large, "data")
    amount(page, 1925, 0).click()
    keys(page, "Control+a", "Shift+ArrowRight", "Control+Shift+ArrowDown", "Control+x")
    expect(page.locator("#status")).to_contain_text("Cleared 199 cells")
    text = page.evaluate("navigator.clipboard.readText()")
    assert [line.split() for line in text.splitlines()] == [[*map(str, row[:2])] for row in AMOUNTS.values()]
    assert unsaved(page) == {year: [None, None, *row[2:]] for year, row in AMOUNTS.items() if row[2:]}
    keys(page, "Control+v")
    expect(page.locator("#status")).to_contain_text("Changed 199 cells")
    assert unsaved(page) == AMOUNTS

    scroll(page, 0, 0)
    amount(page, 1926, 1).hover()
    page.mouse.down()
    amount(page, 1928, 2).hover()
    page.mouse.up()
    expect(page.locator("td.spanned")).to_have_count(6)
    assert serious_faults(page) == []
    keys(page, "Control+d", "Control+r")
    assert [unsaved(page)[year][1:3] for year in ("1926", "1928")] == [[AMOUNTS["1926"][1]] * 2] * 2
    keys(page, "Control+z")
    expect(amount(page, 1928, 2)).to_have_value(f"{AMOUNTS['1926'][2]:,}")
    amount(page, 1927, 1).click(modifiers=["Shift"])
    paste(amount(page, 1926, 1), "5\r\n")
    assert [unsaved(page)[year][1] for year in ("1926", "1927", "1928")] == [5, 5, AMOUNTS["1926"][1]]
    keys(page, "Delete")
    expect(amount(page, 1927, 1)).to_have_value("")
