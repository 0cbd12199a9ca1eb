"""A year on, with the change that was filed. The data is synthetic: every year develops by 1.5 and then 1.2."""

from playwright.sync_api import expect

from tests.browser.workbench import (
    cell,
    expect_indication,
    field,
    open_tab,
    open_workbench,
    paste,
    plotted,
    press,
    settled,
)

TRIANGLE = "data.coverages.0.triangles.incurred"


def last_year():
    rows = {"2021": [600_000, 900_000, 1_080_000], "2022": [600_000, 900_000], "2023": [600_000]}
    return {
        "name": "Synthetic 2025",
        "effective_date": "2025-01-01",
        "data": {
            "years": [{"year": int(year), "premium": 900_000, "on_level_factor": 1} for year in rows],
            "coverages": [{"id": "all", "name": "All losses", "triangles": {"incurred": rows}}],
        },
        "selections": {
            "experience_weights": [1, 2, 3],
            "overall_adjustments": [{"name": "Assessment", "factor": 1.05}],
        },
    }


def test_the_filed_change_is_not_indicated_again(page, server):
    open_workbench(page, server.account().create_filing(last_year()))
    expect_indication(page, "1.2600")
    page.locator(".menu summary").click()
    page.get_by_role("link", name="Roll forward a year").click()
    expect(field(page, "Change, %")).to_have_value("26")
    page.get_by_label("Leave them, marked as stale").check()
    press(page, "Start next year’s filing")
    settled(page)
    expect(page.locator("#warnings")).to_contain_text("on-level factors of 2021-2023 are stale")
    expect(page.locator("td.doubted [data-path$=on_level_factor]")).to_have_count(3)

    press(page, "Restate them for +26.00%")
    expect(cell(page, "data.years.@2021.on_level_factor")).to_have_value("1.26")
    expect(page.locator("td.doubted")).to_have_count(0)
    paste(cell(page, f"{TRIANGLE}.2021.3"), "1,080,000\r\n1,080,000\r\n900,000\r\n600,000\r\n")
    expect(page.get_by_text("along the 2024 diagonal")).to_be_visible()
    expect(cell(page, f"{TRIANGLE}.2023.1")).to_have_value("900,000")
    paste(cell(page, "data.years.@2024.premium"), "900000\t1.26")
    expect_indication(page, "1.0000")
    press(page, "Keep for this year")
    expect(page.get_by_text("Warning:")).to_have_count(0)

    open_tab(page, "Last year")
    table = page.locator('[id="last_year.all.incurred"]')
    expect(table.get_by_role("row", name="Total")).to_contain_text("480,000480,0000100.00%")
    assert plotted(page, "last_year.all.incurred", "Actual") == [0, 180_000, 300_000]
    open_tab(page, "Data")

    field(page, "Each year starts in").select_option("July")
    field(page, "First report, months").fill("15")
    expect(page.locator(f'[id="{TRIANGLE}"] thead')).to_contain_text("152739")
    expect(field(page, "Each year starts in")).to_have_value("7")

    press(page, "Create the filing")
    expect(page.get_by_text("Revision 1")).to_be_visible()
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#why-it-moved .main-svg").first).to_be_in_viewport(ratio=1)
    expect(page.locator('[id="study.steps"]')).to_contain_text("Rate level")
