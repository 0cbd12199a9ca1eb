"""Selections made on the graphs, by pointer and by keys."""

import pytest
from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.graphs import (
    centre,
    chart,
    click_year,
    drag_by,
    drag_cutoff,
    drag_end,
    drag_start,
    grab,
    handle,
    let_go,
    pixel,
    year_point,
)
from tests.browser.reviewing import serious_faults
from tests.browser.workbench import expect_indication, field, figure, open_tab, open_workbench, plotted, press, settled

MEDICAL = "Medical loss ratio"
END = f"{MEDICAL}: end of the projection"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def undo(page):
    press(page, "Undo")
    settled(page)


def test_each_gesture_previews_is_one_step_of_undo_and_can_be_cancelled(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"))
    trend = field(page, "Medical trend")

    drag_by(page, handle(page, END), down=1)
    expect(button(page, "Undo")).to_be_disabled()

    drag_end(page, MEDICAL, 0.4)
    # A pixel is 0.005.
    assert float(figure(page, "medical.trended_average").inner_text()) == pytest.approx(0.4, abs=0.006)
    assert centre(handle(page, END))[1] == pytest.approx(pixel(handle(page, END), "y", 0.4), abs=1.5)
    dragged = trend.input_value()
    undo(page)
    expect_indication(page, "1.4819")
    expect(button(page, "Undo")).to_be_disabled()

    x, y = grab(page, handle(page, END))
    page.mouse.move(x, y + 20, steps=3)
    settled(page)
    assert float(page.locator("#indication-factor").inner_text()) < 1.4
    page.keyboard.press("Escape")
    expect_indication(page, "1.4819")
    page.mouse.move(x, y + 30)
    let_go(page)
    expect(trend).to_have_value("")
    expect(button(page, "Undo")).to_be_disabled()
    press(page, "Redo")
    expect(trend).to_have_value(dragged)
    handle(page, END).dblclick()
    expect_indication(page, "1.4819")

    open_tab(page, "Trend")
    click_year(page, "Indemnity loss ratio", 2002)
    expect(field(page, "Indemnity years left out")).to_have_value("2002")
    hollow = chart(page, "indemnity.trend").locator(".point[style*='fill: none']").first
    assert centre(hollow) == pytest.approx(centre(year_point(page, "Indemnity loss ratio", 2002)), abs=1)
    drag_start(page, "Indemnity loss ratio", 3)
    expect(field(page, "Indemnity points fitted")).to_have_value("7")
    undo(page)
    expect(field(page, "Indemnity points fitted")).to_have_value("10")
    click_year(page, "Indemnity loss ratio", 2002)
    expect_indication(page, "1.4819")

    open_tab(page, "Tail")
    drag_cutoff(page, "Indemnity incurred", 20)
    expect(field(page, "Indemnity cutoff")).to_have_value("20")
    drag_cutoff(page, "Indemnity incurred", 4)
    expect(field(page, "Indemnity cutoff")).to_have_value("10")
    undo(page)
    expect(field(page, "Indemnity cutoff")).to_have_value("20")


def test_each_gesture_has_its_keys_and_names_stay_text(page, server):
    document = examples.load("f-class-2008")
    name = document["data"]["coverages"][0]["name"] = "<img src=x>"
    subject = f"{name} loss ratio"
    open_workbench(page, server.account().create_filing(document), "trend")

    year_point(page, subject, 2005).focus()
    for key in ("ArrowLeft", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(field(page, f"{name} years left out")).to_have_value("2003")
    expect(year_point(page, subject, 2003)).to_have_attribute("aria-pressed", "false")
    expect(page.locator(".tip").first).to_have_text(f"{name}, 2003: 0.5720. Space to put it back.")
    page.keyboard.press("Enter")
    expect_indication(page, "1.4819")

    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(handle(page, f"{subject}: start of the fit")).to_have_attribute("aria-valuetext", "8 points, from 1998")
    handle(page, f"{subject}: start of the fit").press("Home")
    expect_indication(page, "1.4819")

    page.keyboard.press("Tab")
    for _ in range(3):
        page.keyboard.down("ArrowUp")
    page.keyboard.up("ArrowUp")
    # From the +3.45% that gives the published projection.
    expect(field(page, f"{name} trend")).to_have_value("3.7")
    assert serious_faults(page) == []
    page.keyboard.press("Control+z")
    expect(field(page, f"{name} trend")).to_have_value("")
    page.keyboard.press("PageDown")
    expect(field(page, f"{name} trend")).to_have_value("2.4")
    page.keyboard.press("Delete")
    expect_indication(page, "1.4819")

    open_tab(page, "Tail")
    handle(page, f"{name} incurred: cutoff").press("ArrowRight")
    expect(field(page, f"{name} cutoff")).to_have_value("16")
    expect(page.locator("#exhibit img")).to_have_count(0)


def test_a_point_lights_its_row_and_a_row_its_points(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"))
    plot = chart(page, "loss_ratios")
    rows = page.locator("tr[data-lit]")
    rings = plot.locator(".rings > *")

    year_point(page, MEDICAL, 2004).hover()
    expect(rows).to_contain_text(["Policy Year 2004 Loss Ratio"])
    # The total's points are no buttons.
    page.mouse.move(pixel(plot, "x", 2003), pixel(plot, "y", 0.7831))
    expect(rows).to_contain_text(["Policy Year 2003 Loss Ratio"])
    expect(rows).to_have_count(1)

    figure(page, "medical.loss_ratio.2005").hover()
    expect(rings).to_have_count(3)
    at = [(pixel(plot, "x", 2005), pixel(plot, "y", ratio)) for ratio in (0.7898, 0.2377, 1.0275)]
    assert [centre(ring) for ring in rings.all()] == [pytest.approx(each, abs=1) for each in at]
    page.mouse.move(0, 0)
    expect(rings).to_have_count(0)
    expect(rows).to_have_count(0)

    figure(page, "indemnity.loss_ratio.2003").press("ArrowDown")
    expect(rows).to_contain_text(["Policy Year 2004 Loss Ratio"])
    assert centre(rings.first) == pytest.approx((pixel(plot, "x", 2004), pixel(plot, "y", 0.6525)), abs=1)


def test_the_figures_and_controls_work_before_plotly_has_loaded(page, server):
    held = []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    page.goto(f"/filings/{server.account().create_filing('f-class-2008')}/tail/", wait_until="domcontentloaded")
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4919")
    field(page, "Medical cutoff").fill("15")
    expect_indication(page, "1.4819")
    page.locator("#tabs").get_by_role("link", name="Page 1").click()
    field(page, "Medical cutoff").fill("20")
    expect(figure(page, "indication.factor")).to_have_text("1.4919")
    assert page.evaluate("window.Plotly") is None

    [route] = held
    route.continue_()
    assert plotted(page, "loss_ratios", "Medical")[-1] == float(figure(page, "medical.loss_ratio.2005").inner_text())
    expect(handle(page, END)).to_be_visible()
    tools = chart(page, "loss_ratios").locator(".modebar-btn")
    titles = tools.evaluate_all("(tools) => tools.map((tool) => tool.dataset.title)")
    assert titles == ["Download plot as a PNG", "Zoom", "Reset axes"]


def test_either_of_two_ends_that_overlap_can_be_taken(page, server):
    open_workbench(page, server.example_id("loss-cost-2003"), "page-1")
    chart(page, "loss_ratios")
    ends = [handle(page, f"{name} severity: end of the projection") for name in ("Indemnity", "Medical")]
    assert abs(centre(ends[0])[1] - centre(ends[1])[1]) < 10
    for end in ends:
        page.mouse.move(*centre(end), steps=3)
        page.mouse.down()
        expect(end).to_contain_class("dragged")
        let_go(page)
