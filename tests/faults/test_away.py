"""The database or the server is away, or a sign-in has expired. At -4% for frequency, 0.9379 becomes 0.9705."""

import pytest
import requests
from playwright.sync_api import expect

from tests.browser.reviewing import serious_faults
from tests.browser.workbench import expect_indication, field, open_workbench, press, save
from tests.support.server import exported

EXPIRE = """
from django.contrib.sessions.models import Session
from django.utils import timezone
import sys
assert Session.objects.filter(pk=sys.argv[1]).update(expire_date=timezone.now())
"""
PARTS = [("database", "The database is not answering."), ("web", "The server cannot be reached.")]


@pytest.fixture
def console_errors():
    errors = []
    yield errors
    # Chromium reports each request that fails.
    assert [error for error in errors if not error.startswith("Failed to load resource")] == []


def stop(team, part):
    process = team.parts.get(part, team)
    process.stop() if part == "database" else process.kill()
    return process


def stored(account, filing):
    pulled = account.api.get(f"filings/{filing}/indication/").json()
    return pulled["revision"], pulled["factor"]


def test_without_the_database_every_answer_is_a_plain_503(team):
    account = team.account()
    filing, cookies = account.create_filing(), {"sessionid": account.session}
    stop(team, "database")
    for path in ("/", f"/filings/{filing}/page-1/", "/accounts/invitation/0123abcd/", "/no-such-page/"):
        page = requests.get(team.url + path, cookies=cookies, headers={"Accept": "text/html"})
        assert (page.status_code, page.headers["Retry-After"]) == (503, "5")
        assert "<h1>The database is not answering</h1>" in page.text
    for answer in (account.api.get(f"filings/{filing}/indication/"), account.api.post("filings/", json={})):
        assert (answer.status_code, answer.json()["code"]) == (503, "unavailable")
    assert [requests.get(f"{team.url}/{route}/").status_code for route in ("health", "ready")] == [200, 503]
    assert not team.is_healthy("web")
    assert "/accounts/invitation/[withheld] was answered with 503" in team.logs
    assert "0123abcd" not in team.logs

    team.parts["database"].start()
    # Enough to meet each thread's dead connection.
    assert [stored(account, filing) for _ in range(24)] == [(1, 0.9379)] * 24
    assert exported(account.api, filing, "xlsx").startswith(b"PK")


@pytest.mark.parametrize(("part", "message"), PARTS)
def test_an_edit_is_kept_and_saved_afterwards(team, open_page, part, message):
    account = team.account()
    page, filing = open_page(team, account), account.create_filing()
    open_workbench(page, filing)
    process = stop(team, part)
    field(page, "Frequency trend").fill("-4.0%")
    expect(page.locator("#connection")).to_contain_text(f"{message} Your edits are kept in this browser")
    expect(page.locator("#connection")).to_contain_text("out of date")
    if part == "database":
        page.reload()
        expect(page.get_by_role("heading", name="The database is not answering")).to_be_visible()
        assert serious_faults(page) == []
    process.start()
    if part == "database":
        page.reload()
    expect_indication(page, "0.9705")
    expect(page.locator("#connection")).to_be_hidden()

    stop(team, part)
    save(page, "Slower decline")
    expect(page.locator("#save-dialog")).to_contain_text(message)
    process.start()
    press(page, "Save revision")
    expect(page.locator("#toast")).to_have_text("Saved as revision 2.")
    assert stored(account, filing) == (2, 0.9705)
    assert account.api.get(f"filings/{filing}/revisions/2/").json()["note"] == "Slower decline"


@pytest.mark.parametrize(("part", "message"), PARTS)
def test_a_comment_is_kept_and_sent_afterwards(team, open_page, part, message):
    account = team.account()
    page, filing = open_page(team, account), account.create_filing()
    page.goto(f"/filings/{filing}/comments/")
    page.locator("textarea[name=text]").fill("Is the tail long enough?")
    process = stop(team, part)
    press(page, "Add comment")
    expect(page.get_by_text(f"{message} What you typed is kept.")).to_be_visible()
    process.start()
    page.reload()
    expect(page.locator("textarea[name=text]")).to_have_value("Is the tail long enough?")
    with page.expect_response(lambda response: response.url.endswith("/start/") and response.ok):
        press(page, "Add comment")
    [thread] = account.api.get(f"filings/{filing}/threads/").json()["results"]
    assert [comment["text"] for comment in thread["comments"]] == ["Is the tail long enough?"]


def test_an_edit_outlives_a_sign_in_that_expired(team, open_page):
    account = team.account("late")
    page, filing = open_page(team, account), account.create_filing()
    open_workbench(page, filing)
    team.run_python(EXPIRE, account.session)
    field(page, "Frequency trend").fill("-4.0%")
    expect(page.locator("#connection")).to_contain_text("Your sign-in has expired. Your edits are kept")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    opened.value.get_by_label("User name").fill(account.username)
    opened.value.get_by_label("Password").fill(account.password)
    press(opened.value, "Sign in")
    expect_indication(page, "0.9705")
    save(page)
    expect(page.locator("#toast")).to_have_text("Saved as revision 2.")
    assert stored(account, filing) == (2, 0.9705)


def test_a_save_whose_answer_was_lost_is_not_stored_twice(team, open_page):
    account = team.account()
    page, filing = open_page(team, account), account.create_filing()
    open_workbench(page, filing)
    field(page, "Frequency trend").fill("-4.0%")
    expect_indication(page, "0.9705")
    page.route("**/save/", lambda route: (route.fetch(), route.abort()), times=1)
    save(page)
    expect(page.locator("#save-dialog")).to_contain_text("The server cannot be reached.")
    with page.expect_response("**/save/"):
        press(page, "Save revision")
    assert stored(account, filing) == (2, 0.9705)
