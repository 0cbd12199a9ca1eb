"""The package's own text, its choice of exhibits, and studies that have gone stale."""

import pytest

from filings import exports, studies
from filings.operations import access, filings, revisions, scenarios
from ratemaking import calculate
from tests.classes.filings import every_choice
from tests.filings.test_classes import send_book
from tests.filings.test_exports import approve, exported, later, pdf_text  # noqa: F401
from tests.formats.exports.spreadsheet import opened


@pytest.fixture
def send(client, actuary, filing):
    """The export page's form. Each text is given with what its writer saw there."""
    client.force_login(actuary)

    def post(texts=None, **fields):
        for key, (was, text) in (texts or {}).items():
            fields |= {f"package.{key}": text, f"was.package.{key}": was}
        return client.post(f"/filings/{filing.pk}/exports/", {"revision": 1} | fields, follow=True)

    return post


@pytest.fixture
def latest(actuary, filing):
    return lambda: access.open_filing(actuary, filing.pk).latest


def test_an_export_saves_the_text_first_and_keeps_the_ticks(send, latest, actuary, filing):
    texts = {"company": ("", " Acme <b> "), "exhibits.trend": ("", "One.\r\n\r\nTwo."), "state": ("", "")}
    page = send(texts, format="pdf", offered=["trend", "data"], exhibits=["trend"]).text
    assert latest().document["package"] == {"company": "Acme <b>", "exhibits": {"trend": "One.\n\nTwo."}}
    job = exports.exports_of(actuary, filing).get()
    assert job.revision.number == 2
    assert set(calculate(latest().document).exhibits) - set(job.parameters["exhibits"]) == {"data"}
    assert ('value="trend" checked' in page, 'value="data" checked' in page, "Acme <b>" in page) == (True, False, False)
    send({"company": ("Acme <b>", ""), "exhibits.trend": ("One.\r\n\r\nTwo.", "")}, save="text", revision=2)
    assert "package" not in latest().document


def test_text_goes_on_top_of_others_edits_and_never_over_their_text(send, latest, actuary, filing):
    theirs = later(filing.latest.document) | {"package": {"summary": "Theirs."}}
    revisions.save_revision(actuary, filing, theirs, 1)
    assert "Revision 2 was saved meanwhile" in send({"state": ("", "Ohio")}, format="pdf").text
    assert not exports.exports_of(actuary, filing)
    send({"state": ("", "Ohio")}, save="text")
    assert latest().document == theirs | {"package": {"summary": "Theirs.", "state": "Ohio"}}
    refused = send({"summary": ("", "Mine.")}, save="text")
    assert (refused.status_code, latest().number) == (400, 3)
    parts = (">Mine.</textarea>", "Saved meanwhile: Theirs.", 'name="was.package.summary" value="Theirs."')
    assert [part for part in parts if part not in refused.text] == []


def test_text_that_is_too_long_is_refused_and_shown_again(send, latest):
    refused = send({"exhibits.trend": ("", "x" * 4001), "company": ("", "Acme")}, save="text")
    assert (refused.status_code, latest().number) == (400, 1)
    assert [part for part in ("longer than 4000", "x" * 4001, 'value="Acme"') if part not in refused.text] == []


def test_an_export_never_ends_an_approval_for_the_sake_of_text(send, latest, actuary, reviewer, filing):
    approve(actuary, reviewer, filing)
    refused = send({"summary": ("", "Afterthought.")}, format="pdf")
    assert (refused.status_code, latest().number) == (400, 1)
    assert ">Afterthought.</textarea>" in refused.text


def test_text_and_exhibits_over_rest(exported, api_as, actuary, filing):  # noqa: F811
    api, route = api_as(actuary), f"/api/v1/filings/{filing.pk}"
    patch = {"package": {"company": "Acme", "exhibits": {"frequency": "Counts fell."}}}
    assert api.patch(f"{route}/", patch, headers={"If-Match": "*"}).status_code == 200
    offered = api.get(f"{route}/exports/choices/").json()["exhibits"]
    assert {"id": "frequency", "title": "Frequency", "usual": True} in offered
    assert "Exhibit 1. Frequency Counts fell." in pdf_text(exported(format="pdf", exhibits=["frequency"])[1])
    assert "Acme" not in pdf_text(exported(format="pdf", revision=1)[1])
    assert opened(exported(format="xlsx", exhibits=["frequency"])[1])["Trend"].sheet_state == "hidden"
    refused = api.post(f"{route}/exports/", {"format": "pdf", "exhibits": ["tail"]})
    assert (refused.status_code, refused.json()["errors"][0]["path"]) == (400, "exhibits")


def test_a_frozen_revision_is_exported_with_exhibits_left_out(exported, actuary, reviewer, filing):  # noqa: F811
    approve(actuary, reviewer, filing)
    book = opened(exported(format="xlsx", exhibits=[], bands=True)[1])
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == ["Page 1", "Selections", "About"]


def test_a_study_outlasts_new_text_but_must_be_run_again_for_new_figures(
    send, latest, api_as, actuary, filing, run_jobs
):
    api, route = api_as(actuary), f"/api/v1/filings/{filing.pk}"

    def offered():
        return [(each["id"], each["stale"]) for each in api.get(f"{route}/exports/choices/").json()["studies"]]

    def export(study):
        return api.post(f"{route}/exports/", {"format": "pdf", "studies": [study]})

    first = api.post(f"{route}/studies/backtest/", {"hidden": 1}).json()["id"]
    run_jobs()
    send({"summary": ("", "Words.")}, save="text")
    assert (offered(), export(first).status_code) == ([(first, False)], 202)
    revisions.save_revision(actuary, filing, later(latest().document), 2)
    assert offered() == [(first, True)]
    assert "it is of revision 1. Run it again." in export(first).json()["detail"]
    second = api.post(f"{route}/studies/{first}/run-again/", {}).json()["id"]
    run_jobs()
    assert (offered(), export(second).status_code) == ([(second, False)], 202)
    again = api.get(f"{route}/studies/{second}/").json()
    assert (again["revision"], again["options"]["hidden"]) == (3, 1)


def test_a_scenarios_study_is_run_again_on_that_scenario_and_ticked(send, api_as, actuary, filing, run_jobs):
    scenario = scenarios.create_scenario(actuary, filing, "Later", later(filing.latest.document)["selections"])
    first = studies.start_attribution(actuary, studies.subject_of(filing, 1, scenario.pk), "1")
    run_jobs()
    revisions.save_revision(actuary, filing, filing.latest.document | {"effective_date": "2017-05-01"}, 1)
    page = send(again=first.pk, revision=2).text
    second = studies.studies_of(actuary, filing).first()
    assert (second.parameters["subject"], second.parameters["options"]) == (
        "Scenario “Later” on revision 2",
        {"old": "1"},
    )
    assert f'value="{second.pk}" checked' in page
    assert "Run again" not in page


def test_class_pages_are_offered_unticked_and_a_stale_book_asks_for_its_policies(client, api_as, actuary, run_jobs):
    filing = filings.create_filing(actuary, every_choice())
    book = send_book(api_as(actuary), f"/api/v1/filings/{filing.pk}").json()["id"]
    run_jobs()
    client.force_login(actuary)
    address = f"/filings/{filing.pk}/exports/"
    assert 'name="exhibits" value="class-pages">' in client.get(address).text
    client.post(address, {"format": "pdf", "studies": book, "offered": "class-pages", "exhibits": "class-pages"})
    run_jobs()
    content = bytes(exports.exports_of(actuary, filing).get().file)
    text = pdf_text(content)
    assert [part for part in ("Study 1. Effect on a book", "Class pages", "Class =1+1") if part not in text] == []
    revisions.save_revision(actuary, filing, filing.latest.document | {"effective_date": "2027-05-01"}, 1)
    page = client.get(address).text
    assert ("Send the policies again" in page, "Run again" in page) == (True, False)
