"""What holds for every route: errors, ETags, tokens, throttling and the number of queries."""

import re

import pytest
from django.db import OperationalError, connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from filings.api.docs import openapi
from filings.models import RequestCount
from filings.operations import comments, drafts, invitations, members, scenarios, signoff
from ratemaking import examples

RENAME = {"name": "Renamed"}


def assert_error(response, status, code, path=""):
    body = response.json()
    assert (response.status_code, body["code"], body["errors"][0]["path"]) == (status, code, path)
    assert set(body) == {"code", "detail", "errors"}
    assert body["errors"][0]["message"] in body["detail"]


def test_errors_have_one_shape(api, api_as, reader, url):
    bad = examples.load("loss-cost-2017")
    bad["data"]["years"][3]["premium"] = "lots"
    assert_error(api.post("/api/v1/filings/", bad), 400, "invalid", "data.years.3.premium")
    assert_error(api.post(f"{url}threads/", {"text": "x", "ancor": 1}), 400, "invalid", "ancor")
    assert_error(APIClient().get(url), 401, "not_authenticated")
    assert_error(APIClient().get(url, HTTP_AUTHORIZATION="Bearer é"), 401, "authentication_failed")
    assert_error(api_as(reader).post(f"{url}archive/"), 403, "permission_denied")
    assert_error(api.get("/api/v1/filings/0/indication/?format=csv"), 404, "not_found")
    assert_error(api.post("/api/v1/filings"), 404, "not_found")
    assert_error(api.delete(url), 405, "method_not_allowed")
    assert_error(api.get(url, HTTP_ACCEPT="application/xml"), 406, "not_acceptable")
    assert_error(api.post(f"{url}restore/"), 409, "conflict")
    assert_error(api.patch(url, RENAME, HTTP_IF_MATCH='"old"'), 412, "stale")
    assert_error(api.post("/api/v1/calculate/", "a=1", content_type="text/plain"), 415, "unsupported_media_type")
    assert_error(api.patch(url, RENAME), 428, "precondition_required")


@pytest.mark.parametrize(
    "body",
    [b"", b"[]", b"null", b"{", b"\xff\xfe\x00", b"[" * 100_000, b'{"name": 1, "name": 2}', b'{"name": "\\ud800"}'],
    ids=range(8),
)
def test_a_body_that_is_no_document_is_refused(api, body):
    response = api.post("/api/v1/filings/", body, content_type="application/json")
    assert (response.status_code, response.json()["code"]) == (400, "invalid")


def test_an_absent_database_is_a_plain_503(api, url, monkeypatch):
    def away(*arguments):
        raise OperationalError

    monkeypatch.setattr("filings.operations.access.open_filing", away)
    response = api.get(url)
    assert_error(response, 503, "unavailable")
    assert response["Retry-After"] == "5"


def test_a_read_is_not_sent_again_until_it_changes(api, url, filing, actuary, run_jobs):
    for part in ("", "indication/", "indication/?format=csv", "revisions/", "selections/", "document/", "sign-off/"):
        tag = api.get(url + part)["ETag"]
        run_jobs()
        unchanged = api.get(url + part, HTTP_IF_NONE_MATCH=f'"other", W/{tag}')
        assert (unchanged.status_code, unchanged.content, unchanged["ETag"]) == (304, b"", tag)
        api.patch(url, RENAME, HTTP_IF_MATCH=tag)
        assert api.get(url + part, HTTP_IF_NONE_MATCH=tag).status_code == 200
    tag = api.get(f"{url}indication/")["ETag"]
    signoff.submit(actuary, filing, 8)
    assert api.get(f"{url}indication/", HTTP_IF_NONE_MATCH=tag).json()["status"] == "in_review"


def test_an_etag_is_good_for_one_write_to_its_own_filing(api, url, make_filing):
    tag = api.get(url)["ETag"]
    assert api.patch(f"/api/v1/filings/{make_filing().pk}/", RENAME, HTTP_IF_MATCH=tag).status_code == 412
    assert [api.patch(url, RENAME, HTTP_IF_MATCH=tag).status_code for _ in range(2)] == [200, 412]
    assert api.post(f"{url}archive/", HTTP_IF_MATCH=tag).status_code == 412
    assert api.get(url).json()["revision"] == 2


def operations_on(filing):
    for path, methods in openapi()["paths"].items():
        address = re.sub(r"{\w+}", "1", path.replace("{filing_id}", str(filing.pk)))
        yield from ((method.upper(), path, address) for method in methods)


def test_every_route_needs_a_token_and_hides_a_filing_from_outsiders(api_as, outsider, filing):
    api = api_as(outsider)
    for method, path, address in operations_on(filing):
        assert APIClient().generic(method, address).status_code == 401, address
        if "{filing_id}" in path:
            assert api.generic(method, address).status_code == 404, address


def test_a_read_only_token_changes_nothing(api_as, actuary, filing):
    api = api_as(actuary, read_only=True)
    api.get("/api/v1/me/")
    with CaptureQueriesContext(connection) as queries:
        answers = {(m, path): api.generic(m, at).status_code for m, path, at in operations_on(filing) if m != "GET"}
    assert answers["PUT", "/api/v1/filings/{filing_id}/"] == answers["POST", "/api/v1/filings/"] == 403
    writes = [query["sql"] for query in queries if re.match(r"\s*(INSERT|UPDATE|DELETE)", query["sql"])]
    assert [sql for sql in writes if "requestcount" not in sql] == []


def test_a_signed_in_browser_reads_but_needs_a_csrf_token_to_write(actuary, url):
    browser = APIClient(enforce_csrf_checks=True)
    browser.force_login(actuary)
    assert (browser.get(url).status_code, browser.post(f"{url}archive/").status_code) == (200, 403)


def test_throttling_is_by_user_and_ends_with_the_minute(api, api_as, actuary, reader, url, settings):
    settings.API_REQUESTS_PER_MINUTE = {"read": 2, "write": 2}
    assert [api.get(url).status_code for _ in range(2)] == [200, 200]
    refused = api_as(actuary).get(url)
    assert_error(refused, 429, "throttled")
    assert 1 <= int(refused["Retry-After"]) <= 60
    assert api_as(reader).get(url).status_code == api.post(f"{url}archive/").status_code == 200
    RequestCount.objects.update(started=F("started") - 60)
    assert api.get(url).status_code == 200


LISTS = ["revisions/", "threads/", "scenarios/", "members/", "invitations/", "activity/", "jobs/", "sign-off/"]


def test_queries_do_not_grow_with_a_list(api, url, filing, actuary, make_user, make_filing, save, edited):
    def grow(number):
        person = make_user(f"person{number}")
        members.add_member(actuary, filing, person.username, "reviewer")
        selections = edited(filing, {"selections.frequency.annual": -number / 100})["selections"]
        thread = comments.start_thread(person, filing, "Low?", "figure", "indication.factor", selections=selections)
        comments.start_thread(person, filing, "Why?", "selection", "selections.adjustments.0")
        comments.resolve(person, filing, thread.pk)
        scenarios.create_scenario(person, filing, f"Scenario {number}", selections)
        invitations.invite(actuary, filing, "reader")
        drafts.roll_filing_forward(actuary, make_filing())
        signoff.submit(actuary, filing, filing.latest.number)
        signoff.approve(person, filing, filing.latest.number)
        save(filing, {"name": f"Filing {number}"})

    def counts():
        found = {}
        for address in ["/api/v1/filings/", "/api/v1/jobs/", "/api/v1/drafts/", *(url + part for part in LISTS)]:
            with CaptureQueriesContext(connection) as queries:
                assert api.get(address).status_code == 200
            found[address] = len(queries)
        return found

    api.get(url)
    grow(1)
    few = counts()
    for number in range(2, 6):
        grow(number)
    assert counts() == few


def test_the_view_pulls_a_stored_indication_in_four_queries(api, url, run_jobs, django_assert_num_queries):
    run_jobs()
    api.get(url)
    with django_assert_num_queries(4):
        api.get(f"{url}indication/?revision=1")
