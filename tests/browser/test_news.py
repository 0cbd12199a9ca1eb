"""What others do appears without a reload, and nothing typed is lost to it."""

import pytest
from playwright.sync_api import expect

from tests.browser.reviewing import serious_faults
from tests.browser.workbench import expect_indication, field, figure, open_workbench
from tests.frontend.reviewing import F_CLASS, with_cutoff


@pytest.fixture
def filing_id(server):
    return server.account().create_filing(F_CLASS | {"name": "Watched"}, watcher="reviewer")


@pytest.fixture
def watcher(open_page, server, filing_id):
    return open_page(server, server.account("watcher"))


def save_cutoff(server, filing_id, cutoff):
    edit = {"selections": with_cutoff(cutoff)["selections"]}
    assert server.account().api.put(f"filings/{filing_id}/selections/", json=edit, headers={"If-Match": "*"}).ok


def test_a_save_and_a_comment_appear_and_unsaved_edits_stay(watcher, server, filing_id):
    open_workbench(watcher, filing_id)
    save_cutoff(server, filing_id, 20)
    thread = {"text": "@watcher, see this", "anchor": "figure", "target": "indication.factor"}
    server.account().api.post(f"filings/{filing_id}/threads/", json=thread)
    expect_indication(watcher, "1.4919")
    expect(figure(watcher, "indication.factor")).to_have_attribute("data-threads", "1")
    expect(watcher.locator("#notice-count")).to_have_text("1 new")

    field(watcher, "Medical cutoff").fill("15")
    expect_indication(watcher, "1.4819")
    save_cutoff(server, filing_id, 18)
    expect(watcher.locator("#toast")).to_have_text("actuary saved revision 3. Your unsaved edits are kept.")
    expect(field(watcher, "Medical cutoff")).to_have_value("15")

    watcher.goto("/")
    assert serious_faults(watcher) == []
    watcher.locator("#yours").get_by_role("link", name="Watched").first.click()
    expect(watcher.locator(".ends")).to_contain_text("Revision 2")
    expect(watcher.locator("main")).to_contain_text("since you last looked")


def test_the_button_to_approve_keeps_its_revision(watcher, server, filing_id):
    server.account().api.post(f"filings/{filing_id}/sign-off/", json={"step": "submit", "revision": 1})
    watcher.goto(f"/filings/{filing_id}/sign-off/")
    save_cutoff(server, filing_id, 20)
    expect(watcher.locator("#news")).to_contain_text("actuary saved revision 2.")
    expect(watcher.get_by_role("button", name="Approve revision 1")).to_be_visible()


def test_a_comment_typed_early_joins_an_unsent_one(watcher, filing_id):
    comment, held = field(watcher, "New comment"), []
    watcher.goto(f"/filings/{filing_id}/comments/")
    comment.fill("Unsent")
    watcher.goto("/")
    watcher.route("**/comments.js", lambda route: held.append(route))
    watcher.goto(f"/filings/{filing_id}/comments/", wait_until="commit")
    comment.fill("Early")
    while not held:
        watcher.wait_for_timeout(20)
    held[0].continue_()
    expect(comment).to_have_value("Unsent\n\nEarly")
