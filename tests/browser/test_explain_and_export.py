from playwright.sync_api import expect
from pypdf import PdfReader

from ratemaking import examples
from tests.browser.reviewing import serious_faults
from tests.browser.workbench import field, figure, open_workbench, press


def test_a_figure_is_followed_by_keyboard_down_to_a_selection_and_its_reason(page, server):
    document = examples.load("loss-cost-2014")
    document["selections"]["reasons"] = {"selections.frequency.annual": "Selected by staff."}
    open_workbench(page, server.account().create_filing(document))
    panel = page.locator("#inspector-explanation")

    figure(page, "indemnity.trended.2009").evaluate("cell => { cell.tabIndex = 0; cell.focus(); }")
    page.keyboard.press("Enter")
    expect(panel).to_contain_text("0.4978 × 0.9025 = 0.4493")
    expect(page.locator("#exhibit .explained-input")).to_have_text(["0.4978"])
    assert serious_faults(page) == []

    for id in ("indemnity.trend.combined.2009", "frequency.factor.2009", "frequency.annual.1", "frequency.rate.1"):
        panel.locator(f'[data-explain="{id}"]').first.press("Enter")
        expect(panel.locator("code")).to_have_text(id)
        expect(panel.get_by_role("heading", level=2)).to_be_focused()
    expect(panel).to_contain_text("Selected by staff.")
    expect(page.locator("#exhibit")).to_have_attribute("data-tab", "frequency")

    press(page, "Back")
    expect(panel).to_contain_text("1 + (-4.80%) = 0.9520")
    field(page, "Frequency trend").fill("-3")
    expect(panel).to_contain_text("1 + (-3.00%) = 0.9700")
    expect(field(page, "Frequency trend")).to_be_focused()
    expect(page.locator("#exhibit .explained-input")).to_have_text(["-3.00%"])

    press(page, "Close")
    expect(page.locator(".explained-input")).to_have_count(0)


def test_an_earlier_revision_is_exported_and_downloaded(page, server):
    account = server.account()
    filing = account.create_filing("loss-cost-2014")
    changed = examples.load("loss-cost-2014") | {"name": "Renamed"}
    assert account.api.put(f"filings/{filing}/", json=changed, headers={"If-Match": "*"}).status_code == 200
    page.goto(f"/filings/{filing}/exports/")
    page.get_by_label("Review threads and sign-offs").check()
    field(page, "Revision").select_option("1")
    expect(page.locator("#export-form")).to_contain_text("Superseded by revision 2")
    press(page, "Export PDF")
    with page.expect_download() as download:
        page.locator("#exports").get_by_role("link").click()
    assert serious_faults(page) == []
    assert download.value.suggested_filename == "pcrb-loss-costs-april-1-2014-revision-1-draft.pdf"
    pages = PdfReader(download.value.path()).pages
    assert "Revision 1" in pages[0].extract_text()
    assert "Sign-offs" in pages[-1].extract_text()


def test_text_survives_leaving_the_page_and_a_stale_study_is_run_again_for_the_package(page, server):
    account = server.account()
    filing = account.create_filing("loss-cost-2014")
    study = account.api.post(f"filings/{filing}/studies/tornado/", json={}).json()["id"]
    page.goto(f"/filings/{filing}/exports/")
    expect(page.locator(f"#study-{study}")).not_to_contain_text("Running", timeout=60_000)
    later = {"selections": {"trend_to": "2015-10-01"}}
    assert account.api.patch(f"filings/{filing}/", json=later, headers={"If-Match": "*"}).status_code == 200

    page.get_by_label("Company").fill("Acme Mutual")
    page.get_by_text("Add text for Frequency").click()
    page.get_by_label("Text for Frequency").fill("Counts fell.\n\nThey still do.")
    page.reload()
    expect(page.get_by_label("Text for Frequency")).to_have_value("Counts fell.\n\nThey still do.")
    page.get_by_label("Trend", exact=True).uncheck()
    page.get_by_role("button", name="Run again").click()
    expect(page.get_by_label("Study: What matters")).to_be_checked()
    expect(page.locator("[data-running]")).to_have_count(0, timeout=60_000)
    expect(page.get_by_role("button", name="Discard unsaved text")).to_be_hidden()
    assert serious_faults(page) == []

    press(page, "Export PDF")
    with page.expect_download() as download:
        page.locator("#exports").get_by_role("link").click()
    text = " ".join(" ".join(each.extract_text() for each in PdfReader(download.value.path()).pages).split())
    parts = ("Acme Mutual", "Revision 3", "Exhibit 1. Frequency Counts fell.", "Study 1. What matters")
    assert [part for part in parts if part not in text] == []
