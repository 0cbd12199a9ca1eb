"""The list of filings, and the pages for errors."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from filings.operations import comments, drafts, examples, filings, listing, signoff
from frontend import form_pages
from tests.frontend.reviewing import F_CLASS, save, with_cutoff, words


def names(client, query=""):
    return [filing.name for filing in client.get(f"/{query}").context["page"]]


def test_each_row_has_the_indication_status_revision_and_role(client, reviewer, filing):
    client.force_login(reviewer)
    assert f"{filing.name} Apr 1, 2017 -6.21% Draft 1 Reviewer" in words(client.get("/").text)


def test_someone_with_no_filings_is_told_what_to_do_and_sees_the_examples(client, outsider, filing):
    examples.load_examples()
    client.force_login(outsider)
    page = client.get("/")
    assert "You have no filings yet" in page.text
    assert f'href="/filings/{filing.pk}/"' not in page.text
    assert all(change in page.text for change in ("+48.19%", "-2.41%", "-5.16%", "-6.21%", "-12.95%"))


def test_what_waits_moves_between_the_actuary_and_the_reviewer(actuary, reviewer, filing):
    def waiting(user):
        client = Client()
        client.force_login(user)
        return [row.waiting for row in client.get("/").context["waiting"]]

    assert (waiting(actuary), waiting(reviewer)) == ([], [])
    signoff.submit(actuary, filing, 1)
    assert (waiting(actuary), waiting(reviewer)) == ([], ["Your review"])
    comments.start_thread(reviewer, filing, "Why seven points?")
    assert waiting(actuary) == ["Your reply"]
    signoff.approve(reviewer, filing, 1)
    assert (waiting(actuary), waiting(reviewer)) == (["Ready to file"], [])


def test_search_status_archive_and_paging(client, actuary, monkeypatch):
    made = {
        name: filings.create_filing(actuary, F_CLASS | {"name": name}) for name in ("Coal A", "Coal B", "Ship", "Old")
    }
    signoff.submit(actuary, made["Coal B"], 1)
    filings.archive_filing(actuary, made["Old"])
    client.force_login(actuary)
    assert names(client) == ["Coal B", "Ship", "Coal A"]
    assert names(client, "?search=coal&status=draft") == ["Coal A"]
    assert names(client, "?show=archived") == ["Old"]
    for nothing in ("?search=%25", "?search=%00", "?status=unknown"):
        assert "No filing matches" in client.get(f"/{nothing}").text

    monkeypatch.setattr(form_pages, "PAGE_SIZE", 1)
    assert 'href="?search=coal&amp;page=2"' in client.get("/?search=coal").text
    assert names(client, "?search=coal&page=2") == names(client, "?search=coal&page=99") == ["Coal A"]
    assert names(client, "?page=x") == ["Coal B"]


def test_unfinished_filings_are_listed_for_their_owner_alone(client, actuary, reviewer):
    draft = drafts.create_draft(actuary, {"name": "Half entered"})
    client.force_login(actuary)
    assert f'<a href="/drafts/{draft.pk}/data/">Half entered</a>' in client.get("/").text
    client.force_login(reviewer)
    assert "Half entered" not in client.get("/").text


def test_the_number_of_queries_does_not_grow_with_the_list(client, actuary, reviewer, make_filing):
    client.force_login(actuary)
    counts = []
    for _ in range(3):
        comments.start_thread(reviewer, make_filing(), "Why?")
        drafts.create_draft(actuary, {})
        with CaptureQueriesContext(connection) as queries:
            client.get("/")
        counts.append(len(queries))
    assert counts == [counts[0]] * 3


@pytest.mark.parametrize(
    ("path", "status", "said"),
    [
        ("/nowhere/", 404, "There is no page at this address."),
        ("/filings/99999999999999999999999/history/", 404, "There is no such filing, or you are not one of its"),
        ("/accounts/all/", 403, "Only an administrator may manage accounts."),
    ],
)
def test_an_error_page_says_why_and_leads_back(client, actuary, path, status, said):
    client.force_login(actuary)
    response = client.get(path)
    assert response.status_code == status
    assert said in response.text
    assert "Go to the list of filings" in response.text


def test_a_fault_shows_no_traceback(actuary, monkeypatch):
    monkeypatch.setattr(listing, "list_filings", None)
    client = Client(raise_request_exception=False)
    client.force_login(actuary)
    response = client.get("/")
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "NoneType" not in response.text


def test_a_revised_filing_has_a_line_of_its_latest_indications(client, actuary, make_filing, monkeypatch):
    client.force_login(actuary)
    filings_made = [make_filing(F_CLASS) for _ in range(3)]
    assert "<svg" not in client.get("/").text
    counts = []
    for filing in filings_made:
        for cutoff in (20, 15, 20):
            save(actuary, filing, with_cutoff(cutoff))
        with CaptureQueriesContext(connection) as queries:
            page = client.get("/").text
        counts.append(len(queries))
    assert counts == [counts[0]] * 3
    assert page.count("revisions 1 to 4: +48.19%, +49.19%, +48.19%, +49.19%") == 3
    # One point of change is half the line's height, and a rise is drawn upward.
    assert 'points="3.0,16.5 26.3,7.5 49.7,16.5 73.0,7.5"' in page

    monkeypatch.setattr(listing, "MOST_REVISIONS_IN_A_HISTORY", 2)
    assert "revisions 3 to 4: +48.19%, +49.19%<" in client.get("/").text
