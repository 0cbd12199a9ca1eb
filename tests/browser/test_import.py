"""The import dialog in the Data tab. The data is synthetic."""

import pytest
from playwright.sync_api import expect

from tests.browser.workbench import cell, press, settled
from tests.formats.reading.files import ROWS, WIDE, long, workbook

TRIANGLE = "data.coverages.0.triangles.incurred"
OPEN_TRIANGLE = "Upload or paste Losses Incurred Losses"


@pytest.fixture
def dialog(page):
    """The dialog of a new filing's triangle, open."""
    page.goto("/filings/new/")
    page.get_by_label("Name").fill("Imported")
    page.get_by_label("Effective date").fill("2023-01-01")
    page.get_by_label("Coverages").fill("Losses")
    page.get_by_label("What you have").select_option("incurred")
    press(page, "Continue to the data")
    settled(page)
    press(page, OPEN_TRIANGLE)
    return page.locator("dialog.importing")


def upload(dialog, content, name="losses.xlsx"):
    dialog.get_by_label("Choose a file").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def expect_total(dialog, total):
    expect(dialog.locator("#import-total")).to_have_text(total)


def test_questions_are_answered_and_choices_corrected(page, dialog):
    increments = [["Year", 12, 24, 36], [2019, 1000, 500, 200], [2020, 1100, 550], [2021, 1200]]
    upload(dialog, workbook({"Ours": increments, "<b>Theirs": ROWS}))
    sheet = dialog.get_by_label("Several sheets")
    expect(sheet.locator("option").last).to_have_text("<b>Theirs")
    expect(dialog.locator("#import-accept")).to_be_disabled()
    sheet.select_option("Ours")
    dialog.get_by_label("cumulative or incremental").select_option("Incremental")
    expect_total(dialog, "4,550")

    as_of = dialog.get_by_label("As of year")
    as_of.fill("1990")
    expect(dialog.get_by_role("alert")).to_contain_text("No amount is valued by 1990")
    expect(as_of).to_be_focused()
    as_of.fill("2020")
    expect_total(dialog, "2,600")

    # Answers about one sheet do not follow to another, whose amounts would be added up a second time.
    dialog.locator("select[name=sheet]").select_option(index=1)
    expect_total(dialog, "4,550")
    press(page, "Use this triangle")
    expect(cell(page, f"{TRIANGLE}.2019.2")).to_have_value("1,700")


def test_a_company_is_picked_and_its_premium_replaces_none_unasked(page, dialog):
    text = long("Company,Year,Age,Paid,Premium", lambda y, r, a: f"Acme,{y},{r},{a},5000\nBest,{y},{r},1,7")
    upload(dialog, text.encode(), "losses.csv")
    expect(dialog.locator(".notice.warning")).to_contain_text('Added up all 2 values of "Company"')
    expect(dialog.locator(".notice.warning")).to_contain_text("but the file calls these amounts paid")
    dialog.locator("select[name=where]").select_option("Acme")
    expect_total(dialog, "4,550")
    press(page, "Use this triangle")
    expect(cell(page, "data.years.@2019.premium")).to_have_value("5,000")

    for asked, premium in ((False, "5,000"), (True, "5,007")):
        press(page, OPEN_TRIANGLE)
        press(page, "Use losses.csv again")
        expect(dialog.get_by_label("Also take the premium")).not_to_be_checked()
        dialog.get_by_label("Also take the premium").set_checked(asked)
        press(page, "Use this triangle")
        expect(cell(page, f"{TRIANGLE}.2019.0")).to_have_value("1,001")
        settled(page)
        expect(cell(page, "data.years.@2019.premium")).to_have_value(premium)


def test_a_pasted_premium_column_by_keyboard(page, dialog):
    expect(dialog).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name=OPEN_TRIANGLE)).to_be_focused()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("navigator.clipboard.writeText('$5,000\\r\\n$5,200\\r\\n')")
    page.get_by_role("button", name="Upload or paste Experience").press("Enter")
    expect(dialog).to_be_visible()
    page.keyboard.press("ControlOrMeta+V")
    expect(dialog.get_by_label("What does column A hold?")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    expect(dialog.locator("fieldset select[name=columns]")).to_be_focused()
    dialog.get_by_label("What is the first year?").focus()
    page.keyboard.type("2019")
    expect(dialog.locator("#import-values tbody tr").last).to_have_text("20205,200")
    dialog.locator("#import-accept").press("Enter")
    expect(cell(page, "data.years.@2020.premium")).to_have_value("5,200")


def test_a_late_answer_does_not_replace_a_newer_one(page, dialog):
    held = []
    page.route("**/import/read/", lambda route: held.append(route), times=1)
    with page.expect_request("**/import/read/"):
        dialog.get_by_label("Or paste").fill(WIDE.replace("1200", "9999"))
    dialog.get_by_label("Or paste").fill(WIDE)
    expect_total(dialog, "4,550")
    with page.expect_event("requestfinished"):
        held[0].continue_()
    press(page, "Use this triangle")
    expect(cell(page, f"{TRIANGLE}.2021.0")).to_have_value("1,200")


def test_what_cannot_be_read_is_explained_and_cannot_be_accepted(page, dialog, console_errors, tmp_path):
    dialog.get_by_label("Or paste").fill(WIDE.replace("1650", "<img src=x>"))
    expect(dialog.get_by_role("alert")).to_have_text('Line 3, column C: "<img src=x>" is not a number.')
    (tmp_path / "large.csv").write_bytes(bytes(20 * 2**20 + 1))
    dialog.get_by_label("Choose a file").set_input_files(tmp_path / "large.csv")
    expect(dialog.get_by_role("status")).to_contain_text("limit of 20 MB")

    page.route("**/import/read/", lambda route: route.abort(), times=1)
    upload(dialog, WIDE.encode())
    expect(dialog.get_by_role("status")).to_contain_text("cannot be reached")
    expect(dialog.locator("#import-accept")).to_be_disabled()
    console_errors.clear()
    press(page, "Try again")
    expect_total(dialog, "4,550")


def test_a_blank_template_is_offered(page, dialog):
    with page.expect_download() as download:
        dialog.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename == "triangle-template.csv"
    assert download.value.path().read_text("utf-8-sig").startswith("Year,Report 1,Report 2")


def test_a_diagonal_a_history_of_changes_and_a_column_that_matched_nothing(page, dialog):
    dialog.get_by_label("Or paste").fill("Year,15,27\n7/1/19-6/30/20,500,700\n7/1/20-6/30/21,600,\nTotal,1100,700")
    expect(dialog.locator("#import-control")).to_contain_text("3,600 in the file, 1,800 taken")
    press(page, "Use this triangle")
    expect(page.get_by_label("Each year starts in")).to_have_value("7")
    expect(page.get_by_label("First report, months")).to_have_value("15")

    press(page, "Append a diagonal to Losses Incurred Losses")
    dialog.get_by_label("Or paste").fill("Year,27,39\n2019,710,800\n2020,850,")
    expect(dialog.locator("#import-history tbody")).to_have_text("20192700710")
    press(page, "Append this diagonal")
    expect(cell(page, f"{TRIANGLE}.2019.2")).to_have_value("800")
    expect(cell(page, f"{TRIANGLE}.2019.0")).to_have_value("500")

    press(page, "Upload or paste Rate Changes")
    dialog.get_by_label("Or paste").fill("Effective,Change\n2021-04-01,5%\n2022-04-01,-2.5%")
    press(page, "Use these figures")
    expect(cell(page, "data.rate_changes.1.change")).to_have_value("-2.5")

    press(page, "Upload or paste Experience")
    dialog.get_by_label("Or paste").fill("Year,Premium,Xyz\n2019,5000,12\n2020,5100,13")
    dialog.locator(".import-result").get_by_label("Xyz").select_option("Xyz=claim_count")
    expect(dialog.locator("#import-values")).to_contain_text("13")
    press(page, "Use these figures")
    expect(cell(page, "data.years.@2020.claim_count")).to_have_value("13")
