"""The tables and controls of docs/actuary/more-methods.md."""

import json

import plotly.graph_objects as go
import pytest

from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.entries import read_entry
from frontend.workbench.more_data import grid_at
from frontend.workbench.tabs import TABS
from ratemaking import Refusal, calculate, examples
from ratemaking.document.paths import get_path
from ratemaking.document.roll_forward import roll_forward
from tests.every_method import with_more_methods
from tests.frontend.test_workbench import HOSTILE, elements, in_every_part, preview, signed_in  # noqa: F401

SERIES = "data.coverages.0.trend_series"
CHANGES = "selections.coverages.indemnity.trend.changes"


def edited(*edits, name="textbook-indication"):
    document = examples.load(name)
    for edit in edits:
        apply_edit(document, Edit(**edit))
    return document


def pasting(path, text, row=0, column=0):
    return {"action": "paste", "path": path, "row": row, "column": column, "text": text}


@pytest.mark.parametrize(
    "text", ["2015-Q1", "2015 - 1", "Q1 2015", "1Q2015", "Mar 2015", "March-15", "2015-03", "3/31/2015"]
)
def test_a_period_is_read_as_its_last_day(text):
    assert read_entry("period", text) == "2015-03-31"


def test_a_period_that_cannot_be_read_stays_as_typed():
    assert [read_entry("period", text) for text in ("2015-13", "Foo 2015", "0000")] == ["2015-13", "Foo 2015", "0000"]


def test_a_series_is_pasted_with_its_heading():
    document = edited(
        {"path": SERIES, "value": []}, pasting(SERIES, "Year Ending\tPure Premium\n2010-Q1\t$460.03\n2010-Q2\t$425.04")
    )
    assert get_path(document, SERIES) == [
        {"date": "2010-03-31", "value": 460.03},
        {"date": "2010-06-30", "value": 425.04},
    ]


def test_the_spare_row_becomes_a_row_only_when_typed_in():
    typing = {"action": "type", "path": f"{SERIES}.0.value", "kind": "amount"}
    assert get_path(edited({"path": SERIES, "value": []}, typing | {"text": ""}), SERIES) == []
    assert get_path(edited({"path": SERIES, "value": []}, typing | {"text": "4"}), SERIES) == [{"value": 4}]


def test_dated_trend_changes_take_a_paste():
    first = {"action": "append", "path": CHANGES, "value": {"from": "2017-07-01", "shift": 0}}
    document = edited(first, pasting(CHANGES, "From\tRate\tShift\n7/1/2015\t4.0%\t\n1/1/2017\t\t-0.5"))
    assert get_path(document, CHANGES) == [
        {"from": "2015-07-01", "annual": 0.04},
        {"from": "2017-01-01", "shift": -0.005},
    ]


def test_a_pasted_table_replaces_the_factor_of_its_name_and_keeps_the_others():
    text = "Year\tPayroll Change\tAudit Factor\n2015\t1%\t1.02\n2016\t2%\t1.01"
    factors = edited(pasting("data.premium_factors", text, 2012))["data"]["premium_factors"]
    assert [(each["name"], each["form"]) for each in factors] == [
        ("Payroll Change", "changes"),
        ("Experience Modification", "levels"),
        ("Audit Factor", "factors"),
    ]
    assert factors[0]["values"] == {"2015": 0.01, "2016": 0.02}


def test_a_column_without_headings_runs_on_into_the_projected_row():
    factor = edited(pasting("data.premium_factors", "1\n2\n3", 2015))["data"]["premium_factors"][0]
    assert (factor["values"]["2015"], factor["values"]["2016"], factor["projected"]) == (0.01, 0.02, 0.03)
    with pytest.raises(Refusal, match="more rows"):
        edited(pasting("data.premium_factors", "1\n2\n3\n4", 2015))


def test_no_amount_is_hidden_once_there_is_more_than_one_diagonal():
    path = "data.coverages.0.triangles.incurred"
    assert grid_at(edited(), path).shape == "latest"
    assert grid_at(roll_forward(edited()), path).shape == "triangle"


def test_changing_what_develops_a_triangle_leaves_a_document_that_asks_for_it():
    document = edited({"action": "pattern", "row": 0, "path": "incurred", "text": "to_ultimate"})
    with pytest.raises(Refusal, match="a factor to ultimate is needed"):
        calculate(document)
    apply_edit(
        document, Edit(**pasting("data.coverages.0.triangles.incurred", "1.112\n1.173\n1.29\n1.609\n2.883", 2012, 1))
    )
    assert calculate(document).figures["indication.factor"] == calculate(edited()).figures["indication.factor"]


def test_every_tab_keeps_names_as_text_and_every_figure_and_selection_is_reached(preview):  # noqa: F811
    document = with_more_methods()
    data = document["data"]
    for named in (*data["coverages"], *data["premium_factors"], *data["coverages"][0]["factors"]):
        named["name"] = HOSTILE
    found = []
    for tab in set(TABS) - {"tie-out", "classes", "last-year"}:
        answer = preview(document, tab=tab)
        assert (answer["tab"], answer["valid"]) == (tab, True)
        found += in_every_part(preview, document, tab)
        ids = [element["id"] for element in elements(answer) if "id" in element]
        assert len(ids) == len(set(ids)), tab
        for figure in answer["charts"].values():
            assert go.Figure(figure).data
            assert "<img" not in json.dumps([figure["data"], figure["layout"]])
    assert all(element["tag"] != "img" and "onerror" not in element for element in found)
    printed = {id for id, figure in calculate(document).all.items() if figure.line.printed}
    assert printed - {element.get("data-figure") for element in found} == set()
    reached = {key for element in found for key in element.get("data-path", "").split(".")}
    assert {
        "series_points",
        "latest_written",
        "allocated_base",
        "unallocated_base",
        "case_trend",
        "limit",
        "closed",
    } <= reached


def test_whatever_can_be_added_leaves_a_page_that_can_be_drawn(preview):  # noqa: F811
    document = examples.load("synthetic")
    found = elements(preview(document, tab="data"))
    start = next(place for place, element in enumerate(found) if element.get("id") == "more-data")
    options = [each for each in found[start + 2 :] if each["tag"] == "option" and " " in each["value"]]
    assert len(options) > 15
    for option in options:
        answer = preview(document, tab="data", edits=json.loads(option["data-edit"]))
        assert answer["document"] != document, option["value"]
