"""Two people take a filing through review. With the medical cutoff at 20, the F class tail is 1.0634."""

import pytest
from playwright.sync_api import expect

from tests.browser.reviewing import agree, go, serious_faults
from tests.browser.workbench import expect_indication, field, figure, open_tab, open_workbench, press, save
from tests.frontend.reviewing import CUTOFF, F_CLASS, with_cutoff
from tests.support.server import Api

TAIL = "medical.incurred.tail"


@pytest.fixture
def filing_id(server):
    return server.account().create_filing(F_CLASS | {"name": "Under review"}, reviewer="reviewer")


@pytest.fixture
def reviewer(open_page, server):
    return open_page(server, server.account("reviewer"))


@pytest.fixture
def suggested(server, filing_id):
    """The address that opens the workbench on a reviewer's suggestion."""
    suggestion = {"selections": with_cutoff(20)["selections"]}
    thread = {"text": "Longer?", "anchor": "selection", "target": CUTOFF, "suggestion": suggestion}
    made = server.account("reviewer").api.post(f"filings/{filing_id}/threads/", json=thread)
    return f"/filings/{filing_id}/page-1/#thread-{made.json()['id']}"


def stored(server, filing_id, part):
    return server.account().api.get(f"filings/{filing_id}/{part}/").json()


def test_submit_suggest_apply_resolve_approve_file_and_amend(page, reviewer, server, filing_id):
    actuary = page
    actuary.goto(f"/filings/{filing_id}/sign-off/")
    press(actuary, "Submit for review")
    expect(actuary.locator(".filing-bar")).to_contain_text("In review")

    reviewer.goto("/")
    reviewer.locator(f'#waiting a[href^="/filings/{filing_id}/"]').click()
    reviewer.get_by_role("link", name="Open it in the workbench").click()
    open_tab(reviewer, "Tail")
    field(reviewer, "Medical cutoff").fill("20")
    expect(figure(reviewer, TAIL)).to_have_text("1.0634")
    figure(reviewer, TAIL).click()
    press(reviewer, "Suggest")
    expect(reviewer.locator("dialog[open] .effect")).to_contain_text("+49.19%")
    field(reviewer, "Why").fill("Medical claims stay open for longer than this.")
    press(reviewer, "Send suggestion")
    expect(figure(reviewer, TAIL)).to_have_attribute("data-threads", "1")
    expect_indication(reviewer, "1.4819")
    assert stored(server, filing_id, "indication")["revision"] == 1

    go(actuary, "Comments")
    actuary.get_by_role("link", name="Medical incurred tail").click()
    thread = actuary.locator("#inspector .thread")
    expect(thread).to_contain_text("1.0367 in revision 1")
    press(actuary, "Apply suggestion")
    expect_indication(actuary, "1.4919")
    expect(thread).to_contain_text("Changed since: now 1.0634")
    expect(actuary.locator("#save")).to_be_disabled()
    press(actuary, "Resolve")
    expect(figure(actuary, TAIL)).not_to_have_attribute("data-threads", "1")

    go(reviewer, "Sign-off")
    press(reviewer, "Approve revision 2")
    expect(reviewer.locator(".filing-bar")).to_contain_text("Approved")
    go(actuary, "Sign-off")
    press(actuary, "File revision 2")
    agree(actuary, "File revision 2")
    expect(actuary.locator("#standing")).to_contain_text("with the approval of reviewer")

    reviewer.goto("/accounts/")
    field(reviewer, "Token name").fill("Rate model")
    field(reviewer, "Read-only").check()
    press(reviewer, "Create token")
    client = Api(server.url, field(reviewer, "Your new token").input_value())
    filed = client.get(f"filings/{filing_id}/indication/").json()
    assert (filed["status"], filed["revision"], filed["figures"]["indication.factor"]) == ("filed", 2, 1.4919)
    assert client.post(f"filings/{filing_id}/threads/", json={"text": "Written"}).status_code == 403

    press(actuary, "Begin an amendment")
    expect(actuary.get_by_role("heading", level=1)).to_have_text("Under review, amendment 1")
    field(actuary, "Medical cutoff").fill("15")
    expect_indication(actuary, "1.4819")
    save(actuary, "Back to the shorter tail")
    expect(actuary.locator("#toast")).to_contain_text("Saved as revision 2")
    go(actuary, "Sign-off")
    actuary.get_by_role("link", name="See the difference").click()
    expect(actuary.locator("#moved")).to_contain_text("-1.00 points")
    assert client.get(f"filings/{filing_id}/indication/").json() == filed


def test_applying_a_suggestion_keeps_unsaved_edits(page, server, filing_id, suggested):
    page.goto(suggested)
    field(page, "Experience years").fill("4")
    press(page, "Apply suggestion")
    expect(page.locator("#toast")).to_contain_text("Your unsaved edits are on top of it")
    expect(field(page, "Medical cutoff")).to_have_value("20")
    assert stored(server, filing_id, "document")["selections"] == with_cutoff(20)["selections"]

    go(page, "Sign-off")
    expect(page.get_by_text("Your workbench has unsaved edits")).to_be_visible()
    go(page, "Workbench")
    save(page)
    expect(page.locator("#toast")).to_contain_text("Saved as revision 3")
    assert stored(server, filing_id, "document")["selections"] == with_cutoff(20, experience_years=4)["selections"]


def test_an_unsaved_edit_of_the_same_selection_is_not_overwritten(page, suggested):
    page.goto(suggested)
    press(page, "Preview it")
    expect_indication(page, "1.4919")
    field(page, "Medical cutoff").fill("18")
    press(page, "Apply suggestion")
    expect(page.locator("#toast")).to_contain_text("Your unsaved edits are kept as they were")
    expect(field(page, "Medical cutoff")).to_have_value("18")
    save(page)
    expect(page.locator("#conflict")).to_contain_text("cutoff")


def test_a_comment_typed_before_the_scripts_arrive_is_kept(page, filing_id):
    held, comment = [], field(page, "New comment")
    page.route("**/review/comments.js", lambda route: held.append(route), times=1)
    page.goto(f"/filings/{filing_id}/comments/", wait_until="commit")
    comment.fill("Too early")
    page.get_by_role("button", name="Add comment").click()
    held[0].continue_()
    page.wait_for_load_state()
    expect(comment).to_have_value("Too early")
    press(page, "Add comment")
    expect(page.locator("#open-threads")).to_contain_text("Too early")
    assert page.url.endswith("/comments/")


def test_overruling_a_saved_edit_is_confirmed_first(page, server, filing_id, suggested):
    page.route("**/news/", lambda route: route.fulfill(status=404))  # So that the page does not hear of the edit.
    page.goto(f"/filings/{filing_id}/comments/", wait_until="networkidle")
    edit = {"selections": with_cutoff(18)["selections"]}
    server.account().api.put(f"filings/{filing_id}/selections/", json=edit, headers={"If-Match": "*"})
    press(page, "Apply suggestion")
    expect(page.locator(".suggestion")).to_contain_text("the latest is revision 2")
    press(page, "Apply suggestion")
    agree(page, "Apply it anyway")
    expect(page.locator(".filing-bar")).to_contain_text("Revision 3")
    expect(page.locator(".filing-bar")).to_contain_text("+49.19%")


def test_a_half_typed_comment_survives_a_repaint_a_reload_and_an_absent_server(
    reviewer, server, filing_id, console_errors
):
    page, comment = reviewer, field(reviewer, "New comment")
    open_workbench(page, filing_id)
    figure(page, "indication.factor").click()
    comment.fill("Half a thought")
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4919")
    expect(comment).to_have_value("Half a thought")
    figure(page, "indication.change").click()
    expect(comment).to_have_value("")
    page.reload()
    figure(page, "indication.factor").click()
    expect(comment).to_have_value("Half a thought")

    page.context.set_offline(True)
    press(page, "Add comment")
    expect(page.locator("#inspector")).to_contain_text("The server cannot be reached. What you typed is kept.")
    page.context.set_offline(False)
    console_errors[:] = [error for error in console_errors if "ERR_INTERNET_DISCONNECTED" not in error]
    page.get_by_label("Attach my previewed selections").check()
    comment.press("Control+Enter")
    expect(page.locator("#inspector .thread")).to_contain_text("from 15 to 20")
    expect(comment).to_have_value("")
    (thread,) = stored(server, filing_id, "threads")["results"]
    assert [said["text"] for said in thread["comments"]] == ["Half a thought"]


def test_a_suggestion_that_cannot_be_sent_says_why_and_keeps_its_words(reviewer, server, filing_id):
    page, alert = reviewer, reviewer.locator("dialog[open] [role=alert]")
    open_workbench(page, filing_id)
    press(page, "Suggest")
    expect(page.locator("#toast")).to_contain_text("Change a selection first")
    field(page, "Medical cutoff").fill("20")
    press(page, "Suggest")
    press(page, "Send suggestion")
    expect(alert).to_contain_text("is empty")

    field(page, "Why").fill("Longer?")
    cookies = page.context.cookies()
    page.context.clear_cookies(name="sessionid")
    press(page, "Send suggestion")
    expect(alert).to_contain_text("Your sign-in has expired")
    page.context.add_cookies(cookies)
    page.reload()
    press(page, "Suggest")
    press(page, "Send suggestion")
    expect(page.locator("#toast")).to_contain_text("Sent your suggestion")
    (thread,) = stored(server, filing_id, "threads")["results"]
    assert (thread["target"], thread["comments"][0]["text"]) == (CUTOFF, "Longer?")


def test_a_reply_being_typed_outlasts_the_replies_of_others(page, server, filing_id, suggested):
    page.goto(f"/filings/{filing_id}/comments/")
    field(page, "Reply").fill("I think")
    thread = suggested.rpartition("-")[2]
    server.account("reviewer").api.post(f"filings/{filing_id}/threads/{thread}/comments/", json={"text": "Well?"})
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.locator(".thread")).to_contain_text("Well?")
    page.keyboard.type(" so too.")
    press(page, "Resolve")
    page.get_by_text("Resolved 1").click()
    expect(page.locator(".thread.resolved")).to_contain_text("I think so too.")
    press(page, "Reopen")
    expect(page.locator("#open-threads .thread")).to_be_focused()
    expect(field(page, "Reply")).to_have_value("")


def test_a_note_for_the_record_is_kept_until_it_is_recorded(page, filing_id):
    note = field(page, "Note for the record (optional)")
    page.goto(f"/filings/{filing_id}/sign-off/")
    note.fill("Ready.\nSee the tail.")
    page.reload()
    press(page, "Submit for review")
    expect(page.locator("#record")).to_contain_text("Ready. See the tail.")
    page.wait_for_load_state()
    expect(note).to_have_value("")


def test_markers_on_an_exhibit_and_a_selection_outlast_a_repaint(page, filing_id, suggested):
    open_workbench(page, filing_id, "tail")
    press(page, "Comment")
    field(page, "New comment").fill("Show the other curves.")
    press(page, "Add comment")
    expect(page.locator("dialog[open] .thread")).to_contain_text("Show the other curves.")
    assert serious_faults(page) == []
    page.keyboard.press("Escape")
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4919")
    expect(page.locator("#tabs [data-threads]")).to_have_text("Tail")
    expect(page.locator("#panel [data-threads]")).to_have_attribute("data-note", CUTOFF)


def test_a_scenario_is_saved_updated_renamed_and_adopted(page, filing_id):
    open_workbench(page, filing_id)
    field(page, "Medical cutoff").fill("25")
    press(page, "Save as scenario")
    field(page, "Scenario name").fill("Long")
    press(page, "Save scenario")
    expect(page.locator("#toast")).to_contain_text("Saved the scenario")
    press(page, "Discard")
    expect_indication(page, "1.4819")

    go(page, "Scenarios")
    page.get_by_role("link", name="Open").click()
    expect(field(page, "Medical cutoff")).to_have_value("25")
    field(page, "Medical cutoff").fill("20")
    press(page, "Save as scenario")
    press(page, "Update this scenario")
    expect(page.locator("#toast")).to_contain_text("Saved the scenario")
    expect(page.locator("#discard")).to_be_disabled()

    go(page, "Scenarios")
    press(page, "Rename")
    page.keyboard.type("To 20\n")
    expect(page.locator("#scenarios tbody tr")).to_contain_text(["To 20 +49.19%"])
    press(page, "Adopt")
    agree(page, "Adopt")
    expect(page.locator(".filing-bar")).to_contain_text("+49.19%")


def test_the_pages_have_no_serious_fault_of_accessibility(page, server, filing_id, suggested):
    api, edit = server.account().api, {"selections": with_cutoff(18)["selections"]}
    api.post(f"filings/{filing_id}/scenarios/", json={"name": "To 20", "selections": with_cutoff(20)["selections"]})
    api.put(f"filings/{filing_id}/selections/", json=edit, headers={"If-Match": "*"})
    own = ("comments", "history", "history/compare", "scenarios", "sign-off", "members")
    general = ("/", "/accounts/", "/accounts/password/", "/accounts/reset/", "/accounts/sign-in/", "/nowhere/")
    faults = []
    for address in (*general, *(f"/filings/{filing_id}/{name}/" for name in own), suggested):
        page.goto(address)
        if address == suggested:
            expect(page.locator("#inspector .thread")).to_be_focused()
        faults += serious_faults(page)
    assert faults == []


def test_adopting_asks_first_even_before_the_scripts_arrive(page, server, filing_id):
    scenario = {"name": "To 20", "selections": with_cutoff(20)["selections"]}
    server.account().api.post(f"filings/{filing_id}/scenarios/", json=scenario)
    held, asked = [], []
    page.route("**/pages.js", lambda route: held.append(route))
    page.on("dialog", lambda box: (asked.append(box.message), box.dismiss()))
    page.goto(f"/filings/{filing_id}/scenarios/", wait_until="commit")
    page.get_by_role("button", name="Adopt").click()
    held[0].continue_()
    page.wait_for_load_state()
    assert len(asked) == 1
    assert stored(server, filing_id, "revisions")["count"] == 1
