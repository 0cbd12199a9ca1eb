import json
import re
from html.parser import HTMLParser

import plotly.graph_objects as go
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from filings.models import Draft, Filing
from filings.operations.examples import load_examples
from frontend.workbench.tabs import TABS
from ratemaking import calculate, examples
from ratemaking.document import selections as selection_models
from ratemaking.document.fields import Part
from tests.every_method import every_method, with_more_methods

HOSTILE = '<img src=x onerror=alert(1)>"{0}'


@pytest.fixture
def signed_in(client, actuary):
    client.force_login(actuary)
    return client


@pytest.fixture
def preview(signed_in, filing):
    def ask(document, **more):
        response = signed_in.post(f"/filings/{filing.pk}/preview/", {"document": document, **more}, "application/json")
        assert response.status_code == 200, response.content
        return response.json()

    return ask


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found.append({"tag": tag, **dict(attributes)})


def elements(answer):
    return Elements("".join(answer["regions"].values())).found


def in_every_part(preview, document, tab):
    """The elements of a tab, wherever the links of its switch lead, with every table whole."""
    found, queries = [], [""]
    for query in queries:
        shown = elements(preview(document, tab=tab, query=query))
        if large := [each["id"] for each in shown if "data-window" in each]:
            shown = elements(preview(document, tab=tab, query=query, windows=dict.fromkeys(large, (0, 999, 0, 999))))
        links = [each["href"] for each in shown if each.get("id", "").startswith(("coverage:", "kind:"))]
        queries += sorted({link.partition("?")[2] for link in links} - set(queries))
        found += shown
    return found


@pytest.mark.parametrize("make", [every_method, with_more_methods])
def test_every_tab_keeps_names_as_text_and_gives_charts_that_plotly_accepts(preview, make):
    document = make()
    data, selections = document["data"], document["selections"]
    for named in (document, *data["coverages"], *data.get("industry_groups", ()), *selections.get("adjustments", ())):
        named["name"] = HOSTILE
    document.update(source=HOSTILE, assumptions=[HOSTILE])
    selections["reasons"] = {"selections.trend_to": HOSTILE}
    charts = 0
    tabs = set(TABS) & {"data", "studies", *calculate(document).exhibits}
    for tab, query in [*((tab, "") for tab in tabs), ("trend", "coverage=medical"), ("loss-ratios", "coverage=total")]:
        answer = preview(document, tab=tab, query=query)
        assert (answer["tab"], answer["valid"]) == (tab, True)
        assert all(element["tag"] != "img" and "onerror" not in element for element in elements(answer))
        ids = [element["id"] for element in elements(answer) if "id" in element]
        assert len(ids) == len(set(ids))
        for figure in answer["charts"].values():
            charts += bool(go.Figure(figure).data)
            assert "<img" not in json.dumps([figure["data"], figure["layout"]])
    assert charts >= (9 if make is every_method else 5)


def test_every_figure_can_be_found_on_some_tab(preview):
    document = every_method()
    shown = {element.get("data-figure") for tab in TABS for element in in_every_part(preview, document, tab)}
    assert {id for id, figure in calculate(document).all.items() if figure.line.printed} - shown == set()
    assert preview(document, find="medical.incurred.fitted.12")["tab"] == "tail"
    assert preview(document, tab="loss-ratios", find="premium.earned.2020")["tab"] == "data"


def test_every_kind_of_selection_has_a_control(preview):
    models = [model for model in vars(selection_models).values() if isinstance(model, type) and issubclass(model, Part)]
    keys = {field.alias or name for model in models for name, field in model.model_fields.items()}
    found = [
        element
        for make in (every_method, with_more_methods)
        for tab in ("development", "tail", "loss-ratios")
        for element in in_every_part(preview, make(), tab)
    ]
    reached = {key for element in found for key in element.get("data-path", "").split(".")}
    assert keys - reached == {"reasons", "classes"}  # Reasons are typed in the drawer, and it has no classes.


def test_a_plain_filing_has_an_uncluttered_panel(preview):
    panel = preview(examples.load("loss-cost-2014"))["regions"]["panel"]
    unfolded = Elements(re.sub(r"<details.*?</details>", "", panel)).found
    assert sum(element["tag"] == "input" and "type" not in element for element in unfolded) == 8


def test_the_tie_out_shows_differences_with_their_cause(signed_in):
    load_examples()
    page = signed_in.get(f"/filings/{Filing.objects.get(example='loss-cost-2014').pk}/tie-out/").text
    assert "44 of the 56 figures" in page
    assert re.search(r"<td>0.9485</td><td[^>]*>0.9484</td><td>-0.0001</td><td[^>]*>Two printed products", page)
    assert "weights of 20/20/60 are assumed" in page


def test_an_edit_that_cannot_be_made_is_reported_and_the_others_stand(preview):
    document = examples.load("loss-cost-2017")
    edits = [
        {"action": "years", "text": "1900-2000"},
        {"action": "type", "path": "selections.frequency.annual", "kind": "percent", "text": "-4"},
    ]
    answer = preview(document, edits=edits)
    assert answer["document"]["data"] == document["data"]
    assert "can span 100 years" in answer["regions"]["status"]
    assert "0.9705" in answer["regions"]["headline"]


def _paths(node, path=""):
    children = node.items() if isinstance(node, dict) else enumerate(node[:2]) if isinstance(node, list) else ()
    return [found for key, child in list(children)[:14] for found in (f"{path}{key}", *_paths(child, f"{path}{key}."))]


ODD = st.sampled_from([None, "", "x", "{", -1, 0, 2.5, 1e300, True, [], {}, [None], [[1]], {"1": {}}])


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    path=st.sampled_from([path for path in _paths(every_method()) if not re.search(r"\.20(1[4-9]|2)", path)]),
    value=ODD,
    action=st.sampled_from(["set", "set", "set", "toggle", "append", "import", "source", "remove_year", "paste"]),
    tab=st.sampled_from(["data", "development", "loss-ratios", "selections"]),
)
def test_any_edit_is_shown_with_figures_or_with_a_message(preview, path, value, action, tab):
    answer = preview(every_method(), edits=[{"action": action, "path": path, "value": value}], tab=tab)
    assert "indication-factor" in answer["regions"]["headline"]
    assert answer["valid"] != ('id="problems"' in answer["regions"]["status"])


def test_a_save_sent_twice_makes_one_revision(signed_in, filing):
    asked = {"document": {**filing.latest.document, "name": "Renamed"}, "revision": 1}
    answers = [signed_in.post(f"/filings/{filing.pk}/save/", asked, "application/json").json() for _ in range(2)]
    assert answers == [{"revision": 2}, {"revision": 2}]


def test_a_new_filing_with_a_bad_entry_keeps_what_was_typed(signed_in):
    entered = {
        "name": "Ours",
        "effective_date": "0025-01-01",
        "basis": "policy_year",
        "coverages": "Total\nMédical",
        "source": "both",
    }
    page = signed_in.post("/filings/new/", entered).text
    assert "not between 1900 and 2199" in page
    assert 'value="Ours"' in page
    signed_in.post("/filings/new/", {**entered, "effective_date": "2025-01-01"})
    assert [coverage["id"] for coverage in Draft.objects.get().document["data"]["coverages"]] == ["total_2", "medical"]


def test_a_document_is_downloaded_and_uploaded_again(signed_in, filing, tmp_path):
    file = tmp_path / "filing.json"
    file.write_bytes(signed_in.get(f"/filings/{filing.pk}/document/").getvalue())
    with file.open("rb") as content:
        assert "-6.21%" in signed_in.post("/filings/new/", {"upload": "", "document": content}, follow=True).text
    with file.open("rb") as content:
        assert (
            "as revision 2"
            in signed_in.post(f"/filings/{filing.pk}/upload/", {"base": 1, "document": content}, follow=True).text
        )
    file.write_text('{"effective_date": "2025-01-01", "dta": {}}')
    with file.open("rb") as content:
        assert "“dta” is not a known key" in signed_in.post("/filings/new/", {"upload": "", "document": content}).text


def test_a_filing_is_copied_archived_and_restored(signed_in, filing):
    assert "April 1, 2017 (copy)" in signed_in.post(f"/filings/{filing.pk}/copy/", follow=True).text
    assert "Restore from the archive" in signed_in.post(f"/filings/{filing.pk}/archive/", follow=True).text
    assert "archived already" in signed_in.post(f"/filings/{filing.pk}/archive/", follow=True).text
    assert "Restore from the archive" not in signed_in.post(f"/filings/{filing.pk}/restore/", follow=True).text


def test_a_draft_open_in_two_windows_keeps_the_edits_of_both(signed_in, actuary):
    document = examples.load("loss-cost-2017")
    draft = Draft.objects.create(owner=actuary, document=document)
    for edits in ([{"path": "name", "value": "First window"}], [], [{"path": "source", "value": "Second window"}]):
        signed_in.post(f"/drafts/{draft.pk}/preview/", {"document": document, "edits": edits}, "application/json")
    draft.refresh_from_db()
    assert draft.document == {**document, "name": "First window", "source": "Second window"}
