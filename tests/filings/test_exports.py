"""Exports and explanations of stored revisions, over REST and on the pages."""

import copy
import io

import pytest
from pypdf import PdfReader

from filings import exports
from filings.operations import comments, results, revisions, signoff
from ratemaking import calculate
from ratemaking.formats.exporting import FILE_KINDS
from tests.formats.exports.spreadsheet import cell_named, opened, texts_in

# Page 1 of the bureau's 2017 filing.
PUBLISHED = 0.9379


@pytest.fixture
def exported(api_as, reader, filing, run_jobs):
    """A reader's export: its file's name, and its content."""

    def export(**body):
        api = api_as(reader)
        started = api.post(f"/api/v1/filings/{filing.pk}/exports/", body)
        assert (started.status_code, started.json()["file"]) == (202, None)
        run_jobs()
        job = api.get(started["Location"]).json()
        assert (job["state"], job["progress"]) == ("done", 1), job["message"]
        file = api.get(job["file"])
        return file["Content-Disposition"], file.content

    return export


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def factor_in(content):
    return cell_named(opened(content, data_only=True), "indication.factor").value


def later(document):
    edited = copy.deepcopy(document)
    edited["selections"]["trend_to"] = "2019-04-01"
    return edited


def approve(actuary, reviewer, filing):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1, "Agreed in full.")


def test_an_export_is_of_the_revision_named(exported, actuary, filing):
    revisions.save_revision(actuary, filing, later(filing.latest.document), 1)
    name, content = exported(format="xlsx", revision=1)
    assert "pcrb-loss-costs-april-1-2017-revision-1-draft.xlsx" in name
    assert factor_in(content) == PUBLISHED
    assert "Superseded by revision 2" in texts_in(opened(content)["About"])
    assert factor_in(exported(format="xlsx")[1]) < PUBLISHED


def test_it_says_draft_until_approval_and_appends_the_review_when_asked(exported, actuary, reviewer, filing):
    comments.start_thread(reviewer, filing, "Why seven points?", "figure", "medical.trend.fit.b")
    before = pdf_text(exported(format="pdf")[1])
    approve(actuary, reviewer, filing)
    name, content = exported(format="pdf", revision="approved", review=True)
    after = pdf_text(content)
    assert [("DRAFT" in text, "Why seven points?" in text) for text in (before, after)] == [
        (True, False),
        (False, True),
    ]
    assert "Approved by reviewer" in after
    assert "Agreed in full." in after
    assert "draft" not in name


def test_a_filing_with_no_reviewer_says_that_it_was_filed_unreviewed(actuary, filing):
    filing.memberships.filter(role="reviewer").delete()
    signoff.file(actuary, filing, 1)
    assert exports.standing_of(filing, filing.latest) == (False, "Filed unreviewed")


def test_a_new_engine_changes_no_export_or_explanation_of_an_approved_revision(
    exported, api_as, client, actuary, reviewer, filing, monkeypatch
):
    approve(actuary, reviewer, filing)
    monkeypatch.setattr(results, "calculate", lambda document: calculate(later(document)))
    monkeypatch.setattr("frontend.explain.views.calculate", results.calculate)
    assert factor_in(exported(format="xlsx")[1]) == PUBLISHED
    assert api_as(actuary).get(f"/api/v1/filings/{filing.pk}/figures/indication.factor/").json()["value"] == PUBLISHED
    client.force_login(actuary)
    asked = {"figure": "indication.factor", "document": filing.latest.document, "filing": filing.pk, "revision": 1}
    assert str(PUBLISHED) in client.post("/explain/", asked, "application/json").json()["html"]


def test_a_chosen_study_is_included_and_any_other_id_is_refused(exported, api_as, actuary, filing, run_jobs):
    api, route = api_as(actuary), f"/api/v1/filings/{filing.pk}"
    study = api.post(f"{route}/studies/tornado/", {}).json()["id"]
    unfinished = api.post(f"{route}/exports/", {"format": "pdf", "studies": [study]})
    assert (unfinished.status_code, unfinished.json()["errors"][0]["path"]) == (400, "studies")
    run_jobs()
    assert "Study 1. What matters" in pdf_text(exported(format="pdf", studies=[study])[1])
    assert any(
        name.startswith("What matters") for name in opened(exported(format="xlsx", studies=[study])[1]).sheetnames
    )
    assert api.get(f"{route}/exports/").json()["count"] == 2


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({}, 400),
        ({"format": "docx"}, 400),
        ({"format": "pdf", "revision": 9}, 404),
        ({"format": "pdf", "revision": "filed"}, 404),
    ],
)
def test_a_bad_request_starts_nothing(api_as, actuary, filing, body, status):
    assert api_as(actuary).post(f"/api/v1/filings/{filing.pk}/exports/", body).status_code == status
    assert not exports.exports_of(actuary, filing)


def test_the_page_shows_waiting_cancelled_and_failed_exports(client, actuary, filing, run_jobs, monkeypatch):
    def fail(package, progress):
        raise MemoryError

    monkeypatch.setitem(FILE_KINDS, "pdf", FILE_KINDS["pdf"]._replace(write=fail))
    client.force_login(actuary)
    page = f"/filings/{filing.pk}/exports/"
    assert "Nothing has been exported yet" in client.get(page).text
    assert "<progress" in client.post(page, {"format": "xlsx"}, follow=True).text
    waiting = exports.exports_of(actuary, filing).get().pk
    assert client.get(f"{page}{waiting}/file/").status_code == 404
    assert "Cancelled" in client.post(f"{page}{waiting}/cancel/", follow=True).text
    client.post(page, {"format": "pdf"})
    run_jobs()
    listed = client.get(f"{page}list/").text
    assert "Failed" in listed
    assert "most likely for lack of memory, so it was not tried again" in listed


def test_a_refused_form_keeps_its_ticks(client, actuary, filing):
    client.force_login(actuary)
    answer = client.post(f"/filings/{filing.pk}/exports/", {"format": "pdf", "review": "on", "studies": "999"})
    assert answer.status_code == 400
    assert "Study 999 is not a finished study" in answer.text
    assert 'name="review" checked' in answer.text


def test_a_figure_is_explained_over_rest(api_as, reader, outsider, make_filing):
    route = f"/api/v1/filings/{make_filing('loss-cost-2014').pk}/figures/"
    api = api_as(reader, read_only=True)
    found = api.get(f"{route}indemnity.trended.2009/").json()
    assert (found["revision"], found["arithmetic"]) == (1, "0.4978 × 0.9025 = 0.4493")
    assert api.get(f"{route}{found['inputs'][0]['id']}/").json()["path"] == "data.coverages.0.loss_ratios.2009"
    unknown = api.get(f"{route}indication.facter/")
    assert (unknown.status_code, "indication.factor" in unknown.json()["detail"]) == (404, True)
    assert api.get(f"{route}trend_to/?revison=1").status_code == 400
    assert api_as(outsider).get(f"{route}trend_to/").status_code == 404


def test_names_and_reasons_stay_text_in_an_explanation(client, actuary, filing):
    document = copy.deepcopy(filing.latest.document)
    document["selections"]["adjustments"][0]["name"] = "<img src=x>"
    document["selections"]["reasons"] = {"selections.adjustments.0": "<script>"}
    client.force_login(actuary)
    html = client.post(
        "/explain/", {"figure": "medical.adjustment.1", "document": document}, "application/json"
    ).json()["html"]
    assert "&lt;img src=x&gt;" in html
    assert "&lt;script&gt;" in html
    assert "<img" not in html
