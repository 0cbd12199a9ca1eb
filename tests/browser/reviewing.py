"""Driving the review pages as a user does."""

from axe_playwright_python.sync_playwright import Axe

from tests.browser.workbench import scripted


def go(page, title):
    page.get_by_role("navigation", name="This filing").get_by_role("link", name=title).click()
    scripted(page)


def agree(page, button):
    page.locator("dialog[open]").get_by_role("button", name=button).click()
    scripted(page)


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [
        (page.url, fault["id"], [node["html"][:120] for node in fault["nodes"][:3]])
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]
