"""Finding one's way: things to try, the line of help, warnings, and controls before the scripts arrive."""

from playwright.sync_api import expect

from ratemaking import calculate, examples
from ratemaking.document.paths import set_path
from tests.browser.reviewing import serious_faults
from tests.browser.workbench import (
    cell,
    expect_indication,
    field,
    open_tab,
    open_workbench,
    paste,
    press,
    settled,
)

MEDICAL = "selections.coverages.medical"
FOCUSED_PLACE = "({ dataset }) => dataset.place ?? dataset.path"


def test_each_example_suggests_three_things_that_it_offers(open_page, server):
    page = open_page(server, server.account(), viewport={"width": 1366, "height": 768})
    for name in examples.names():
        open_workbench(page, server.example_id(name))
        things = page.locator("#to-try li button").all()
        assert len(things) == 3, name
        if name == "f-class-2008":
            for shown in (field(page, "Indemnity trend"), field(page, "Medical cutoff"), page.locator("#page-1")):
                expect(shown).to_be_in_viewport(ratio=1)
            expect(page.locator("figure.chart")).to_be_in_viewport(ratio=1)
        for thing in things:
            thing.click()
            selection = thing.get_attribute("data-selection")
            target = f'[id="{selection}"]' if selection else f"#exhibit {thing.get_attribute('data-target')}"
            expect(page.locator("#exhibit")).to_have_attribute("data-tab", thing.get_attribute("data-try-on"))
            expect(page.locator(target).first).to_be_in_viewport()
            if "tie-out" not in target:
                expect(page.locator(f"{target}:focus-within")).to_have_count(1)

    press(page, "Dismiss")
    open_workbench(page, server.example_id("f-class-2008"))
    expect(page.locator("#to-try")).to_be_hidden()
    press(page, "Things to try")
    expect(page.locator("#to-try")).to_be_visible()


def test_help_and_a_new_warning(page, server):
    open_workbench(page, server.account().create_filing("f-class-2008"))
    line = page.locator("#help-line")
    cutoff = field(page, "Medical cutoff")
    place = cutoff.bounding_box()
    cutoff.focus()
    expect(line).to_contain_text("Medical cutoff. The report at which development ends")
    expect(cutoff).to_have_accessible_description(line.inner_text().removeprefix("Medical cutoff. "))
    field(page, "Indemnity points fitted").hover()
    expect(line).to_contain_text("poor fit")
    assert cutoff.bounding_box() == place

    new = page.locator("#new-warnings")
    expect(page.locator("#warnings summary")).to_contain_text("2 warnings")
    expect(page.locator("#warnings li").first).to_be_hidden()
    # The fit's R² moves with the cutoff, and is no news.
    cutoff.fill("20")
    expect_indication(page, "1.4919")
    settled(page)
    expect(new).to_be_empty()
    cutoff.fill("60")
    expect(new).to_contain_text("a long extrapolation")
    assert serious_faults(page) == []
    open_tab(page, "Trend")
    new.get_by_role("button", name="Show").click()
    expect(cutoff).to_be_focused()
    page.locator("#warnings summary").click()
    expect(new).to_be_empty()


def test_each_kind_of_warning_leads_to_its_place(page, server):
    document = examples.load("synthetic")
    development = f"{MEDICAL}.development.incurred"
    for path, value in {
        f"{MEDICAL}.trend.exclude_years": [2013],
        f"{MEDICAL}.trend.changes": [{"from": "2040-01-01", "shift": 0.01}],
        f"{MEDICAL}.ultimate.typed.2016": 5,
        f"{MEDICAL}.ultimate.expected_loss_ratio": 0.5,
        f"{development}.step_averages.8": "3-year simple",
        f"{development}.curve.steps": [1, 2],
        "selections.coverages.indemnity.development.incurred.tail": 1.1,
        "selections.trend_to": "2036-01-01",
        "data.industry_groups.0.weight": None,
        "data.years.2.premium": 5000,
    }.items():
        set_path(document, path, value)
    paths = [doubt.path for doubt in calculate(document).doubts]
    assert len(set(paths)) >= 8
    open_workbench(page, server.account().create_filing(document))
    page.locator("#warnings summary").click()
    for path, show in zip(paths, page.locator("#all-warnings button").all(), strict=True):
        show.click()
        expect(show).not_to_be_focused()
        reached = page.locator(":focus")
        expect(reached).to_be_in_viewport()
        place = reached.evaluate(FOCUSED_PLACE)
        # The averages by step have one control between them.
        assert place.startswith(path.removesuffix(".8")), (path, place)


def test_a_paste_and_a_tab_before_the_scripts_arrive_lose_nothing(page, server):
    held = []
    page.route("**/workbench/main.js", lambda route: held.append(route), times=1)
    page.goto(f"/filings/{server.account().create_filing('f-class-2008')}/data/", wait_until="commit")
    paste(cell(page, "data.years.@2004.premium"), "7000000\n8000000\n")
    page.locator('[id="tab:trend"]').click()
    held[0].continue_()
    expect(page.locator("#exhibit")).to_have_attribute("data-tab", "trend")
    open_tab(page, "Data")
    expect(cell(page, "data.years.@2005.premium")).to_have_value("8,000,000")


def test_a_double_click_makes_one_filing(page):
    page.goto("/filings/new/")
    page.get_by_label("Name").fill("Clicked twice")
    page.get_by_label("Effective date").fill("2030-01-01")
    stopped = page.get_by_role("button", name="Continue to the data").evaluate(
        """(button) => {
            const stopped = [];
            addEventListener("submit", (event) => stopped.push(event.defaultPrevented));
            button.click();
            button.click();
            return stopped;
        }"""
    )
    assert stopped == [False, True]
