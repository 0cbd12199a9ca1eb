"""Driving the workbench as a user does."""

from playwright.sync_api import expect


def open_workbench(page, filing_id, tab="page-1"):
    page.goto(f"/filings/{filing_id}/{tab}/")
    settled(page)


def scripted(page):
    """A click that leads to a page returns before that page's scripts have run."""
    page.wait_for_load_state()


def settled(page):
    """Wait until every edit has been answered and painted."""
    scripted(page)
    page.evaluate("import('/static/frontend/workbench/state.js').then((state) => state.workbench.settle())")


def field(page, name):
    return page.get_by_label(name, exact=True)


def figure(page, id):
    return page.locator(f'#exhibit td[data-figure="{id}"]').first


def cell(page, path):
    return page.locator(f'#exhibit [data-path="{path}"]')


def go_to(page, path):
    """A cell that may be out of sight, as a Show button does."""
    settled(page)
    page.evaluate("(path) => import('/static/frontend/workbench/grid.js').then((grid) => grid.show(path))", path)
    return cell(page, path)


def press(page, name):
    scripted(page)
    page.get_by_role("button", name=name, exact=True).click()


def begin_with_a_loss_run(page, name):
    """A new filing by accident year, as far as its import dialog, which is returned."""
    page.goto("/filings/new/")
    page.get_by_label("Name").fill(name)
    page.get_by_label("Effective date").fill("2026-04-01")
    page.get_by_label("Basis").select_option("Accident year")
    page.get_by_label("What you have").select_option("loss_run")
    press(page, "Continue to the data")
    settled(page)
    press(page, "Import a loss run")
    return page.locator("dialog.importing")


def open_tab(page, title):
    scripted(page)
    link = page.locator("#tabs").get_by_role("link", name=title, exact=True)
    link.click()
    expect(link).to_have_attribute("aria-current", "page")


def switch_to(page, *titles):
    """A coverage, and Paid or Incurred."""
    settled(page)
    for title in titles:
        link = page.locator("#parts a", has=page.get_by_text(title, exact=True))
        link.click()
        expect(link).to_have_attribute("aria-current", "true")


def unfold(page, group, title):
    page.locator("#panel > section", has=page.get_by_role("heading", name=group, exact=True)).locator(
        "summary", has_text=title
    ).click()


def expect_indication(page, factor):
    expect(page.locator("#indication-factor")).to_have_text(factor)


def paste(target, text):
    target.focus()
    target.evaluate(
        """(element, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        text,
    )


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def save(page, note=""):
    press(page, "Save")
    page.locator("#save-dialog").get_by_label("Note").fill(note)
    press(page, "Save revision")


def plotted(page, chart, series):
    """The y values that Plotly holds for a series."""
    plot = page.locator(f'[id="chart:{chart}"]')
    expect(plot.locator(".point").first).to_be_attached()
    return plot.evaluate("(plot, name) => plot.data.find((trace) => trace.name === name)?.y", series)
