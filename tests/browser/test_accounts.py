"""From the first link to a second member, as a new user would go."""

import re

import pytest
from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.reviewing import agree, serious_faults
from tests.browser.workbench import field, press
from tests.support.server import PASSWORD


def create_account(page, link, username):
    page.goto(link)
    field(page, "User name").fill(username)
    field(page, "Password").fill(PASSWORD)
    field(page, "Password again").fill(PASSWORD)
    assert serious_faults(page) == []
    page.keyboard.press("Enter")


def test_the_first_user_lands_on_the_examples_and_invites_a_reviewer(start_server, open_page):
    server = start_server()
    first, second = open_page(server), open_page(server)
    create_account(first, server.first_link, "first")
    expect(first.locator("#examples tbody tr")).to_have_count(len(examples.names()))
    expect(first.get_by_role("row", name="Synthetic data")).to_have_count(2)
    first.get_by_role("link", name="PCRB F class").click()
    first.get_by_role("link", name="Members").click()
    press(first, "Make a link")
    link = field(first, "Invitation link").input_value()
    first.reload()
    expect(first.get_by_role("button", name="Revoke")).to_have_count(1)

    create_account(second, link, "second")
    expect(second.locator("#indication-factor")).to_have_text("1.4819")
    first.reload()
    expect(field(first, "Role of second")).to_have_value("reviewer")

    press(second, "Sign out")
    for _ in range(5):
        field(second, "User name").fill("second")
        field(second, "Password").fill("not the password")
        with second.expect_navigation():
            press(second, "Sign in")
    expect(second.get_by_role("heading", name="Too many attempts")).to_be_visible()

    first.get_by_role("link", name="first", exact=True).click()
    first.get_by_role("link", name="All accounts").click()
    first.get_by_role("row", name="second").get_by_role("button", name="Make a reset link").click()
    second.goto(field(first, "Reset link for second").input_value())
    assert serious_faults(first) == serious_faults(second) == []
    field(second, "New password").fill("another long phrase")
    field(second, "New password again").fill("another long phrase")
    press(second, "Set password")
    expect(second.get_by_role("heading", name="Examples")).to_be_visible()


@pytest.mark.parametrize("button", ["Create token", "Make a link"])
def test_a_reload_before_the_scripts_arrive_makes_no_second_secret(server, open_page, button):
    page = open_page(server, server.account(), java_script_enabled=False)
    page.goto("/accounts/")
    revocable = page.get_by_role("button", name="Revoke")
    before = revocable.count()
    for made in (1, 2):
        field(page, "Token name").fill("Pricing model")
        press(page, button)
        expect(page.locator("#secret")).to_be_visible()
        page.reload()
        expect(page.get_by_text("That form was already sent.")).to_be_visible()
        expect(revocable).to_have_count(before + made)


def test_deleting_an_unfinished_filing_is_confirmed_first(page, server):
    server.account().api.post("drafts/", json={"document": {"name": "Half entered"}})
    page.goto("/")
    row = page.get_by_role("row", name=re.compile("Half entered"))
    row.get_by_role("button", name="Delete").click()
    page.keyboard.press("Escape")
    page.reload()
    row.get_by_role("button", name="Delete").click()
    agree(page, "Delete")
    expect(page.get_by_text("Deleted the unfinished filing.")).to_be_visible()
    expect(row).to_have_count(0)
