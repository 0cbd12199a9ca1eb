"""Whether an edit moves a chart's points or draws it whole, the picture shows the figures."""

import random

import pytest
from playwright.sync_api import expect

from tests.browser.graphs import centre, handle, pixel
from tests.browser.workbench import field, figure, open_workbench, press, settled
from tests.every_method import every_method

# What a reader sees: each marker's height, read off the axis by its first and last labels.
READ_OFF = """(plot, name) => {
    const height = (mark) => mark.transform.baseVal.consolidate().matrix.f;
    const ticks = [...plot.querySelectorAll(".ytick text")];
    const [low, high] = [ticks[0], ticks.at(-1)];
    const scale = (high.textContent - low.textContent) / (height(high) - height(low));
    const trace = [...plot.querySelectorAll(".scatterlayer .trace")].find((t) => t.__data__[0].trace.name === name);
    const top = height(plot.querySelector(".scatterlayer").parentNode);
    const points = [...trace.querySelectorAll(".point:not(.spare)")];
    return points.map((p) => +low.textContent + (top + height(p) - height(low)) * scale);
}"""
# The chart's marks, and those of the server's figure drawn afresh on the same axes.
BESIDE_A_FRESH_ONE = """async (plot, figure) => {
    const { draw } = await import("/static/frontend/charts.js");
    const fresh = document.body.appendChild(document.createElement("div"));
    fresh.style = `position: fixed; width: ${plot._fullLayout.width}px; height: ${plot._fullLayout.height}px`;
    for (const axis of ["xaxis", "yaxis"]) figure.layout[axis].range = [...plot.layout[axis].range];
    await draw(fresh, figure);
    const marks = (chart) => [...chart.querySelectorAll(".scatterlayer path:not(.spare)")].map((mark) => {
        const { fill, stroke, strokeWidth, strokeDasharray, opacity } = getComputedStyle(mark);
        const shape = [mark.getAttribute("d"), mark.getAttribute("transform")];
        return [...shape, fill, stroke, strokeWidth, strokeDasharray, opacity].join(" ");
    }).sort();
    const uprights = (chart) => [...chart.querySelectorAll(".shapelayer path, .annotation text")].map((part) => {
        const { left, right } = part.getBoundingClientRect();
        return [part.textContent, (left + right) / 2 - chart.getBoundingClientRect().left];
    });
    const both = [plot, fresh].map((chart) => ({ marks: marks(chart), uprights: uprights(chart) }));
    fresh.remove();
    return both;
}"""


def enter(page, name, text):
    with page.expect_response("**/preview/") as answer:
        field(page, name).fill(text)
    settled(page)
    return answer.value.json()


def open_chart(page, server, tab, chart):
    open_workbench(page, server.account().create_filing("f-class-2008"), tab)
    plot = page.locator(f'[id="chart:{chart}"]')
    expect(plot.locator(".point").first).to_be_attached()
    return plot


def scale(plot):
    return plot.evaluate("(plot) => plot.layout.yaxis.range")


def test_points_read_off_the_axis_are_the_loss_ratios_of_the_table(page, server):
    plot = open_chart(page, server, "loss-ratios", "indemnity.loss_ratios")
    column = page.locator('td[data-figure^="indemnity.loss_ratio."]')
    for cutoff in ("16", "17", "30", "10", "15"):
        enter(page, "Indemnity cutoff", cutoff)
        by_year = column.evaluate_all("(cells) => cells.map((cell) => [cell.dataset.figure, +cell.textContent])")
        in_table = [ratio for id, ratio in sorted(dict(by_year).items()) if id[-4:].isdigit()]
        assert len(in_table) > 5
        assert plot.evaluate(READ_OFF, "Indemnity") == pytest.approx(in_table, abs=2e-4)


def test_the_axis_holds_for_a_small_move_and_follows_a_large_one(page, server):
    plot = open_chart(page, server, "page-1", "loss_ratios")
    first, key = scale(plot), page.get_by_text("grey: as saved")
    expect(key).to_have_count(0)
    enter(page, "Medical cutoff", "20")
    assert scale(plot) == first
    expect(key).to_be_visible()

    enter(page, "Indemnity trend", "40")
    [average] = plot.evaluate(READ_OFF, "Total, trended average")
    assert first[1] < average < scale(plot)[1]
    press(page, "Discard")
    settled(page)
    assert scale(plot) == pytest.approx(first)
    assert plot.evaluate(READ_OFF, "Saved revision") == []
    expect(key).to_have_count(0)


@pytest.mark.parametrize(
    ("tab", "chart"),
    [("page-1", "loss_ratios"), ("loss-ratios", "indemnity.loss_ratios"), ("tail", "indemnity.incurred.curve")],
)
def test_after_any_edits_a_chart_is_what_a_fresh_drawing_would_be(page, server, tab, chart):
    plot, chance = open_chart(page, server, tab, chart), random.Random(2008)
    plot.evaluate("(plot) => { plot.drawn = 0; plot.on('plotly_react', () => plot.drawn++) }")
    choices = {
        "Indemnity cutoff": ["14", "15", "16", "20"],
        "Medical cutoff": ["15", "18"],
        "Indemnity trend": ["-3", "0", "1", "25"],
        "Indemnity points fitted": ["5", "7"],
    }
    if tab != "page-1":
        # It would bring Medical's chart into sight in place of this one.
        del choices["Medical cutoff"]
    for _ in range(20):
        name = chance.choice(list(choices))
        answer = enter(page, name, chance.choice([t for t in choices[name] if t != field(page, name).input_value()]))
        shown, fresh = plot.evaluate(BESIDE_A_FRESH_ONE, answer["charts"][f"chart:{chart}"])
        assert len(fresh["marks"]) >= 10
        assert shown["marks"] == fresh["marks"]
        assert shown["uprights"] == [[text, pytest.approx(at, abs=1)] for text, at in fresh["uprights"]]
    assert 0 < plot.evaluate("(plot) => plot.drawn") < 16


def test_a_series_hidden_by_the_legend_comes_back_up_to_date(page, server):
    plot = open_chart(page, server, "page-1", "loss_ratios")
    medical = plot.locator(".legend .traces", has_text="Medical").locator(".legendtoggle")
    points = plot.locator(".scatterlayer .point[style*='176, 101, 28']")  # Medical’s colour.
    medical.click()
    expect(points).to_have_count(0)
    answer = enter(page, "Medical cutoff", "20")
    expect(points).to_have_count(0)
    medical.click()
    expect(points.first).to_be_attached()
    [sent] = [trace["y"] for trace in answer["charts"]["chart:loss_ratios"]["data"] if trace["name"] == "Medical"]
    assert plot.evaluate(READ_OFF, "Medical") == pytest.approx(sent, abs=5e-4)


def test_a_zoom_outlasts_edits_and_hover_tells_the_latest_figures(page, server):
    plot = open_chart(page, server, "page-1", "loss_ratios")
    for cutoff in ("20", "25"):
        enter(page, "Medical cutoff", cutoff)
    total = figure(page, "total.loss_ratio.2004").inner_text()
    plot.hover()
    page.mouse.move(pixel(plot, "x", 2004), pixel(plot, "y", float(total)), steps=4)
    expect(plot.locator(".hovertext")).to_contain_text(f"2004: {total}")

    page.mouse.move(pixel(plot, "x", 2001.5), pixel(plot, "y", 0.95))
    page.mouse.down()
    page.mouse.move(pixel(plot, "x", 2007), pixel(plot, "y", 0.5), steps=3)
    page.mouse.up()
    expect(handle(page, "Medical loss ratio: end of the projection")).to_be_hidden()
    zoomed = scale(plot)
    assert zoomed == pytest.approx([0.5, 0.95], abs=0.01)
    totals = plot.locator(".point[style*='fill: rgb(28, 36, 48)']:not([display])")
    expect(totals).to_have_count(2)  # Of 2003 and 2004.
    enter(page, "Medical cutoff", "150")
    assert float(figure(page, "total.loss_ratio.2004").inner_text()) > 0.95
    expect(totals).to_have_count(1)
    enter(page, "Indemnity trend", "30")
    assert scale(plot) == zoomed
    plot.hover()
    plot.locator("[data-title='Reset axes']").click()
    expect(handle(page, "Indemnity loss ratio: end of the projection")).to_be_visible()


# Whether the chart fills its place, with the legend above the data and inside the picture.
LAID_OUT = """(plot) => {
    const place = plot.getBoundingClientRect();
    const [picture, legend, data] = [".main-svg", ".legend .bg", ".nsewdrag"]
        .map((part) => plot.querySelector(part).getBoundingClientRect());
    return Math.abs(picture.width - place.width) < 4 && legend.top >= place.top && legend.bottom <= data.top + 1;
}"""


def test_the_legend_stays_off_the_data_as_the_drawer_opens_and_the_legend_changes(page, server):
    open_workbench(page, server.account().create_filing(every_method()))
    plot = page.locator('[id="chart:loss_ratios"]')
    legends = set()

    def laid_out():
        expect(plot.locator(".legend")).to_be_attached()
        page.wait_for_function(LAID_OUT, arg=plot.element_handle())
        legends.add(plot.locator(".legend .bg").get_attribute("height"))
        return plot.bounding_box()["width"]

    first = laid_out()
    # The marks have moved since Plotly drew them, and must not go back when it lays the chart out.
    plot.scroll_into_view_if_needed()
    enter(page, "Medical trend", "3.6")
    answer = enter(page, "Medical trend", "4")
    figure(page, "indication.factor").click()
    assert laid_out() != first
    shown, fresh = plot.evaluate(BESIDE_A_FRESH_ONE, answer["charts"]["chart:loss_ratios"])
    assert shown["marks"] == fresh["marks"]
    end = plot.evaluate_handle(
        """(plot) => [...plot.querySelectorAll(".trace")]
            .find((trace) => trace.__data__[0].trace.name === "Medical, trended average").querySelector(".point")"""
    )
    assert centre(handle(page, "Medical severity: end of the projection")) == pytest.approx(centre(end), abs=1)
    page.keyboard.press("Escape")
    assert laid_out() == first
    for width in (1920, 800, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        laid_out()
    assert len(legends) > 1
