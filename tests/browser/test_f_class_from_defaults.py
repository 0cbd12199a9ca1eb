"""The bureau's medical selections for the F class, made again on the exhibits."""

from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.choosing import choose_average, choose_fit, exclude_ratio
from tests.browser.graphs import drag_cutoff, drag_start
from tests.browser.workbench import (
    expect_indication,
    field,
    figure,
    open_tab,
    open_workbench,
    settled,
    switch_to,
    unfold,
)


def test_the_medical_selections_are_made_on_the_graphs_and_tables_and_give_the_published_tail(page, server):
    document = examples.load("f-class-2008")
    published = document["selections"]["coverages"].pop("medical")
    for notes in (document.get("assumed", {}), document["selections"].get("reasons", {})):
        for path in [path for path in notes if path.startswith("selections.coverages.medical")]:
            del notes[path]
    open_workbench(page, server.account().create_filing(document), "development")

    switch_to(page, "Medical")
    choose_average(page, "medical.incurred", "7-year simple")
    for year, steps in published["development"]["incurred"]["excluded"].items():
        for step in steps:
            exclude_ratio(page, "medical.incurred", year, step)

    open_tab(page, "Tail")
    tail = figure(page, "medical.incurred.tail")
    expect(tail).to_have_text("1.0000")
    # No graph or table offers these three.
    field(page, "Medical tail curve").select_option("Reciprocal")
    field(page, "Medical curve gives").select_option("Steps and tail")
    unfold(page, "Medical", "Development and tail")
    field(page, "Medical anchor at the cutoff").check()
    settled(page)
    # The default cutoff is the bureau's, so it is dragged away and back.
    drag_cutoff(page, "Medical incurred", 20)
    expect(tail).not_to_have_text("1.0367")
    drag_cutoff(page, "Medical incurred", 15)
    expect(field(page, "Medical cutoff")).to_have_value("15")
    expect(tail).to_have_text("1.0367")

    open_tab(page, "Trend summary")
    choose_fit(page, "medical", "linear", 7)
    open_tab(page, "Trend")
    drag_start(page, "Medical loss ratio", -3)
    expect(field(page, "Medical points fitted")).to_have_value("10")
    expect_indication(page, "1.4819")
    made = page.evaluate("import('/static/frontend/workbench/state.js').then((state) => state.workbench.document)")
    medical = made["selections"]["coverages"]["medical"]
    assert medical["trend"] == published["trend"]
    assert medical["development"]["incurred"]["excluded"] == published["development"]["incurred"]["excluded"]
