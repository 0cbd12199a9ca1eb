"""From a spreadsheet to Page 1, and on to next year. The data is synthetic, and simple enough to work by hand."""

import re

import openpyxl
from playwright.sync_api import expect

from tests.browser.workbench import (
    cell,
    expect_indication,
    field,
    figure,
    open_tab,
    open_workbench,
    paste,
    press,
    save,
    settled,
)

TRIANGLE = "data.coverages.0.triangles.incurred"


def start(page, name, source):
    page.goto("/")
    page.get_by_role("link", name="New filing").first.click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Effective date").fill("2025-01-01")
    page.get_by_label("Coverages").fill("All losses")
    page.get_by_label("What you have").select_option(source)
    press(page, "Continue to the data")
    expect(page.locator("#guide")).to_contain_text("Step 2 of 2")
    settled(page)


def untidy_workbook(path):
    """Every year develops by 1.5, 1.2 and 1.1, to a loss ratio of 0.792."""
    book = openpyxl.Workbook()
    for row in (
        ["Incurred losses, as of 12/31/2023"],
        [],
        [None, "Policy year", "12 mos", "24 mos", "36 mos", "48 mos"],
        [None, "PY 2023", "$160,000", "-", "-", "-"],
        [None, "PY 2022", 140000, 210000],
        [],
        [None, "PY 2021", 120000, "180,000", 216000, "NA"],
        [None, "PY 2020", 100000, 150000, 180000, 198000],
        [None, "Total", 520000, 540000, 396000, 198000],
        ["* Excludes large deductibles."],
    ):
        book.active.append(row)
    book.save(path)
    return path


def test_from_an_untidy_workbook_to_page_1_and_then_a_year_on(page, tmp_path):
    start(page, "Our filing 2025", "incurred")
    press(page, "Upload or paste All losses Incurred Losses")
    dialog = page.locator("dialog[open]")
    dialog.locator("input[type=file]").set_input_files(untidy_workbook(tmp_path / "losses.xlsx"))
    expect(dialog).to_contain_text("216,000")
    dialog.locator("button.primary").click()
    expect(cell(page, f"{TRIANGLE}.2021.2")).to_have_value("216,000")
    expect(page.locator("#problems")).to_contain_text("premium")

    paste(cell(page, "data.years.@2020.premium"), "Premium\r\n$250,000\r\n$300,000\r\n$350,000\r\n$400,000\r\n")
    expect_indication(page, "0.7920")
    press(page, "Create the filing")
    expect(page).to_have_url(re.compile(r"/filings/\d+/page-1/$"))
    expect(figure(page, "indication.change")).to_have_text("-20.80%")

    open_tab(page, "Development")
    figure(page, "all_losses.incurred.link.2021.1").click()
    save(page)
    expect(page.locator("#toast")).to_contain_text("Saved")
    page.locator(".menu summary").click()
    page.get_by_role("link", name="Roll forward a year").click()
    page.get_by_label("Take it as a rate change").uncheck()
    press(page, "Start next year’s filing")
    expect(page.get_by_role("heading", level=1)).to_have_text("Our filing 2026")
    expect(field(page, "Effective date")).to_have_value("2026-01-01")
    expect(page.locator("td.awaited")).to_have_count(6)
    settled(page)
    for place, amount in (("2020.4", 198000), ("2021.3", 237600), ("2022.2", 252000), ("2023.1", 240000)):
        cell(page, f"{TRIANGLE}.{place}").fill(str(amount))
    cell(page, f"{TRIANGLE}.2024.0").fill("180,000")
    cell(page, "data.years.@2024.premium").fill("450000")
    expect(page.locator("td.awaited")).to_have_count(0)
    press(page, "Create the filing")
    expect(figure(page, "all_losses.loss_ratio.2024")).to_have_text("0.7920")
    open_tab(page, "Development")
    expect(page.locator("#exhibit td.excluded")).to_have_attribute("data-figure", "all_losses.incurred.link.2021.1")


def test_a_filing_is_typed_with_the_keyboard_and_kept_while_unfinished(page):
    start(page, "Typed", "loss_ratios")
    field(page, "Years to add").fill("2021-2023")
    page.keyboard.press("Enter")
    cell(page, "data.years.@2021.premium").focus()
    for key in ("ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    page.keyboard.type("80%\n0,8\n.8")
    expect_indication(page, "0.8000")
    page.evaluate("localStorage.clear(); sessionStorage.clear()")
    expect(cell(page, "data.coverages.0.loss_ratios.2023")).to_have_attribute("value", "0.8")
    page.goto("/")
    page.get_by_role("link", name="Typed").click()
    expect(cell(page, "data.coverages.0.loss_ratios.2022")).to_have_value("0.8")


def test_checks_and_refusals_point_at_the_cell(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"), "data")
    premium = cell(page, "data.years.@2003.premium")
    premium.fill("9,701,858,000")
    expect(page.locator("#warnings")).to_contain_text("times its neighbours")
    page.locator("#data-checks summary").click()
    page.locator("#data-checks li", has_text="changed from 9,701,858").get_by_role("button").click()
    expect(premium).to_be_focused()
    premium.fill("lots")
    expect(premium).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#problems")).to_contain_text("2003, premium: “lots” is not a number")
    press(page, "Discard")
    expect(premium).to_have_value("9,701,858")


def test_pasted_rate_changes_give_parallelogram_factors(page, server):
    document = {
        "name": "On level",
        "effective_date": "2023-01-01",
        "data": {
            "basis": "accident_year",
            "years": [{"year": 2021, "premium": 1000000}],
            "coverages": [{"id": "all", "triangles": {"paid": {"2021": [500000]}}}],
        },
    }
    open_workbench(page, server.account().create_filing(document), "data")
    page.get_by_role("button", name="+ Add a row").first.click()
    paste(cell(page, "data.rate_changes.0.date"), "7/1/2021\t10%\tNew policies\n1/1/2015\t(2.0)\tAll in force")
    expect(cell(page, "data.rate_changes.1.applies")).to_have_value("all_in_force")
    open_tab(page, "On-level")
    expect(figure(page, "premium.rate_level.2021")).to_have_text("1.0864")  # 1.1 ÷ (1 + 0.1 ÷ 8)
    expect(page.locator(".plot .js-fill").first).to_be_attached()
