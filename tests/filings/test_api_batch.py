"""The headline alone, and many filings at once. The factors are those that the bureau published."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from jsonschema import Draft202012Validator

from filings.api.docs import openapi
from filings.models import Result
from filings.operations import filings, pulls, results
from ratemaking import examples
from ratemaking.errors import Refusal

MANY = "/api/v1/indications/"


@pytest.fixture
def three(make_filing, run_jobs):
    made = [make_filing(name) for name in ("loss-cost-2017", "loss-cost-2019", "f-class-2008")]
    run_jobs()
    return made


def outcomes(api, query=""):
    answer = api.get(f"{MANY}?{query}").json()
    Draft202012Validator(openapi() | {"$ref": "#/components/schemas/IndicationOrWhyNotPage"}).validate(answer)
    return [entry.get("factor") or entry["code"] for entry in answer["results"]]


def test_the_headline_is_the_whole_less_its_figures(api, url):
    whole, headline = (api.get(f"{url}indication/{query}").json() for query in ("", "?detail=headline"))
    assert headline == {key: whole[key] for key in whole.keys() - {"lines", "figures", "warnings"}}
    [row] = csv.DictReader(io.StringIO(api.get(f"{url}indication/?detail=headline&format=csv").text))
    assert (row["effective_date"], row["factor"], row["change"]) == ("2017-04-01", "0.9379", "-0.0621")


@pytest.mark.parametrize("detail", ["headline", "whole"])
def test_each_is_what_the_single_route_gives_in_the_order_asked(api, three, actuary, save, detail):
    save(three[0], {"selections.frequency.annual": -0.04})
    filings.archive_filing(actuary, three[1])
    ids = [three[index].pk for index in (1, 0, 2)]
    alone = [api.get(f"/api/v1/filings/{one}/indication/?detail={detail}").json() for one in ids]
    query = f"detail={detail}&ids={','.join(map(str, ids * 2))}"
    assert api.get(f"{MANY}?{query}").json() == {"count": 3, "next": None, "previous": None, "results": alone}
    assert outcomes(api, query) == [0.8705, 0.9705, 1.4819]


def test_anothers_filing_looks_like_none(api, filing, outsider):
    hidden = filings.create_filing(outsider, examples.load("f-class-2008")).pk
    said = api.get(f"/api/v1/filings/{hidden}/indication/").json()["detail"]
    for revision in ("latest", "filed"):
        found = api.get(f"{MANY}?ids={hidden},999999&revision={revision}").json()["results"]
        assert found == [{"filing": one, "code": "not_found", "detail": said} for one in (hidden, 999999)]
    assert outcomes(api) == [0.9379]


def test_filters_and_pages(api, filed, three):
    assert outcomes(api, "revision=filed") == outcomes(api, "revision=approved") == [0.9379]
    assert outcomes(api, f"revision=filed&ids={three[0].pk},{filed.pk}") == ["not_found", 0.9379]
    assert outcomes(api, "status=draft&effective_from=2010-01-01&ordering=-effective_date") == [0.8705, 0.9379]
    first = api.get(f"{MANY}?page_size=3&ordering=id").json()
    assert (first["count"], [entry["factor"] for entry in api.get(first["next"]).json()["results"]]) == (4, [1.4819])


def test_the_etag_holds_until_one_of_them_changes(api, three, save):
    known = {"HTTP_IF_NONE_MATCH": api.get(MANY)["ETag"]}
    assert api.get(MANY, **known).status_code == 304
    save(three[1], {"name": "Renamed"})
    assert api.get(MANY, **known).status_code == 200


@pytest.mark.parametrize(
    ("query", "path"),
    [
        *(("ids=", "ids"), ("ids=1,,2", "ids"), ("ids=1&ids=2", "ids"), (f"ids={'9' * 30}", "ids")),
        (f"ids={','.join(map(str, range(1, 202)))}", "ids"),
        *(("ids=1&status=filed", "status"), ("stauts=filed", "stauts"), ("revision=2", "revision")),
        ("detail=whole&page_size=201", "page_size"),
    ],
)
def test_an_unclear_request_is_refused(api, query, path):
    refused = api.get(f"{MANY}?{query}")
    assert (refused.status_code, refused.json()["errors"][0]["path"]) == (400, path)


def test_queries_do_not_grow_with_the_filings(api, three):
    def count(query):
        with CaptureQueriesContext(connection) as queries:
            api.get(f"{MANY}?detail=whole&{query}")
        return len(queries)

    api.get(MANY)
    assert count("page_size=1") == count("page_size=3")
    assert count(f"ids={three[0].pk}") == count(f"ids={','.join(str(filing.pk) for filing in three)}")


def test_an_older_engines_figures_are_calculated_afresh_but_only_so_many(api, filed, three, newer_engine, monkeypatch):
    newer_engine()
    query = f"ids={filed.pk},{three[0].pk}"
    assert outcomes(api, query) == [0.9379, 1.8758]
    monkeypatch.setattr(pulls, "MOST_CALCULATED", 2)
    assert outcomes(api).count("pull_alone") == 1
    monkeypatch.setattr(pulls, "LARGEST_CALCULATED_BYTES", 1000)
    assert outcomes(api, query) == [0.9379, "pull_alone"]


@pytest.mark.parametrize(("error", "code"), [(Refusal.at("", "No premium."), "invalid"), (KeyError(), "server_error")])
def test_one_that_cannot_be_calculated_does_not_spoil_the_rest(api, three, monkeypatch, error, code):
    def failing(document, stored):
        raise error

    Result.objects.filter(pk=three[1].latest.pk).update(engine_version="0.9")
    monkeypatch.setattr(results, "calculate", failing)
    assert outcomes(api) == [1.4819, code, 0.9379]


def test_one_that_would_make_the_answer_too_large_is_left_for_a_pull_of_its_own(api, three, monkeypatch):
    smaller = sum(len(api.get(f"/api/v1/filings/{filing.pk}/indication/").content) for filing in three[:2])
    monkeypatch.setattr(pulls, "MOST_BYTES", smaller)
    assert outcomes(api, "detail=whole") == ["pull_alone", 0.8705, 0.9379]
    assert outcomes(api) == [1.4819, 0.8705, 0.9379]
