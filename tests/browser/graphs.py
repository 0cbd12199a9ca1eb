"""Making selections on the graphs, as a user does: by the pointer, at what the axes show."""

from playwright.sync_api import expect

from tests.browser.workbench import settled

# Where an axis puts a value, in the window: read off its first and last labels, and their lines of the grid.
_PIXEL = """(plot, [letter, value]) => {
    const ticks = [...plot.querySelectorAll(`.${letter}tick text`)];
    const frame = plot.querySelector(".main-svg").getBoundingClientRect();
    const [low, high] = [ticks[0], ticks.at(-1)].map((tick) => {
        const { e, f } = tick.transform.baseVal.consolidate().matrix;
        return { at: letter === "x" ? frame.left + e : frame.top + f, value: +tick.textContent.replace("−", "-") };
    });
    return low.at + ((value - low.value) / (high.value - low.value)) * (high.at - low.at);
}"""


def chart(page, id):
    plot = page.locator(f'[id="chart:{id}"]')
    expect(plot.locator(".point").first).to_be_attached()
    return plot


def handle(page, name):
    """Such as `Medical loss ratio: end of the projection`. The first, if several graphs have it."""
    return page.locator("#exhibit").get_by_role("slider", name=name, exact=True).first


def year_point(page, subject, year):
    return page.locator("#exhibit").get_by_role("button", name=f"{subject}, {year}", exact=True).first


def centre(part):
    box = part.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def pixel(part, letter, value):
    """Of a value on the axis of the graph that `part` is on."""
    return part.locator("xpath=ancestor-or-self::*[contains(@class, 'js-plotly-plot')]").evaluate(
        _PIXEL, [letter, value]
    )


def grab(page, slider):
    slider.hover()
    page.mouse.down()
    expect(slider).to_contain_class("dragged")
    return centre(slider)


def let_go(page):
    page.mouse.up()
    expect(page.locator(".handle.dragged")).to_have_count(0)
    settled(page)


def drag_by(page, slider, right=0, down=0):
    x, y = grab(page, slider)
    page.mouse.move(x + right, y + down, steps=4)
    let_go(page)


def click_year(page, subject, year):
    year_point(page, subject, year).click()
    settled(page)


def drag_start(page, subject, years_later):
    slider = handle(page, f"{subject}: start of the fit")
    slider.scroll_into_view_if_needed()
    drag_by(page, slider, right=pixel(slider, "x", years_later) - pixel(slider, "x", 0))


def drag_end(page, subject, height):
    slider = handle(page, f"{subject}: end of the projection")
    slider.scroll_into_view_if_needed()
    drag_by(page, slider, down=pixel(slider, "y", height) - centre(slider)[1])


def drag_cutoff(page, triangle, age):
    """`age` is as the axis has it: a report, or months."""
    slider = handle(page, f"{triangle}: cutoff")
    slider.scroll_into_view_if_needed()
    drag_by(page, slider, right=pixel(slider, "x", age) - centre(slider)[0])
