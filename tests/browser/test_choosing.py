"""Selections made on the tables, by mouse and by keyboard."""

import pytest
from playwright.sync_api import expect

from tests.browser.choosing import (
    average_cell,
    choose_average,
    choose_fit,
    diagonal_marker,
    exclude_diagonal,
    exclude_ratio,
    fit_indication,
    link_ratios,
)
from tests.browser.reviewing import serious_faults
from tests.browser.workbench import expect_indication, field, figure, open_workbench, press, settled
from tests.studies.filings import INDEMNITY, MEDICAL, changed

INCURRED = "indemnity.incurred"


def charted(plot):
    return plot.evaluate("(plot) => Object.fromEntries(plot.data.map(({ name, x, y }) => [name, [x, y]]))")


def test_a_fit_gives_the_indication_that_it_shows(page, server):
    document = changed("loss-cost-2017", {f"{MEDICAL}.trend.annual": 0.05})
    open_workbench(page, server.account().create_filing(document), "summary")
    change = page.locator("#indication-change")
    before = change.inner_text()
    expect(page.locator("#exhibit")).to_contain_text("Medical uses a typed trend in severity of +5.00%")
    expect(page.locator("td[data-in-use]")).to_have_count(0)

    promised = fit_indication(page, "medical", "linear", 5).inner_text()
    assert promised != before
    choose_fit(page, "medical", "linear", 5)
    expect(change).to_have_text(promised)
    expect(figure(page, "medical.summary.linear.trended.5")).to_have_attribute("aria-description", "in use")
    expect(field(page, "Medical trend")).to_have_value("")
    press(page, "Undo")
    expect(change).to_have_text(before)
    expect(page.locator("#undo")).to_be_disabled()

    promised = fit_indication(page, "total", "exponential", 4).inner_text()
    figure(page, "total.summary.exponential.trended.3").click(button="right")
    expect(page.locator("#inspector-explanation")).to_contain_text("Total 3-point exponential trended loss ratio")
    expect(change).to_have_text(before)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    expect(change).to_have_text(promised)
    expect(fit_indication(page, "indemnity", "exponential", 4)).to_have_attribute("data-in-use", "true")
    assert serious_faults(page) == []

    field(page, "Medical trend").fill("lots")
    expect(page.locator("#problems")).to_be_visible()
    expect(page.locator("tr.indicated")).to_have_count(0)


def test_averages_diagonals_and_the_chart_of_a_step(page, server):
    document = changed("f-class-2008", {f"{INDEMNITY}.development.incurred.curve": None})
    open_workbench(page, server.account().create_filing(document), "development")
    before = page.locator("#indication-factor").inner_text()
    links = link_ratios(page, INCURRED)
    plot = links.locator(".step-plot")

    links.get_by_role("button", name="2-3", exact=True).click()
    page.keyboard.press("ArrowRight")
    expect(links.locator("figcaption")).to_have_text("Link ratios by year, 3-4")
    expect(page.locator("#undo")).to_be_disabled()
    drawn = charted(plot)
    assert drawn["Excluded"] == [[1993, 1997], pytest.approx([1.4431, 1.0014], abs=5e-5)]
    assert drawn["Average 1.0691"][1] == drawn["Selected 1.0691"][1] == [1.0691, 1.0691]
    expect(figure(page, f"{INCURRED}.link.1995.3")).to_have_attribute("aria-description", "far below the average")

    plot.locator(".point").first.hover(force=True)
    expect(links.locator("tr[data-lit] th")).to_contain_text("1992")

    # The second click is at the same place on the screen, though the first adds a note above it.
    cell = average_cell(page, INCURRED, "3-year simple", 3)
    cell.scroll_into_view_if_needed()
    box = cell.bounding_box()
    page.mouse.click(box["x"] + 20, box["y"] + 5)
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.1303")
    expect(cell).to_have_attribute("aria-description", "in use")
    expect(average_cell(page, INCURRED, "7-year simple", 3)).not_to_have_attribute("data-in-use", "true")
    settled(page)
    page.mouse.click(box["x"] + 20, box["y"] + 5)
    expect_indication(page, before)

    page.keyboard.press("Space")
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.1303")
    choose_average(page, INCURRED, "5-year volume")
    expect(page.locator(f'[id="{INCURRED}.averages"] td[data-in-use][data-choose="5-year volume"]')).to_have_count(9)
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.1132")
    press(page, "Undo")
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.1303")

    exclude_diagonal(page, INCURRED, 2005)
    expect(links.locator('td.excluded[data-diagonal="2005"]')).to_have_count(9)
    # The ratios of 1999, 2000 and 2001 are now the latest three: 1.0364, 1.0766 and 1.1853.
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.0994")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    expect(diagonal_marker(page, INCURRED, 2004)).to_have_attribute("aria-pressed", "true")
    assert serious_faults(page) == []
    exclude_ratio(page, INCURRED, 2001, 3)
    expect(diagonal_marker(page, INCURRED, 2004)).to_have_attribute("aria-pressed", "false")

    cell.click(modifiers=["Shift"])
    expect(page.locator("#inspector-explanation")).to_contain_text("Indemnity incurred 3-year simple average, step 3")
    expect(figure(page, f"{INCURRED}.selected.3")).to_have_text("1.0994")


def test_a_triangle_whose_old_years_have_only_late_ratios_opens_on_its_latest_year(page, server):
    open_workbench(page, server.example_id("textbook-indication"), "development")
    expect(figure(page, f"{INCURRED}.link.2015.1")).to_be_in_viewport()
