import csv
import io
import json

import pytest

from filings.models import Filing, Revision
from ratemaking import examples

FLATTER = {"selections": {"frequency": {"annual": -0.04}}}


def etag(api, url):
    return {"HTTP_IF_MATCH": api.get(url)["ETag"]}


def test_a_bare_document_goes_in_and_comes_back_unchanged(api):
    document = examples.load("f-class-2008")
    made = api.post("/api/v1/filings/?note=From+the+bureau", document)
    assert (made.status_code, made["Location"]) == (201, f"/api/v1/filings/{made.json()['id']}/")
    read = api.get(made["Location"])
    assert json.dumps(read.json()["document"]) == json.dumps(document)
    assert read["ETag"] == made["ETag"]
    assert api.get(f"{made['Location']}document/").json() == document
    assert api.get(f"{made['Location']}revisions/1/").json()["note"] == "From the bureau"


def test_a_filing_as_read_can_be_put_back(api, url):
    read = api.get(url)
    body = read.json() | {"note": "Renamed"}
    body["document"]["name"] = "Loss costs"
    saved = api.put(url, body, HTTP_IF_MATCH=read["ETag"]).json()
    assert (saved["name"], saved["revision"]) == ("Loss costs", 2)
    assert api.get(f"{url}indication/?revision=1").json()["name"] == "PCRB loss costs, April 1, 2017"


def test_the_indication_of_the_latest_the_approved_or_a_numbered_revision(api, url, approved):
    def pulled(query=""):
        found = api.get(f"{url}indication/{query}").json()
        return found["revision"], found["status"], found["change"], found["figures"]["indication.factor"]

    assert pulled() == pulled("?revision=approved") == (1, "approved", -0.0621, 0.9379)
    api.patch(url, FLATTER, **etag(api, url))
    assert pulled() == (2, "draft", -0.0295, 0.9705)
    assert pulled("?revision=1") == (1, "superseded", -0.0621, 0.9379)
    assert api.get(f"{url}indication/?revision=approved").status_code == 404


@pytest.mark.parametrize("query", ["revison=1", "revision=newest", "revision=1&revision=2", "revision="])
def test_an_unclear_revision_is_refused_not_guessed(api, url, query):
    assert api.get(f"{url}indication/?{query}").status_code == 400


def test_the_csv_has_every_figure_once_and_no_formula(api, url, filing, save):
    save(filing, {"selections.overall_adjustments": [{"name": "=1+1", "factor": 1}]})
    response = api.get(f"{url}indication/?format=csv")
    assert response.content == api.get(f"{url}indication/", HTTP_ACCEPT="text/csv").content
    rows = [row for row in csv.DictReader(io.StringIO(response.text)) if row["figure"]]
    figures = api.get(f"{url}indication/").json()["figures"]
    assert sorted((row["figure"], float(row["value"])) for row in rows) == sorted(figures.items())
    assert [row["label"][0] for row in rows if "=1+1" in row["label"]] == ["'"]


def test_what_if_and_calculate_store_nothing_and_take_a_read_only_token(api_as, reader, url):
    api = api_as(reader, read_only=True)
    tried = api.post(f"{url}what-if/", FLATTER).json()
    assert (tried["figures"]["indication.factor"], tried["saved"]["factor"]) == (0.9705, 0.9379)
    assert [change["path"] for change in tried["changes"]] == ["selections.frequency.annual"]
    assert api.post("/api/v1/calculate/", examples.load("loss-cost-2019")).json()["factor"] == 0.8705
    assert (Filing.objects.count(), Revision.objects.count()) == (1, 1)


def test_selections_are_changed_or_replaced(api, url):
    part = f"{url}selections/"
    original = api.get(part).json()["selections"]
    changed = api.patch(part, FLATTER, **etag(api, part))
    assert changed.json()["selections"]["frequency"] == {"history": "trended", "points": 7, "annual": -0.04}
    assert api.put(part, {"selections": original}, HTTP_IF_MATCH=changed["ETag"]).json()["revision"] == 3
    assert [r["indication"]["factor"] for r in api.get(f"{url}revisions/").json()["results"]] == [
        0.9379,
        0.9705,
        0.9379,
    ]


def test_experience_and_triangles_are_read_and_written_on_their_own(api, make_filing):
    url = f"/api/v1/filings/{make_filing('f-class-2008').pk}/"
    experience = api.get(f"{url}experience/").json()
    experience["years"][-1]["premium"] = 5_000_000
    assert api.put(f"{url}experience/", experience, **etag(api, url)).status_code == 200
    assert api.get(url).json()["document"]["data"]["years"] == experience["years"]

    paid = f"{url}triangles/medical/paid/"
    assert api.get(paid).status_code == 404
    amounts = api.get(f"{url}triangles/medical/incurred/").json()["amounts"]
    assert api.put(paid, {"amounts": amounts}, **etag(api, url)).json() == {"revision": 3, "amounts": amounts}
    assert [found["kind"] for found in api.get(f"{url}triangles/").json()["triangles"]] == ["incurred"] * 2 + ["paid"]
    refused = api.put(paid, {"amounts": {"2005": ["n/a"]}}, **etag(api, url)).json()
    assert refused["errors"][0]["path"] == "data.coverages.1.triangles.paid.2005.0"
    assert api.delete(paid, **etag(api, url)).status_code == 204
    assert api.get(paid).status_code == 404


def test_the_second_editor_reapplies_and_chooses(api, url, filing, edited):
    first_read = etag(api, url)
    mine = edited(filing, {"selections.frequency.annual": -0.05, "name": "Mine"})
    api.patch(url, FLATTER, **first_read)
    assert api.put(url, mine, **first_read).status_code == 412
    [clash] = api.post(f"{url}reapply/", {"base": 1, "document": mine}).json()["clashes"]
    settled = api.post(f"{url}reapply/", {"base": 1, "document": mine, "choices": {clash["key"]: "theirs"}})
    saved = api.put(url, settled.json()["document"], HTTP_IF_MATCH=settled["ETag"]).json()
    assert (saved["name"], saved["indication"]["factor"]) == ("Mine", 0.9705)


def test_history_is_compared_restored_and_logged(api, url):
    api.patch(url, FLATTER, **etag(api, url))
    assert api.get(f"{url}compare/?old=1").json()["moved"][0]["difference"] == 0.0326
    assert api.post(f"{url}revisions/1/restore/", **etag(api, url)).json()["indication"]["factor"] == 0.9379
    assert [entry["revision"] for entry in api.get(f"{url}activity/?action=saved").json()["results"]] == [3, 2]


def test_copy_archive_and_restore(api, url):
    assert api.post(f"{url}copy/", {"name": "Trial"}).json()["name"] == "Trial"
    assert api.post(f"{url}archive/").json()["archived"]
    assert [found["name"] for found in api.get("/api/v1/filings/").json()["results"]] == ["Trial"]
    assert api.get("/api/v1/filings/?archived=true").json()["count"] == 1
    assert not api.post(f"{url}restore/").json()["archived"]


def test_roll_forward_to_a_draft_and_finish_it(api, url, filing):
    draft = api.post(f"{url}roll-forward/")
    address = f"/api/v1/drafts/{draft.json()['id']}/"
    complete = {"document": examples.load("loss-cost-2019")}
    assert api.put(address, complete, HTTP_IF_MATCH=draft["ETag"]).status_code == 200
    assert api.put(address, {"document": {}}, HTTP_IF_MATCH=draft["ETag"]).status_code == 412
    assert api.post(f"{address}finish/").json()["rolled_from"] == filing.pk
    assert api.get("/api/v1/drafts/").json()["count"] == 0


def test_roll_forward_takes_the_offered_change_only_when_asked(api, url, filing):
    def ratio(body):
        rolled = api.post(f"{url}roll-forward/", body).json()["document"]
        return rolled["data"]["coverages"][0]["loss_ratios"]["2008"], "old_level" in rolled["carried_over"]

    assert api.get(f"{url}roll-forward/").json() == {"change": -0.0621, "date": "2017-04-01", "kind": "indicated"}
    assert ratio({}) == (0.5616, False)
    assert ratio({"rate_change": "offered"}) == (0.5988, False)  # 0.5616 / 0.9379
    assert ratio({"rate_change": 0.2}) == (0.468, False)
    assert ratio({"rate_change": 0.2, "restate": False}) == (0.5616, True)
    rolled = api.post(f"{url}roll-forward/", {"rate_change": 0.5, "frequencies": "restate"}).json()["document"]
    assert rolled["data"]["years"][0]["claim_frequency"] == 16.3  # 24.45 / 1.5
    assert api.post(f"{url}roll-forward/", {"rate_change": -1}).status_code == 400


def test_the_list_is_paged_and_filtered(api, make_filing):
    ids = [make_filing(f"loss-cost-{year}").pk for year in (2003, 2014, 2017)]

    def listed(query):
        return [found["id"] for found in api.get(f"/api/v1/filings/?{query}").json()["results"]]

    first = api.get("/api/v1/filings/?page_size=2&ordering=id").json()
    second = api.get(first["next"]).json()
    assert [found["id"] for found in first["results"] + second["results"]] == ids
    assert (first["count"], first["previous"], second["next"]) == (3, None, None)
    assert listed("search=2014") == listed("effective_from=2010-01-01&effective_to=2016-01-01") == [ids[1]]
    assert listed("status=filed") == listed("example=%00") == []
    assert api.get("/api/v1/filings/?status=lost").json()["errors"][0]["path"] == "status"
    assert api.get("/api/v1/filings/?effective_to=0").status_code == 400
    assert api.get("/api/v1/filings/?page=9").status_code == 404
